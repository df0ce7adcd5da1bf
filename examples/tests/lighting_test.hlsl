// Run these with 'hlsl-lsp test examples'.
#include "HLSLTest.hlsl"
#include "../include/lighting.hlsli"

[Test]
void FresnelIsWholeAtTheEdge()
{
    float grazing = 0;
    ASSERT_EQUAL(fresnel(0.04, grazing), 1);
}

[Test]
[TestCase(8)]
[TestCase(256)]
void HighlightPeaksWhereTheSunIsMirrored(float shininess)
{
    ASSERT(highlight(1, 1, shininess) > highlight(0.99, 1, shininess));
    ASSERT_EQUAL(highlight(-0.5, 1, shininess), 0);
}

Texture2D<float4> tiles;  // hlsl-lsp: texture "../tiles.png"
SamplerState repeating;   // hlsl-lsp: sampler filter=linear address=wrap

[Test]
void TilesRepeat()
{
    float2 uv = float2(0.25, 0.625);
    ASSERT_NEAR(tiles.SampleLevel(repeating, uv, 0), tiles.SampleLevel(repeating, uv + 3, 0), 1e-5);
}
