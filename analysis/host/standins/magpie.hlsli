// What Magpie puts before every pass, with half precision turned off.
#define MF float
#define MF1 float1
#define MF2 float2
#define MF3 float3
#define MF4 float4
#define MF1x1 float1x1
#define MF1x2 float1x2
#define MF1x3 float1x3
#define MF1x4 float1x4
#define MF2x1 float2x1
#define MF2x2 float2x2
#define MF2x3 float2x3
#define MF2x4 float2x4
#define MF3x1 float3x1
#define MF3x2 float3x2
#define MF3x3 float3x3
#define MF3x4 float3x4
#define MF4x1 float4x1
#define MF4x2 float4x2
#define MF4x3 float4x3
#define MF4x4 float4x4

cbuffer MagpieFrame { uint2 __inputSize, __outputSize; float2 __inputPt, __outputPt, __scale; uint __frameCount; };

uint2 GetInputSize() { return __inputSize; }
uint2 GetOutputSize() { return __outputSize; }
float2 GetInputPt() { return __inputPt; }
float2 GetOutputPt() { return __outputPt; }
float2 GetScale() { return __scale; }
uint GetFrameCount() { return __frameCount; }

// The place of a thread in a square of 8 by 8. Magpie's own order differs.
uint2 Rmp8x8(uint thread) { return uint2(thread & 7, thread >> 3 & 7); }
