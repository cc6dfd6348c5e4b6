import type { ReactNode } from "react";
import { refuseValue } from "../../../../basis/arguments.ts";
import { type Vec3, centreOf, boundsOf, withCoordinate, ORIGIN } from "../../../../geometry/vector.ts";
import { type Move, shifting, turning, stretching } from "../../../commands/editing.ts";
import { changeSettings } from "../../../state/history.ts";
import { useSettings } from "../../../state/store.ts";
import { type Control, choice } from "../../../ui/control.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";
import { Section } from "../../../ui/Section.tsx";
import { changeCurveSet } from "../editing.ts";
import { resetWindow } from "../navigation.ts";
import { chainOf } from "../curve-set.ts";
import type { ViewAxis } from "../view-axes.ts";

/** Moves the curve and the rest of its chain. `moveAbout` is given the middle of their control points. */
function moveChain(moveAbout: (middle: Vec3) => Move): boolean {
  const isDone = changeCurveSet((curveSet) => {
    const chain = new Set(chainOf(curveSet));
    const move = moveAbout(centreOf(boundsOf([...chain].flatMap((k) => curveSet.all[k].points))));
    const all = curveSet.all.map((curve, k) =>
      chain.has(k) ? { ...curve, points: curve.points.map((point) => move(point)) } : curve,
    );
    return { all, curve: all[curveSet.index] };
  });
  resetWindow();
  return isDone;
}

/** Each field acts once, and goes back to the value that does nothing. */
const oneShotField = (label: string, idle: number, onChange: (amount: number) => unknown): Control => ({
  kind: "number",
  label,
  value: idle,
  onChange,
});

/** Chooses the axis to look along, and moves, turns or scales the edited curve with its chain. */
export function WholeCurveSection({ isOpen }: { isOpen: boolean }): ReactNode {
  const along = useSettings("curves").along ?? "z";
  const moveIn = (axis: number): Control =>
    oneShotField(`Move in ${"xyz"[axis]} by`, 0, (amount) =>
      moveChain(() => shifting(withCoordinate(ORIGIN, axis, amount))),
    );
  const lookAlong = (next: ViewAxis): void => {
    changeSettings("curves", { along: next === "z" ? undefined : next });
    resetWindow();
  };
  return (
    <Section title="Whole curve" open={isOpen} key={String(isOpen)}>
      <ControlPanel
        controls={{
          along: choice("View along", along, { x: "x", y: "y", z: "z" }, lookAlong),
          x: moveIn(0),
          y: moveIn(1),
          z: moveIn(2),
          turn: oneShotField(`Turn about ${along}, °`, 0, (degrees) =>
            moveChain((middle) => turning(middle, "xyz".indexOf(along), degrees)),
          ),
          scale: oneShotField("Scale by", 1, (factor) =>
            factor === 0
              ? refuseValue("the factor", "other than 0", factor)
              : moveChain((middle) => stretching(middle, [0, 1, 2], factor)),
          ),
        }}
      />
    </Section>
  );
}
