package buildfile

import (
	"slices"
	"strings"

	"hlsl-lsp/internal/lazy"
)

// maxPermutations is how many a line may have and still be read whole.
const maxPermutations = 16

// shaderMakeFlags maps the options of a line that matter to DXC's. Every option takes a value.
var shaderMakeFlags = map[string]string{
	"-T": "-T", "--profile": "-T", "-E": "-E", "--entryPoint": "-E", "-D": "-D", "--define": "-D", "-m": "-m", "--shaderModel": "-m",
}

var valueList = lazy.Regexp(`\{[^{}]*\}`)

func withoutSpaces(text string) string { return strings.Join(strings.Fields(text), "") }

// readShaderMake reads lines such as "blur.hlsl -T cs -D TAPS={1,4}". The model is usually on ShaderMake's command line.
func readShaderMake(r *reader) *Problem {
	// off has an entry for each open #if: whether its text is never read. Any other condition holds in some build.
	var off, constant []bool
	for number, line := range strings.Split(r.text, "\n") {
		line, _, _ = strings.Cut(line, "//")
		words, last := splitWords(valueList().ReplaceAllStringFunc(line, withoutSpaces), `"`), len(off)-1
		switch {
		case len(words) == 0:
		case words[0] == "#if" || words[0] == "#ifdef":
			off, constant = append(off, slices.Equal(words, []string{"#if", "0"})), append(constant, words[0] == "#if")
		case words[0] == "#else" && last >= 0:
			off[last] = constant[last] && !off[last]
		case words[0] == "#endif" && last >= 0:
			off, constant = off[:last], constant[:last]
		case r.spend(line) && !slices.Contains(off, true):
			if strings.Count(line, "{") != strings.Count(line, "}") && strings.Contains(line, "-T") {
				return r.problem(number+1, "a list of values has no closing }")
			}
			for _, permutation := range permutations(words) {
				r.compile(shaderMakeArguments(permutation), false, number+1)
			}
		}
	}
	return nil
}

func shaderMakeArguments(words []string) []string {
	args, profile, model := []string{words[0]}, "", newestVersion
	for i := 1; i < len(words); i++ {
		option, value, joined := strings.Cut(words[i], "=")
		if !strings.HasPrefix(option, "--") && len(words[i]) >= 2 {
			option, value, joined = words[i][:2], words[i][2:], len(words[i]) > 2
		}
		if !joined && i+1 < len(words) {
			i++
			value = words[i]
		}
		switch flag := shaderMakeFlags[option]; flag {
		case "-T":
			profile = value
		case "-m":
			model = value
		case "-E", "-D":
			args = append(args, flag, value)
		}
	}
	if !strings.Contains(profile, "_") {
		profile += "_" + model
	}
	return append(args, "-T", profile)
}

// permutations writes a line once for each combination of the values in braces. If those are too many, each value is
// used once.
func permutations(words []string) (lines [][]string) {
	choices, product, longest := make([][]string, len(words)), 1, 1
	for i, word := range words {
		before, rest, _ := strings.Cut(word, "{")
		list, after, _ := strings.Cut(rest, "}")
		for value := range strings.SplitSeq(list, ",") {
			choices[i] = append(choices[i], before+value+after)
		}
		product, longest = min(product*len(choices[i]), maxPermutations+1), max(longest, len(choices[i]))
	}
	count := product
	if product > maxPermutations {
		count = min(longest, maxPermutations)
	}
	for n := range count {
		line, rest := make([]string, len(words)), n
		for i, values := range choices {
			line[i] = values[rest%len(values)]
			if product <= maxPermutations {
				rest /= len(values)
			}
		}
		lines = append(lines, line)
	}
	return lines
}
