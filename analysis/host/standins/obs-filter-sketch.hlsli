// What the obs-shaderfilter plugin puts before a .shader. Each version has more.
uniform float4x4 ViewProj;
uniform Texture2D image;
uniform float2 uv_offset, uv_scale, uv_pixel_interval, uv_size;
uniform float rand_f, rand_instance_f, rand_activation_f, elapsed_time, local_time;
uniform int loops;
SamplerState textureSampler { Filter = Linear; AddressU = Border; AddressV = Border; };

struct VertData { float4 pos : SV_Position; float2 uv : TEXCOORD0; };
