// The number that the analysis shadings colour, per vertex. It follows surface.vert.glsl, and agrees
// with src/mesh/analysis.ts, which gives the legend its range and exports their colours.

// 1 at the texels of the selected control points, laid out like the nets.
uniform highp sampler2D lupasMarks;


#if defined(SHADING_GAUSSIAN) || defined(SHADING_MEAN)

// The second fundamental form in an orthonormal frame, where du = a e1 and dv = b e1 + c e2.
float lupasField(LupasJet jet) {
  vec3 facing = lupasNormal(jet), tangent = lupasUnit(jet.du);
  float a = dot(jet.du, tangent), b = dot(jet.dv, tangent), c = dot(jet.dv, cross(facing, tangent));
  if (!(a > 1e-15 && c > 1e-15)) return 0.0;
  float along = dot(jet.duu, facing) / a / a;
  float mixed = dot(jet.duv, facing) / a;
  float twist = (mixed - b * along) / c;
  float across = (dot(jet.dvv, facing) - 2.0 * b * mixed + b * b * along) / c / c;
  #ifdef SHADING_GAUSSIAN
    return along * across - twist * twist;
  #else
    return 0.5 * (along + across);
  #endif
}

#elif defined(SHADING_INFLUENCE)

float lupasField(LupasJet jet) {
  ivec3 at = lupasSample;
  ivec2 orders = lupasOrders(at.x);
  vec2 sums = vec2(0.0);
  ivec2 window = lupasWindow(at.x);
  for (int i = 0; i < orders.x; i++) {
    for (int j = 0, point = window.x + i * window.y; j < orders.y; j++, point++) {
      float share = lupasTexel(lupasTableU, at.y + i).x * lupasTexel(lupasTableV, at.z + j).x;
      sums += share * lupasTexel(lupasNets, point).w * vec2(lupasTexel(lupasMarks, point).x, 1.0);
    }
  }
  return sums.x / sums.y;
}

#elif defined(SHADING_DISTANCE)

// The classical Bezier patch of the same net, by Horner's rule in t and 1 - t. It is not for a spline's span.
LupasJet lupasClassical(int net, vec2 t) {
  ivec2 orders = lupasOrders(net);
  vec2 degrees = vec2(orders - 1), s = 1.0 - t;
  vec4 h = vec4(0.0), hu = h, hv = h;
  vec2 termU = vec2(1.0, 0.0);
  for (int i = 0, index = lupasWindow(net).x; i < orders.x; i++) {
    vec4 row = vec4(0.0), rowV = row;
    vec2 termV = vec2(1.0, 0.0);
    for (int j = 0; j < orders.y; j++, index++) {
      vec4 point = lupasTexel(lupasNets, index);
      point.xyz *= point.w;
      rowV = s.y * rowV - row + termV.y * point;
      row = s.y * row + termV.x * point;
      termV = (degrees.y - float(j)) / float(j + 1) * vec2(t.y * termV.x, termV.x + t.y * termV.y);
    }
    hu = s.x * hu - h + termU.y * row;
    hv = s.x * hv + termU.x * rowV;
    h = s.x * h + termU.x * row;
    termU = (degrees.x - float(i)) / float(i + 1) * vec2(t.x * termU.x, termU.x + t.x * termU.y);
  }
  vec4 placement = lupasTexel(lupasNets, net + 1);
  vec3 point = h.xyz / h.w, none = vec3(0.0);
  vec3 du = placement.w * (hu.xyz - hu.w * point) / h.w, dv = placement.w * (hv.xyz - hv.w * point) / h.w;
  return LupasJet(placement.xyz + placement.w * point, du, dv, none, none, none);
}

// Gauss-Newton steps towards the nearest point, from the same position on the classical patch.
float lupasField(LupasJet jet) {
  vec3 target = jet.point;
  vec2 t = uv;
  float nearest = 1e30;
  for (int step = 0; step < 5; step++) {
    LupasJet there = lupasClassical(lupasSample.x, t);
    vec3 away = target - there.point;
    nearest = min(nearest, length(away));
    float uu = dot(there.du, there.du), both = dot(there.du, there.dv), vv = dot(there.dv, there.dv);
    float damping = 1e-3 * (uu + vv);
    uu += damping;
    vv += damping;
    float determinant = uu * vv - both * both;
    if (!(determinant > 0.0)) break;
    vec2 pull = vec2(dot(away, there.du), dot(away, there.dv));
    float x = clamp(t.x + (vv * pull.x - both * pull.y) / determinant, 0.0, 1.0);
    float y = clamp(t.y + (pull.y - both * (x - t.x)) / vv, 0.0, 1.0);
    t = vec2(clamp(t.x + (pull.x - both * (y - t.y)) / uu, 0.0, 1.0), y);
  }
  return nearest;
}

#endif

out float field;

void main() {
  // A cap has no field.
  field = lupasTexel(lupasNets, lupasSample.x).w > 0.0 ? 0.0 : lupasField(lupasEvaluate());
}
