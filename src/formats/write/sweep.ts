/** One parameter of one direction's basis, going from one value to another and back. */
export interface Sweep {
  readonly direction: Direction;
  readonly parameter: string;
  readonly from: number;
  readonly to: number;
}

import { familyOf, parameterOf, withParameters } from "../../basis/basis.ts";
import { LupasError, within } from "../../basis/errors.ts";
import { evenSteps } from "../../basis/numbers.ts";
import { formatNumber } from "../../basis/phrases.ts";
import { checkModel } from "../../geometry/check.ts";
import type { Direction, Model } from "../../geometry/model.ts";

/** There and back. */
export const SWEEP_SECONDS = 6;
const SWEEP_STEPS = 8;

/** The model a share of the way through a sweep. Positive parameters move evenly in their logarithm, like their sliders. */
export function sweptModel(model: Model, { direction, parameter, from, to }: Sweep, share: number): Model {
  const family = familyOf(model[direction]);
  const swept = family.parameters.find(({ key }) => key === parameter);
  if (!swept) throw new LupasError(`${family.label} has no parameter ${parameter} to sweep`);
  const value = share === 1 ? to : swept.positive ? from * (to / from) ** share : from + share * (to - from);
  return within("the sweep", () =>
    checkModel({ ...model, [direction]: withParameters(model[direction], { [parameter]: value }) }),
  );
}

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
