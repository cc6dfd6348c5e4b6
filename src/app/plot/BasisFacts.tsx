import type { ReactNode } from "react";
import type { Basis } from "../../basis/basis.ts";
import { overshoot } from "../../basis/values.ts";
import { HULL_NOTICE } from "../../geometry/check.ts";
import { ratioOf } from "../ui/basis-controls.ts";
import { Readout } from "../ui/Readout.tsx";
import { typeset } from "./drawing/text.ts";
import { outcomeOf } from "./outcome.ts";

/** The ratio q/p, and a warning where the basis goes negative. */
export function BasisFacts({ basis, degree }: { basis: Basis; degree: number }): ReactNode {
  const { value: ratio } = outcomeOf(() => ratioOf(basis));
  const { value: dips } = outcomeOf(() => overshoot(basis, degree) > 1);
  return (
    <>
      {ratio !== undefined && <Readout rows={{ "Ratio q/p": typeset(ratio) }} />}
      {dips && <p className="note warning">{HULL_NOTICE}</p>}
    </>
  );
}
