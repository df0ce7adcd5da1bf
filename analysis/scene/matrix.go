package scene

import "math"

// Matrix is row by row, and multiplies a column vector.
type Matrix [4][4]float64

// Identity changes nothing.
func Identity() Matrix { return Matrix{{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, 1}} }

// After is the matrix that applies another first, and then this one.
func (m Matrix) After(first Matrix) (product Matrix) {
	columns := first.Transposed()
	for i := range product {
		product[i] = columns.Apply(m[i])
	}
	return product
}

// Apply transforms a vector.
func (m Matrix) Apply(v [4]float64) (result [4]float64) {
	for i, row := range m {
		for j := range row {
			result[i] += float64(row[j] * v[j])
		}
	}
	return result
}

// Transposed swaps rows and columns.
func (m Matrix) Transposed() (t Matrix) {
	for i := range m {
		for j := range m {
			t[i][j] = m[j][i]
		}
	}
	return t
}

// Inverse is for a matrix that has one.
func (m Matrix) Inverse() Matrix {
	inverse := Identity()
	for column := range m {
		pivot := column
		for row := column + 1; row < len(m); row++ {
			if math.Abs(m[row][column]) > math.Abs(m[pivot][column]) {
				pivot = row
			}
		}
		m[column], m[pivot], inverse[column], inverse[pivot] = m[pivot], m[column], inverse[pivot], inverse[column]
		scale := m[column][column]
		for j := range m {
			m[column][j], inverse[column][j] = m[column][j]/scale, inverse[column][j]/scale
		}
		for row := range m {
			factor := m[row][column]
			for j := 0; j < len(m) && row != column; j++ {
				m[row][j] -= float64(factor * m[column][j])
				inverse[row][j] -= float64(factor * inverse[column][j])
			}
		}
	}
	return inverse
}
