package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"
)

// percentile uses the nearest rank, so that the result is a value that was measured.
func percentile[T cmp.Ordered](values []T, percent float64) T {
	rank := int(math.Ceil(percent * float64(len(values)) / 100))
	return slices.Sorted(slices.Values(values))[max(rank, 1)-1]
}

// median takes the median of each figure by itself.
func median(runs []usage) usage {
	var cpu, wall []time.Duration
	var peak []int64
	for _, run := range runs {
		cpu, wall, peak = append(cpu, run.CPU), append(wall, run.Wall), append(peak, run.Peak)
	}
	return usage{CPU: percentile(cpu, 50), Wall: percentile(wall, 50), Peak: percentile(peak, 50)}
}

func showTime(d time.Duration) string {
	switch ms := d.Seconds() * 1000; {
	case ms >= 1000:
		return fmt.Sprintf("%.2f s", d.Seconds())
	case ms >= 10:
		return fmt.Sprintf("%.1f ms", ms)
	default:
		return fmt.Sprintf("%.2f ms", ms)
	}
}

func showMemory(bytes int64) string {
	if bytes == 0 {
		return "not measured"
	}
	return fmt.Sprintf("%.0f MB", float64(bytes)/1e6)
}

func showRatio[T time.Duration | int64](over, under T) string {
	if over == 0 || under == 0 {
		return ""
	}
	return fmt.Sprintf("%.1f×", float64(over)/float64(under))
}

// compared is a row of our figure, and then each peer's with its ratio to ours.
func compared[T time.Duration | int64](title string, show func(T) string, ours T, theirs []T) []string {
	row := []string{title, show(ours)}
	for _, figure := range theirs {
		row = append(row, show(figure), showRatio(figure, ours))
	}
	return row
}

// writeTable writes Markdown. The first row is the heading, and shorter rows are filled up.
func writeTable(w io.Writer, rows [][]string) {
	for i, row := range rows {
		fmt.Fprintf(w, "| %s |%s\n", strings.Join(row, " | "), strings.Repeat(" |", len(rows[0])-len(row)))
		if i == 0 {
			fmt.Fprintf(w, "|---|%s\n", strings.Repeat("--:|", len(row)-1))
		}
	}
	fmt.Fprintln(w)
}
