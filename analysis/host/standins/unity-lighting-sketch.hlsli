// In place of Unity's Lighting.cginc.
#pragma once
#include "UnityCG.cginc"

#define LIGHTING_INCLUDED

half4 _LightColor0, _SpecColor;

struct SurfaceOutput { half3 Albedo, Normal, Emission; half Specular, Gloss, Alpha; };

#ifdef HLSL_LSP_DRAWING
#include "unity-lighting-drawing.hlsli"
#endif
