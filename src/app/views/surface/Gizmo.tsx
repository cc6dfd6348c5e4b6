import type { PointerEvent, ReactNode } from "react";
import { evenSteps } from "../../../basis/numbers.ts";
import { add, cross, dot, normalize, scale, subtract, type Vec3 } from "../../../geometry/vector.ts";
import { type Pixel, type Projection, projectionOf, type Size } from "../../../figures/surface/projection.ts";
import { type Move, pivotOf, shifting, stretching, turning } from "../../commands/editing.ts";
import { useDisplay, useStore } from "../../state/store.ts";
import { dragSelection, isGrab } from "./dragging.ts";
import { AXES } from "./scene/scene-space.ts";
import { unstretched } from "../../../geometry/axes.ts";

/** The length of an arrow that is seen from the side, and the radius of a ring. */
const HANDLE_PIXELS = 72;
/** Arrows start clear of the point, so that it can still be dragged freely. */
const GAP = 14;
/** A drag of this many pixels doubles the size. */
const DOUBLING_PIXELS = 120;
/**
 * A shorter arrow, as a share of its full length, is hidden: an axis that points at the eye would turn a
 * small drag into a leap.
 */
const LEAST_ARROW_SHARE = 0.3;
/** A ring is drawn as a polygon of this many sides. */
const RING_SIDES = 48;
/**
 * The front of a ring counts as this many pixels nearer to the pointer, and the back as that much further.
 */
const FRONT_BIAS = 4;

interface Handles {
  readonly pivot: Vec3;
  readonly projection: Projection;
  readonly stretch?: Vec3;
}

/** Handles on the selected points: for each axis of the model an arrow, a ring or a knob, as the tool is. */
export function Gizmo({ size }: { size: Size }): ReactNode {
  const work = useStore((state) => state.work);
  const selection = useStore((state) => state.selection);
  const { net, orthographic, tool } = useDisplay();
  const camera = useStore((state) => (selection.points.length > 0 ? state.camera : null));
  if (!camera || !net || size.height === 0) return null;
  const handles = {
    pivot: pivotOf({ work, selection }),
    projection: projectionOf(camera, work.model.up, orthographic, size),
    stretch: camera.stretch,
  };
  if (handles.projection.project(handles.pivot).depth <= 0) return null;
  return (
    <svg className="gizmo" aria-hidden>
      {/* Between different quantities there are no angles. */}
      {tool === "rotate" && !camera.stretch ? (
        <Rings {...handles} />
      ) : (
        <Arrows {...handles} scales={tool === "scale"} />
      )}
    </svg>
  );
}

/** Makes a handle's press handler. `moveFor` turns the pixels travelled into a move of the selection. */
const dragHandler =
  (moveFor: (travel: Pixel, press: PointerEvent) => Move) =>
  (event: PointerEvent): unknown =>
    isGrab(event) && dragSelection(event, (travel) => moveFor(travel, event));

/**
 * An arrow along each axis. If it `scales`, they end in knobs, and one in the middle scales along all three.
 */
function Arrows({
  pivot,
  projection: { project, unitsPerPixel },
  stretch,
  scales,
}: Handles & { scales: boolean }): ReactNode {
  const from = project(pivot);
  const reach = HANDLE_PIXELS * unitsPerPixel(pivot);
  return (
    <>
      {AXES.map(({ name, color }, axis) => {
        const direction = unstretched(AXES[axis].direction, stretch);
        const to = project(add(pivot, scale(direction, reach)));
        const [dx, dy] = [to.x - from.x, to.y - from.y];
        const length = Math.hypot(dx, dy);
        if (length < LEAST_ARROW_SHARE * HANDLE_PIXELS) return null;
        const tip = GAP + length;
        const pixelsOf = ({ x, y }: Pixel): number => (x * dx + y * dy) / length;
        return (
          <g
            key={name}
            data-axis={name}
            color={color}
            transform={`translate(${from.x} ${from.y}) rotate(${(Math.atan2(dy, dx) * 180) / Math.PI})`}
            onPointerDownCapture={dragHandler((travel) =>
              scales
                ? stretching(pivot, [axis], 2 ** (pixelsOf(travel) / DOUBLING_PIXELS))
                : shifting(scale(direction, (reach * pixelsOf(travel)) / length)),
            )}
          >
            <path className="grip" d={`M${GAP} 0H${tip}`} />
            <path
              className="arrow"
              d={
                scales
                  ? `M${GAP} -1.5H${tip - 10}V-5H${tip}V5H${tip - 10}V1.5H${GAP}Z`
                  : `M${GAP} -1.5H${tip - 12}V-6L${tip} 0L${tip - 12} 6V1.5H${GAP}Z`
              }
            />
          </g>
        );
      })}
      {scales && (
        <g
          data-axis="all"
          color="#5b6b7d"
          transform={`translate(${from.x} ${from.y})`}
          onPointerDownCapture={dragHandler(({ x, y }) =>
            stretching(pivot, [0, 1, 2], 2 ** ((x - y) / DOUBLING_PIXELS)),
          )}
        >
          <title>Drag right or up to enlarge</title>
          <path className="grip" d="M-9 0H9" />
          <path className="arrow" d="M-7 -7H7V7H-7Z" />
        </g>
      )}
    </>
  );
}

/**
 * A ring follows the pointer along its own tangent at the place where it was grabbed, so it works edge-on
 * too.
 */
function Rings({ pivot, projection: { project, unitsPerPixel, axes } }: Handles): ReactNode {
  const radius = HANDLE_PIXELS * unitsPerPixel(pivot);
  return AXES.map(({ name, direction, color }, axis) => {
    const start = add(pivot, scale(AXES[(axis + 1) % 3].direction, radius));
    const points = evenSteps(RING_SIDES).map((share) => turning(pivot, axis, 360 * share)(start));
    const ring = points.map(project);
    const d = `M${ring.map(({ x, y }) => `${x} ${y}`).join(" ")}Z`;
    const moveFor = ({ x, y }: Pixel, { nativeEvent: { offsetX, offsetY } }: PointerEvent): Move => {
      // Of two sides that are drawn in one place, the one in front was meant.
      const distances = ring.map(
        (place, k) =>
          Math.hypot(place.x - offsetX, place.y - offsetY) -
          (FRONT_BIAS * dot(subtract(points[k], pivot), axes[2])) / radius,
      );
      const grabbed = points[distances.indexOf(Math.min(...distances))];
      const tangent = cross(direction, normalize(subtract(grabbed, pivot)));
      const [right, up] = [dot(tangent, axes[0]), dot(tangent, axes[1])];
      const pixelsAlong = (x * right - y * up) / (Math.hypot(right, up) || 1);
      return turning(pivot, axis, Math.round((pixelsAlong / HANDLE_PIXELS) * (180 / Math.PI)));
    };
    return (
      <g key={name} data-axis={name} color={color} onPointerDownCapture={dragHandler(moveFor)}>
        <path className="grip ring" d={d} />
        <path className="ring casing" d={d} />
        <path className="ring" d={d} />
      </g>
    );
  });
}
