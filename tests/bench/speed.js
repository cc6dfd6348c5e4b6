// One weighted bicubic patch at 256 × 256 segments, with positions and normals.
import assert from "node:assert/strict";
import { TeapotGeometry } from "three/addons/geometries/TeapotGeometry.js";
import { surfaceOf, tessellate, toRationalBezier } from "../../dist/lib/index.js";
import { modelWith, teapotPatches } from "./models.js";
import { nurbsPackage, threeNurbs, verbEven } from "./peers.js";
import { figure, printTable, times } from "./report.js";
import { bumpyNet, distanceToMesh, gridOf, lupas, paperSurface, range } from "./support.js";
import { milliseconds, race } from "./timing.js";

const SEGMENTS = 256;
const VERTICES = (SEGMENTS + 1) ** 2;
/** The teapot's 32 patches then have about as many vertices as the one patch. */
const TEAPOT_SEGMENTS = 44;

const weightedModel = (n) =>
  modelWith({
    u: lupas(0.5),
    v: lupas(0.8),
    patches: [{ points: bumpyNet(n, n), weights: gridOf(n, n, (i, j) => 1 + ((i + 2 * j) % 3) / 2) }],
  });

export function run() {
  const model = weightedModel(3);
  let mesh;
  const cold = milliseconds(() => (mesh = tessellate(model, { segments: SEGMENTS })));

  const bezier = toRationalBezier(surfaceOf(model));
  const [three, nurbs, verb] = [threeNurbs, nurbsPackage, verbEven].map((peer) => peer(bezier, SEGMENTS));
  checkAgreement(model, mesh, { three: three(), nurbs: nurbs(), verb: verb() });
  checkTeapot();

  let step = 0;
  const changed = () => ({ ...model, u: lupas(0.5 + (step++ % 100) / 1000) });
  const teapotShare = VERTICES / (32 * (TEAPOT_SEGMENTS + 1) ** 2);
  const entries = [
    ["Lupas, `into` the last mesh", () => (mesh = tessellate(changed(), { segments: SEGMENTS, into: mesh }))],
    ["Lupas, allocating", () => tessellate(changed(), { segments: SEGMENTS })],
    ["three TeapotGeometry, per vertex", () => new TeapotGeometry(1, TEAPOT_SEGMENTS), teapotShare],
    ["nurbs", nurbs],
    ["three NURBSSurface", three],
    ["verb-nurbs", verb],
  ];
  const timings = race(entries.map(([, task]) => task)).map((ms, k) => ms * (entries[k][2] ?? 1));
  const row = (name, ms) => ({ Tessellator: name, ms: figure(ms), "Against `into`": times(ms / timings[0]) });
  const rows = entries.map(([name], k) => row(name, timings[k]));
  printTable(
    `A weighted bicubic patch at ${SEGMENTS} × ${SEGMENTS} after a change of q`,
    rows.toSpliced(2, 0, row("Lupas, first call in the process", cold)),
  );
  printTable(
    "At other degrees, against TeapotGeometry per vertex",
    [3, 5, 10, 20, 30].map((degree) => {
      const own = weightedModel(degree);
      const [ours, theirs] = race([
        () => (mesh = tessellate({ ...own, u: changed().u }, { segments: SEGMENTS, into: mesh })),
        entries[2][1],
      ]);
      return { Degree: degree, ms: figure(ours), Faster: times((theirs * teapotShare) / ours) };
    }),
  );
}

/** The peers sample evenly in the parameter and Lupas along the shape, so their points are compared with its mesh. */
function checkAgreement(model, mesh, { three, nurbs, verb }) {
  const distance = distanceToMesh(mesh);
  const triple = (array, k) => Array.from(array.slice(3 * k, 3 * k + 3));
  for (const [i, j] of gridOf(16, 16, (a, b) => [16 * a, 16 * b]).flat()) {
    const [index, transposed] = [i * (SEGMENTS + 1) + j, j * (SEGMENTS + 1) + i];
    const exact = paperSurface(surfaceOf(model), i / SEGMENTS, j / SEGMENTS);
    const points = [
      triple(three.attributes.position.array, transposed),
      triple(nurbs.positions, index),
      verb.points[index],
    ];
    for (const point of points) {
      assert(Math.hypot(...point.map((value, c) => value - exact[c])) < 1e-6, "a peer draws another surface");
      assert(distance(point) < 1e-4, "Lupas draws another surface");
    }
  }
}

function checkTeapot() {
  // At this size three's teapot is the plain data, centred in height and with y up.
  const theirs = new TeapotGeometry(1.575, 8, true, true, true, false).attributes.position;
  const { positions } = tessellate(modelWith({ patches: teapotPatches() }), { segments: 8 });
  for (const k of range(theirs.count)) {
    const point = [theirs.getX(k), -theirs.getZ(k), theirs.getY(k) + 1.575];
    assert(Math.hypot(...point.map((value, c) => value - positions[3 * k + c])) < 1e-5, "the teapots differ");
  }
}
