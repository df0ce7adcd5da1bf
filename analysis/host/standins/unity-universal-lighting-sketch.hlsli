// In place of Lighting.hlsl of Unity's Universal pipeline.
#pragma once
#include "Packages/com.unity.render-pipelines.universal/ShaderLibrary/Core.hlsl"

#ifdef HLSL_LSP_DRAWING
#include "unity-universal-lighting-drawing.hlsli"
#endif
