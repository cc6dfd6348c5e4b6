// Writes the attributes that three.js draws. It follows surface.vert.glsl.

out vec3 position, normal;

void main() {
  LupasJet jet = lupasEvaluate();
  position = jet.point;
  normal = lupasNormal(jet);
}
