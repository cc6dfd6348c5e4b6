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

export const LOOK = { color: SURFACE_COLOR, opacity: 1 };

/** Degrees for each pixel of a drag, and for a press of an arrow key. */
const TURN = { pixel: 0.4, key: 5 };

/** The three graphs, which a drag turns. */
export function Graphs({
  panels,
  view,
}: {
  panels?: ReturnType<typeof operatorPanels>;
  view: Figures["approximation"]["view"];
}): ReactNode {
  const [ref, size] = useSize();
  const isDraft = useStore((state) => state.gesture !== null);
  const last = useRef<Pixel>(null);
  const wanted = useDeferredValue(
    useMemo(() => ({ panels, view, isDraft, width: size?.width }), [panels, view, isDraft, size?.width]),
  );
  const markup = useMemo(() => {
    const { panels, view, isDraft, width } = wanted;
    return (
      panels &&
      width &&
      surfaceFigureMarkup(operatorFigure(panels, view, width < 600 ? 1 : 3), Math.floor(width), {
        ...LOOK,
        inks: SCREEN_INKS,
        isDraft,
      })
    );
  }, [wanted]);
  const turn = (round: number, up: number): boolean => {
    const [azimuth, elevation] = getState().work.figures.approximation.view;
    return changeSettings("approximation", {
      view: [
        (Math.round(10 * (azimuth + round)) / 10) % 360,
        clamp(Math.round(10 * (elevation + up)) / 10, -89, 89),
      ],
    });
  };
  const onPointerMove = ({ clientX: x, clientY: y }: PointerEvent): void => {
    if (!last.current) return;
    turn(TURN.pixel * (last.current.x - x), TURN.pixel * (y - last.current.y));
    last.current = { x, y };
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
        last.current = { x, y };
        beginGesture();
      }}
      onPointerMove={onPointerMove}
      onLostPointerCapture={() => {
        last.current = null;
        endGesture();
      }}
      onKeyDown={onKeyDown}
    >
      {markup ? <MarkupView className="plate" markup={markup} /> : null}
    </div>
  );
}
