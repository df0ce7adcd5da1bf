package main

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/sampler/picture"
	"hlsl-lsp/internal/report"
)

// maxStepsAsText bounds a trace that a person reads.
const maxStepsAsText = 100

func numbersText[T int | float64](numbers []T) string {
	words := make([]string, len(numbers))
	for i, number := range numbers {
		if words[i] = fmt.Sprintf("%.6g", float64(number)); T(int64(number)) == number {
			words[i] = fmt.Sprint(int64(number))
		}
	}
	if len(words) == 1 {
		return words[0]
	}
	return "(" + strings.Join(words, ", ") + ")"
}

func (e *execution) writeText(out io.Writer) error {
	buffered, r := bufio.NewWriter(out), e.Result
	line := func(format string, args ...any) {
		fmt.Fprintln(buffered, report.Harmless(fmt.Sprintf(format, args...)))
	}
	who := "thread"
	if r.Pixels != nil {
		who = "pixel"
		line("Ran %s as a pass of %d×%d pixels.", r.Entry, r.Size[0], r.Size[1])
	} else {
		line("Ran %s in %s groups of %s threads.", r.Entry, numbersText(r.Dispatch[:]), numbersText(r.GroupSize[:]))
	}
	if r.At != nil {
		line("Trace of %s %s:", who, numbersText(r.At))
		e.writeTrace(line)
	}
	for _, written := range r.Resources {
		for _, item := range written.Items {
			if item.Texture != nil {
				line("wrote    %s, a %s", written.Key, item.Texture)
			} else {
				line("wrote    %s, %d bytes", written.Key, len(item.Bytes))
			}
		}
	}
	for _, assumption := range r.Assumed {
		line("assumed  %s", analysis.DescribeAssumption(assumption))
	}
	for _, p := range r.Problems {
		at := p.At[:]
		if r.Pixels != nil {
			at = at[:2]
		}
		line("%s: %s: %s (first at %s %s)", e.where(p.Span), p.Kind, p.Message, who, numbersText(at))
	}
	return buffered.Flush()
}

func (e *execution) writeTrace(line func(string, ...any)) {
	r := e.Result
	for _, step := range r.Trace[:min(len(r.Trace), maxStepsAsText)] {
		var args []string
		for _, a := range step.Arguments {
			args = append(args, a.Name+"="+numbersText(a.Value))
		}
		line("  %s: %s.%s %s → %s", e.where(step.Span), step.Resource, step.Method, strings.Join(args, " "), numbersText(step.Value))
	}
	if more := len(r.Trace) + r.Dropped - maxStepsAsText; more > 0 {
		line("  and %d more", more)
	}
	for _, k := range r.Kernels {
		summary := fmt.Sprintf("kernel   %s, mip %d: %s, sum %.4g", k.Resource, k.Plane.Mip, report.Plural(len(k.Texels), "texel"), k.Sum)
		if k.HasCentre {
			summary += ", " + analysis.DescribeOffset(k)
		}
		line("%s", summary)
		for row := range strings.Lines(picture.KernelText(&k.Kernel)) {
			line("         %s", strings.TrimSuffix(row, "\n"))
		}
	}
	if r.NoKernels {
		line("kernel   none, because the shader does too much arithmetic on texels to follow")
	}
	if r.Pixels == nil || r.Pixels.Components == 0 {
		return
	}
	if color, shaded := r.Pixels.At(r.At[0], r.At[1]); shaded {
		line("result   %s", numbersText(color[:r.Pixels.Components]))
	} else {
		line("result   discarded")
	}
}
