package render_test

import (
	"errors"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/config"
	"hlsl-lsp/internal/recorded"
)

// project is a folder of files, in which a shader is drawn.
type project struct {
	*testing.T
	folder string
}

// newProject takes pairs of a name and a text.
func newProject(t *testing.T, files ...string) project {
	p := project{t, t.TempDir()}
	for pair := range slices.Chunk(files, 2) {
		path := filepath.Join(p.folder, pair[0])
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(pair[1]), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
	return p
}

func (p project) try(name string, args ...string) (*analysis.Execution, error) {
	inputs := &config.Inputs{}
	rest, err := inputs.ApplyArgs(args, p.folder)
	if err != nil {
		return nil, err
	}
	w := analysis.NewWorkspace()
	w.SetRoots([]string{p.folder})
	return w.Snapshot().Render(p.Context(), filepath.Join(p.folder, name), &analysis.Flags{Args: rest, Base: p.folder}, inputs, nil)
}

func (p project) draw(name string, args ...string) *analysis.Picture {
	p.Helper()
	e, err := p.try(name, args...)
	switch {
	case err != nil:
		p.Fatal(err)
	case e.Limit != nil:
		p.Fatal(e.Limit)
	case e.Picture == nil:
		p.Fatal(e.Errors[0].Message)
	}
	return e.Picture
}

func (p project) wantPixel(picture *analysis.Picture, x, y int, want ...float64) {
	p.Helper()
	got, _ := picture.Pixels.At(x, y)
	if !slices.EqualFunc(got[:len(want)], want, func(a, b float64) bool { return math.Abs(a-b) < 0.01 }) {
		p.Errorf("pixel (%d, %d) is %v, want %v; notes: %q", x, y, got, want, picture.Notes)
	}
}

// twoRows is a PNG that is red above and blue below.
func twoRows(t *testing.T) string {
	picture, file := image.NewNRGBA(image.Rect(0, 0, 4, 4)), &strings.Builder{}
	for i := range 16 {
		picture.Set(i%4, i/4, []color.NRGBA{{255, 0, 0, 255}, {0, 0, 255, 255}}[i/8])
	}
	if err := png.Encode(file, picture); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestRecordedDraws(t *testing.T) {
	for _, c := range recorded.Draws() {
		picture := newProject(t, "a.hlsl", c.Source, "inputs.json", string(c.Inputs)).draw("a.hlsl", append(c.Args, "--inputs=inputs.json")...)
		for i, want := range c.Pixels {
			x, y := i%picture.Size[0], i/picture.Size[0]
			got, _ := picture.Pixels.At(x, y)
			if !slices.EqualFunc(got[:], want[:], func(a, b float64) bool { return math.Abs(a-b) <= c.Tolerance }) {
				t.Errorf("%s: pixel (%d, %d) is %v, want %v", c.Name, x, y, got, want)
				break
			}
		}
	}
}

const litPixelShader = `Texture2D albedo; SamplerState s;
float4 main(float4 p : SV_Position, float3 normal : NORMAL, float2 uv : TEXCOORD) : SV_Target {
  return albedo.Sample(s, uv) * normal.y;
}`

func TestASiblingsVertexShaderPutsTheMeshInViewInEitherConvention(t *testing.T) {
	for _, product := range []string{"mul(worldViewProj, p)", "mul(p, worldViewProj)"} {
		picture := newProject(t, "Lit_PS.hlsl", litPixelShader, "Lit_VS.hlsl", `float4x4 worldViewProj;
			float4 place(float4 p : POSITION, inout float3 n : NORMAL, inout float2 uv : TEXCOORD) : SV_Position { return `+product+`; }`,
		).draw("Lit_PS.hlsl", "--size=32,32")
		_, hasCentre := picture.Pixels.At(16, 16)
		if _, hasCorner := picture.Pixels.At(1, 1); picture.Vertex != "place" || picture.Mesh != "sphere" || !hasCentre || hasCorner {
			t.Errorf("%s: %q on the %q, centre %t, corner %t", product, picture.Vertex, picture.Mesh, hasCentre, hasCorner)
		}
	}
}

func TestMipsGrowWithDistanceOnTheFloor(t *testing.T) {
	lods := newProject(t, "a.hlsl", litPixelShader).draw("a.hlsl", "--mesh=floor", "--mips=3", "--size=64,64").Pixels
	near, _ := lods.At(32, 62)
	if far, isDrawn := lods.At(32, 24); !isDrawn || far[0] < near[0]+1 {
		t.Errorf("the LOD is %v near by, and %v far off", near[0], far[0])
	}
}

func TestAReShadeTechniqueRunsWholeAtThePicturesSize(t *testing.T) {
	p := newProject(t, "in.png", twoRows(t), "a.fx", `#include "ReShade.fxh"
uniform float Gain < ui_min = 0; ui_max = 1; > = 0.5;
texture Half { Width = BUFFER_WIDTH / 2; Height = BUFFER_HEIGHT / 2; Format = R16F; };
sampler<float> HalfSampler { Texture = Half; };
namespace Own { float Down(float4 p : SV_Position, float2 uv : TEXCOORD) : SV_Target { return tex2D(ReShade::BackBuffer, uv).r * Gain; } }
float4 Up(float4 p : SV_Position, float2 uv : TEXCOORD) : SV_Target { return float4(tex2D(HalfSampler, uv), tex2Dsize(HalfSampler).x / 10.0, 0, 1); }
technique T { pass down { VertexShader = PostProcessVS; PixelShader = Own::Down; RenderTarget = Half; }
              pass up { VertexShader = PostProcessVS; PixelShader = Up; } }`)
	picture := p.draw("a.fx", "--image=in.png")
	p.wantPixel(picture, 0, 0, 0.5, 0.2)
	p.wantPixel(picture, 0, 1, 0.375)
	p.wantPixel(picture, 0, 3, 0)
	if half := p.draw("a.fx", "--image=in.png", "--pass=down").Pixels; half.Bounds.Dx() != 2 {
		t.Errorf("the first pass is %v", half.Bounds)
	}
}

func TestReShadesAtomicsAndFourOffsetGathers(t *testing.T) {
	p := newProject(t, "in.png", twoRows(t), "a.fx", `#include "ReShade.fxh"
texture Found { Width = 1; Height = 1; Format = RGBA32F; }; storage Out { Texture = Found; };
groupshared int most;
void Work(uint i : SV_GroupIndex) {
  if (i == 0) most = 0;
  barrier(); atomicMax(most, int(i)); barrier();
  if (i > 0) return;
  float4 reds = tex2DgatherR(ReShade::BackBuffer, 0.5, int2(0, 0), int2(0, 1), int2(0, 0), int2(0, 1));
  int before = atomicExchange(most, 9);
  tex2Dstore(Out, int2(0, 0), float4(before, most, reds.x, reds.y));
}
technique T { pass { ComputeShader = Work<8, 1>; DispatchSizeX = 1; DispatchSizeY = 1; } }`)
	p.wantPixel(p.draw("a.fx", "--image=in.png", "--render-target=Found"), 0, 0, 7, 9, 1, 0)
}

func TestOBSsSamplersDefaultToPointAndTakeItsOwnWords(t *testing.T) {
	p := newProject(t, "in.png", twoRows(t), "a.effect", `uniform float4x4 ViewProj; uniform texture2d image;
sampler_state plain { AddressU = None; AddressV = Border; BorderColor = 0xFF00FF00; };
struct VertData { float4 pos : POSITION; float2 uv : TEXCOORD0; };
VertData VS(VertData v) { v.pos = mul(float4(v.pos.xyz, 1), ViewProj); return v; }
float4 PS(VertData v) : TARGET { return image.Sample(plain, float2(2, v.uv.x < 0.5 ? 0.45 : 2)); }
technique Draw { pass { vertex_shader = VS(v); pixel_shader = PS(v); } }`)
	picture := p.draw("a.effect", "--image=in.png")
	p.wantPixel(picture, 0, 0, 1, 0, 0)
	p.wantPixel(picture, 3, 0, 0, 1, 0)
}

const passesShader = `Texture2D source;
float4 first(float4 p : SV_Position) : SV_Target { return p.x; }
float4 second(float4 p : SV_Position) : SV_Target { return 2 * source[p.xy]; }`

func TestAListOfPassesHandsItsResultsOn(t *testing.T) {
	p := newProject(t, "a.hlsl", passesShader, "inputs.json", `{"size": [4, 4],
		"passes": [{"name": "one", "entry": "first"}, {"entry": "second", "resources": {"source": {"pass": "one"}}}]}`)
	p.wantPixel(p.draw("a.hlsl", "--inputs=inputs.json"), 3, 0, 7)
}

const (
	shaderGUID, imageGUID = "11111111111111111111111111111111", "22222222222222222222222222222222"
	unityShader           = `Shader "Tinted" {
  Properties { _MainTex ("Map", 2D) = "white" {} _Gain ("Gain", Range(0, 2)) = 0.25 }
  SubShader { Pass { CGPROGRAM
    #pragma vertex vert
    #pragma fragment frag
    #pragma shader_feature GREEN
    #include "UnityCG.cginc"
    sampler2D _MainTex; float4 _MainTex_ST; float _Gain;
    v2f_img vert(appdata_base v) { v2f_img o; o.pos = UnityObjectToClipPos(v.vertex); o.uv = TRANSFORM_TEX(v.texcoord, _MainTex); return o; }
    float4 frag(v2f_img i) : SV_Target {
      float4 c = tex2D(_MainTex, i.uv) * _Gain;
      #ifdef GREEN
      c.g = 1;
      #endif
      return c;
    }
  ENDCG } }
}`
	material = `%YAML 1.1
%TAG !u! tag:unity3d.com,2011:
--- !u!21 &2100000
Material:
  m_Shader: {fileID: 4800000, guid: ` + shaderGUID + `, type: 3}
  m_ValidKeywords:
  - GREEN
  m_SavedProperties:
    m_TexEnvs:
    - _MainTex:
        m_Texture: {fileID: 2800000, guid: ` + imageGUID + `, type: 3}
        m_Scale: {x: 1, y: 1}
        m_Offset: {x: 0, y: 0}
    m_Floats:
    - _Gain: 0.5
`
	imageMeta = "guid: " + imageGUID + "\nTextureImporter:\n  mipmaps:\n    sRGBTexture: 0\n  textureSettings:\n    filterMode: 0\n"
)

func unityProject(t *testing.T, more ...string) project {
	return newProject(t, append([]string{
		"ProjectSettings/ProjectVersion.txt", "m_EditorVersion: 2022.3.1f1", "Assets/a.shader", unityShader, "Assets/a.shader.meta", "guid: " + shaderGUID,
		"Assets/rows.png", twoRows(t), "Assets/rows.png.meta", imageMeta, "Assets/a.mat", material,
	}, more...)...)
}

func TestAMaterialGivesItsKeywordsValuesAndTextures(t *testing.T) {
	for _, text := range []string{material, "\ufeff" + strings.ReplaceAll(material, "\n", "\r\n")} {
		p := unityProject(t, "Assets/a.mat", text)
		picture := p.draw("Assets/a.mat", "--mesh=quad", "--size=32,32")
		p.wantPixel(picture, 16, 10, 0.5, 1, 0)
		p.wantPixel(picture, 16, 22, 0, 1, 0.5)
	}
}

func TestAShaderWithNoMaterialHasItsDefaults(t *testing.T) {
	p := unityProject(t)
	p.wantPixel(p.draw("Assets/a.shader", "--mesh=quad", "--size=32,32", "--image=Assets/rows.png"), 16, 10, 0.25, 0, 0)
}

func TestAMissingTextureIsAssumedAndNamed(t *testing.T) {
	picture := unityProject(t, "Assets/rows.png.meta", "guid: 3").draw("Assets/a.mat", "--size=8,8")
	if !strings.Contains(strings.Join(picture.Notes, " "), imageGUID) || len(picture.Assumed) == 0 {
		t.Errorf("notes %q, and assumed %v", picture.Notes, picture.Assumed)
	}
}

func TestBadInputIsNamedWithItsCause(t *testing.T) {
	p := unityProject(t, "a.hlsl", litPixelShader, "passes.hlsl", passesShader,
		"past.obj", "v 0 0 0\nv 1 0 0\nf 1 2 9\n", "word.obj", "v 0 zero 0\n",
		"index.json", `{"mesh": {"attributes": {"POSITION": [[0], [1], [2]]}, "indices": [0, 1, 3]}}`,
		"cycle.json", `{"passes": [{"name": "one", "entry": "second", "resources": {"source": {"pass": "one"}}}]}`,
		"Assets/broken.mat", "Material:\n  m_Shader: {", "Assets/lost.mat", strings.Replace(material, shaderGUID, strings.Repeat("3", 32), 1))
	for args, parts := range map[string][]string{
		"a.hlsl --mesh=past.obj":          {"past.obj:3", "9"},
		"a.hlsl --mesh=word.obj":          {"word.obj:1", "zero"},
		"a.hlsl --mesh=teapot":            {"teapot", "sphere"},
		"a.hlsl --inputs=index.json":      {"index.json:1", "3"},
		"a.hlsl --technique=T":            {`no technique "T"`},
		"a.hlsl --show=3:normul":          {"normul", "not declared"},
		"a.hlsl --set=gone=1":             {"gone"},
		"passes.hlsl --inputs=cycle.json": {"cycle.json:1", "cycle"},
		"Assets/broken.mat":               {"broken.mat"},
		"Assets/lost.mat":                 {"lost.mat", "3333"},
	} {
		words := strings.Fields(args)
		_, err := p.try(words[0], words[1:]...)
		if err == nil || slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(err.Error(), part) }) {
			t.Errorf("%s: got %v, want %q", args, err, parts)
		}
	}
}

func fuzzFile(f *testing.F, name, seed, drawn string, args ...string) {
	f.Add(seed)
	f.Fuzz(func(t *testing.T, text string) {
		_, err := unityProject(t, name, text).try(drawn, append(args, "--size=4,4")...)
		if bug, isOne := errors.AsType[*analysis.Bug](err); isOne {
			t.Fatalf("%v\n%s", bug, bug.Stack)
		}
	})
}

func FuzzMaterial(f *testing.F)  { fuzzFile(f, "Assets/a.mat", material, "Assets/a.mat") }
func FuzzMeta(f *testing.F)      { fuzzFile(f, "Assets/rows.png.meta", imageMeta, "Assets/a.mat") }
func FuzzShaderLab(f *testing.F) { fuzzFile(f, "Assets/a.shader", unityShader, "Assets/a.shader") }
func FuzzOBJ(f *testing.F) {
	fuzzFile(f, "a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 1\nvn 0 0 1\nf 1/1/1 -2/1/1 3//1\n", "Assets/a.shader", "--mesh=a.obj")
}
func FuzzInputs(f *testing.F) {
	const seed = `{"mesh": {"topology": "strip", "attributes": {"POSITION": [[0, 1], [1], [1, 1]]}, "indices": [0, 1, 2], "instances": 2},
		"state": {"cull": "none", "blend": {"source": "srcAlpha"}}, "passes": [{"name": "a", "entry": "frag", "size": [2, 2]}]}`
	fuzzFile(f, "inputs.json", seed, "Assets/a.shader", "--inputs=inputs.json")
}
