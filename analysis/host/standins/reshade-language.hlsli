// The functions that ReShade FX has and HLSL lacks. In a run, a size comes from __textureSize, which is named as an assumption.
// A sampler with an element type is read as a Texture, and a storage as an RWTexture.

void barrier() { GroupMemoryBarrierWithGroupSync(); }
void memoryBarrier() { AllMemoryBarrier(); }
void groupMemoryBarrier() { GroupMemoryBarrier(); }

int3 __textureSize;
auto __list;

float4 __placeAndLevel(float at, float level) { return float4(at, 0, 0, level); }
float4 __placeAndLevel(float2 at, float level) { return float4(at, 0, level); }
float4 __placeAndLevel(float3 at, float level) { return float4(at, level); }

#define __SHAPE(D, Place, Texel, axes) \
  Texel tex##D##size(sampler##D s, int mip = 0) { return max(__textureSize.axes >> mip, 1); } \
  float4 tex##D(sampler##D s, Place at, Texel offset) { return tex##D(s, at + Place(offset) / __textureSize.axes); } \
  float4 tex##D##lod(sampler##D s, float4 at, Texel offset) { \
    return tex##D##lod(s, __placeAndLevel(at.axes + Place(offset) / tex##D##size(s, int(at.w)), at.w)); \
  } \
  float4 tex##D##grad(sampler##D s, Place at, Place dx, Place dy, Texel offset) { \
    return tex##D##grad(s, at + Place(offset) / __textureSize.axes, dx, dy); \
  } \
  float4 tex##D##fetch(sampler##D s, Texel at, int mip = 0) { \
    return tex##D##lod(s, __placeAndLevel((Place(at) + 0.5) / tex##D##size(s, mip), mip)); \
  } \
  template <typename T> T tex##D(Texture##D<T> s, Place at, Texel offset = 0) { return s[Texel(at * __textureSize.axes) + offset]; } \
  template <typename T> T tex##D##lod(Texture##D<T> s, float4 at, Texel offset = 0) { return tex##D(s, at.axes, offset); } \
  template <typename T> T tex##D##grad(Texture##D<T> s, Place at, Place dx, Place dy, Texel offset = 0) { return tex##D(s, at, offset); } \
  template <typename T> T tex##D##fetch(Texture##D<T> s, Texel at, int mip = 0) { return s.mips[mip][at]; } \
  template <typename T> Texel tex##D##size(Texture##D<T> s, int mip = 0) { return __textureSize.axes >> mip; } \
  template <typename T> T tex##D##fetch(RWTexture##D<T> s, Texel at) { return s[at]; } \
  template <typename T> Texel tex##D##size(RWTexture##D<T> s) { return __textureSize.axes; } \
  template <typename T, typename V> void tex##D##store(RWTexture##D<T> s, Texel at, V value) { s[at] = (T)value; } \
  template <typename T> T atomicCompareExchange(RWTexture##D<T> s, Texel at, int expected, int value) { return s[at]; }

__SHAPE(1D, float, int, x)
__SHAPE(2D, float2, int2, xy)
__SHAPE(3D, float3, int3, xyz)

int2 __corner(float2 at) { return int2(floor(at * __textureSize.xy - 0.5)); }

#define __GATHER(C, channel) \
  float4 tex2Dgather##C(sampler2D s, float2 at, int2 a, int2 b, int2 c, int2 d) { \
    int2 corner = __corner(at); \
    return float4(tex2Dfetch(s, corner + int2(0, 1) + a)[channel], tex2Dfetch(s, corner + int2(1, 1) + b)[channel], \
                  tex2Dfetch(s, corner + int2(1, 0) + c)[channel], tex2Dfetch(s, corner + d)[channel]); \
  } \
  float4 tex2Dgather##C(sampler2D s, float2 at, int2 offset = 0) { return tex2Dgather##C(s, at, offset, offset, offset, offset); } \
  template <typename T> float4 tex2Dgather##C(Texture2D<T> s, float2 at, int2 offset = 0) { \
    int2 corner = __corner(at) + offset; \
    return float4(s[corner + int2(0, 1)].x, s[corner + int2(1, 1)].x, s[corner + int2(1, 0)].x, s[corner].x); \
  }

__GATHER(R, 0) __GATHER(G, 1) __GATHER(B, 2) __GATHER(A, 3)

#define __ATOMIC(name) \
  int name(inout int cell, int value) { cell += value; return cell; } \
  uint name(inout uint cell, uint value) { cell += value; return cell; } \
  template <typename T> T name(RWTexture1D<T> s, int at, int value) { return s[at] += value; } \
  template <typename T> T name(RWTexture2D<T> s, int2 at, int value) { return s[at] += value; } \
  template <typename T> T name(RWTexture3D<T> s, int3 at, int value) { return s[at] += value; }

__ATOMIC(atomicAdd) __ATOMIC(atomicAnd) __ATOMIC(atomicOr) __ATOMIC(atomicXor)
__ATOMIC(atomicMin) __ATOMIC(atomicMax) __ATOMIC(atomicExchange)

int atomicCompareExchange(inout int cell, int expected, int value) { return atomicExchange(cell, value); }
uint atomicCompareExchange(inout uint cell, uint expected, uint value) { return atomicExchange(cell, value); }

// The forms of earlier versions, which are still accepted.
#define tex2Doffset(s, at, offset) tex2D(s, at, offset)
#define tex2Dlodoffset(s, at, offset) tex2Dlod(s, at, offset)
#define tex2Dgather(s, at, channel) tex2Dgatheroffset(s, at, int2(0, 0), channel)
#define tex2Dgatheroffset(s, at, offset, channel) ((channel) == 0 ? tex2DgatherR(s, at, offset) : \
  (channel) == 1 ? tex2DgatherG(s, at, offset) : (channel) == 2 ? tex2DgatherB(s, at, offset) : tex2DgatherA(s, at, offset))
