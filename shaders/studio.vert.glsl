// Hands studio.frag.glsl what it needs to know of a vertex.

// The patch's number, and its degrees. Those of a spline's span are 0, which stands for lines that are evenly spaced,
// and those of a cap -1, for no lines.
attribute vec3 lupasPatch;
// The number that an analysis colours: from the CPU, or from analysis.vert.glsl.
#ifdef FIELD_IS_GIVEN
attribute float lupasGiven;
#define lupasField lupasGiven
#else
attribute float lupasField;
#endif
uniform float lupasFieldScale;

varying vec2 vPosition;
varying vec3 vModelNormal;
varying float vField;
flat varying ivec3 vPatch;

void lupasPassOn() {
  vPosition = uv;
  vModelNormal = normal;
  vPatch = ivec3(lupasPatch);
  // One singular vertex must not colour its whole neighbourhood.
  vField = clamp(lupasFieldScale * lupasField, -3.0, 3.0);
}
