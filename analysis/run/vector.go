package run

import "hlsl-lsp/analysis/types"

// vectorFunctions are built from scalar operations, so their results have origins and weights like any other's.
var vectorFunctions = map[string]implementation{
	"dot":              func(in *invocation) value { return value{in.algebra().dot(in.args[0], in.args[1])} },
	"length":           func(in *invocation) value { return value{in.algebra().length(in.args[0])} },
	"all":              func(in *invocation) value { return in.reduceTruth(types.And) },
	"any":              func(in *invocation) value { return in.reduceTruth(types.Or) },
	"distance":         (*invocation).distance,
	"normalize":        (*invocation).normalize,
	"cross":            (*invocation).cross,
	"reflect":          (*invocation).reflect,
	"refract":          (*invocation).refract,
	"faceforward":      (*invocation).faceForward,
	"mul":              (*invocation).product,
	"transpose":        (*invocation).transpose,
	"determinant":      func(in *invocation) value { return value{in.algebra().determinant(in.args[0], int(in.params[0].Rows))} },
	"dst":              (*invocation).distanceVector,
	"lit":              (*invocation).lighting,
	"dot2add":          (*invocation).dotOfHalves,
	"D3DCOLORtoUBYTE4": (*invocation).colourToBytes,
}

// algebra is arithmetic in one scalar type.
type algebra struct {
	*machine
	b types.Basic
}

func (in *invocation) algebra() algebra { return algebra{in.machine, in.params[0].Basic} }

func (a algebra) number(x float64) column    { return constant(a.b, x) }
func (a algebra) plus(x, y column) column    { return a.operate(types.Add, a.b, x, y) }
func (a algebra) minus(x, y column) column   { return a.operate(types.Subtract, a.b, x, y) }
func (a algebra) times(x, y column) column   { return a.operate(types.Multiply, a.b, x, y) }
func (a algebra) isNegative(x column) column { return a.operate(types.Less, a.b, x, a.number(0)) }
func (a algebra) root(x column) column       { return a.compute("sqrt", a.b, a.b, x) }

func (a algebra) scaled(v value, by column) value {
	return a.operateOn(types.Multiply, a.b, v, repeated(by, len(v)))
}

func (a algebra) dot(x, y value) column {
	sum := a.times(x[0], y[0])
	for i := 1; i < len(x); i++ {
		sum = a.plus(sum, a.times(x[i], y[i]))
	}
	return sum
}

func (a algebra) length(v value) column {
	if len(v) == 1 {
		return a.compute("abs", a.b, a.b, v[0])
	}
	return a.root(a.dot(v, v))
}

// determinant expands along the first row.
func (a algebra) determinant(matrix value, side int) (sum column) {
	if side == 1 {
		return matrix[0]
	}
	for skipped := range side {
		var minor value
		for i := side; i < len(matrix); i++ {
			if i%side != skipped {
				minor = append(minor, matrix[i])
			}
		}
		switch term := a.times(matrix[skipped], a.determinant(minor, side-1)); {
		case skipped == 0:
			sum = term
		case skipped%2 == 1:
			sum = a.minus(sum, term)
		default:
			sum = a.plus(sum, term)
		}
	}
	return sum
}

func (in *invocation) reduceTruth(op types.Operator) value {
	b := in.params[0].Basic
	result := in.convert(in.args[0][0], b, types.Bool)
	for _, c := range in.args[0][1:] {
		result = in.operate(op, types.Bool, result, in.convert(c, b, types.Bool))
	}
	return value{result}
}

func (in *invocation) distance() value {
	a := in.algebra()
	return value{a.length(in.operateOn(types.Subtract, a.b, in.args[0], in.args[1]))}
}

func (in *invocation) normalize() value {
	a, v := in.algebra(), in.args[0]
	return in.operateOn(types.Divide, a.b, v, repeated(a.root(a.dot(v, v)), len(v)))
}

func (in *invocation) cross() value {
	a, x, y := in.algebra(), in.args[0], in.args[1]
	out := make(value, 3)
	for i := range out {
		next, last := (i+1)%3, (i+2)%3
		out[i] = a.minus(a.times(x[next], y[last]), a.times(x[last], y[next]))
	}
	return out
}

func (in *invocation) reflect() value {
	a, incident, normal := in.algebra(), in.args[0], in.args[1]
	return in.operateOn(types.Subtract, a.b, incident, a.scaled(normal, a.times(a.number(2), a.dot(incident, normal))))
}

func (in *invocation) refract() value {
	a, incident, normal, ratio := in.algebra(), in.args[0], in.args[1], in.args[2][0]
	cosine := a.dot(incident, normal)
	squared := a.minus(a.number(1), a.times(a.times(ratio, ratio), a.minus(a.number(1), a.times(cosine, cosine))))
	out := in.operateOn(types.Subtract, a.b, a.scaled(incident, ratio), a.scaled(normal, a.plus(a.times(ratio, cosine), a.root(squared))))
	reflectsAll := a.isNegative(squared)
	for i := range out {
		out[i] = in.choose(reflectsAll, a.number(0), out[i])
	}
	return out
}

func (in *invocation) faceForward() value {
	a, normal := in.algebra(), in.args[0]
	faces := a.isNegative(a.dot(in.args[1], in.args[2]))
	out := in.operateOn(types.Negate, a.b, normal, normal)
	for i := range out {
		out[i] = in.choose(faces, normal[i], out[i])
	}
	return out
}

func (in *invocation) product() value {
	a, left, right := in.algebra(), in.args[0], in.args[1]
	switch {
	case in.params[0].Kind == types.Scalar:
		return a.scaled(right, left[0])
	case in.params[1].Kind == types.Scalar:
		return a.scaled(left, right[0])
	}
	inner := int(in.params[0].Cols)
	rows, columns := len(left)/inner, len(right)/inner
	out, down := make(value, rows*columns), make(value, inner)
	for i := range out {
		for k := range down {
			down[k] = right[k*columns+i%columns]
		}
		out[i] = a.dot(left[i/columns*inner:][:inner], down)
	}
	return out
}

func (in *invocation) transpose() value {
	rows, columns := int(in.params[0].Rows), int(in.params[0].Cols)
	out := make(value, rows*columns)
	for i, c := range in.args[0] {
		out[i%columns*rows+i/columns] = c
	}
	return out
}

func (in *invocation) distanceVector() value {
	a, x, y := in.algebra(), in.args[0], in.args[1]
	return value{a.number(1), a.times(x[1], y[1]), x[2], y[3]}
}

func (in *invocation) lighting() value {
	a, light, half := in.algebra(), in.args[0][0], in.args[1][0]
	isUnlit := a.isNegative(light)
	isDull := in.operate(types.Or, types.Bool, isUnlit, a.isNegative(half))
	specular := in.compute("pow", a.b, a.b, half, in.args[2][0])
	return value{a.number(1), in.choose(isUnlit, a.number(0), light), in.choose(isDull, a.number(0), specular), a.number(1)}
}

func (in *invocation) dotOfHalves() value {
	a, wide := algebra{in.machine, types.Float}, types.VectorOf(types.Float, 2)
	x, y := in.cast(in.args[0], in.params[0], wide, in.e), in.cast(in.args[1], in.params[1], wide, in.e)
	return value{a.plus(a.dot(x, y), in.args[2][0])}
}

func (in *invocation) colourToBytes() value {
	const scale = 255.001953 // What both compilers multiply by.
	a, c := in.algebra(), in.args[0]
	return in.cast(a.scaled(value{c[2], c[1], c[0], c[3]}, a.number(scale)), in.params[0], in.e.Type, in.e)
}
