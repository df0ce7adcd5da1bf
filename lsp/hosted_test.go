package lsp

import "testing"

func TestTheTargetNamesItsBuildFile(t *testing.T) {
	e := start(t, setup{files: map[string]string{
		"build.bat": "@echo off\r\nfxc /T ps_4_0 a.hlsl\r\n",
		"a.hlsl":    "float4 main() : SV_Target { return 0; }\n",
	}})
	e.open("a.hlsl")
	if info := e.target("a.hlsl"); info.Origin != "build file" || info.ReadFrom != "line 2 of build.bat" || info.Profile != "ps_4_0" {
		t.Errorf("got %+v", info)
	}
}
