package host

import (
	"math"
	"slices"

	"hlsl-lsp/analysis/scene"
)

// unityMatrix is nil for a name that is none of Unity's matrices. Its camera looks along -z, and its depth runs from 1 to 0.
func unityMatrix(name string, s *scene.Scene) *scene.Matrix {
	mirror, reverse := scene.Matrix{{1}, {0, 1}, {0, 0, -1}, {0, 0, 0, 1}}, scene.Matrix{{1}, {0, 1}, {0, 0, -1, 1}, {0, 0, 0, 1}}
	view, projection := mirror.After(s.View()), reverse.After(s.Projection()).After(mirror)
	forScripts := scene.Matrix{{1}, {0, 1}, {0, 0, 2, -1}, {0, 0, 0, 1}}.After(s.Projection()).After(mirror)
	switch name {
	case "unity_ObjectToWorld", "unity_WorldToObject", "unity_MatrixPreviousM", "unity_MatrixPreviousMI":
		return new(scene.Identity())
	case "unity_MatrixV":
		return &view
	case "unity_MatrixInvV":
		return new(view.Inverse())
	case "glstate_matrix_projection":
		return &projection
	case "unity_MatrixInvP":
		return new(projection.Inverse())
	case "unity_MatrixVP":
		return new(projection.After(view))
	case "unity_MatrixInvVP":
		return new(projection.After(view).Inverse())
	case "unity_CameraProjection":
		return &forScripts
	case "unity_CameraInvProjection":
		return new(forScripts.Inverse())
	case "unity_WorldToCamera":
		return new(s.View())
	case "unity_CameraToWorld":
		return new(s.View().Inverse())
	}
	return nil
}

// unityConstants has the variables that do not depend on the view: a sun, ambient light from above, and no fog or other light.
var unityConstants = map[string][]float64{
	"_LightColor0": {1, 0.96, 0.9, 1}, "_MainLightColor": {1, 0.96, 0.9, 1}, "_LightShadowData": {1, 0, 0, 0},
	"unity_SHAr": {0, 0.03, 0, 0.13}, "unity_SHAg": {0, 0.05, 0, 0.15}, "unity_SHAb": {0, 0.09, 0, 0.19},
	"unity_SHBr": {0}, "unity_SHBg": {0}, "unity_SHBb": {0}, "unity_SHC": {0}, "glstate_lightmodel_ambient": {0.07, 0.08, 0.1, 0},
	"unity_AmbientSky": {0.16, 0.2, 0.28, 1}, "unity_AmbientEquator": {0.13, 0.15, 0.19, 1}, "unity_AmbientGround": {0.1, 0.1, 0.1, 1},
	"unity_SpecCube0_HDR": {0.5, 1, 0, 0}, "unity_SpecCube1_HDR": {0.5, 1, 0, 0}, "_GlossyEnvironmentCubeMap_HDR": {0.5, 1, 0, 0},
	"_GlossyEnvironmentColor": {0.2, 0.25, 0.3, 1}, "unity_SpecCube0_BoxMin": {0, 0, 0, 1}, "unity_SpecCube0_BoxMax": {0},
	"unity_SpecCube0_ProbePosition": {0}, "unity_SpecCube1_ProbePosition": {0}, "unity_ProbeVolumeParams": {0},
	"unity_LightData": {0, 0, 1, 0}, "_AdditionalLightsCount": {0}, "unity_LightColor": {0}, "unity_4LightAtten0": {1, 1, 1, 1},
	"unity_ProbesOcclusion": {1, 1, 1, 1}, "_MainLightOcclusionProbes": {0}, "unity_OcclusionMaskSelector": {0}, "_MainLightShadowParams": {0},
	"unity_WorldTransformParams": {0, 0, 0, 1}, "unity_LODFade": {1, 1, 0, 0}, "unity_OrthoParams": {1, 1, 0, 0}, "unity_FogParams": {0, 0, 0, 1},
	"unity_FogColor": {0}, "_GlobalMipBias": {0, 1}, "_AlphaToMaskAvailable": {0}, "unity_StereoEyeIndex": {0}, "unity_DynamicKeyword": {0},
	"unity_DeltaTime": {scene.FrameTime, 1 / scene.FrameTime, scene.FrameTime, 1 / scene.FrameTime}, "_RTHandleScale": {1, 1, 1, 1},
	"_ProjectionParams": {1, scene.Near, scene.Far, 1 / scene.Far}, "_BlitScaleBias": {1, 1, 0, 0}, "_ScaleBiasRt": {1, 0, 1, 1},
	"_ZBufferParams": {scene.Far/scene.Near - 1, 1, 1/scene.Near - 1/scene.Far, 1 / scene.Far},
}

func unityBuiltIn(name string, s *scene.Scene, isFlat bool) []float64 {
	if m := unityMatrix(name, s); m != nil {
		if isFlat {
			*m = scene.Identity()
		}
		return slices.Concat(m[0][:], m[1][:], m[2][:], m[3][:])
	}
	t, width, height, eye, sun := s.Time, float64(s.Size[0]), float64(s.Size[1]), s.Eye(), scene.Sun()
	switch name {
	case "_Time":
		return []float64{t / 20, t, 2 * t, 3 * t}
	case "_SinTime":
		return []float64{math.Sin(t / 8), math.Sin(t / 4), math.Sin(t / 2), math.Sin(t)}
	case "_CosTime":
		return []float64{math.Cos(t / 8), math.Cos(t / 4), math.Cos(t / 2), math.Cos(t)}
	case "_TimeParameters":
		return []float64{t, math.Sin(t), math.Cos(t), 0}
	case "_ScreenParams", "_ScaledScreenParams":
		return []float64{width, height, 1 + 1/width, 1 + 1/height}
	case "_ScreenSize":
		return []float64{width, height, 1 / width, 1 / height}
	case "_WorldSpaceCameraPos":
		return eye[:]
	case "_WorldSpaceLightPos0", "_MainLightPosition":
		return sun[:]
	}
	return unityConstants[name]
}
