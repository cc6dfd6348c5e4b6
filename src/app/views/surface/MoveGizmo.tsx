import type { ReactNode } from "react";
import { pointAt } from "../../../geometry/operations/edit-points.ts";
import { add, boundsOf, centreOf, scale } from "../../../geometry/vector.ts";
import { projectionOf, type Size } from "../../../plate/projection.ts";
import { useDisplay, useModel, useStore } from "../../state/store.ts";
import { dragSelection, isGrab } from "./dragging.ts";
import { AXES } from "./scene/stage.ts";

const LENGTH = 72;
/** Arrows start clear of the point, so that it can still be dragged freely. */
const GAP = 14;

/** An arrow for each axis of the model, to drag the selected points along it. */
export function MoveGizmo({ size }: { size: Size }): ReactNode {
  const model = useModel();
  const { net, orthographic } = useDisplay();
  const points = useStore((state) => state.selection.points);
  const camera = useStore((state) => (points.length > 0 ? state.camera : null));
  if (!camera || !net || size.height === 0) return null;
  const { project, unitsPerPixel } = projectionOf(camera, model.up, orthographic, size);
  const centre = centreOf(boundsOf(points.map((ref) => pointAt(model, ref))));
  const from = project(centre);
  if (from.depth <= 0) return null;
  const reach = LENGTH * unitsPerPixel(centre);
  return (
    <svg className="move-gizmo" aria-hidden>
      {AXES.map(({ name, direction, color }) => {
        const to = project(add(centre, scale(direction, reach)));
        const [dx, dy] = [to.x - from.x, to.y - from.y];
        const length = Math.hypot(dx, dy);
        // An axis that points at the eye would turn a small drag into a leap.
        if (length < 0.3 * LENGTH) return null;
        const tip = GAP + length;
        return (
          <g
            key={name}
            data-axis={name}
            color={color}
            transform={`translate(${from.x} ${from.y}) rotate(${(Math.atan2(dy, dx) * 180) / Math.PI})`}
            onPointerDownCapture={(event) =>
              isGrab(event) &&
              dragSelection(event, ({ x, y }) => scale(direction, (reach * (x * dx + y * dy)) / length ** 2))
            }
          >
            <path className="grip" d={`M${GAP} 0H${tip}`} />
            <path className="arrow" d={`M${GAP} -1.5H${tip - 12}V-6L${tip} 0L${tip - 12} 6V1.5H${GAP}Z`} />
          </g>
        );
      })}
    </svg>
  );
}
