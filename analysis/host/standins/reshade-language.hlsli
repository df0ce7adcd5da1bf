// The functions that ReShade FX has and HLSL lacks.
// A sampler with an element type is read as a Texture, and a storage as an RWTexture.

void barrier() { GroupMemoryBarrierWithGroupSync(); }
void memoryBarrier() { AllMemoryBarrier(); }
void groupMemoryBarrier() { GroupMemoryBarrier(); }

// Inputs that were written for an earlier release may still set this.
int3 __textureSize;
auto __list;

// A run gives this the state block of the texture that it is used with, and answers __sizeOf itself.
SamplerState __ownState;

float4 __placeAndLevel(float at, float level) { return float4(at, 0, 0, level); }
float4 __placeAndLevel(float2 at, float level) { return float4(at, 0, level); }
float4 __placeAndLevel(float3 at, float level) { return float4(at, level); }

#define __SHAPE(D, Place, Texel, axes) \
  int3 __sizeOf(sampler##D s) { return 1; } \
  template <typename T> int3 __sizeOf(Texture##D<T> s) { return 1; } \
  template <typename T> int3 __sizeOf(RWTexture##D<T> s) { return 1; } \
  Texel tex##D##size(sampler##D s, int mip = 0) { return max(__sizeOf(s).axes >> mip, 1); } \
  float4 tex##D(sampler##D s, Place at, Texel offset) { return tex##D(s, at + Place(offset) / __sizeOf(s).axes); } \
  float4 tex##D##lod(sampler##D s, float4 at, Texel offset) { \
    return tex##D##lod(s, __placeAndLevel(at.axes + Place(offset) / tex##D##size(s, int(at.w)), at.w)); \
  } \
  float4 tex##D##grad(sampler##D s, Place at, Place dx, Place dy, Texel offset) { \
    return tex##D##grad(s, at + Place(offset) / __sizeOf(s).axes, dx, dy); \
  } \
  float4 tex##D##fetch(sampler##D s, Texel at, int mip = 0) { \
    return tex##D##lod(s, __placeAndLevel((Place(at) + 0.5) / tex##D##size(s, mip), mip)); \
  } \
  template <typename T> Texel tex##D##size(Texture##D<T> s, int mip = 0) { return max(__sizeOf(s).axes >> mip, 1); } \
  template <typename T> T __read(Texture##D<T> s, Place at, float mip) { return s.mips[mip][Texel(at * tex##D##size(s, mip))]; } \
  float __read(Texture##D<float> s, Place at, float mip) { return s.SampleLevel(__ownState, at, mip); } \
  template <typename T> T tex##D(Texture##D<T> s, Place at, Texel offset = 0) { return __read(s, at + Place(offset) / tex##D##size(s), 0); } \
  template <typename T> T tex##D##lod(Texture##D<T> s, float4 at, Texel offset = 0) { \
    return __read(s, at.axes + Place(offset) / tex##D##size(s, int(at.w)), at.w); \
  } \
  template <typename T> T tex##D##grad(Texture##D<T> s, Place at, Place dx, Place dy, Texel offset = 0) { return tex##D(s, at, offset); } \
  template <typename T> T tex##D##fetch(Texture##D<T> s, Texel at, int mip = 0) { return s.mips[mip][at]; } \
  template <typename T> T tex##D##fetch(RWTexture##D<T> s, Texel at) { return s[at]; } \
  template <typename T> Texel tex##D##size(RWTexture##D<T> s) { return __sizeOf(s).axes; } \
  template <typename T, typename V> void tex##D##store(RWTexture##D<T> s, Texel at, V value) { s[at] = (T)value; } \
  template <typename T> T atomicCompareExchange(RWTexture##D<T> s, Texel at, int expected, int value) { \
    T old; InterlockedCompareExchange(s[at], expected, value, old); return old; \
  }

__SHAPE(1D, float, int, x)
__SHAPE(2D, float2, int2, xy)
__SHAPE(3D, float3, int3, xyz)

int2 __corner(float2 at, int2 size) { return int2(floor(at * size - 0.5 + 0.5 / 256)); }

// With four offsets, each is from the upper left of the four texels, as in GLSL.
#define __GATHER(C, channel) \
  float4 tex2Dgather##C(sampler2D s, float2 at, int2 a, int2 b, int2 c, int2 d) { \
    int2 corner = __corner(at, tex2Dsize(s)); \
    return float4(tex2Dfetch(s, corner + a)[channel], tex2Dfetch(s, corner + b)[channel], \
                  tex2Dfetch(s, corner + c)[channel], tex2Dfetch(s, corner + d)[channel]); \
  } \
  float4 tex2Dgather##C(sampler2D s, float2 at, int2 offset = 0) { \
    return tex2Dgather##C(s, at, offset + int2(0, 1), offset + int2(1, 1), offset + int2(1, 0), offset); \
  } \
  template <typename T> float4 tex2Dgather##C(Texture2D<T> s, float2 at, int2 offset = 0) { \
    return s.GatherRed(__ownState, at + float2(offset) / tex2Dsize(s)); \
  }

__GATHER(R, 0) __GATHER(G, 1) __GATHER(B, 2) __GATHER(A, 3)

// Each returns what was there before.
#define __ATOMIC(Name) \
  int atomic##Name(inout int cell, int value) { int old; Interlocked##Name(cell, value, old); return old; } \
  uint atomic##Name(inout uint cell, uint value) { uint old; Interlocked##Name(cell, value, old); return old; } \
  template <typename T> T atomic##Name(RWTexture1D<T> s, int at, int value) { T old; Interlocked##Name(s[at], (T)value, old); return old; } \
  template <typename T> T atomic##Name(RWTexture2D<T> s, int2 at, int value) { T old; Interlocked##Name(s[at], (T)value, old); return old; } \
  template <typename T> T atomic##Name(RWTexture3D<T> s, int3 at, int value) { T old; Interlocked##Name(s[at], (T)value, old); return old; }

__ATOMIC(Add) __ATOMIC(And) __ATOMIC(Or) __ATOMIC(Xor) __ATOMIC(Min) __ATOMIC(Max) __ATOMIC(Exchange)

int atomicCompareExchange(inout int cell, int expected, int value) { int old; InterlockedCompareExchange(cell, expected, value, old); return old; }
uint atomicCompareExchange(inout uint cell, uint expected, uint value) { uint old; InterlockedCompareExchange(cell, expected, value, old); return old; }

// The forms of earlier versions, which are still accepted.
#define tex2Doffset(s, at, offset) tex2D(s, at, offset)
#define tex2Dlodoffset(s, at, offset) tex2Dlod(s, at, offset)
#define tex2Dgather(s, at, channel) tex2Dgatheroffset(s, at, int2(0, 0), channel)
#define tex2Dgatheroffset(s, at, offset, channel) ((channel) == 0 ? tex2DgatherR(s, at, offset) : \
  (channel) == 1 ? tex2DgatherG(s, at, offset) : (channel) == 2 ? tex2DgatherB(s, at, offset) : tex2DgatherA(s, at, offset))
