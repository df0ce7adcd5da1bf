// The loop that runs instructions. Each one works on a whole column, or on one block if its operands are all uniform.

// The operands of an operation, as each type.
#define FA ((floats)a)
#define FB ((floats)b)
#define FC ((floats)c)
#define UA ((uints)a)
#define UB ((uints)b)

#define EACH_LANE(expression) \
  for (ints *to = out, *last = out + vectors; to < last; to += BLOCK_VECTORS, x.at += x.step, y.at += y.step, z.at += z.step) { \
    _Pragma("GCC unroll 4") for (int k = 0; k < BLOCK_VECTORS; k++) { \
      __attribute__((unused)) ints a = x.at[k], b = y.at[k], c = z.at[k]; \
      to[k] = (ints)(expression); \
    } \
  }

#define CASE(op, expression) \
  case op: \
    EACH_LANE(expression) \
    break;

// An operation that can make a NaN or an infinity of ordinary numbers.
#define CHECKED_CASE(op, expression) \
  case op: \
    EACH_LANE(expression) \
    file.states[in->result].uniform = uniform; \
    if (!sites[in->site]) raise_flag(&file, state, in, in->result, WHERE_NOT_FINITE, sites, flags); \
    break;

#define DIVISION_CASE(op, is_signed, wants_rest) \
  case op: \
    EACH_LANE(divided(a, b, is_signed, wants_rest)) \
    if (!sites[in->site]) raise_flag(&file, state, in, in->b, WHERE_ZERO, sites, flags); \
    break;

#define MASK_CASE(op, expression) \
  case op: \
    EACH_LANE(expression) \
    uniform = count_lanes(&file, in->result, out, vectors); \
    break;

enum { WHERE_NOT_ZERO, WHERE_NOT_FINITE, WHERE_ZERO };

INLINE ints is_such(ints value, int where) {
  if (where == WHERE_NOT_ZERO) return value != 0;
  if (where == WHERE_ZERO) return value == 0;
  return is_not_finite((floats)value);
}

// raise_flag notes the first lane that is active, is no helper, and has a value of some kind. That mutes the site.
INLINE void raise_flag(const register_file *file, machine_state *state, const instruction *in, int32_t tested, int where, int32_t *sites,
                       flag *flags) {
  operand x = operand_of(file, tested);
  ints any = {0};
  for (intptr_t done = 0; done < (x.step ? file->lanes : 1); done += BLOCK_LANES, x.at += x.step) {
    for (int k = 0; k < BLOCK_VECTORS; k++) any |= is_such(x.at[k], where);
  }
  if (!lane_bits(any)) return;
  for (intptr_t i = 0; i < file->lanes / VECTOR_LANES; i++) {
    ints found = is_such(vector_of(file, tested, i), where) & vector_of(file, in->mask, i) & vector_of(file, state->live, i);
    if (lane_bits(found)) {
      flags[state->raised++] = (flag){in->site, (int32_t)(i * VECTOR_LANES + __builtin_ctz(lane_bits(found)))};
      sites[in->site] = 1;
      return;
    }
  }
}

// count_lanes finishes a mask, and reports whether its lanes all agree.
INLINE int count_lanes(const register_file *file, int32_t mask, const ints *lanes, intptr_t vectors) {
  ints sums = {0};
  intptr_t count = 0;
  for (intptr_t i = 0; i < vectors; i++) sums -= lanes[i];
  for (int lane = 0; lane < VECTOR_LANES; lane++) count += sums[lane];
  int agree = count == 0 || count == vectors * VECTOR_LANES;
  if (agree) {
    for (int k = 0; k < BLOCK_VECTORS; k++) head_of(file, mask)[k] = all_ints(count ? -1 : 0);
    count = count ? file->lanes : 0;
  }
  file->states[mask].count = (int32_t)count;
  return agree;
}

static __attribute__((noinline)) void run(RUN_PARAMETERS) {
  const register_file file = {heads, columns, registers, (intptr_t)state->blocks * BLOCK_LANES, state->pinned};
  const instruction *in = code + state->next, *end = code + state->end;
  int64_t work = state->work;
  for (; in < end && in->op != OP_HOST; in++) {
    int32_t op = in->op, first = in->a, second = in->b, third = in->c;
    if (op >= OP_SKIP) {
      work += 4;
      if (op == OP_SKIP && file.states[in->mask].count == 0) in = code + in->target - 1;
      if (op == OP_ENTER_LOOP) sites[in->site] = 0;
      if (op == OP_COVER_FALSE && !sites[in->site]) raise_flag(&file, state, in, first, WHERE_ZERO, sites, flags);
      if (op == OP_COVER_TRUE && !sites[in->site]) raise_flag(&file, state, in, first, WHERE_NOT_ZERO, sites, flags);
      if (op == OP_CHECK && !sites[in->site]) raise_flag(&file, state, in, first, WHERE_NOT_FINITE, sites, flags);
      if (op != OP_REPEAT) continue;
      sites[in->site]++;
      in = code + in->target;
      if (work > state->budget) break;
      in--;
      continue;
    }
    if (op == OP_STORE && file.states[in->mask].count != file.states[second].count) {
      if (file.states[in->mask].count == 0) continue;
      op = OP_SELECT, second = first, first = in->mask, third = in->result;
    } else if (op == OP_STORE) {
      op = OP_COPY, second = 0;
    } else if (op == OP_SELECT && file.states[first].uniform) {
      op = OP_COPY, first = (*head_of(&file, first))[0] ? second : third, second = third = 0;
    } else if (op >= OP_DDX && op <= OP_DDY_FINE) {
      second = in->mask;
    }
    operand x = operand_of(&file, first), y = operand_of(&file, second), z = operand_of(&file, third);
    int uniform = (x.step | y.step | z.step) == 0;
    ints *out = uniform ? head_of(&file, in->result) : column_of(&file, in->result);
    intptr_t vectors = uniform ? BLOCK_VECTORS : file.lanes / VECTOR_LANES;
    work += uniform ? 4 : file.lanes;
    switch (op) {
      CASE(OP_COPY, a)
      CASE(OP_SELECT, pick_ints(a, b, c))
      CASE(OP_ADD, FA + FB)
      CASE(OP_SUBTRACT, FA - FB)
      CASE(OP_MULTIPLY, FA * FB)
      CASE(OP_MULTIPLY_ADD, FA * FB + FC)
      CASE(OP_LERP, FA + FC * (FB - FA))
      CASE(OP_NEGATE, negated(FA))
      CASE(OP_ABS, absolute(FA))
      CASE(OP_MIN, flushed(smaller(FA, FB)))
      CASE(OP_MAX, flushed(larger(FA, FB)))
      CASE(OP_SATURATE, saturated(FA))
      CASE(OP_FLOOR, rounded_down(FA))
      CASE(OP_CEIL, rounded_up(FA))
      CASE(OP_TRUNC, truncated(FA))
      CASE(OP_ROUND, nearest(FA))
      CASE(OP_FRAC, fraction(FA))
      CHECKED_CASE(OP_DIVIDE, FA / FB)
      CHECKED_CASE(OP_REMAINDER, remainder_of(FA, FB))
      CHECKED_CASE(OP_FMOD, modulus(FA, FB))
      CHECKED_CASE(OP_SQRT, square_root(flushed(FA)))
      CHECKED_CASE(OP_RSQRT, 1 / square_root(flushed(FA)))
      CHECKED_CASE(OP_EXP, exponential(FA))
      CHECKED_CASE(OP_EXP2, power_of_two(FA))
      CHECKED_CASE(OP_LOG, logarithm2(FA) * (float)LN_2)
      CHECKED_CASE(OP_LOG2, logarithm2(FA))
      CHECKED_CASE(OP_LOG10, logarithm2(FA) * (float)(LN_2 / LN_10))
      CHECKED_CASE(OP_POW, power_of_two(logarithm2(FA) * FB))
      CASE(OP_SIN, sine_after(FA, 0))
      CASE(OP_COS, sine_after(FA, 1))
      CASE(OP_TAN, sine_after(FA, 0) / sine_after(FA, 1))
      CHECKED_CASE(OP_ASIN, arctangent(FA / square_root((1 - FA) * (1 + FA))))
      CHECKED_CASE(OP_ACOS, 2 * arctangent(square_root((1 - FA) / (1 + FA))))
      CASE(OP_ATAN, arctangent(FA))
      CASE(OP_ATAN2, angle_of(FA, FB))
      CHECKED_CASE(OP_SINH, hyperbolic_sine(FA))
      CHECKED_CASE(OP_COSH, hyperbolic_cosine(FA))
      CASE(OP_TANH, hyperbolic_tangent(FA))
      CASE(OP_DDX, DERIVATIVE(a, b, 0, 0, 0, 0, 1))
      CASE(OP_DDY, DERIVATIVE(a, b, 0, 0, 0, 0, 2))
      CASE(OP_DDX_FINE, DERIVATIVE(a, b, 0, 0, 2, 2, 1))
      CASE(OP_DDY_FINE, DERIVATIVE(a, b, 0, 1, 0, 1, 2))
      CASE(OP_LESS, FA < FB)
      CASE(OP_LESS_EQUAL, FA <= FB)
      CASE(OP_EQUAL, FA == FB)
      CASE(OP_NOT_EQUAL, FA != FB)
      CASE(OP_INT_LESS, a < b)
      CASE(OP_INT_LESS_EQUAL, a <= b)
      CASE(OP_UINT_LESS, UA < UB)
      CASE(OP_UINT_LESS_EQUAL, UA <= UB)
      CASE(OP_INT_EQUAL, a == b)
      CASE(OP_INT_NOT_EQUAL, a != b)
      CASE(OP_INT_ADD, UA + UB)
      CASE(OP_INT_SUBTRACT, UA - UB)
      CASE(OP_INT_MULTIPLY, UA * UB)
      CASE(OP_INT_MIN, min_ints(a, b))
      CASE(OP_INT_MAX, max_ints(a, b))
      CASE(OP_UINT_MIN, pick_ints(UA < UB, a, b))
      CASE(OP_UINT_MAX, pick_ints(UA > UB, a, b))
      DIVISION_CASE(OP_INT_DIVIDE, 1, 0)
      DIVISION_CASE(OP_INT_REMAINDER, 1, 1)
      DIVISION_CASE(OP_UINT_DIVIDE, 0, 0)
      DIVISION_CASE(OP_UINT_REMAINDER, 0, 1)
      CASE(OP_SHIFT_LEFT, UA << (UB & 31))
      CASE(OP_INT_SHIFT_RIGHT, a >> (b & 31))
      CASE(OP_UINT_SHIFT_RIGHT, UA >> (UB & 31))
      CASE(OP_AND, a & b)
      CASE(OP_OR, a | b)
      CASE(OP_XOR, a ^ b)
      CASE(OP_INT_TO_FLOAT, CONVERT(a, floats))
      CASE(OP_UINT_TO_FLOAT, uint_to_float(UA))
      CASE(OP_FLOAT_TO_INT, float_to_int(FA))
      CASE(OP_FLOAT_TO_UINT, float_to_uint(FA))
      CASE(OP_HALF_TO_FLOAT, half_to_float(UA))
      CASE(OP_FLOAT_TO_HALF, float_to_half(FA, 0))
      CASE(OP_ROUND_TO_HALF, float_to_half(FA, 1))
      MASK_CASE(OP_MASK_AND, a & (b != 0))
      MASK_CASE(OP_MASK_AND_NOT, a & (b == 0))
      MASK_CASE(OP_MASK_OR, a | b)
    }
    file.states[in->result].uniform = uniform;
  }
  state->next = (int32_t)(in - code);
  state->work = work;
}
