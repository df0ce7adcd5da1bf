package picture

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"hlsl-lsp/analysis/sampler"
)

const (
	widestGrid = 8
	// stackedBeyond is the width past which the grids of two mips are stacked rather than set side by side.
	stackedBeyond = 72
)

// Text lays the taps out as a grid for each mip, for a fixed-width font. Rows and columns are headed by their
// texel coordinates, and a cell holds the tap's weight or a gather's component. It is empty where PNG is nil.
func Text(result *sampler.Result) string {
	var blocks [][]string
	var all []place
	for _, level := range result.Levels {
		places := placesOf(result, level.Mip)
		block := []string{heading(result, level)}
		for _, z := range coordinates(places, 2) {
			block = append(block, grid(result, level.Mip, places, z)...)
		}
		blocks, all = append(blocks, block), append(all, places...)
	}
	var lines []string
	if len(blocks) == 2 && width(blocks[0])+width(blocks[1]) <= stackedBeyond {
		for i := range max(len(blocks[0]), len(blocks[1])) {
			left, right := lineOrBlank(blocks[0], i), lineOrBlank(blocks[1], i)
			lines = append(lines, strings.TrimRight(fmt.Sprintf("%-*s    %s", width(blocks[0]), left, right), " "))
		}
	} else {
		lines = slices.Concat(blocks...)
	}
	if slices.ContainsFunc(all, func(p place) bool { return p.outside }) {
		lines = append(lines, "* outside the texture")
	}
	if slices.ContainsFunc(all, func(p place) bool { return p.missing }) {
		lines = append(lines, "? in an unmapped tile")
	}
	return strings.Join(lines, "\n")
}

func heading(result *sampler.Result, level sampler.Level) string {
	t := result.Texture
	size := t.MipSize(level.Mip)
	text := fmt.Sprintf("mip %d (%s)", level.Mip, strings.ReplaceAll(strings.Trim(fmt.Sprint(size[:t.Type.Axes()]), "[]"), " ", "×"))
	if t.Type.Arrayed {
		text += fmt.Sprint(", slice ", result.Layer)
	}
	if t.Type.Shape == sampler.ShapeCube {
		text += ", face " + sampler.FaceName(result.Face)
	}
	if len(result.Levels) > 1 {
		text += ": " + percent(level.Weight) + "%"
	}
	return text
}

func coordinates(places []place, axis int) []int {
	var values []int
	for _, p := range places {
		values = append(values, p.grid[axis])
	}
	slices.Sort(values)
	return slices.Compact(values)
}

func grid(result *sampler.Result, mip int, places []place, z int) []string {
	xs, ys := coordinates(places, 0), coordinates(places, 1)
	if len(xs) > widestGrid || len(ys) > widestGrid {
		return []string{fmt.Sprintf("%d taps within x %d to %d, y %d to %d", len(places), xs[0], xs[len(xs)-1], ys[0], ys[len(ys)-1])}
	}
	shape := result.Texture.Type.Shape
	header := []string{""}
	if shape == sampler.Shape3D {
		header[0] = axisLabel(result, mip, 2, z)
	}
	for _, x := range xs {
		header = append(header, axisLabel(result, mip, 0, x))
	}
	table := [][]string{header}
	for _, y := range ys {
		row := []string{""}
		if shape != sampler.Shape1D {
			row[0] = axisLabel(result, mip, 1, y)
		}
		for _, x := range xs {
			cell := "·"
			if i := slices.IndexFunc(places, func(p place) bool { return p.grid == [3]int{x, y, z} }); i >= 0 {
				cell = places[i].cell(result)
			}
			row = append(row, cell)
		}
		table = append(table, row)
	}
	return aligned(table)
}

// axisLabel names the texel that the address mode made of a grid coordinate, or past a cube's seam the face.
func axisLabel(result *sampler.Result, mip, axis, coordinate int) string {
	var at [3]int
	at[axis] = coordinate
	tap := result.TapAt(mip, at)
	if tap.Face != result.Face {
		return sampler.FaceName(tap.Face)
	}
	return fmt.Sprintf("%c=%d", "xyz"[axis], [3]int{tap.X, tap.Y, tap.Z}[axis])
}

func (p *place) cell(result *sampler.Result) string {
	text := p.label(result)
	if !result.Gathered {
		text += "%"
	}
	for i, marked := range []bool{result.Compared && p.passed, result.Compared && p.failed, p.outside, p.missing} {
		if marked {
			text += []string{"✓", "✗", "*", "?"}[i]
		}
	}
	return text
}

func aligned(table [][]string) []string {
	lines := make([]string, len(table))
	for column := range table[0] {
		var cells []string
		for _, row := range table {
			cells = append(cells, row[column])
		}
		for i, cell := range cells {
			if column > 0 {
				lines[i] += "  "
			}
			lines[i] += fmt.Sprintf("%*s", width(cells), cell)
		}
	}
	return lines
}

func width(lines []string) (widest int) {
	for _, line := range lines {
		widest = max(widest, utf8.RuneCountInString(line))
	}
	return widest
}

func lineOrBlank(lines []string, i int) string {
	if i < len(lines) {
		return lines[i]
	}
	return ""
}
