// The macros of Unity's libraries that mean the same in every pipeline and version, as they are for Direct3D 11.
#pragma once

#define CBUFFER_START(name) cbuffer name {
#define CBUFFER_END };
#define UNITY_BRANCH [branch]
#define UNITY_FLATTEN [flatten]
#define UNITY_LOOP [loop]
#define UNITY_UNROLL [unroll]
#define UNITY_UNROLLX(count) [unroll(count)]
#define TRANSFORM_TEX(uv, map) ((uv).xy * map##_ST.xy + map##_ST.zw)

// Members and statements that exist only with instancing, stereo, fog or shadows.
#define UNITY_VERTEX_INPUT_INSTANCE_ID
#define UNITY_VERTEX_OUTPUT_STEREO
#define UNITY_SETUP_INSTANCE_ID(input)
#define UNITY_TRANSFER_INSTANCE_ID(input, output)
#define UNITY_INITIALIZE_VERTEX_OUTPUT_STEREO(output)
#define UNITY_TRANSFER_VERTEX_OUTPUT_STEREO(input, output)
#define UNITY_SETUP_STEREO_EYE_INDEX_POST_VERTEX(input)
#define UNITY_INSTANCING_BUFFER_START(name) cbuffer name {
#define UNITY_INSTANCING_BUFFER_END(name) }
#define UNITY_DEFINE_INSTANCED_PROP(type, name) type name;
#define UNITY_ACCESS_INSTANCED_PROP(buffer, name) name
#define UNITY_FOG_COORDS(slot) float1 fogCoord : TEXCOORD##slot;
#define SHADOW_COORDS(slot) float4 _ShadowCoord : TEXCOORD##slot;
#define UNITY_SHADOW_COORDS(slot) SHADOW_COORDS(slot)
#define DECLARE_LIGHT_COORDS(slot) float4 _LightCoord : TEXCOORD##slot;
#define LIGHTING_COORDS(light, shadow) DECLARE_LIGHT_COORDS(light) SHADOW_COORDS(shadow)
#define UNITY_LIGHTING_COORDS(light, shadow) LIGHTING_COORDS(light, shadow)
#define TRANSFER_SHADOW(output)
#define UNITY_TRANSFER_SHADOW(output, uv)
#define UNITY_TRANSFER_LIGHTING(output, uv)
#define TRANSFER_VERTEX_TO_FRAGMENT(output)
#define UNITY_LIGHT_ATTENUATION(name, input, position) float name = length(position);

// The scriptable pipelines: a texture and its sampler are declared apart.
#define SAMPLER(name) SamplerState name
#define SAMPLER_CMP(name) SamplerComparisonState name
#define TEXTURE2D(name) Texture2D name
#define TEXTURE2D_FLOAT(name) Texture2D name
#define TEXTURE2D_HALF(name) Texture2D name
#define TEXTURE2D_SHADOW(name) Texture2D name
#define TEXTURE2D_ARRAY(name) Texture2DArray name
#define TEXTURE2D_ARRAY_FLOAT(name) Texture2DArray name
#define TEXTURE2D_ARRAY_HALF(name) Texture2DArray name
#define TEXTURE2D_ARRAY_SHADOW(name) Texture2DArray name
#define TEXTURE3D(name) Texture3D name
#define TEXTURE3D_FLOAT(name) Texture3D name
#define TEXTURE3D_HALF(name) Texture3D name
#define TEXTURECUBE(name) TextureCube name
#define TEXTURECUBE_FLOAT(name) TextureCube name
#define TEXTURECUBE_HALF(name) TextureCube name
#define TEXTURECUBE_SHADOW(name) TextureCube name
#define TEXTURECUBE_ARRAY(name) TextureCubeArray name
#define TEXTURECUBE_ARRAY_FLOAT(name) TextureCubeArray name
#define TEXTURECUBE_ARRAY_HALF(name) TextureCubeArray name
#define TEXTURECUBE_ARRAY_SHADOW(name) TextureCubeArray name
#define RW_TEXTURE2D(element, name) RWTexture2D<element> name
#define RW_TEXTURE2D_ARRAY(element, name) RWTexture2DArray<element> name
#define RW_TEXTURE3D(element, name) RWTexture3D<element> name

#define SAMPLE_TEXTURE2D(map, state, uv) map.Sample(state, uv)
#define SAMPLE_TEXTURE2D_LOD(map, state, uv, mip) map.SampleLevel(state, uv, mip)
#define SAMPLE_TEXTURE2D_BIAS(map, state, uv, bias) map.SampleBias(state, uv, bias)
#define SAMPLE_TEXTURE2D_GRAD(map, state, uv, across, down) map.SampleGrad(state, uv, across, down)
#define SAMPLE_TEXTURE2D_ARRAY(map, state, uv, slice) map.Sample(state, float3(uv, slice))
#define SAMPLE_TEXTURE2D_ARRAY_LOD(map, state, uv, slice, mip) map.SampleLevel(state, float3(uv, slice), mip)
#define SAMPLE_TEXTURE2D_ARRAY_BIAS(map, state, uv, slice, bias) map.SampleBias(state, float3(uv, slice), bias)
#define SAMPLE_TEXTURE2D_ARRAY_GRAD(map, state, uv, slice, across, down) map.SampleGrad(state, float3(uv, slice), across, down)
#define SAMPLE_TEXTURE3D(map, state, uvw) map.Sample(state, uvw)
#define SAMPLE_TEXTURE3D_LOD(map, state, uvw, mip) map.SampleLevel(state, uvw, mip)
#define SAMPLE_TEXTURECUBE(map, state, ray) map.Sample(state, ray)
#define SAMPLE_TEXTURECUBE_LOD(map, state, ray, mip) map.SampleLevel(state, ray, mip)
#define SAMPLE_TEXTURECUBE_BIAS(map, state, ray, bias) map.SampleBias(state, ray, bias)
#define SAMPLE_TEXTURECUBE_ARRAY(map, state, ray, slice) map.Sample(state, float4(ray, slice))
#define SAMPLE_TEXTURECUBE_ARRAY_LOD(map, state, ray, slice, mip) map.SampleLevel(state, float4(ray, slice), mip)
#define SAMPLE_TEXTURECUBE_ARRAY_BIAS(map, state, ray, slice, bias) map.SampleBias(state, float4(ray, slice), bias)
#define SAMPLE_TEXTURE2D_SHADOW(map, state, at) map.SampleCmpLevelZero(state, (at).xy, (at).z)
#define SAMPLE_TEXTURE2D_ARRAY_SHADOW(map, state, at, slice) map.SampleCmpLevelZero(state, float3((at).xy, slice), (at).z)
#define SAMPLE_TEXTURECUBE_SHADOW(map, state, at) map.SampleCmpLevelZero(state, (at).xyz, (at).w)
#define SAMPLE_TEXTURECUBE_ARRAY_SHADOW(map, state, at, slice) map.SampleCmpLevelZero(state, float4((at).xyz, slice), (at).w)
#define CALCULATE_TEXTURE2D_LOD(map, state, uv) map.CalculateLevelOfDetail(state, uv)
#define LOAD_TEXTURE2D(map, texel) map.Load(int3(texel, 0))
#define LOAD_TEXTURE2D_LOD(map, texel, mip) map.Load(int3(texel, mip))
#define LOAD_TEXTURE2D_MSAA(map, texel, index) map.Load(texel, index)
#define LOAD_TEXTURE2D_ARRAY(map, texel, slice) map.Load(int4(texel, slice, 0))
#define LOAD_TEXTURE2D_ARRAY_LOD(map, texel, slice, mip) map.Load(int4(texel, slice, mip))
#define LOAD_TEXTURE2D_ARRAY_MSAA(map, texel, slice, index) map.Load(int3(texel, slice), index)
#define LOAD_TEXTURE3D(map, texel) map.Load(int4(texel, 0))
#define LOAD_TEXTURE3D_LOD(map, texel, mip) map.Load(int4(texel, mip))
#define GATHER_TEXTURE2D(map, state, uv) map.Gather(state, uv)
#define GATHER_TEXTURE2D_ARRAY(map, state, uv, slice) map.Gather(state, float3(uv, slice))
#define GATHER_TEXTURECUBE(map, state, ray) map.Gather(state, ray)
#define GATHER_TEXTURECUBE_ARRAY(map, state, ray, slice) map.Gather(state, float4(ray, slice))
#define GATHER_RED_TEXTURE2D(map, state, uv) map.GatherRed(state, uv)
#define GATHER_GREEN_TEXTURE2D(map, state, uv) map.GatherGreen(state, uv)
#define GATHER_BLUE_TEXTURE2D(map, state, uv) map.GatherBlue(state, uv)
#define GATHER_ALPHA_TEXTURE2D(map, state, uv) map.GatherAlpha(state, uv)

// The built-in pipeline: a texture's sampler is named after it.
#define UNITY_DECLARE_TEX2D(map) Texture2D map; SamplerState sampler##map
#define UNITY_DECLARE_TEX2D_NOSAMPLER(map) Texture2D map
#define UNITY_SAMPLE_TEX2D(map, at) map.Sample(sampler##map, at)
#define UNITY_SAMPLE_TEX2D_LOD(map, at, mip) map.SampleLevel(sampler##map, at, mip)
#define UNITY_SAMPLE_TEX2D_SAMPLER(map, owner, at) map.Sample(sampler##owner, at)
#define UNITY_SAMPLE_TEX2D_SAMPLER_LOD(map, owner, at, mip) map.SampleLevel(sampler##owner, at, mip)
#define UNITY_DECLARE_TEX2D_FLOAT(map) UNITY_DECLARE_TEX2D(map)
#define UNITY_DECLARE_TEX2D_HALF(map) UNITY_DECLARE_TEX2D(map)

#define UNITY_DECLARE_TEX2DARRAY(map) Texture2DArray map; SamplerState sampler##map
#define UNITY_DECLARE_TEX2DARRAY_NOSAMPLER(map) Texture2DArray map
#define UNITY_SAMPLE_TEX2DARRAY(map, at) map.Sample(sampler##map, at)
#define UNITY_SAMPLE_TEX2DARRAY_LOD(map, at, mip) map.SampleLevel(sampler##map, at, mip)
#define UNITY_SAMPLE_TEX2DARRAY_SAMPLER(map, owner, at) map.Sample(sampler##owner, at)
#define UNITY_SAMPLE_TEX2DARRAY_SAMPLER_LOD(map, owner, at, mip) map.SampleLevel(sampler##owner, at, mip)
#define UNITY_ARGS_TEX2DARRAY(map) Texture2DArray map, SamplerState sampler##map
#define UNITY_PASS_TEX2DARRAY(map) map, sampler##map

#define UNITY_DECLARE_TEX3D(map) Texture3D map; SamplerState sampler##map
#define UNITY_DECLARE_TEX3D_NOSAMPLER(map) Texture3D map
#define UNITY_SAMPLE_TEX3D(map, at) map.Sample(sampler##map, at)
#define UNITY_SAMPLE_TEX3D_LOD(map, at, mip) map.SampleLevel(sampler##map, at, mip)
#define UNITY_SAMPLE_TEX3D_SAMPLER(map, owner, at) map.Sample(sampler##owner, at)
#define UNITY_SAMPLE_TEX3D_SAMPLER_LOD(map, owner, at, mip) map.SampleLevel(sampler##owner, at, mip)
#define UNITY_DECLARE_TEX3D_FLOAT(map) UNITY_DECLARE_TEX3D(map)
#define UNITY_DECLARE_TEX3D_HALF(map) UNITY_DECLARE_TEX3D(map)

#define UNITY_DECLARE_TEXCUBE(map) TextureCube map; SamplerState sampler##map
#define UNITY_DECLARE_TEXCUBE_NOSAMPLER(map) TextureCube map
#define UNITY_SAMPLE_TEXCUBE(map, at) map.Sample(sampler##map, at)
#define UNITY_SAMPLE_TEXCUBE_LOD(map, at, mip) map.SampleLevel(sampler##map, at, mip)
#define UNITY_SAMPLE_TEXCUBE_SAMPLER(map, owner, at) map.Sample(sampler##owner, at)
#define UNITY_SAMPLE_TEXCUBE_SAMPLER_LOD(map, owner, at, mip) map.SampleLevel(sampler##owner, at, mip)
#define UNITY_ARGS_TEXCUBE(map) TextureCube map, SamplerState sampler##map
#define UNITY_PASS_TEXCUBE(map) map, sampler##map

#define UNITY_DECLARE_TEXCUBEARRAY(map) TextureCubeArray map; SamplerState sampler##map
#define UNITY_DECLARE_TEXCUBEARRAY_NOSAMPLER(map) TextureCubeArray map
#define UNITY_SAMPLE_TEXCUBEARRAY(map, at) map.Sample(sampler##map, at)
#define UNITY_SAMPLE_TEXCUBEARRAY_LOD(map, at, mip) map.SampleLevel(sampler##map, at, mip)
#define UNITY_SAMPLE_TEXCUBEARRAY_SAMPLER(map, owner, at) map.Sample(sampler##owner, at)
#define UNITY_SAMPLE_TEXCUBEARRAY_SAMPLER_LOD(map, owner, at, mip) map.SampleLevel(sampler##owner, at, mip)
#define UNITY_ARGS_TEXCUBEARRAY(map) TextureCubeArray map, SamplerState sampler##map
#define UNITY_PASS_TEXCUBEARRAY(map) map, sampler##map

#define UNITY_PASS_TEXCUBE_SAMPLER(map, owner) map, sampler##owner
#define UNITY_DECLARE_TEX2D_NOSAMPLER_FLOAT(map) Texture2D map
#define UNITY_DECLARE_TEX2D_NOSAMPLER_HALF(map) Texture2D map
#define UNITY_DECLARE_TEX2D_NOSAMPLER_INT(map) Texture2D<int4> map
#define UNITY_DECLARE_TEX2D_NOSAMPLER_UINT(map) Texture2D<uint4> map
#define UNITY_DECLARE_SHADOWMAP(map) Texture2D map; SamplerComparisonState sampler##map
#define UNITY_DECLARE_TEXCUBE_SHADOWMAP(map) TextureCube map; SamplerComparisonState sampler##map
#define UNITY_SAMPLE_SHADOW(map, at) map.SampleCmpLevelZero(sampler##map, (at).xy, (at).z)
#define UNITY_SAMPLE_SHADOW_PROJ(map, at) map.SampleCmpLevelZero(sampler##map, (at).xy / (at).w, (at).z / (at).w)
#define UNITY_SAMPLE_TEXCUBE_SHADOW(map, at) map.SampleCmpLevelZero(sampler##map, (at).xyz, (at).w)
#define UNITY_DECLARE_DEPTH_TEXTURE(map) sampler2D map
#define UNITY_DECLARE_SCREENSPACE_TEXTURE(map) sampler2D map;
#define UNITY_DECLARE_SCREENSPACE_SHADOWMAP(map) sampler2D map
#define UNITY_SAMPLE_SCREENSPACE_TEXTURE(map, uv) tex2D(map, uv)
