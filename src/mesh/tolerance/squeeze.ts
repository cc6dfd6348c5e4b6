import { edgesOf, onEdge } from "../../geometry/edges.ts";
import { evenSteps } from "../../geometry/evaluate/search.ts";
import { nudge, surfaceAlong } from "../../geometry/evaluate/surface.ts";
import { surfaceOf, type Model } from "../../geometry/model.ts";
import { distance } from "../../geometry/vector.ts";
import { netOf } from "../net.ts";

/** Positions next to 1 are 2⁻⁵³ apart, so a band this narrow has room for only a few hundred samples. */
const NARROWEST = 2 ** -44;
/** Weights that span less cannot squeeze anything into that band. */
const SAFE_SPAN = 1e6;

const CORNER_STEPS = Array.from({ length: 22 }, (_, k) => 4 ** -(k + 1));
const STATIONS = [...evenSteps(32), ...CORNER_STEPS, ...CORNER_STEPS.map((x) => 1 - x)];

/** Whether weights squeeze more than `reach` of the surface so close to an edge that samples cannot follow it. */
export function isSqueezed(model: Model, patch: number, reach: number): boolean {
  if (netOf(model.patches[patch]).weightSpan < SAFE_SPAN) return false;
  const along = surfaceAlong(surfaceOf(model, patch));
  return edgesOf(patch).some((edge) =>
    STATIONS.some((at) => {
      const [x, y] = onEdge(edge, at);
      const inside = edge.along === "u" ? along(x, nudge(y, NARROWEST)) : along(nudge(x, NARROWEST), y);
      return !(distance(along(x, y).point, inside.point) <= reach);
    }),
  );
}
