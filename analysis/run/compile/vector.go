package compile

import (
	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/types"
)

// vectorFunction has the intrinsics that mix the components of their arguments.
func vectorFunction(name string) implementation {
	switch name {
	case "dot":
		return func(in *invocation) value { return value{in.dot(in.args[0], in.args[1])} }
	case "length":
		return func(in *invocation) value { return value{in.length(in.args[0])} }
	case "distance":
		return func(in *invocation) value {
			return value{in.length(in.operateOn(types.Subtract, in.args[0], in.args[1]))}
		}
	case "all":
		return func(in *invocation) value { return in.reduceTruth(types.And) }
	case "any":
		return func(in *invocation) value { return in.reduceTruth(types.Or) }
	case "determinant":
		return func(in *invocation) value { return value{in.determinant(in.args[0], int(in.params[0].Rows))} }
	case "normalize":
		return (*invocation).normalize
	case "cross":
		return (*invocation).cross
	case "reflect":
		return (*invocation).reflect
	case "refract":
		return (*invocation).refract
	case "faceforward":
		return (*invocation).faceForward
	case "mul":
		return (*invocation).product
	case "transpose":
		return (*invocation).transpose
	case "dst":
		return (*invocation).distanceVector
	case "lit":
		return (*invocation).lighting
	case "dot2add":
		return (*invocation).dotOfHalves
	case "D3DCOLORtoUBYTE4":
		return (*invocation).colourToBytes
	}
	return nil
}

func (c *compiler) scaled(v value, by code.Scalar) value {
	return c.operateOn(types.Multiply, v, repeated(by, len(v)))
}

func (c *compiler) dot(x, y value) code.Scalar {
	sum := c.times(x[0], y[0])
	for i := 1; i < len(x); i++ {
		sum = c.plus(sum, c.times(x[i], y[i]))
	}
	return sum
}

func (c *compiler) length(v value) code.Scalar {
	if len(v) == 1 {
		return c.each("abs", v)[0]
	}
	return c.each("sqrt", value{c.dot(v, v)})[0]
}

// determinant expands along the first row.
func (c *compiler) determinant(matrix value, side int) (sum code.Scalar) {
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
		switch term := c.times(matrix[skipped], c.determinant(minor, side-1)); {
		case skipped == 0:
			sum = term
		case skipped%2 == 1:
			sum = c.minus(sum, term)
		default:
			sum = c.plus(sum, term)
		}
	}
	return sum
}

func (in *invocation) reduceTruth(op types.Operator) value {
	result := in.convert(in.args[0][0], types.Bool)
	for _, s := range in.args[0][1:] {
		result = in.logic(op, result, in.convert(s, types.Bool))
	}
	return value{result}
}

// constantOf is a number in the type of the first parameter.
func (in *invocation) constantOf(x float64) code.Scalar { return in.number(in.params[0].Basic, x) }

func (in *invocation) normalize() value {
	v := in.args[0]
	return in.scaled(v, in.each("rsqrt", value{in.dot(v, v)})[0])
}

func (in *invocation) cross() value {
	x, y, out := in.args[0], in.args[1], make(value, 3)
	for i := range out {
		next, last := (i+1)%3, (i+2)%3
		out[i] = in.minus(in.times(x[next], y[last]), in.times(x[last], y[next]))
	}
	return out
}

func (in *invocation) reflect() value {
	incident, normal := in.args[0], in.args[1]
	return in.operateOn(types.Subtract, incident, in.scaled(normal, in.times(in.constantOf(2), in.dot(incident, normal))))
}

func (in *invocation) refract() value {
	incident, normal, ratio, one := in.args[0], in.args[1], in.args[2][0], in.constantOf(1)
	cosine := in.dot(incident, normal)
	squared := in.minus(one, in.times(in.times(ratio, ratio), in.minus(one, in.times(cosine, cosine))))
	along := in.plus(in.times(ratio, cosine), in.each("sqrt", value{squared})[0])
	bent := in.operateOn(types.Subtract, in.scaled(incident, ratio), in.scaled(normal, along))
	passes := in.operate(types.GreaterEqual, squared, in.constantOf(0))
	return in.chooseEach(value{passes}, bent, repeated(in.constantOf(0), len(bent)))
}

func (in *invocation) faceForward() value {
	normal, faces := in.args[0], in.isNegative(in.dot(in.args[1], in.args[2]))
	return in.chooseEach(value{faces}, normal, in.operateOn(types.Negate, normal, normal))
}

func (in *invocation) product() value {
	left, right := in.args[0], in.args[1]
	switch {
	case in.params[0].Kind == types.Scalar:
		return in.scaled(right, left[0])
	case in.params[1].Kind == types.Scalar:
		return in.scaled(left, right[0])
	}
	switch first, second := in.params[0].Kind, in.params[1].Kind; {
	case first == types.Vector && second == types.Matrix && in.params[1].Rows == 4:
		in.program.RowVectors++
	case first == types.Matrix && second == types.Vector && in.params[0].Cols == 4:
		in.program.RowVectors--
	}
	inner := int(in.params[0].Cols)
	rows, columns := len(left)/inner, len(right)/inner
	out, down := make(value, rows*columns), make(value, inner)
	for i := range out {
		for k := range down {
			down[k] = right[k*columns+i%columns]
		}
		out[i] = in.dot(left[i/columns*inner:][:inner], down)
	}
	return out
}

func (in *invocation) transpose() value {
	rows, columns := int(in.params[0].Rows), int(in.params[0].Cols)
	out := make(value, rows*columns)
	for i, s := range in.args[0] {
		out[i%columns*rows+i/columns] = s
	}
	return out
}

func (in *invocation) distanceVector() value {
	x, y := in.args[0], in.args[1]
	return value{in.constantOf(1), in.times(x[1], y[1]), x[2], y[3]}
}

func (in *invocation) lighting() value {
	light, half, zero, one := in.args[0][0], in.args[1][0], in.constantOf(0), in.constantOf(1)
	isUnlit := in.isNegative(light)
	isDull := in.logic(types.Or, isUnlit, in.isNegative(half))
	return value{one, in.choose(isUnlit, zero, light), in.choose(isDull, zero, in.power(in.args[1], in.args[2])[0]), one}
}

func (in *invocation) dotOfHalves() value {
	wide := types.VectorOf(types.Float, 2)
	x, y := in.cast(in.args[0], in.params[0], wide, in.e), in.cast(in.args[1], in.params[1], wide, in.e)
	return value{in.plus(in.dot(x, y), in.args[2][0])}
}

func (in *invocation) colourToBytes() value {
	const scale = 255.001953 // What both compilers multiply by.
	colour := in.args[0]
	return in.cast(in.scaled(value{colour[2], colour[1], colour[0], colour[3]}, in.constantOf(scale)), in.params[0], in.e.Type, in.e)
}
