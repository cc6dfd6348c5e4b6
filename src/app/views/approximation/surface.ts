import { operatorGrid } from "../../../basis/operators.ts";
import { withoutHead } from "../../../formats/formula/tokens.ts";
import { modelOf, type Model } from "../../../geometry/model.ts";
import { basesOf, function2Of, type Settings } from "./inputs.ts";

/** The graph of the two-variable operator, as one exact patch. */
export function operatorSurface(settings: Settings): Model {
  const { degreeX, degreeY } = settings;
  const f = function2Of(settings);
  const bases = basesOf(settings);
  const [u, v] = [bases.at(degreeX), bases.at(degreeY)];
  const points = operatorGrid([u, v], [degreeX, degreeY], f);
  return modelOf({ name: `Operator of ${withoutHead(settings.f2)}`, u, v, patches: [{ points }] });
}
