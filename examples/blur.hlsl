// A 5 by 3 blur from six bilinear taps. Hover over Sample to see its kernel, or run it:
//
//     hlsl-lsp run -o blurred.png examples/blur.hlsl
//
// Then change a weight, or take away the half texel, and hover again.
Texture2D<float4> source : register(t0);  // hlsl-lsp: texture "tiles.png"
SamplerState linearClamp : register(s0);

cbuffer Blur : register(b0)
{
    float2 texelSize;
};

static const float offsets[3] = { -1.2, 0, 1.2 };
static const float weights[3] = { 5.0 / 16, 6.0 / 16, 5.0 / 16 };

float4 blurPS(float4 position : SV_Position) : SV_Target
{
    float2 uv = (floor(position.xy) + 0.5) * texelSize;
    float4 sum = 0;
    for (int y = 0; y < 2; y++)
    {
        for (int x = 0; x < 3; x++)
        {
            float2 offset = float2(offsets[x], y - 0.5) * texelSize;
            sum += source.Sample(linearClamp, uv + offset) * weights[x] / 2;
        }
    }
    return sum;
}
