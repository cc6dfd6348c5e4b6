// A sweep plays one parameter through a range. The viewer's preview and the glTF animation share it.

import { familyOf, parameterOf, withParameters } from "../../basis/basis.ts";
import { LupasError, within } from "../../basis/errors.ts";
import { evenSteps } from "../../basis/numbers.ts";
import { formatNumber } from "../../basis/phrases.ts";
import { checkModel } from "../../geometry/check.ts";
import type { Direction, Model } from "../../geometry/model.ts";

/** One parameter of one direction's basis, going from one value to another and back. */
export interface Sweep {
  readonly direction: Direction;
  readonly parameter: string;
  readonly from: number;
  readonly to: number;
}

/** The time that a sweep takes, there and back. */
export const SWEEP_SECONDS = 6;
/** The steps between an exported sweep's keyframes. Each keyframe stores the whole mesh again. */
const SWEEP_STEPS = 8;

/** The model a share of the way through a sweep. Positive parameters move evenly in their logarithm, like their sliders. */
export function sweptModel(model: Model, { direction, parameter, from, to }: Sweep, share: number): Model {
  const family = familyOf(model[direction]);
  const swept = family.parameters.find(({ key }) => key === parameter);
  if (!swept) throw new LupasError(`${family.label} has no parameter ${parameter} to sweep`);
  const between = swept.positive ? from * (to / from) ** share : from + share * (to - from);
  // Rounding must not carry the end of the sweep past the value that was asked for.
  const value = share === 1 ? to : between;
  return within("the sweep", () =>
    checkModel({ ...model, [direction]: withParameters(model[direction], { [parameter]: value }) }),
  );
}

/** The model at even steps through a sweep, each named for its value, as in "q1 = 0.5". */
export function sweepKeyframes(model: Model, sweep: Sweep): { name: string; model: Model }[] {
  return evenSteps(SWEEP_STEPS).map((share) => {
    const keyframe = sweptModel(model, sweep, share);
    const value = parameterOf(keyframe[sweep.direction], sweep.parameter);
    return {
      name: `${sweep.parameter}${sweep.direction === "u" ? 1 : 2} = ${formatNumber(value)}`,
      model: keyframe,
    };
  });
}
