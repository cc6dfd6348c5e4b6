import type { ReactNode } from "react";
import { ratioOf, type Basis } from "../../../../basis/basis.ts";
import { formatNumber } from "../../../../basis/phrases.ts";
import type { Direction } from "../../../../geometry/model.ts";
import { actionOf } from "../../../commands/commands.ts";
import { isLinked, setBasis, setLinked } from "../../../commands/shaping.ts";
import { useStore } from "../../../state/store.ts";
import { familyControl, parameterControls, ratioName } from "../../../ui/basis-controls.tsx";
import { button, content, toggle, type Controls } from "../../../ui/control.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";

export function ShapeControls(): ReactNode {
  const u = useStore((state) => state.work.model.u);
  const v = useStore((state) => state.work.model.v);
  const linked = useStore(isLinked);
  const ratio = ratioName(u) ?? ratioName(v);
  return (
    <ControlPanel
      controls={{
        ...directionControls("u", u, "1"),
        ...directionControls("v", v, "2"),
        note:
          ratio !== undefined &&
          content(<p className="note">Only the ratio {ratio} matters; at 1 it is Bézier.</p>),
        linked: toggle("Link u and v", linked, setLinked),
        reset: button(actionOf("reset")),
      }}
    />
  );
}

function directionControls(direction: Direction, basis: Basis, suffix: string): Controls {
  const change = (next: Basis): boolean => setBasis(direction, next);
  const ratio = ratioName(basis, suffix);
  return {
    [`family${suffix}`]: familyControl(`Family in ${direction}`, basis, change),
    ...parameterControls(basis, suffix, change),
    [`ratio${suffix}`]:
      ratio !== undefined &&
      content(
        <p className="ratio">
          {ratio} = <strong>{formatNumber(ratioOf(basis))}</strong>
        </p>,
      ),
  };
}
