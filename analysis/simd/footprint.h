// Which texels a vector of lanes reads. It follows the reference sampler in package sampler, which cites the rules.

// Positions within a texel, and levels of detail, have 8 bits.
#define STEPS 256

// Where each lane samples: a place from 0 to 1 in a slice, with its gradients.
typedef struct {
  floats point[3], ddx[3], ddy[3];
  // slice counts the faces of cubes too.
  ints slice;
} location;

INLINE void project_on_cube(location *at) {
  floats *p = at->point;
  ints on_y = absolute(p[1]) > absolute(p[2]);
  ints on_x = absolute(p[0]) > pick(on_y, absolute(p[1]), absolute(p[2]));
  on_y &= ~on_x;
  ints negative = pick(on_x, p[0], pick(on_y, p[1], p[2])) < 0;
  floats sign = (floats)(negative & SIGN_BIT), normal[3], u[3], v[3], *vectors[3] = {at->point, at->ddx, at->ddy};
  for (int i = 0; i < 3; i++) {
    floats *d = vectors[i];
    normal[i] = times_sign_of(pick(on_x, d[0], pick(on_y, d[1], d[2])), sign);
    u[i] = pick(on_y, d[0], times_sign_of(pick(on_x, negated(d[2]), d[0]), sign));
    v[i] = pick(on_y, times_sign_of(d[2], sign), negated(d[1]));
  }
  floats across = u[0] / normal[0], down = v[0] / normal[0];
  for (int i = 1; i < 3; i++) {
    vectors[i][0] = 0.5f * (u[i] - across * normal[i]) / normal[0];
    vectors[i][1] = 0.5f * (v[i] - down * normal[i]) / normal[0];
  }
  p[0] = across * 0.5f + 0.5f, p[1] = down * 0.5f + 0.5f;
  at->slice = at->slice * 6 + pick_ints(on_x, all_ints(0), pick_ints(on_y, all_ints(2), all_ints(4))) - negative;
}

// The ellipse that a pixel covers.
typedef struct {
  floats lod, anisotropy;
  // major is the longer axis, from 0 to 1 across the texture.
  floats major[2];
} footprint;

INLINE void measure(footprint *f, const location *at, const texture_shape *shape, const sampler_state *sampler) {
  floats x[3] = {{0}}, y[3] = {{0}}, xx = {0}, xy = {0}, yy = {0};
  UNROLLED for (int axis = 0; axis < 3; axis++) {
    if (axis >= shape->axes) continue;
    x[axis] = at->ddx[axis] * (float)shape->size[axis], y[axis] = at->ddy[axis] * (float)shape->size[axis];
    xx += x[axis] * x[axis], xy += x[axis] * y[axis], yy += y[axis] * y[axis];
  }
  floats area = x[0] * y[1] - x[1] * y[0], area_x = x[1] * y[2] - x[2] * y[1], area_y = x[2] * y[0] - x[0] * y[2];
  ints is_ellipse = (area * area + area_x * area_x + area_y * area_y > 1e-10f * xx * yy) & (xy != 0), is_tall = (yy > xx) | (yy != yy);
  floats gap = (xx - yy) * 0.5f;
  floats squared = pick(is_ellipse, (xx + yy) * 0.5f + square_root(gap * gap + xy * xy), pick(is_tall, yy, xx));
  if (sampler->min != FILTER_ANISOTROPIC || shape->axes != 2 || shape->cube) {
    f->lod = logarithm2(squared) * 0.5f;
    return;
  }
  ints has_size = (squared > 0) & ~is_not_finite(squared);
  floats one = all_floats(1), ratio = pick(has_size, larger(one, smaller(squared / absolute(area), all_floats(sampler->max_anisotropy))), one);
  floats minor = square_root(squared) / ratio;
  f->lod = logarithm2(minor);
  f->anisotropy = pick(minor < 1, larger(one, ratio * minor), ratio);
  // The major axis is x and y mixed by the eigenvector of their dot products.
  floats of_x = pick(is_tall, only(is_ellipse, xy), pick(is_ellipse, squared - yy, one));
  floats of_y = pick(is_tall, pick(is_ellipse, squared - xx, one), only(is_ellipse, xy));
  floats length = square_root(of_x * of_x + of_y * of_y);
  for (int axis = 0; axis < 2; axis++) f->major[axis] = only(f->anisotropy > 1, (at->ddx[axis] * of_x + at->ddy[axis] * of_y) / length);
}

// The mip that each lane reads.
typedef struct {
  ints size[3], first;
  // step is the texels from one place to the next along each axis.
  ints step[3];
} level;

INLINE void find_level(level *l, ints mip, ints slice, const texture_shape *shape, const int32_t *firsts) {
  mip = min_ints(max_ints(mip, all_ints(0)), all_ints(shape->mips - 1));
  UNROLLED for (int axis = 0; axis < 3; axis++) l->size[axis] = max_ints(all_ints(shape->size[axis]) >> mip, all_ints(1));
  l->first = all_ints(firsts[mip[0]]);
  if (lane_bits(mip != mip[0])) {
    for (int lane = 0; lane < VECTOR_LANES; lane++) l->first[lane] = firsts[mip[lane]];
  }
  l->step[0] = all_ints(1);
  l->step[1] = l->size[0] + 2 * shape->cube;
  l->step[2] = l->step[1] * (l->size[1] + 2 * shape->cube);
  if (shape->arrayed | shape->cube) l->first += slice * l->step[2] * shape->samples;
  if (shape->cube) l->first += l->step[1] + 1;
}

// snap gives a coordinate in steps of a texel, from the first texel's centre where the filter is linear.
INLINE ints snap(floats u, ints size, ints linear, int address) {
  floats repeats = {0};
  if (address == ADDRESS_WRAP) {
    repeats = rounded_down(u);
  } else if (address == ADDRESS_MIRROR) {
    repeats = 2 * rounded_down(u * 0.5f);
  } else {
    u = pick(u > 10, all_floats(10), pick(u < -10, all_floats(-10), u));
  }
  // Doubles make the product exact.
  doubles scaled = (CONVERT(u, doubles) - CONVERT(repeats, doubles)) * CONVERT(size * STEPS, doubles);
  return ~is_not_finite(u) & (CONVERT(scaled + ROUNDING_DOUBLE - ROUNDING_DOUBLE, ints) - (linear & STEPS / 2));
}

INLINE ints modulo(ints i, ints size) {
  i += size & (i < 0);
  i -= size & (i >= size);
  if (!lane_bits((uints)i >= (uints)size)) return i;
  for (int lane = 0; lane < VECTOR_LANES; lane++) i[lane] = (i[lane] % size[lane] + size[lane]) % size[lane];
  return i;
}

// addressed brings a texel's index into the texture. It adds the lanes that read the border to outside.
INLINE ints addressed(ints i, ints size, int address, ints *outside) {
  switch (address) {
    case ADDRESS_WRAP:
      return modulo(i, size);
    case ADDRESS_MIRROR:
      i = modulo(i, 2 * size);
      return min_ints(i, 2 * size - 1 - i);
    case ADDRESS_BORDER:
      *outside |= (uints)i >= (uints)size;
      break;
    case ADDRESS_MIRROR_ONCE:
      i ^= i >> 31;
      break;
  }
  return min_ints(max_ints(i, all_ints(0)), size - 1);
}

// The two texels that a filter reads along one axis.
typedef struct {
  ints offset[2], outside[2];
  floats weight[2];
} pair;

INLINE void find_pair(pair *p, floats u, ints offset, ints linear, int axis, const level *l, const texture_shape *shape,
                      const sampler_state *sampler) {
  ints size = l->size[axis], steps = snap(u, size, linear, shape->cube ? ADDRESS_CLAMP : sampler->address[axis]);
  ints first = (steps >> 8) + offset;
  p->weight[1] = CONVERT(steps & (STEPS - 1) & linear, floats) * (1.0f / STEPS);
  UNROLLED for (int side = 0; side < 2; side++) {
    ints i = first + side;
    p->outside[side] = all_ints(0);
    if (shape->cube) {
      i = min_ints(max_ints(i, all_ints(-1)), size - 1 - linear);
    } else {
      i = addressed(i, size, sampler->address[axis], &p->outside[side]);
    }
    if (axis > 0) i *= l->step[axis];
    p->offset[side] = i;
  }
  // Past a clamped edge both are one texel, whose value must come out exactly.
  p->weight[1] = only((p->offset[0] != p->offset[1]) | (p->outside[0] != p->outside[1]), p->weight[1]);
  p->weight[0] = 1 - p->weight[1];
}
