import type { ReactNode } from "react";
import { add, dot, scale } from "../../../geometry/vector.ts";
import { upright } from "../../../figures/surface/camera.ts";
import { cameraAxes } from "../../../figures/surface/projection.ts";
import { lookFrom } from "../../commands/looking.ts";
import { useStore } from "../../state/store.ts";
import { AXES } from "./scene/scene-space.ts";

/** The length of an axis that is seen from the side, in pixels. */
const RADIUS = 33;

/** The model's axes as the camera sees them. Each end is a button for the standard view from there. */
export function OrientationGizmo(): ReactNode {
  const camera = useStore((state) => state.camera);
  const up = useStore((state) => state.work.model.up);
  const frame = cameraAxes(camera, up);
  const ends = AXES.flatMap(({ name, direction, color }) =>
    [1, -1].map((sign) => {
      const [right, above, near] = frame.map((axis) => sign * dot(axis, direction));
      // Tilted by a hair, since a view straight down has no up.
      const view = add(upright(scale(direction, sign), up), [0, 0, name === up ? 1e-4 : 0]);
      return { name, sign, color, view, x: RADIUS * right, y: -RADIUS * above, near };
    }),
  );
  return (
    <div className="orientation" role="group" aria-label="Standard views">
      <svg viewBox="-48 -48 96 96" aria-hidden>
        {ends.map(
          ({ name, sign, color, x, y }) => sign > 0 && <line key={name} x2={x} y2={y} stroke={color} />,
        )}
      </svg>
      {ends.map(({ name, sign, color, view, x, y, near }) => (
        <button
          key={name + sign}
          className={sign > 0 ? "positive" : "negative"}
          aria-label={`View from ${sign > 0 ? "+" : "−"}${name}`}
          title={`View from ${sign > 0 ? "+" : "−"}${name}`}
          style={{ translate: `${x}px ${y}px`, zIndex: Math.round(2 + near), color }}
          onClick={() => lookFrom(view)}
        >
          {sign > 0 && <span>{name}</span>}
        </button>
      ))}
    </div>
  );
}
