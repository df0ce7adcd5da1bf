// A terrain pass that uses most of the language. The tests type it in from empty.
#define LAYERS 4
#define DECLARE_TEXTURE(name, slot) Texture2D name : register(t##slot)
#define FETCH(tex, uv) tex.Sample(smooth, uv)

cbuffer Frame : register(b0) {
    float4x4 viewProjection;
    float3 sunDirection; // Points at the sun.
    float heightScale;
};

DECLARE_TEXTURE(splat, 0);
Texture2DArray<float4> layers : register(t1);
Texture2D<float> heights : register(t2);
Texture2D<float> shadowMap : register(t3);
RWTexture2D<float4> normals : register(u0);
SamplerState smooth : register(s0);
SamplerComparisonState shadowTest : register(s1);

enum Quality { Low, High = 3 };
static const float3 up = float3(0, 1, 0);

namespace shading {
struct Surface {
    float3 albedo;
    float3 normal;
    float Lambert(float3 light) { return saturate(dot(normal, light)); }
};

template <typename T, int Steps>
T Quantize(T value) {
    T scaled = value * Steps;
    return floor(scaled) / Steps;
}
}

struct Varyings {
    float4 position : SV_Position;
    float2 uv : TEXCOORD0;
    float3 shadow : TEXCOORD1;
};

/* The height in metres — ungefähr 🏔. */
float Height(float2 uv) { return heights.SampleLevel(smooth, uv, 0) * heightScale; }

Varyings mainVS(float2 corner : POSITION) {
    Varyings result;
    float bump = heights.Sample(smooth, corner * 8);
    float3 world = float3(corner.x, Height(corner) + bump, corner.y);
    result.position = mul(viewProjection, float4(world, 1));
    result.uv = corner;
    result.shadow = world.xzy;
    return result;
}

float4 mainPS(Varyings input) : SV_Target {
    shading::Surface surface;
    surface.albedo = 0;
    surface.normal = up;
    float4 weights = FETCH(splat, input.uv);
    [unroll] for (int i = 0; i < LAYERS; i++) {
        surface.albedo += weights[i] * layers.SampleBias(smooth, float3(input.uv, i), -0.5).rgb;
    }
#if LAYERS > 4
    surface.albedo *= layers.Sample(smooth, float3(input.uv, 4)).a;
#else
    surface.albedo *= shading::Quantize<float, 8>(weights.a);
#endif
    float lit = shadowMap.SampleCmp(shadowTest, input.shadow.xy, input.shadow.z, int2(9, 0));
    return float4(surface.albedo * surface.Lambert(sunDirection) * lit, High);
}

[numthreads(8, 8, 1)]
void mainCS(uint3 id : SV_DispatchThreadID) {
    uint width, height;
    normals.GetDimensions(width, height);
    float2 uv = id.xy / float2(width, height);
    normals[id.xy] = float4(normalize(up + Height(uv)), heights.Lod(id));
}
