TextureCube sky;
Texture2D<float> depths;
Texture2D notes; // hlsl-lsp: texture "<b>bold<b>.dds"
SamplerState smooth;
SamplerComparisonState test;

float4 uncalled(float3 ray, int3 texel)
{
    float4 sum = sky.Sample(smooth, ray);
    sum += depths.SampleCmp(test, ray.xy, ray.z);
    sum += notes.Load(texel);
    return sum;
}
