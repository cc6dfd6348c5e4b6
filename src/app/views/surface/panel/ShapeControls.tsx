import { type ReactNode, useEffect } from "react";
import { DIRECTIONS } from "../../../../geometry/model.ts";
import { actionOf } from "../../../commands/commands.ts";
import { isLinked, setBasis, setLinked } from "../../../commands/shaping.ts";
import { setState, useStore } from "../../../state/store.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";
import { DirectionControls, ratioName } from "../../../ui/basis-controls.tsx";
import { button, content, KEY_STEPS, toggle } from "../../../ui/control.ts";

/** The family and parameters of each direction. Pointing at one lights up its lines on the surface. */
export function ShapeControls(): ReactNode {
  const u = useStore((state) => state.work.model.u);
  const v = useStore((state) => state.work.model.v);
  const linked = useStore(isLinked);
  const ratio = ratioName(u) ?? ratioName(v);
  useEffect(() => () => setState({ pointed: null }), []);
  return (
    <>
      {DIRECTIONS.map((direction) => (
        <div
          key={direction}
          onPointerEnter={() => setState({ pointed: direction })}
          onPointerLeave={() => setState({ pointed: null })}
          onKeyDown={({ key }) => key in KEY_STEPS && setState({ pointed: direction })}
          onBlur={({ currentTarget }) => {
            if (!currentTarget.matches(":hover")) setState({ pointed: null });
          }}
        >
          <DirectionControls
            direction={direction}
            basis={{ u, v }[direction]}
            onChange={(basis) => setBasis(direction, basis)}
          />
        </div>
      ))}
      <ControlPanel
        controls={{
          note:
            ratio !== undefined &&
            content(<p className="note">Only the ratio {ratio} matters; at 1 it is Bézier.</p>),
          linked: toggle("Link u and v", linked, setLinked),
          reset: button(actionOf("reset")),
        }}
      />
    </>
  );
}
