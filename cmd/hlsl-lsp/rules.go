package main

import (
	"context"
	"fmt"
	"strings"

	"hlsl-lsp/analysis"
	"hlsl-lsp/internal/spelling"
)

func rulesCommand() *command {
	return &command{
		name: "rules", operands: "[NAME]", summary: "list the rules, or print one's page",
		operandWords: analysis.RuleNames, run: runRules,
	}
}

func runRules(_ context.Context, call *invocation) (int, error) {
	if len(call.operands) == 0 {
		for _, rule := range analysis.Rules() {
			fmt.Fprintf(call.out, "%-27s %-8s %s\n", rule.Name, defaultLevel(rule), rule.Summary)
		}
		return exitClean, nil
	}
	name := call.operands[0]
	if rule := analysis.RuleNamed(name); rule != nil {
		fmt.Fprint(call.out, "# ", rulePage(rule))
		return exitClean, nil
	}
	if nearest, ok := spelling.Nearest(name, analysis.RuleNames()); ok {
		return 0, fmt.Errorf("no rule is named %q; did you mean %s?", name, nearest)
	}
	return 0, fmt.Errorf("no rule is named %q; 'hlsl-lsp rules' lists them", name)
}

func defaultLevel(rule *analysis.Rule) string {
	if rule.OnRequest {
		return "off"
	}
	return rule.Severity.String()
}

// rulePage is a rule's page in Markdown, without the marks of its heading.
func rulePage(rule *analysis.Rule) string {
	return fmt.Sprintf("%s\n\n%s Default level: %s.\n\n%s\n", rule.Name, rule.Summary, defaultLevel(rule), strings.TrimSpace(rule.Doc))
}
