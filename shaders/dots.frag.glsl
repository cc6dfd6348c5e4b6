// Cuts each square point to a disc with a rim. `inside` is the distance from its outline, in pixels.

uniform float size;
uniform vec3 fill;
uniform vec3 rim;
uniform float opacity;

void main() {
  float inside = 0.5 * size * (1.0 - 2.0 * length(gl_PointCoord - 0.5));
  if (inside <= 0.0) discard;
  gl_FragColor = vec4(mix(rim, fill, clamp(inside - 0.17 * size, 0.0, 1.0)), opacity * min(inside, 1.0));
  #include <colorspace_fragment>
}
