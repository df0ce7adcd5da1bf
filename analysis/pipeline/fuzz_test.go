package pipeline_test

import (
	"context"
	"path/filepath"
	"testing"
	"time"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/inputs"
	"hlsl-lsp/analysis/pipeline"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/analysis/unit"
)

// FuzzRun skips the check for errors, since a hover runs whatever has been typed so far. Any panic fails it.
func FuzzRun(f *testing.F) {
	const declarations = `Texture2D t, all[]; TextureCube sky; SamplerState s; RWTexture2D<uint> image; RWByteAddressBuffer raw;
		struct L { float3 a; uint b : 3; float2x2 m; int f(inout int x) { return x++ + b; } }; StructuredBuffer<L> lights;
		ConstantBuffer<L> one; cbuffer C { float2 size; int n; }; groupshared float tile[8]; static float4 k[2] = {1, 2, 3, 4, 5, 6, 7, 8};`
	for _, body := range []string{
		"float4 c = 0; for (int j = -n; j <= n; j++) c += t.Sample(s, uv + j / size) * k[j & 1]; return c;",
		"int x = n; L l = lights[x]; l.f(x); switch (x) { case 1: discard; default: return l.m._11_22.xyxy; } return ddx(uv).xyxy;",
		"uint o; InterlockedAdd(image[p.xy], 1, o); raw.Store2(o, asuint(uv)); return all[o].Gather(s, mul(one.m, uv));",
		"float w, h; t.GetDimensions(w, h); sincos(w, w, h); return sky.SampleLevel(s, reflect(one.a, p.xyz), WaveActiveMax(h));",
		"Texture2D u = ResourceDescriptorHeap[n]; return uv.x > 0 ? u[p.xy] : missing(uv) + t.Load(int3(gone, 0)).wzyx;",
	} {
		f.Add(pixelShader(declarations, body))
	}
	f.Add(computeShader(8, declarations,
		"tile[i] = t[uint2(i, 0)].x; GroupMemoryBarrierWithGroupSync(); Out[i] = QuadReadAcrossX(tile[7 - i]);"))
	path := filepath.Join(f.TempDir(), "a.hlsl")
	f.Fuzz(func(t *testing.T, text string) {
		w := analysis.NewWorkspace()
		if _, err := w.OpenBytes(path, []byte(text)); err != nil {
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		units, _ := w.Snapshot().Units(ctx, path, analysis.Choice{})
		for _, u := range units {
			for _, entry := range unit.Ask(u, func(u *unit.Unit) []*flow.Entry { return u.Entries }) {
				if pipeline.CanRun(entry) {
					runEveryWay(ctx, u, entry)
				}
			}
		}
	})
}

func runEveryWay(ctx context.Context, u *unit.Handle, entry *flow.Entry) {
	shader, err := pipeline.Prepare(ctx, u, entry, pipeline.Setup{Options: inputs.Options{Size: [2]int{3, 3}, Cache: &inputs.Cache{}}, Values: true})
	if err != nil {
		return
	}
	if pass, err := pipeline.NewPass(ctx, shader, pipeline.Options{}); err == nil {
		_, _ = pass.Run(ctx)
		_, _ = pass.RunAt(ctx, []int{0, 0})
		pass.Trace(ctx, [3]int{}, pipeline.Tracing{SteerTo: func(*types.TextureCall) bool { return true }})
	}
}
