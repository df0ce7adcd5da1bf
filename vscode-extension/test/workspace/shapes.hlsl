TextureCube sky;
Texture2D<float> depths;
Texture2D notes; // hlsl-lsp: texture "<b>bold<b>.dds"
SamplerState smooth;
SamplerComparisonState test;

float4 main(float3 ray : RAY, int3 texel : TEXEL) : SV_Target
{
    float4 sum = sky.Sample(smooth, ray);
    sum += depths.SampleCmp(test, ray.xy, ray.z);
    sum += notes.Load(texel);
    return sum;
}
