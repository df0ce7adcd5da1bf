package sampler

import (
	"errors"
	"strings"
	"testing"
)

func TestSettings(t *testing.T) {
	for written, want := range map[string]string{
		"filter=point address=wrap": "filter=point address=wrap",
		"filter = bilinear  address=(wrap, mirror_once) bias=-1.5f": "min=linear mag=linear mip=point " +
			"address=wrap,mirror_once,mirror_once bias=-1.5",
		"Filter=MIN_POINT_MAG_LINEAR_MIP_POINT AddressV=Mirror": "min=point mag=linear mip=point " +
			"address=clamp,mirror,clamp",
		"filter=FILTER_COMPARISON_MIN_MAG_LINEAR_MIP_POINT comparisonFunc=COMPARISON_LESS_EQUAL": "min=linear mag=linear mip=point " +
			"address=clamp compare=less_equal",
		"filter=D3D12_FILTER_MAXIMUM_MIN_LINEAR_MAG_MIP_POINT": "min=linear mag=point mip=point " +
			"reduction=maximum address=clamp",
		"filter=MINIMUM_ANISOTROPIC maxAnisotropy=4": "filter=anisotropic anisotropy=4 " +
			"reduction=minimum address=clamp",
		"address=D3D12_TEXTURE_ADDRESS_MODE_BORDER BorderColor=float4(1, 0, 0.5, 1)": "filter=linear address=border " +
			"border=(1, 0, 0.5, 1)",
		"address=TEXTURE_ADDRESS_BORDER borderColor=STATIC_BORDER_COLOR_OPAQUE_BLACK": "filter=linear address=border " +
			"border=(0, 0, 0, 1)",
		"minLOD=1 MaxLOD=D3D12_FLOAT32_MAX compare=D3D12_COMPARISON_FUNC_GREATER": "filter=linear address=clamp " +
			"compare=greater minLod=1",
		"MipFilter=None": "min=linear mag=linear mip=point address=clamp maxLod=0",
	} {
		state, again := DefaultState(), DefaultState()
		if err := state.Apply(written); err != nil || state.String() != want {
			t.Errorf("%s: got %q, %v", written, state, err)
		}
		if err := again.Apply(state.String()); err != nil || again != state {
			t.Errorf("%q reads back as %q, %v", state, again, err)
		}
	}
}

func TestBadSettingsSayWhatToWrite(t *testing.T) {
	for written, want := range map[string]string{
		"linear":                `"linear" is not a setting`,
		"=":                     "unknown sampler setting",
		"filter=cubic":          "use point, bilinear, linear, anisotropic",
		"filter=MIN_MAG_LINEAR": "use point",
		"filter=":               "use point",
		"address=wrap,tile":     "use one of wrap, mirror, clamp, border, mirror_once",
		"border=(1, 2":          "no closing parenthesis",
		"border=(1, 2)":         "use four numbers",
		"anisotropy=32":         "from 1 to 16",
		"maxLod=high":           `maxLod cannot be "high": use a number`,
	} {
		state := DefaultState()
		if err := state.Apply(written); err == nil || !strings.Contains(err.Error(), want) || state != DefaultState() {
			t.Errorf("%s: got %v and %s", written, err, state)
		}
	}
	state := StaticSamplerState()
	if err := state.Set("visibility", "SHADER_VISIBILITY_ALL"); !errors.Is(err, ErrUnknownSetting) {
		t.Errorf("got %v", err)
	}
}

func TestNames(t *testing.T) {
	for name, want := range map[string]string{
		"sampler_point_clamp":           "filter=point address=clamp",
		"g_LinearWrap":                  "filter=linear address=wrap",
		"sampler_LinearRepeat":          "min=linear mag=linear mip=point address=wrap",
		"sampler_Trilinear_MirrorOnceV": "filter=linear address=clamp,mirror_once,clamp",
		"s_aniso8_repeatUV":             "filter=anisotropic anisotropy=8 address=wrap,wrap,clamp",
		"POINTMIRROR":                   "filter=point address=mirror",
		"checkpointSampler":             "",
		"pointer":                       "",
	} {
		state := DefaultState()
		if said := state.ApplyName(name); said != (want != "") || said && state.String() != want {
			t.Errorf("%s: got %v, %s", name, said, state)
		}
	}
}
