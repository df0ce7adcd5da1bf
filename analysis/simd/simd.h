// What Go and the kernels share. Nothing here holds a pointer, so Go can pass it as it is.
#ifndef SIMD_H
#define SIMD_H

#include <stdint.h>

// Lanes are worked on in blocks, which every vector width divides.
#define BLOCK_LANES 16

// The operations. operations.go documents them.
enum {
  OP_HOST,
  OP_COPY, OP_SELECT, OP_STORE,
  OP_ADD, OP_SUBTRACT, OP_MULTIPLY, OP_MULTIPLY_ADD, OP_LERP, OP_NEGATE, OP_ABS, OP_MIN, OP_MAX, OP_SATURATE,
  OP_FLOOR, OP_CEIL, OP_TRUNC, OP_ROUND, OP_FRAC,
  OP_DIVIDE, OP_REMAINDER, OP_FMOD, OP_SQRT, OP_RSQRT, OP_EXP, OP_EXP2, OP_LOG, OP_LOG2, OP_LOG10, OP_POW,
  OP_SIN, OP_COS, OP_TAN, OP_ASIN, OP_ACOS, OP_ATAN, OP_ATAN2, OP_SINH, OP_COSH, OP_TANH,
  OP_DDX, OP_DDY, OP_DDX_FINE, OP_DDY_FINE,
  OP_LESS, OP_LESS_EQUAL, OP_EQUAL, OP_NOT_EQUAL,
  OP_INT_LESS, OP_INT_LESS_EQUAL, OP_UINT_LESS, OP_UINT_LESS_EQUAL, OP_INT_EQUAL, OP_INT_NOT_EQUAL,
  OP_INT_ADD, OP_INT_SUBTRACT, OP_INT_MULTIPLY, OP_INT_MIN, OP_INT_MAX, OP_UINT_MIN, OP_UINT_MAX,
  OP_INT_DIVIDE, OP_INT_REMAINDER, OP_UINT_DIVIDE, OP_UINT_REMAINDER,
  OP_SHIFT_LEFT, OP_INT_SHIFT_RIGHT, OP_UINT_SHIFT_RIGHT, OP_AND, OP_OR, OP_XOR,
  OP_INT_TO_FLOAT, OP_UINT_TO_FLOAT, OP_FLOAT_TO_INT, OP_FLOAT_TO_UINT, OP_HALF_TO_FLOAT, OP_FLOAT_TO_HALF, OP_ROUND_TO_HALF,
  OP_MASK_AND, OP_MASK_AND_NOT, OP_MASK_OR,
  OP_SKIP, OP_ENTER_LOOP, OP_REPEAT, OP_COVER_FALSE, OP_COVER_TRUE, OP_CHECK,
  OP_COUNT
};

typedef struct {
  int32_t op, result, a, b, c, mask, site, target;
} instruction;

// A register has a head of one block, and a column of all lanes. Only the head counts while it is uniform.
typedef struct {
  // blocks is the length of a column. The registers below pinned are always uniform, and have no column.
  int32_t blocks, pinned;
  // live is the mask of the lanes that are no helpers.
  int32_t live;
  // The kernel runs from next until it meets end or a host's operation, or repeats a loop with more work done than budget.
  int32_t next, end;
  int32_t raised;
  int64_t work, budget;
} machine_state;

typedef struct {
  int32_t site, lane;
} flag;

typedef struct {
  // count is the lanes that a mask has on.
  int32_t uniform, count;
} register_state;

// A page is what is decoded of a texture at one time. Page 0 holds zeros, for the taps that read nothing.
#define PAGE_BITS 8
#define MAX_MIPS 15

enum { SAMPLE_FILTER, SAMPLE_GATHER, SAMPLE_LOAD, SAMPLE_QUERY };
enum { LEVEL_FROM_GRADIENTS, LEVEL_FROM_ARGUMENT };
enum { ADDRESS_WRAP, ADDRESS_MIRROR, ADDRESS_CLAMP, ADDRESS_BORDER, ADDRESS_MIRROR_ONCE };
enum { FILTER_POINT, FILTER_LINEAR, FILTER_ANISOTROPIC };

// A cube's faces have a frame of one texel, which holds their neighbours'.
typedef struct {
  int32_t axes, cube, arrayed, layers, mips, samples, size[3];
  // first is the index of each mip's first texel, and count is one more than the last index.
  int32_t first[MAX_MIPS], count;
} texture_shape;

typedef struct {
  int32_t min, mag, mip, address[3];
  // compare has a bit for each outcome that passes: less, equal, greater and unordered.
  int32_t compare;
  // compare_steps is the highest number that a UNORM channel stores, or 0.
  float max_anisotropy, bias, min_lod, max_lod, compare_steps;
  float border[4], zero[4];
} sampler_state;

typedef struct {
  int32_t kind, level, compares, channel, four_offsets, unclamped;
  // The rest are registers. The location is followed by the slice.
  int32_t location[4], ddx[3], ddy[3], lod, bias, clamp, reference, offsets[4][3], mip, sample;
  int32_t results[4], mask;
  // chosen_lod is a further result, unless it is 0.
  int32_t chosen_lod;
} sample_call;

// A texel whose page is missing is taken from those given, in order. With none given, its index is noted as wanted.
typedef struct {
  int32_t page_mask, wanted, room, given, taken;
  // outside is the first lane whose load is out of range, or -1.
  int32_t outside;
} texel_supply;

#define RUN_PARAMETERS \
  machine_state *state, const instruction *code, uint32_t *heads, uint32_t *columns, register_state *registers, int32_t *sites, flag *flags
#define RUN_ARGUMENTS state, code, heads, columns, registers, sites, flags

#define SAMPLE_PARAMETERS \
  const machine_state *state, uint32_t *heads, uint32_t *columns, register_state *registers, const sample_call *call, \
  const texture_shape *shape, const sampler_state *sampler, const uintptr_t *pages, texel_supply *supply, int32_t *wanted, const float *given
#define SAMPLE_ARGUMENTS state, heads, columns, registers, call, shape, sampler, pages, supply, wanted, given

enum { PATH_PORTABLE, PATH_AVX2 };

int simd_best_path(void);
void simd_run(int path, RUN_PARAMETERS);
void simd_sample(int path, SAMPLE_PARAMETERS);

void simd_run_avx2(RUN_PARAMETERS);
void simd_sample_avx2(SAMPLE_PARAMETERS);

#endif
