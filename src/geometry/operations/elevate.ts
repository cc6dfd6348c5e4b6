import { elevationMatrix } from "../../basis/change-of-basis.ts";
import { acceptCurve, acceptSurface, resultCurve, resultSurface } from "../accept.ts";
import { degreeOf, type Curve, type Direction, type Surface } from "../model.ts";
import { mapLines, transform, withNet } from "../polygon.ts";

/** The same curve with one more control point, up to degree 30. The shape is kept at the present parameters only. */
export function elevateCurve(curve: Curve): Curve {
  acceptCurve(curve);
  return resultCurve(withNet(curve, transform(curve, elevationMatrix(curve.basis, curve.points.length - 1))));
}

/** {@link elevateCurve} for a surface: one more row of control points in `direction`. */
export function elevateSurface(surface: Surface, direction: Direction): Surface {
  acceptSurface(surface);
  const degree = degreeOf(surface, direction);
  const matrix = elevationMatrix(surface[direction], degree);
  return resultSurface(mapLines(surface, direction, (line) => transform(line, matrix)));
}
