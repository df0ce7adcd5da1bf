package main

import (
	"maps"
	"os"
	"strings"
	"testing"
)

// TestMain lets the test binary launch the measured commands, as the real one does.
func TestMain(m *testing.M) {
	if os.Getenv(launchVariable) != "" {
		main()
		return
	}
	os.Exit(m.Run())
}

func TestTheSeedAloneDecidesTheEngine(t *testing.T) {
	one, two := shape{1, 3, 4, 5}, shape{2, 3, 4, 5}
	if first := one.files(); !maps.Equal(first, one.files()) || maps.Equal(first, two.files()) {
		t.Error("the same seed must give the same engine, and another seed another")
	}
}

func TestPercentile(t *testing.T) {
	values := []int{20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10}
	if p50, p95, only := percentile(values, 50), percentile(values, 95), percentile(values[:1], 95); p50 != 10 || p95 != 19 || only != 20 {
		t.Errorf("got %d, %d and %d", p50, p95, only)
	}
}

func TestTheLongestStatementOfTheEntryPointIsRetyped(t *testing.T) {
	lines := strings.Split("float helper() {\n  return 1 + 2 + 3 + 4;\n}\nvoid main() {\n  a();\n  longer();\n}\n"+
		"float after = 1 + 2 + 3;", "\n")
	if found, missing := statementIn(lines, "main"), statementIn(lines, "other"); found != 5 || missing != -1 {
		t.Errorf("got %d and %d", found, missing)
	}
}
