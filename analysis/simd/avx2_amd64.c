// The same kernels as in portable.c, for processors with AVX2.
#include <immintrin.h>
#include <string.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2"))), apply_to = function)
#else
#pragma GCC target("avx2")
#endif

#if defined(_WIN32) && !defined(__clang__)
// GCC does not align the stack to 32 bytes on Windows, and still moves vectors to it with the instructions that need that.
__asm__(".macro vmovaps operands:vararg\n vmovups \\operands\n.endm\n"
        ".macro vmovapd operands:vararg\n vmovupd \\operands\n.endm\n"
        ".macro vmovdqa operands:vararg\n vmovdqu \\operands\n.endm\n");
#endif

#define VECTOR_LANES 8
#pragma GCC diagnostic ignored "-Wpsabi"

#include "vector.h"

#include "functions.h"

#include "footprint.h"
#include "interpreter.h"
#include "sampling.h"

void simd_run_avx2(RUN_PARAMETERS) { run(RUN_ARGUMENTS); }
void simd_sample_avx2(SAMPLE_PARAMETERS) { sample(SAMPLE_ARGUMENTS); }

#ifdef __clang__
#pragma clang attribute pop
#endif
