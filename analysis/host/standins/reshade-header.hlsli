// In place of ReShade.fxh.
#pragma once

#define RESHADE_DEPTH_INPUT_IS_UPSIDE_DOWN 0
#define RESHADE_DEPTH_INPUT_IS_MIRRORED 0
#define RESHADE_DEPTH_INPUT_IS_REVERSED 1
#define RESHADE_DEPTH_INPUT_IS_LOGARITHMIC 0
#define RESHADE_DEPTH_INPUT_X_SCALE 1
#define RESHADE_DEPTH_INPUT_Y_SCALE 1
#define RESHADE_DEPTH_INPUT_X_OFFSET 0
#define RESHADE_DEPTH_INPUT_Y_OFFSET 0
#define RESHADE_DEPTH_INPUT_X_PIXEL_OFFSET 0
#define RESHADE_DEPTH_INPUT_Y_PIXEL_OFFSET 0
#define RESHADE_DEPTH_MULTIPLIER 1
#define RESHADE_DEPTH_LINEARIZATION_FAR_PLANE 1000.0

#define BUFFER_SCREEN_SIZE float2(BUFFER_WIDTH, BUFFER_HEIGHT)
#define BUFFER_PIXEL_SIZE (1 / BUFFER_SCREEN_SIZE)
#define BUFFER_ASPECT_RATIO (float(BUFFER_WIDTH) / BUFFER_HEIGHT)

namespace ReShade {
  static const float2 ScreenSize = BUFFER_SCREEN_SIZE, PixelSize = BUFFER_PIXEL_SIZE;
  static const float AspectRatio = BUFFER_ASPECT_RATIO;
  float2 GetScreenSize() { return ScreenSize; }
  float2 GetPixelSize() { return PixelSize; }
  float GetAspectRatio() { return AspectRatio; }

  texture BackBufferTex : COLOR;
  texture DepthBufferTex : DEPTH;
  sampler2D BackBuffer { Texture = BackBufferTex; };
  sampler2D DepthBuffer { Texture = DepthBufferTex; };

  // From 0 at the near plane to 1 at the far one. The buffer itself runs the other way.
  float GetLinearizedDepth(float2 uv) {
    float nearness = tex2Dlod(DepthBuffer, float4(uv, 0, 0)).r;
    return (1 - nearness) / (1 + nearness * (RESHADE_DEPTH_LINEARIZATION_FAR_PLANE - 1));
  }
}

// A triangle that covers the screen.
void PostProcessVS(uint corner : SV_VertexID, out float4 position : SV_Position, out float2 uv : TEXCOORD) {
  uv = 2 * float2(corner == 2, corner == 1);
  position = float4(2 * uv.x - 1, 1 - 2 * uv.y, 0, 1);
}
