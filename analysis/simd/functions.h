// The intrinsics on vectors. They are series in plain arithmetic, so every processor gives the same bits, and they are
// well within the precision that Direct3D asks for.

#define PI 3.14159265358979323846
#define LN_2 0.69314718055994530942
#define LN_10 2.30258509299404568402

INLINE floats infinity(void) { return (floats)all_ints(EXPONENT_BITS); }

// A compiler may or may not use an instruction that flushes what it picks, so a result is flushed by hand.
INLINE floats flushed(floats x) { return (floats)((ints)x & ((((ints)x & EXPONENT_BITS) != 0) | SIGN_BIT)); }

// A NaN gives way to the other operand.
INLINE floats smaller(floats a, floats b) { return pick((b < a) | (a != a), b, a); }
INLINE floats larger(floats a, floats b) { return pick((b > a) | (a != a), b, a); }
INLINE floats saturated(floats x) { return only(x > 0, pick(x < 1, x, all_floats(1))); }

INLINE floats rounded_up(floats x) { return negated(rounded_down(negated(x))); }
INLINE floats truncated(floats x) { return times_sign_of(rounded_down(absolute(x)), x); }
INLINE floats fraction(floats x) { return x - rounded_down(x); }

// fmod as DXC writes it.
INLINE floats modulus(floats x, floats y) {
  floats ratio = x / y, part = fraction(absolute(ratio));
  return pick(ratio >= negated(ratio), part, negated(part)) * y;
}

// The operator %, which is exact while the quotient has fewer than 29 bits.
INLINE floats remainder_of(floats x, floats y) {
  floats size = absolute(y);
  doubles dividend = CONVERT(absolute(x), doubles), divisor = CONVERT(size, doubles);
  doubles rest = dividend - (dividend / divisor + ROUNDING_DOUBLE - ROUNDING_DOUBLE) * divisor;
  floats result = CONVERT(rest, floats);
  result = pick(result < 0, CONVERT(rest + divisor, floats), result);
  return pick((size == infinity()) & ~is_not_finite(x), x, times_sign_of(result, x));
}

INLINE floats power_of_two(floats x) {
  x = pick(x > 129, all_floats(129), pick(x < -150, all_floats(-150), x));
  floats shifted = x + 0x1.8p23f, t = (x - (shifted - 0x1.8p23f)) * (float)LN_2;
  ints whole = (ints)((uints)shifted << 10) >> 10, half = whole >> 1;
  floats sum = 1 + t * (1 + t * (1.0f / 2 + t * (1.0f / 6 + t * (1.0f / 24 + t * (1.0f / 120 + t * (1.0f / 720 + t * (1.0f / 5040)))))));
  // Two factors reach the ends of the range, which one cannot.
  return sum * (floats)((uints)(half + 127) << 23) * (floats)((uints)(whole - half + 127) << 23);
}

INLINE floats logarithm2(floats x) {
  const uint32_t root_of_half = 0x3f3504f3;
  ints exponent = (ints)((uints)x - root_of_half) >> 23;
  floats mantissa = (floats)((uints)x - ((uints)exponent << 23));
  floats s = (mantissa - 1) / (mantissa + 1), ss = s * s;
  floats rest = ss * ((float)(2 / LN_2 / 3) + ss * ((float)(2 / LN_2 / 5) + ss * ((float)(2 / LN_2 / 7) + ss * (float)(2 / LN_2 / 9))));
  floats result = CONVERT(exponent, floats) + s * ((float)(2 / LN_2) + rest);
  result = pick(x == 0, negated(infinity()), pick(is_not_finite(x), x, result));
  return (floats)((ints)result | (x < 0));
}

INLINE floats exponential(floats x) { return power_of_two(x * (float)(1 / LN_2)); }

// The sine of an angle plus some quarter turns.
INLINE floats sine_after(floats x, int quarters) {
  // A float this large says nothing about its angle.
  x = pick(absolute(x) > 0x1p30f, x - x, x);
  doubles turns = CONVERT(x, doubles) * (2 / PI), whole = turns + ROUNDING_DOUBLE - ROUNDING_DOUBLE;
  floats r = CONVERT((turns - whole) * (PI / 2), floats), rr = r * r;
  ints quarter = CONVERT(whole, ints) + quarters;
  floats sine = r + r * rr * (-1.0f / 6 + rr * (1.0f / 120 + rr * (-1.0f / 5040 + rr * (1.0f / 362880))));
  floats cosine = 1 + rr * (-1.0f / 2 + rr * (1.0f / 24 + rr * (-1.0f / 720 + rr * (1.0f / 40320 + rr * (-1.0f / 3628800)))));
  return times_sign_of(pick((quarter & 1) == 0, sine, cosine), (floats)((uints)quarter << 30));
}

INLINE floats arctangent(floats x) {
  floats size = absolute(x), one = all_floats(1);
  ints steep = size > 2.41421356f, middle = size > 0.41421356f;
  floats t = pick(steep, -one, pick(middle, size - 1, size)) / pick(steep, size, pick(middle, size + 1, one)), tt = t * t;
  floats rest = 1.0f / 9 + tt * (-1.0f / 11 + tt * (1.0f / 13 + tt * (-1.0f / 15 + tt * (1.0f / 17))));
  floats angle = t + t * tt * (-1.0f / 3 + tt * (1.0f / 5 + tt * (-1.0f / 7 + tt * rest)));
  return times_sign_of(angle + pick(steep, all_floats(PI / 2), only(middle, all_floats(PI / 4))), x);
}

// atan2 as DXC writes it, so that (0, 0) gives a quarter turn.
INLINE floats angle_of(floats y, floats x) {
  floats half_turn = only(y >= 0, all_floats(PI)) - only(y < 0, all_floats(PI)), angle = arctangent(y / x);
  return pick((x == 0) & (y == y), half_turn * 0.5f, pick(x < 0, angle + half_turn, angle));
}

INLINE floats hyperbolic_sine(floats x) {
  floats xx = x * x, series = x + x * xx * (1.0f / 6 + xx * (1.0f / 120 + xx * (1.0f / 5040)));
  return pick(absolute(x) < 0.5f, series, (exponential(x) - exponential(negated(x))) * 0.5f);
}

INLINE floats hyperbolic_cosine(floats x) { return (exponential(x) + exponential(negated(x))) * 0.5f; }

INLINE floats hyperbolic_tangent(floats x) {
  return pick(absolute(x) > 10, times_sign_of(all_floats(1), x), hyperbolic_sine(x) / hyperbolic_cosine(x));
}

// A NaN gives 0, and a number out of range the nearest that is in it.
INLINE ints float_to_int(floats x) {
  ints fits = absolute(x) < 0x1p31f;
  return CONVERT(only(fits, x), ints) | (~fits & (((x > 0) & INT32_MAX) | ((x < 0) & SIGN_BIT)));
}

INLINE ints float_to_uint(floats x) {
  ints high = x >= 0x1p31f;
  return (float_to_int(only(x > 0, pick(high, x - 0x1p31f, x)))) | (high & SIGN_BIT);
}

INLINE floats uint_to_float(uints x) { return CONVERT((ints)(x >> 16), floats) * 0x1p16f + CONVERT((ints)(x & 0xffff), floats); }

INLINE floats half_to_float(uints half) {
  ints size = (ints)(half & 0x7fff), normal = (size << 13) + ((127 - 15) << 23);
  floats result = pick(size < 0x400, CONVERT(size, floats) * 0x1p-24f, (floats)(normal | ((size >= 0x7c00) & EXPONENT_BITS)));
  return times_sign_of(result, (floats)(half << 16));
}

// float_to_half rounds toward zero, or else to the nearest.
INLINE ints float_to_half(floats x, int to_nearest) {
  ints size = (ints)absolute(x), is_small = size < (127 - 14) << 23;
  ints rebased = min_ints(size, all_ints((127 + 16) << 23)) - ((127 - 15) << 23);
  floats units = only(is_small, absolute(x)) * 0x1p24f;
  ints half = min_ints(rebased >> 13, all_ints(0x7bff));
  if (to_nearest) {
    half = (rebased + 0xfff + ((rebased >> 13) & 1)) >> 13;
    units = nearest(units);
  }
  half = pick_ints(is_not_finite(x), 0x7c00 | ((x != x) & 0x200), pick_ints(is_small, CONVERT(units, ints), half));
  return half | (ints)(((uints)x >> 16) & 0x8000);
}

// Dividing by zero gives all ones, as in Direct3D.
INLINE ints divided(ints a, ints b, int is_signed, int wants_rest) {
  ints result;
  for (int lane = 0; lane < VECTOR_LANES; lane++) {
    int64_t x = is_signed ? a[lane] : (int64_t)(uint32_t)a[lane], y = is_signed ? b[lane] : (int64_t)(uint32_t)b[lane];
    result[lane] = y == 0 ? -1 : (int32_t)(uint32_t)(wants_rest ? x % y : x / y);
  }
  return result;
}

// How x changes across each quad of four lanes in a row. Each lane takes the pair that starts at its corner a, b, c or d.
// Where a lane of that pair is not active it takes the quad's other pair, or else gives 0.
#define QUAD_PAIR(x, a, b, c, d, flip) IN_QUADS(x, (a) ^ (flip), (b) ^ (flip), (c) ^ (flip), (d) ^ (flip))
#define QUAD_STEP(x, a, b, c, d, flip, across) ((floats)QUAD_PAIR(x, a, b, c, d, (flip) ^ (across)) - (floats)QUAD_PAIR(x, a, b, c, d, flip))
#define QUAD_HAS(mask, a, b, c, d, flip, across) (QUAD_PAIR(mask, a, b, c, d, (flip) ^ (across)) & QUAD_PAIR(mask, a, b, c, d, flip))
#define DERIVATIVE(x, mask, a, b, c, d, across) \
  pick(QUAD_HAS(mask, a, b, c, d, 0, across), QUAD_STEP(x, a, b, c, d, 0, across), \
       only(QUAD_HAS(mask, a, b, c, d, 3 ^ (across), across), QUAD_STEP(x, a, b, c, d, 3 ^ (across), across)))
