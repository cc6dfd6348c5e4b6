import { LupasError } from "../../basis/errors.ts";
import { counted, formatNumber } from "../../basis/phrases.ts";
import { hasSurface, type Model, modelSize, splineCurvesOf } from "../../geometry/model.ts";
import { cross, normalize, ORIGIN, subtract, type Vec3 } from "../../geometry/vector.ts";
import { roundingOf } from "../../mesh/stitch.ts";
import { describeMesh, exportLayout, exportMesh, exportOrigin, SAMPLING_SHARE } from "./export-mesh.ts";
import { isResized, FABRICATION_OPTIONS } from "./fabrication.ts";
import { QUALITY } from "./options.ts";
import type { Writer } from "./writer.ts";

/** A facet is a normal and three corners of 12 bytes each, and two bytes that are not used. */
const FACET_BYTES = 50;
const FACETS_PER_CHUNK = 20_000;

/** Binary STL: a title of 80 bytes, the number of facets, and then the facets. */
export const stl: Writer = {
  name: "stl",
  extensions: ["stl"],
  label: "STL, binary",
  mediaType: "model/stl",
  options: [...QUALITY, ...FABRICATION_OPTIONS],
  write(model, options) {
    if (!hasSurface(model)) throw new LupasError("STL holds only triangles, and the model has no patch");
    // An object to be printed has no place that it must keep, so one from a survey is brought to the origin.
    const origin = isResized(options) ? exportOrigin(model) : ORIGIN;
    if (origin === ORIGIN) checkNearOrigin(model);
    const layout = exportLayout(model, options, origin);
    const { mesh, up, notes: findings } = exportMesh(model, layout, origin, options);
    const { positions, indices } = mesh;
    const notes = [
      ...describeMesh(mesh),
      ...findings,
      ...(origin === ORIGIN ? [] : ["It was moved to the origin."]),
    ];
    const curveCount = model.curves.length + splineCurvesOf(model).length;
    if (curveCount > 0) notes.push(`Left out ${counted(curveCount, "curve")}: STL holds only triangles.`);
    const count = indices.length / 3;
    const pointOf = (corner: number): Vec3 => {
      const at = 3 * indices[corner];
      return [positions[at], positions[at + 1], positions[at + 2]];
    };

    function* chunks(): Generator<Uint8Array> {
      const header = new Uint8Array(84);
      header.set(new TextEncoder().encode(`Lupas, ${up} up`));
      new DataView(header.buffer).setUint32(80, count, true);
      yield header;
      for (let first = 0; first < count; first += FACETS_PER_CHUNK) {
        const facets = Math.min(FACETS_PER_CHUNK, count - first);
        const view = new DataView(new ArrayBuffer(FACET_BYTES * facets));
        for (let facet = 0; facet < facets; facet++) {
          const corner = 3 * (first + facet);
          const [a, b, c] = [pointOf(corner), pointOf(corner + 1), pointOf(corner + 2)];
          [normalize(cross(subtract(b, a), subtract(c, a))), a, b, c].forEach((vector, k) => {
            for (let axis = 0; axis < 3; axis++)
              view.setFloat32(FACET_BYTES * facet + 12 * k + 4 * axis, vector[axis], true);
          });
        }
        options.onProgress?.(SAMPLING_SHARE + ((1 - SAMPLING_SHARE) * first) / count);
        yield new Uint8Array(view.buffer);
      }
    }
    return { chunks: chunks(), notes };
  },
};

/** STL has 32-bit coordinates and, unlike glTF, no transform that could carry the offset. */
function checkNearOrigin(model: Model): void {
  const rounding = roundingOf(model, { origin: ORIGIN, unit: 1 });
  if (rounding <= 1e-3 * modelSize(model)) return;
  throw new LupasError(
    `this far from the origin, STL's 32-bit coordinates round by ${formatNumber(rounding, 2)}; export glTF, OBJ or STEP`,
  );
}
