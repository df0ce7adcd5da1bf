package preprocess

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

const benchmarkMacros = "#define SQUARE(x) ((x) * (x))\n"

// functions writes about size bytes of ordinary shader code.
func functions(first, size int) string {
	var text strings.Builder
	for i := first; text.Len() < size; i++ {
		fmt.Fprintf(&text, `// Blends layer %d into the surface.
float3 blend%[1]d(float3 normal, float2 uv) {
  float3 base = layers.Sample(smooth, float3(uv, %[1]d)).rgb;
  float3 lit = saturate(dot(normal, sun.xyz)) * SQUARE(base + 0.25);
  for (uint i = 0; i < lightCount; i++)
    lit += lerp(base, lights[i].colour, 0.5) / (i + 1);
#if QUALITY > 1
  lit *= shadow(uv);
#endif
  return lit;
}
`, i)
	}
	return text.String()
}

// BenchmarkEngine preprocesses a small shader that includes 30 headers of 10 KB.
func BenchmarkEngine(b *testing.B) {
	dir, flags := b.TempDir(), target.Default()
	write := func(name, text string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			b.Fatal(err)
		}
	}
	all := benchmarkMacros
	for i := range 30 {
		write(fmt.Sprint(i, ".hlsli"), "#pragma once\n"+functions(100*i, 10<<10))
		all += fmt.Sprintf("#include \"%d.hlsli\"\n", i)
	}
	write("all.hlsli", all)
	write("main.hlsl", "#define QUALITY 1\n#include \"all.hlsli\"\n"+functions(0, 1))
	run := func(cache *Cache, store *source.Store) {
		view := store.View()
		file, err := view.Read(filepath.Join(dir, "main.hlsl"))
		if err != nil || len(cache.Run(b.Context(), view, file, &flags, Options{}).Runs) != 31 {
			b.Fatal("the headers were not read", err)
		}
	}
	b.Run("cold", func(b *testing.B) {
		for b.Loop() {
			run(NewCache(), source.NewStore())
		}
	})
	b.Run("warm", func(b *testing.B) {
		cache, store := NewCache(), source.NewStore()
		run(cache, store)
		for b.Loop() {
			run(cache, store)
		}
	})
}

// BenchmarkKeystroke edits the middle of a 200 KB file.
func BenchmarkKeystroke(b *testing.B) {
	head, tail := benchmarkMacros+functions(0, 100<<10), functions(1000, 100<<10)
	versions := []string{head + "a\n" + tail, head + "ab\n" + tail}
	p := newProject(b)
	for i := 0; b.Loop(); i++ {
		p.write("main.hlsl", versions[i%2])
		p.run("main.hlsl")
	}
}
