package flow

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

const fetch = " c += many[i].Load(0); "

func TestSummariesTellWhatIsUniform(t *testing.T) {
	for statements, want := range map[string]bool{
		"for (int i = 0; i < k.x; i++) { if (p.x > i) continue;" + fetch + "}":                        false,
		"if (p.x > 0) return 0; for (int i = 0; i < k.x; i++)" + fetch:                                false,
		"for (int i = 0; i < k.x; i++) { switch (int(p.x)) { case 0: break; }" + fetch + "}":          false,
		"int i = k.x; c = halfTyp; c = (;" + fetch:                                                    false,
		"int i = 0; for (; i < k.x; i++) if (p.x > i) break;" + fetch:                                 true,
		"int i = 0; for (int n = 0; n < k.x; n++) { if (p.x > n) continue; i++; }" + fetch:            true,
		"int i = 0; for (; i < k.x; i++) { if (p.x > i) continue; if (k.y > 0) break;}" + fetch:       true,
		"int i = 0, j = 0; if (p.x > 0) i = 1;" + fetch:                                               true,
		"int i = p.x; if (k.x > 0) i = 0;" + fetch:                                                    true,
		"int i = p.x; i = WaveReadLaneFirst(i);" + fetch:                                              false,
		"for (int i = 0; i++ < k.x;) { i++; if (p.x > i) continue;" + fetch + "}":                     false,
		"for (int i = 0; i < k.x; i++) { if (k.y > 0) i++; else if (p.x > 0) continue;" + fetch + "}": false,
		"int i = 0; unknown(p, i);" + fetch:                                                           true,
	} {
		program, entry := pixelShader(t, statements)
		index := entry.Function.Body().Selections[0].Args[1]
		if got := UniformityOf(entry, Reach(program, entry)).MayVary(entry.Function, index); got != want {
			t.Errorf("%s: MayVary is %v", statements, got)
		}
	}
}

func randomStatement(t *rapid.T, depth int) string {
	if depth == 0 {
		return rapid.SampledFrom([]string{
			fetch, fetch, "i++;", "j++;", "i = j;", "j = k.y;", "i = p.x;", "i = WaveReadLaneFirst(i);",
			"i = (;", "unknown(j, i);", "j = abs(i, i);",
			"if (p.x > 0) break;", "if (p.x > 0) return c;",
			"if (j > k.x) break;", "if (j > k.x) return c;",
		}).Draw(t, "statement")
	}
	form := rapid.SampledFrom([]string{
		"%s %s", "%s %s", "{ int i = p.x, j = 0; %s %s }", "if (p.y > 0) { %s } %s", "if (j > k.y) { %s } else { %s }", "for (; i < k.x; i++) { %s %s }",
		"for (int i = 0; i < k.x; i++) { %s %s }", "while (j++ < k.x) { %s } %s", "do { %s } while (++i < k.x); %s",

		// Inlining takes all that one branch assigns to vary if the other may continue, so no continue stands in a branch.
		"for (; i < k.x; i++) { %s if (p.x > 0) continue; %s }", "while (i++ < k.x) { %s switch (j) { case 0: continue; } %s }",
		"switch (j) { case 0: %s break; default: %s }", "switch (int(p.y)) { case 0: %s } %s",
	}).Draw(t, "form")
	return fmt.Sprintf(form, randomStatement(t, rapid.IntRange(0, depth-1).Draw(t, "depth")), randomStatement(t, depth-1))
}

func TestSummariesNeverClearWhatInliningFinds(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(r *rapid.T) {
		program, entry := pixelShader(t, "int i = 0, j = 0;"+randomStatement(r, 1)+
			"for (int n = 0; n < k.z; n++) {"+randomStatement(r, 3)+"}"+fetch)
		inlined, summaries := Analyze(program, entry, false), UniformityOf(entry, Reach(program, entry))
		for _, e := range entry.Function.Body().Selections {
			varies := slices.ContainsFunc(inlined.Uses(e), func(u *Use) bool { return u.UnmarkedIndex() != nil })
			if varies && !summaries.MayVary(entry.Function, e.Args[1]) {
				r.Fatalf("the index at byte %d varies", e.Span().Start)
			}
		}
	})
}

func TestSummariesOfNestedLoopsSettle(t *testing.T) {
	program, entry := pixelShader(t, "int i = 0;"+strings.Repeat("while (p.x > i++)", 100)+fetch)
	if !UniformityOf(entry, Reach(program, entry)).MayVary(entry.Function, entry.Function.Body().Selections[0].Args[1]) {
		t.Error("the counter is taken to be uniform")
	}
}

func TestOnlyAMethodThatWritesMakesItsObjectVary(t *testing.T) {
	const counter = `struct Counter {
		int n;
		int get() { return n; }
		void add(int more) { n += more; }
		int plus(int more) { return get() + more; }
		void grow(int more) { add(more); }
	} counter = {0};`
	for call, want := range map[string]bool{"counter.plus(p.x);": false, "counter.add(p.x);": true, "counter.grow(p.x);": true} {
		program, entry := pixelShader(t, counter+call+"int i = counter.n;"+fetch)
		index := entry.Function.Body().Selections[0].Args[1]
		if got := UniformityOf(entry, Reach(program, entry)).MayVary(entry.Function, index); got != want {
			t.Errorf("%s: MayVary is %v", call, got)
		}
	}
}
