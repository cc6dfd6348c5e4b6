// Evaluates a vertex by contracting a control net with one row of each direction's basis table.
// It knows no family: a change of parameters only changes the tables. It runs once for each change of shape,
// not for each frame: see src/three/feedback.ts.

// Per patch, a header: (m, n, side), (centre, size), and (how far on its first point is, how far apart its rows are).
// Points are (x, y, z, w) in units of that size, v fastest. The side is -1 for a patch that is turned over.
// A cap has a flat net that gives only its normal, and a 1 after its side: its points are those of their owners.
// The spans of a spline all point into one copy of its net, and their tables have the span's blending built in.
uniform highp sampler2D lupasNets;
// Per sample and basis function: (value, first derivative, second derivative).
// The row of a sample on an edge is followed by the row of one just inside it.
uniform highp sampler2D lupasTableU;
uniform highp sampler2D lupasTableV;
uniform float lupasStitchReach;

// The first texels of this vertex's net, u row and v row.
layout(location = 0) in ivec3 lupasSample;
// The same for the first vertex that stands in this place, across a seam or at a pole.
layout(location = 1) in ivec3 lupasOwner;
layout(location = 2) in vec2 uv;

struct LupasJet {
  vec3 point, du, dv, duu, duv, dvv;
};

// The textures are lists, 2048 texels to a row: `WIDTH` in src/three/shader-inputs.ts.
vec4 lupasTexel(highp sampler2D data, int index) {
  return texelFetch(data, ivec2(index & 2047, index >> 11), 0);
}

// The number of points in u and in v.
ivec2 lupasOrders(int net) {
  return ivec2(lupasTexel(lupasNets, net).xy) + 1;
}

// The texel of a patch's first point, and the step from one row to the next.
ivec2 lupasWindow(int net) {
  return ivec2(net, 0) + ivec2(lupasTexel(lupasNets, net + 2).xy);
}

// Every term is measured from the most influential one, which a row keeps in its first texel's w.
// Repeated points and rows then cancel exactly, so even very short tangents keep their direction.
LupasJet lupasJet(ivec3 at) {
  ivec2 orders = lupasOrders(at.x);
  vec4 placement = lupasTexel(lupasNets, at.x + 1);
  ivec2 window = lupasWindow(at.x);
  ivec2 first = ivec2(lupasTexel(lupasTableU, at.y).w, lupasTexel(lupasTableV, at.z).w);
  vec3 anchor = lupasTexel(lupasNets, window.x + first.x * window.y + first.y).xyz;

  vec4 h = vec4(0.0), hu = h, hv = h, huu = h, huv = h, hvv = h, firstRow = h, firstRowV = h;
  for (int di = 0, i = first.x; di < orders.x; di++, i = i + 1 == orders.x ? 0 : i + 1) {
    vec4 row = vec4(0.0), rowV = row, rowVV = row, firstTerm = row;
    for (int dj = 0, j = first.y; dj < orders.y; dj++, j = j + 1 == orders.y ? 0 : j + 1) {
      vec4 point = lupasTexel(lupasNets, window.x + i * window.y + j);
      vec4 term = vec4(point.xyz - anchor, 1.0) * point.w;
      if (dj == 0) firstTerm = term;
      vec3 basis = lupasTexel(lupasTableV, at.z + j).xyz;
      row += basis.x * term;
      rowV += basis.y * (term - firstTerm);
      rowVV += basis.z * (term - firstTerm);
    }
    if (di == 0) {
      firstRow = row;
      firstRowV = rowV;
    }
    vec3 basis = lupasTexel(lupasTableU, at.y + i).xyz;
    h += basis.x * row;
    hv += basis.x * rowV;
    hvv += basis.x * rowVV;
    hu += basis.y * (row - firstRow);
    huv += basis.y * (rowV - firstRowV);
    huu += basis.z * (row - firstRow);
  }

  vec3 offset = h.xyz / h.w;
  vec3 du = (hu.xyz - hu.w * offset) / h.w;
  vec3 dv = (hv.xyz - hv.w * offset) / h.w;
  // Running v backwards turns the normal, and the mean curvature with it.
  float side = lupasTexel(lupasNets, at.x).z;
  return LupasJet(
    placement.xyz + placement.w * (anchor + offset),
    placement.w * du,
    side * placement.w * dv,
    placement.w * (huu.xyz - huu.w * offset - 2.0 * hu.w * du) / h.w,
    side * placement.w * (huv.xyz - huv.w * offset - hu.w * dv - hv.w * du) / h.w,
    placement.w * (hvv.xyz - hvv.w * offset - 2.0 * hv.w * dv) / h.w
  );
}

float lupasReach(vec3 vector) {
  return max(max(abs(vector.x), abs(vector.y)), abs(vector.z));
}

// Scaled first, since the square of a short tangent would underflow.
vec3 lupasUnit(vec3 vector) {
  float reach = lupasReach(vector);
  return reach > 1e-36 ? normalize(vector / reach) : vec3(0.0);
}

bool lupasIsDegenerate(LupasJet jet) {
  float u = lupasReach(jet.du), v = lupasReach(jet.dv);
  return min(u, v) <= 1e-5 * max(u, v) || length(cross(lupasUnit(jet.du), lupasUnit(jet.dv))) < 1e-4;
}

// The vertex's point, with derivatives from just inside the patch where its edge has collapsed.
LupasJet lupasEvaluate() {
  ivec3 own = lupasSample, owner = lupasOwner;
  ivec3 inside = own + ivec3(0, lupasOrders(own.x) * ivec2(equal(uv * (1.0 - uv), vec2(0.0))));
  LupasJet result;
  // One call in a loop, so that both sides of a seam run the very same instructions and get the same bits.
  // Pass 0 is the vertex itself, pass 1 the place just inside a collapsed edge, and pass 2 its owner.
  for (int pass = 0; pass < 3; pass++) {
    if (pass == 1 && (inside == own || !lupasIsDegenerate(result))) continue;
    if (pass == 2 && owner == own) continue;
    LupasJet jet = lupasJet(pass == 0 ? own : pass == 1 ? inside : owner);
    if (pass == 1) jet.point = result.point;
    if (pass < 2) result = jet;
    // A seam that has opened since the samples were chosen is left open.
    else if (distance(jet.point, result.point) <= lupasStitchReach || lupasTexel(lupasNets, own.x).w > 0.0)
      result.point = jet.point;
  }
  return result;
}

vec3 lupasNormal(LupasJet jet) {
  vec3 direction = lupasUnit(cross(lupasUnit(jet.du), lupasUnit(jet.dv)));
  return direction == vec3(0.0) ? vec3(0.0, 0.0, 1.0) : direction;
}
