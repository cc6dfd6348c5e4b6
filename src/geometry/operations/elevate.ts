import { elevationMatrix } from "../../basis/change-of-basis.ts";
import { checkNet, checkPolygon, checkResult } from "../check.ts";
import { degreeOf, type Curve, type Direction, type Surface } from "../model.ts";
import { mapLines, transform, withNet } from "../polygon.ts";

/** The same curve with one more control point. The shape is kept at the present parameters only. */
export function elevateCurve(curve: Curve): Curve {
  checkPolygon(curve);
  return checkResult(withNet(curve, transform(curve, elevationMatrix(curve.basis, curve.points.length - 1))));
}

/** The same surface with one more row of control points in `direction`. */
export function elevateSurface(surface: Surface, direction: Direction): Surface {
  checkNet(surface);
  const matrix = elevationMatrix(surface[direction], degreeOf(surface, direction));
  return checkResult(mapLines(surface, direction, (line) => transform(line, matrix)));
}
