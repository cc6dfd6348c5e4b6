import {
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
  useDeferredValue,
  useMemo,
  useRef,
} from "react";
import { clamp } from "../../../basis/numbers.ts";
import { SURFACE_COLOR } from "../../../mesh/color-scale.ts";
import { surfaceFigureMarkup } from "../../../figures/surface/surface-figure.ts";
import type { Pixel } from "../../../figures/surface/projection.ts";
import { MarkupView, SCREEN_INKS } from "../../plot/MarkupView.tsx";
import { beginGesture, changeSettings, endGesture } from "../../state/history.ts";
import { getState, useStore } from "../../state/store.ts";
import { useSize } from "../../ui/ViewLayout.tsx";
import { KEY_STEPS } from "../../ui/control.ts";
import { operatorPanels, operatorFigure } from "../../../figures/approximation/two-variables.ts";
import type { Figures } from "../../state/figures.ts";

/** How the graphs are coloured, on screen and in exports alike. */
export const GRAPH_LOOK = { color: SURFACE_COLOR, opacity: 1 };

/** Degrees for each pixel of a drag, and for a press of an arrow key. */
const TURN = { pixel: 0.4, key: 5 };
/** In degrees. A view from straight above or below would have no up. */
const MOST_ELEVATION = 89;
/** In fewer pixels than this, the three graphs stand in one column. */
const LEAST_WIDTH_FOR_ROW = 600;

interface Props {
  readonly panels?: ReturnType<typeof operatorPanels>;
  /** The azimuth and the elevation, in degrees. */
  readonly view: Figures["approximation"]["view"];
}

/** The graphs of f, its operator and the error, which a drag or the arrow keys turn. */
export function Graphs({ panels, view }: Props): ReactNode {
  const [ref, size] = useSize();
  const isDraft = useStore((state) => state.gesture !== null);
  const lastPointer = useRef<Pixel>(null);
  // Deferred, so that the pointer stays responsive while the graphs are drawn.
  const wanted = useDeferredValue(
    useMemo(() => ({ panels, view, isDraft, width: size?.width }), [panels, view, isDraft, size?.width]),
  );
  const markup = useMemo(() => {
    const { panels, view, isDraft, width } = wanted;
    return (
      panels &&
      width &&
      surfaceFigureMarkup(
        operatorFigure(panels, view, width < LEAST_WIDTH_FOR_ROW ? 1 : 3),
        Math.floor(width),
        {
          ...GRAPH_LOOK,
          inks: SCREEN_INKS,
          isDraft,
        },
      )
    );
  }, [wanted]);
  const onPointerMove = ({ clientX: x, clientY: y }: PointerEvent): void => {
    if (!lastPointer.current) return;
    turn(TURN.pixel * (lastPointer.current.x - x), TURN.pixel * (y - lastPointer.current.y));
    lastPointer.current = { x, y };
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!event.key.startsWith("Arrow")) return;
    event.preventDefault();
    const step = TURN.key * KEY_STEPS[event.key];
    if (/Left|Right/.test(event.key)) turn(-step, 0);
    else turn(0, -step);
  };
  return (
    <div
      ref={ref}
      className="graphs"
      role="application"
      aria-label="The graphs of f, its operator and the error. Arrow keys turn them."
      tabIndex={0}
      onPointerDown={({ clientX: x, clientY: y, pointerId, currentTarget }) => {
        currentTarget.setPointerCapture(pointerId);
        lastPointer.current = { x, y };
        beginGesture();
      }}
      onPointerMove={onPointerMove}
      onLostPointerCapture={() => {
        lastPointer.current = null;
        endGesture();
      }}
      onKeyDown={onKeyDown}
    >
      {markup ? <MarkupView className="surface-figure" markup={markup} /> : null}
    </div>
  );
}

/** Turns the view by these angles in degrees. It is kept to a tenth of a degree. */
function turn(round: number, up: number): void {
  const [azimuth, elevation] = getState().work.figures.approximation.view;
  const toTenth = (degrees: number): number => Math.round(10 * degrees) / 10;
  changeSettings("approximation", {
    view: [toTenth(azimuth + round) % 360, clamp(toTenth(elevation + up), -MOST_ELEVATION, MOST_ELEVATION)],
  });
}
