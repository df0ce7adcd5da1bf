package builtin

// legacyFunctions are Direct3D 9's, where a sampler also names its texture.
var legacyFunctions = [...]function{
	{"tex1D", legacy, "F4(sampler1D s, F location | F ddx, F ddy)", "Samples a 1D texture, as Sample or SampleGrad does."},
	{"tex1Dbias", legacy, "F4(sampler1D s, F4 location)", "Samples a 1D texture with the mip bias in w, as SampleBias does."},
	{"tex1Dgrad", legacy, "F4(sampler1D s, F location, F ddx, F ddy)", "Samples a 1D texture with given gradients, as SampleGrad does."},
	{"tex1Dlod", legacy, "F4(sampler1D s, F4 location)", "Samples a 1D texture at the mip level in w, as SampleLevel does."},
	{"tex1Dproj", legacy, "F4(sampler1D s, F4 location)", "Samples a 1D texture after dividing the location by its w."},

	{"tex2D", legacy, "F4(sampler2D s, F2 location | F2 ddx, F2 ddy)", "Samples a 2D texture, as Sample or SampleGrad does."},
	{"tex2Dbias", legacy, "F4(sampler2D s, F4 location)", "Samples a 2D texture with the mip bias in w, as SampleBias does."},
	{"tex2Dgrad", legacy, "F4(sampler2D s, F2 location, F2 ddx, F2 ddy)",
		"Samples a 2D texture with given gradients, as SampleGrad does."},
	{"tex2Dlod", legacy, "F4(sampler2D s, F4 location)", "Samples a 2D texture at the mip level in w, as SampleLevel does."},
	{"tex2Dproj", legacy, "F4(sampler2D s, F4 location)", "Samples a 2D texture after dividing the location by its w."},

	{"tex3D", legacy, "F4(sampler3D s, F3 location | F3 ddx, F3 ddy)", "Samples a 3D texture, as Sample or SampleGrad does."},
	{"tex3Dbias", legacy, "F4(sampler3D s, F4 location)", "Samples a 3D texture with the mip bias in w, as SampleBias does."},
	{"tex3Dgrad", legacy, "F4(sampler3D s, F3 location, F3 ddx, F3 ddy)",
		"Samples a 3D texture with given gradients, as SampleGrad does."},
	{"tex3Dlod", legacy, "F4(sampler3D s, F4 location)", "Samples a 3D texture at the mip level in w, as SampleLevel does."},
	{"tex3Dproj", legacy, "F4(sampler3D s, F4 location)", "Samples a 3D texture after dividing the location by its w."},

	{"texCUBE", legacy, "F4(samplerCUBE s, F3 location | F3 ddx, F3 ddy)", "Samples a cube texture, as Sample or SampleGrad does."},
	{"texCUBEbias", legacy, "F4(samplerCUBE s, F4 location)", "Samples a cube texture with the mip bias in w, as SampleBias does."},
	{"texCUBEgrad", legacy, "F4(samplerCUBE s, F3 location, F3 ddx, F3 ddy)",
		"Samples a cube texture with given gradients, as SampleGrad does."},
	{"texCUBElod", legacy, "F4(samplerCUBE s, F4 location)", "Samples a cube texture at the mip level in w, as SampleLevel does."},
	{"texCUBEproj", legacy, "F4(samplerCUBE s, F4 location)", "Samples a cube texture after dividing the location by its w."},
}
