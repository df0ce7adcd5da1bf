// The functions that ReShade FX has and HLSL lacks. The bodies keep what a result depends on, and no more.
// A sampler with an element type is read as a Texture, and a storage as an RWTexture.

void barrier() { GroupMemoryBarrierWithGroupSync(); }
void memoryBarrier() { AllMemoryBarrier(); }
void groupMemoryBarrier() { GroupMemoryBarrier(); }

int3 __textureSize;
auto __list;

#define __SHAPE(D, Place, Texel, axes) \
  float4 tex##D(sampler##D s, Place at, Texel offset) { return tex##D(s, at + offset); } \
  float4 tex##D##lod(sampler##D s, float4 at, Texel offset) { return tex##D##lod(s, at + dot(offset, offset)); } \
  float4 tex##D##grad(sampler##D s, Place at, Place dx, Place dy, Texel offset) { return tex##D##grad(s, at + offset, dx, dy); } \
  float4 tex##D##fetch(sampler##D s, Texel at, int mip = 0) { return tex##D##lod(s, float4(at.xxx, mip)); } \
  Texel tex##D##size(sampler##D s, int mip = 0) { return __textureSize.axes >> mip; } \
  template <typename T> T tex##D(Texture##D<T> s, Place at, Texel offset = 0) { return s[Texel(at) + offset]; } \
  template <typename T> T tex##D##lod(Texture##D<T> s, float4 at, Texel offset = 0) { return s[Texel(at.axes) + offset]; } \
  template <typename T> T tex##D##grad(Texture##D<T> s, Place at, Place dx, Place dy, Texel offset = 0) { return s[Texel(at) + offset]; } \
  template <typename T> T tex##D##fetch(Texture##D<T> s, Texel at, int mip = 0) { return s.mips[mip][at]; } \
  template <typename T> Texel tex##D##size(Texture##D<T> s, int mip = 0) { return __textureSize.axes >> mip; } \
  template <typename T> T tex##D##fetch(RWTexture##D<T> s, Texel at) { return s[at]; } \
  template <typename T> Texel tex##D##size(RWTexture##D<T> s) { return __textureSize.axes; } \
  template <typename T, typename V> void tex##D##store(RWTexture##D<T> s, Texel at, V value) { s[at] = (T)value; } \
  template <typename T> T atomicCompareExchange(RWTexture##D<T> s, Texel at, int expected, int value) { return s[at]; }

__SHAPE(1D, float, int, x)
__SHAPE(2D, float2, int2, xy)
__SHAPE(3D, float3, int3, xyz)

#define __GATHER(C) \
  float4 tex2Dgather##C(sampler2D s, float2 at, int2 offset = 0) { return tex2Dlod(s, float4(at + offset, 0, 0)); } \
  float4 tex2Dgather##C(sampler2D s, float2 at, int2 a, int2 b, int2 c, int2 d) { return tex2Dgather##C(s, at, a + b + c + d); } \
  template <typename T> float4 tex2Dgather##C(Texture2D<T> s, float2 at, int2 offset = 0) { return s[int2(at) + offset].x; }

__GATHER(R) __GATHER(G) __GATHER(B) __GATHER(A)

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
#define tex2Dgather(s, at, channel) tex2DgatherR(s, at)
#define tex2Dgatheroffset(s, at, offset, channel) tex2DgatherR(s, at, offset)
