//go:build unix

package pipeline_test

import (
	"syscall"
	"testing"
	"time"

	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/sampler/pattern"
)

const blurSide = 512

func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// blurInGo asks the sampler for the same taps as the shader does, and returns the first channel of the last pixel.
func blurInGo(b *testing.B) float64 {
	texture, state := pattern.Sized(sampler.Type{Shape: sampler.Shape2D}, sampler.Float, [2]int{blurSide, blurSide}), sampler.DefaultState()
	pixels, request := make([]sampler.Color, blurSide*blurSide), sampler.Request{Method: "SampleLevel", Location: make([]float64, 2)}
	for i := range pixels {
		for tap := range 9 {
			request.Location[0] = (float64(i%blurSide+tap%3-1) + 0.5) / blurSide
			request.Location[1] = (float64(i/blurSide+tap/3-1) + 0.5) / blurSide
			result, err := sampler.Run(texture, state, request)
			if err != nil {
				b.Fatal(err)
			}
			for channel, value := range result.Value {
				pixels[i][channel] += value / 9
			}
		}
	}
	return pixels[len(pixels)-1][0]
}

// BenchmarkBlur reports the shader's processor time as a multiple of a plain loop's, and the processors that it kept busy.
func BenchmarkBlur(b *testing.B) {
	text := pixelShader("Texture2D t; SamplerState s; float2 texelSize;", `float4 sum = 0;
		for (int y = -1; y <= 1; y++) for (int x = -1; x <= 1; x++) sum += t.SampleLevel(s, uv + float2(x, y) * texelSize, 0) / 9;
		return sum;`)
	var plain, shader, elapsed time.Duration
	for b.Loop() {
		start := processorTime(b)
		want := blurInGo(b)
		middle, began := processorTime(b), time.Now()
		got, _ := ran(b, text, `{"size": [512, 512]}`).Pixels.At(blurSide-1, blurSide-1)
		plain, shader, elapsed = plain+middle-start, shader+processorTime(b)-middle, elapsed+time.Since(began)
		if got[0] < want-1e-5 || got[0] > want+1e-5 {
			b.Fatalf("the shader gives %v, and the loop %v", got[0], want)
		}
	}
	b.ReportMetric(shader.Seconds()/float64(b.N), "cpu-s")
	b.ReportMetric(shader.Seconds()/plain.Seconds(), "times-plain")
	b.ReportMetric(shader.Seconds()/elapsed.Seconds(), "processors")
}
