// The kernels for any processor, and the choice between them and the tuned ones.
#define VECTOR_LANES 4
#pragma GCC diagnostic ignored "-Wpsabi"

#include "vector.h"

#include "functions.h"

#include "footprint.h"
#include "interpreter.h"
#include "sampling.h"

// Direct3D flushes denormals around arithmetic, which the processor does for nothing in the right mode.
#if defined(__x86_64__)
#include <cpuid.h>

typedef uint32_t float_mode;
#define FLUSHING_MODE 0x8040

static float_mode get_mode(void) { return __builtin_ia32_stmxcsr(); }
static void set_mode(float_mode mode) { __builtin_ia32_ldmxcsr(mode); }

int simd_best_path(void) {
  unsigned a, b, c, d, saved, unused;
  if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE) || !(c & bit_AVX)) return PATH_PORTABLE;
  __asm__("xgetbv" : "=a"(saved), "=d"(unused) : "c"(0));
  return (saved & 6) == 6 && __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & bit_AVX2) ? PATH_AVX2 : PATH_PORTABLE;
}
#define ON_PATH(path, portable, tuned) ((path) == PATH_AVX2 ? tuned : portable)
#else
typedef uint64_t float_mode;
#define FLUSHING_MODE (1 << 24)

static float_mode get_mode(void) {
  float_mode mode = 0;
#if defined(__aarch64__)
  __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
#endif
  return mode;
}

static void set_mode(__attribute__((unused)) float_mode mode) {
#if defined(__aarch64__)
  __asm__ volatile("msr fpcr, %0" : : "r"(mode) : "memory");
#endif
}

int simd_best_path(void) { return PATH_PORTABLE; }
#define ON_PATH(path, portable, tuned) ((void)(path), portable)
#endif

void simd_run(int path, RUN_PARAMETERS) {
  float_mode mode = get_mode();
  set_mode(mode | FLUSHING_MODE);
  ON_PATH(path, run, simd_run_avx2)(RUN_ARGUMENTS);
  set_mode(mode);
}

void simd_sample(int path, SAMPLE_PARAMETERS) {
  float_mode mode = get_mode();
  set_mode(mode | FLUSHING_MODE);
  ON_PATH(path, sample, simd_sample_avx2)(SAMPLE_ARGUMENTS);
  set_mode(mode);
}
