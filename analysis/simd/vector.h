// Vectors of VECTOR_LANES lanes, and the few operations for which the paths have different instructions.
#include <string.h>

#include "simd.h"

#ifdef __clang__
// A fused multiply and add rounds once, so a processor that has one would give other bits. -std=c11 tells GCC the same.
#pragma STDC FP_CONTRACT OFF
#define SHUFFLE(type, a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(type, a, b, ...) __builtin_shuffle(a, b, (type){__VA_ARGS__})
#endif

#define INLINE static inline __attribute__((always_inline, unused))
#define UNROLLED _Pragma("GCC unroll 8")
#define VECTOR(element, lanes) element __attribute__((vector_size((lanes) * sizeof(element)), aligned(4), may_alias))

typedef VECTOR(float, VECTOR_LANES) floats;
typedef VECTOR(int32_t, VECTOR_LANES) ints;
typedef VECTOR(uint32_t, VECTOR_LANES) uints;
typedef VECTOR(double, VECTOR_LANES) doubles;
typedef VECTOR(float, 4) colour;
typedef VECTOR(int32_t, 4) colour_order;

#define BLOCK_VECTORS (BLOCK_LANES / VECTOR_LANES)
#define CONVERT(x, type) __builtin_convertvector(x, type)
#define SIGN_BIT INT32_MIN
#define EXPONENT_BITS 0x7f800000

// Adding this to a double rounds it to a whole number, with ties to even.
#define ROUNDING_DOUBLE 0x1.8p52

INLINE ints all_ints(int32_t x) { return (ints){0} + x; }

INLINE floats all_floats(float x) {
  int32_t bits;
  memcpy(&bits, &x, sizeof bits);
  return (floats)all_ints(bits);
}

INLINE ints pick_ints(ints mask, ints yes, ints no) { return (mask & yes) | (~mask & no); }
INLINE floats pick(ints mask, floats yes, floats no) { return (floats)pick_ints(mask, (ints)yes, (ints)no); }
INLINE floats only(ints mask, floats x) { return (floats)(mask & (ints)x); }
INLINE floats absolute(floats x) { return (floats)((ints)x & ~SIGN_BIT); }
INLINE floats negated(floats x) { return (floats)((ints)x ^ SIGN_BIT); }
INLINE floats times_sign_of(floats x, floats sign) { return (floats)((ints)x ^ ((ints)sign & SIGN_BIT)); }
INLINE ints is_not_finite(floats x) { return ((ints)x & EXPONENT_BITS) == EXPONENT_BITS; }

#if VECTOR_LANES == 8
#define IN_QUADS(x, a, b, c, d) SHUFFLE(ints, x, x, a, b, c, d, 4 + (a), 4 + (b), 4 + (c), 4 + (d))

INLINE unsigned lane_bits(ints mask) { return _mm256_movemask_ps((__m256)mask); }
INLINE ints min_ints(ints a, ints b) { return (ints)_mm256_min_epi32((__m256i)a, (__m256i)b); }
INLINE ints max_ints(ints a, ints b) { return (ints)_mm256_max_epi32((__m256i)a, (__m256i)b); }
INLINE floats square_root(floats x) { return _mm256_sqrt_ps(x); }
INLINE floats nearest(floats x) { return _mm256_round_ps(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC); }
INLINE floats rounded_down(floats x) { return _mm256_round_ps(x, _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC); }
#else
#define IN_QUADS(x, a, b, c, d) SHUFFLE(ints, x, x, a, b, c, d)

INLINE unsigned lane_bits(ints mask) { return (mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8); }
INLINE ints min_ints(ints a, ints b) { return pick_ints(a < b, a, b); }
INLINE ints max_ints(ints a, ints b) { return pick_ints(a > b, a, b); }

INLINE floats square_root(floats x) {
  // A negative number is kept from the C library, which would set errno.
  ints negative = x < 0;
  x = only(~negative, x);
  for (int lane = 0; lane < VECTOR_LANES; lane++) x[lane] = __builtin_sqrtf(x[lane]);
  return (floats)((ints)x | negative);
}

INLINE floats nearest(floats x) {
  floats size = absolute(x);
  return pick(size < 0x1p23f, times_sign_of(size + 0x1p23f - 0x1p23f, x), x);
}

INLINE floats rounded_down(floats x) {
  floats near = nearest(x);
  return pick(near > x, near - 1, near);
}
#endif

// The registers of a machine.
typedef struct {
  uint32_t *heads, *columns;
  register_state *states;
  intptr_t lanes, pinned;
} register_file;

INLINE ints *head_of(const register_file *file, intptr_t r) { return (ints *)(file->heads + r * BLOCK_LANES); }
INLINE ints *column_of(const register_file *file, intptr_t r) { return (ints *)(file->columns + (r - file->pinned) * file->lanes); }

// An operand is read block by block. That of a uniform register does not advance.
typedef struct {
  const ints *at;
  intptr_t step;
} operand;

INLINE operand operand_of(const register_file *file, intptr_t r) {
  if (file->states[r].uniform) return (operand){head_of(file, r), 0};
  return (operand){column_of(file, r), BLOCK_VECTORS};
}

INLINE ints vector_of(const register_file *file, intptr_t r, intptr_t index) {
  return file->states[r].uniform ? *head_of(file, r) : column_of(file, r)[index];
}
