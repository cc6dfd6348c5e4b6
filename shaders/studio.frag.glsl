// The viewer's look: shadings, a studio's reflections, and lines drawn on the surface itself,
// so that they follow it exactly and never fight with it for depth.

uniform vec3 lupasBackColor;
uniform vec3 lupasAccent;
// Five sRGB stops, and whether zero is the middle one.
uniform vec3 lupasStops[5];
uniform bool lupasSigned;
// The ascending positions of the lines: 256 texels for each degree, u in x and v in y.
uniform highp sampler2D lupasIsolines;
uniform ivec2 lupasIsolineCounts;
uniform float lupasPixelRatio;
// The first selected patch, and the one after the last.
uniform vec2 lupasSelected;
// The probed patch, and the probe's position on it.
uniform vec3 lupasProbe;
// While a slider is pointed at, the direction that it shapes (0, 1, or -1 for none) and the colour of the lines that run that way.
uniform int lupasPointed;
uniform vec3 lupasPointedColor;

varying vec2 vPosition;
varying vec3 vModelNormal;
varying float vField;
flat varying ivec3 vPatch;

vec3 lupasScaleColor(float value) {
  float at = 4.0 * clamp(lupasSigned ? 0.5 + 0.5 * value : value, 0.0, 1.0);
  int low = min(int(at), 3);
  return sRGBTransferEOTF(vec4(mix(lupasStops[low], lupasStops[low + 1], at - float(low)), 1.0)).rgb;
}

// The back takes its own colour, but not edge-on, where slivers of it would fringe the outline.
vec3 lupasSideColor(vec3 front) {
  vec3 toEye = isOrthographic ? vec3(0.0, 0.0, 1.0) : normalize(vViewPosition);
  return gl_FrontFacing ? front : mix(front, lupasBackColor, smoothstep(0.02, 0.14, -dot(normalize(vNormal), toEye)));
}

// Coverage of a line `width` CSS pixels wide, `pixels` device pixels from its middle.
float lupasStroke(float pixels, float width) {
  return clamp(0.5 * width * lupasPixelRatio + 0.5 - pixels, 0.0, 1.0);
}

float lupasIsolineAt(int axis, int line) {
  int index = 256 * vPatch[1 + axis] + line;
  return texelFetch(lupasIsolines, ivec2(index & 2047, index >> 11), 0)[axis];
}

// Coverage of the nearest line of one direction. A binary search finds the two lines round this fragment.
float lupasIsoline(int axis, float perPixel) {
  int count = lupasIsolineCounts[axis];
  if (count == 0 || vPatch.y < 0) return 0.0;
  int low = 0, high = count - 1;
  while (high - low > 1) {
    int middle = (low + high) / 2;
    if (lupasIsolineAt(axis, middle) < vPosition[axis]) low = middle;
    else high = middle;
  }
  vec2 lines = vec2(lupasIsolineAt(axis, low), lupasIsolineAt(axis, high));
  vec2 pixels = abs(lines - vPosition[axis]) / perPixel;
  // Lines that crowd closer than a few pixels fade, instead of making a moire.
  float room = count == 1 ? 1.0 : smoothstep(0.0, 6.0, (lines.y - lines.x) / perPixel / lupasPixelRatio);
  return (0.25 + 0.75 * room) * lupasStroke(min(pixels.x, pixels.y), 1.0);
}

// A soft box to one side and a bright ceiling, seen in the direction of a reflection.
vec3 lupasStudio(vec3 ray) {
  float box = smoothstep(0.75, 1.0, dot(ray, normalize(vec3(0.9, 0.35, -0.25))));
  return vec3(0.3, 0.7, 1.0) * (2.2 * box * box + 0.6 * smoothstep(-0.3, 0.9, ray.y));
}

// The fragment's final colour: the shading, and over it the lines, the selection, the probe and the pointed direction.
vec4 lupasFinish(vec3 lit, vec3 facing, vec3 toEye) {
  float square = clamp(dot(facing, toEye), 0.0, 1.0);
  vec3 ray = reflect(-toEye, facing);
  // Colours that stand for numbers are only lightly shaded, so that they can be read off the legend.
  float shade = 0.62 + 0.38 * clamp(0.15 + dot(facing, normalize(vec3(-0.25, 0.45, 0.86))), 0.0, 1.0);
  vec4 color = vec4(lit, opacity);
  float ink = 0.32;
  #if defined(SHADING_SOLID)
    color.rgb += (0.045 + 0.3 * pow(1.0 - square, 4.0)) * lupasStudio(ray);
    // The cool fill light would turn the warm side muddy.
    if (!gl_FrontFacing) color.rgb += 0.2 * lupasSideColor(vec3(0.0)) * lupasBackColor;
    ink = 0.55;
  #elif defined(SHADING_GHOST)
    color = vec4(diffuse, opacity * (0.45 + 1.1 * pow(1.0 - square, 2.0)));
  #elif defined(SHADING_ZEBRA)
    float band = 16.0 * asin(clamp(ray.y, -1.0, 1.0));
    float blur = fwidth(band) + 1e-5;
    color.rgb = vec3(shade * mix(0.012, 0.92, smoothstep(-blur, blur, sin(band))));
  #elif defined(SHADING_NORMALS)
    color.rgb = sRGBTransferEOTF(vec4(0.5 + 0.5 * normalize(vModelNormal), 1.0)).rgb * (gl_FrontFacing ? 1.0 : 0.3);
  #elif defined(SHADING_RESIDUAL)
    // Most residuals are near white, so the shape needs more of its light than the other maps do.
    color.rgb = mix(shade, 1.5 * lit.g, 0.6) * lupasScaleColor(vField);
  #else
    color.rgb = shade * lupasScaleColor(vField);
  #endif

  vec2 acrossX = dFdx(vPosition), acrossY = dFdy(vPosition);
  vec2 perPixel = max(sqrt(acrossX * acrossX + acrossY * acrossY), 1e-12);
  float line = max(lupasIsoline(0, perPixel.x), lupasIsoline(1, perPixel.y));
  #ifdef SHADING_GHOST
    color.a = mix(color.a, 2.6 * opacity, line);
  #else
    color.rgb *= 1.0 - ink * line;
  #endif
  if (vPatch.x >= int(lupasSelected.x) && vPatch.x < int(lupasSelected.y)) {
    vec2 toEdge = min(vPosition, 1.0 - vPosition) / perPixel;
    color.rgb = mix(color.rgb, lupasAccent, lupasStroke(min(toEdge.x, toEdge.y), 5.0));
  }
  if (vPatch.x == int(lupasProbe.x)) {
    vec2 toProbe = abs(vPosition - lupasProbe.yz) / perPixel;
    float pixels = min(toProbe.x, toProbe.y);
    // White in a dark casing shows on every shading.
    color.rgb = mix(color.rgb * (1.0 - 0.85 * lupasStroke(pixels, 4.5)), vec3(1.0), lupasStroke(pixels, 2.5));
  }
  if (lupasPointed >= 0 && vPatch.y >= 0) {
    // Along such a line the other position is constant. With the lines switched off, each patch shows its middle one.
    int across = 1 - lupasPointed;
    float pointed = lupasIsolineCounts[across] > 0
      ? lupasIsoline(across, perPixel[across] * 1.4)
      : lupasStroke(abs(vPosition[across] - 0.5) / perPixel[across], 1.4);
    color.rgb = mix(color.rgb, lupasPointedColor, pointed);
  }
  return color;
}
