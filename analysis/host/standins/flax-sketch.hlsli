// In place of Flax's Common.hlsl.
#pragma once

#define FEATURE_LEVEL_ES2 0
#define FEATURE_LEVEL_ES3 1
#define FEATURE_LEVEL_ES3_1 2
#define FEATURE_LEVEL_SM4 3
#define FEATURE_LEVEL_SM5 4
#define FEATURE_LEVEL_SM6 5

// The engine reads these lines, and the compiler must not.
#define META_VS(...)
#define META_VS_IN_ELEMENT(...)
#define META_HS(...)
#define META_HS_PATCH(...)
#define META_DS(...)
#define META_GS(...)
#define META_PS(...)
#define META_CS(...)
#define META_FLAG(...)
#define META_PERMUTATION_1(...)
#define META_PERMUTATION_2(...)
#define META_PERMUTATION_3(...)
#define META_PERMUTATION_4(...)

#define META_CB_BEGIN(slot, name) cbuffer name : register(b##slot) {
#define META_CB_END };
#define UNROLL [unroll]
#define LOOP [loop]
#define BRANCH [branch]
#define FLATTEN [flatten]

SamplerState SamplerLinearClamp, SamplerPointClamp, SamplerLinearWrap, SamplerPointWrap;

#define SAMPLE_RT(map, uv) map.SampleLevel(SamplerPointClamp, uv, 0)
#define SAMPLE_RT_LINEAR(map, uv) map.SampleLevel(SamplerLinearClamp, uv, 0)
