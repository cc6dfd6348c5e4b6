// The controls that choose a basis: its family and its parameters. Every view uses them. A "typed" family is
// one that the user has written as formulas; its `family` is "formula".

import type { ReactNode } from "react";
import { isList, LIMITS } from "../../basis/arguments.ts";
import {
  type Basis,
  entriesOf,
  FAMILIES,
  familyOf,
  intervalOf,
  neutralBasis,
  parameterOf,
  presets,
  ratioOf,
  ratioParts,
  withFamily,
  withParameters,
} from "../../basis/basis.ts";
import { outcomeOf } from "../../basis/errors.ts";
import type { Interval } from "../../basis/numbers.ts";
import { formatCount, formatNumber } from "../../basis/phrases.ts";
import { largestSwing } from "../../basis/values.ts";
import { HULL_NOTICE } from "../../geometry/check.ts";
import { netDegrees, type Direction } from "../../geometry/model.ts";
import { ControlPanel } from "./ControlPanel.tsx";
import { Readout } from "./Section.tsx";
import { choice, content, type Control, type Controls } from "./control.ts";
import { isVectorIn, instanceOf } from "../../basis/language/family.ts";
import { getState, useStore } from "../state/store.ts";

/** Returns false, or throws, to refuse the basis. */
type BasisChange = (basis: Basis) => unknown;

const PRESETS: Record<string, { label: string; make: (ratio: number) => Basis }> = {
  bezier: { label: "Preset: classical Bézier", make: presets.bezier },
  lupasQ: { label: "Preset: Lupaş q", make: presets.lupasQ },
  phillipsQ: { label: "Preset: Phillips q", make: presets.phillipsQ },
};

/**
 * The shell fills this in at start-up, because the editor belongs to a view, which this folder may not
 * import.
 */
export const familyEditor: { open?: (basis: Basis) => void } = {};

/** A preset keeps the present ratio q/p if that is between 0 and 1, and otherwise starts from this one. */
const DEFAULT_PRESET_RATIO = 0.5;

/** A menu of the families, of the presets for their special cases, and of the family in the editor. */
export function familyControl(label: string, basis: Basis, onChange: BasisChange): Control {
  const { work, tab } = getState();
  const edited = work.figures.basis.basis;
  const isTyped = basis.family === "formula";
  const offersEdited =
    edited.family === "formula" && !(basis.family === "formula" && edited.text === basis.text);
  const options = Object.fromEntries([
    ...FAMILIES.map((family) => [family.name, family.label]),
    ...Object.entries(PRESETS).map(([name, preset]) => [name, preset.label]),
    ...(isTyped ? [["formula", `Typed: ${familyOf(basis).label}`]] : []),
    ...(offersEdited ? [["edited", `From the editor: ${familyOf(edited).label}`]] : []),
    ...(isTyped && tab === "Basis" ? [] : [["editor", isTyped ? "Edit its formulas…" : "Type your own…"]]),
  ]) as Record<string, string>;
  return choice<string>(label, basis.family, options, (name) => {
    if (name === "editor") {
      familyEditor.open?.(basis);
      // This entry is a command, so the menu goes back to the present family.
      return false;
    }
    if (name === "edited") return onChange(edited);
    const ratio = ratioOf(basis);
    const presetRatio = ratio > 0 && ratio < 1 ? Math.max(ratio, LIMITS.minRatio) : DEFAULT_PRESET_RATIO;
    const next = PRESETS[name]?.make(presetRatio) ?? withFamily(basis, name);
    // A ratio that suited the last family may be out of bounds in this one.
    return onChange(next) !== false || onChange(neutralBasis(next));
  });
}

/**
 * A field and slider for each parameter of the basis, labelled with `suffix` after its symbol. A vector
 * parameter of a typed family gets one for each entry, and needs `degree` to know how many there are.
 */
export function parameterControls(
  basis: Basis,
  suffix: string,
  onChange: BasisChange,
  degree?: number,
): Controls {
  const { parameters, hasInterval } = familyOf(basis);
  const controls: Record<string, Control> = {};
  const { numerator, denominator } = ratioParts(basis);
  for (const { key, symbol, neutral, positive, slider, inRatio } of parameters) {
    const indices = indicesOf(basis, key, degree);
    if (indices) {
      const given = entriesOf(basis, key);
      const isOneForAll = basis.family === "formula" && !isList(basis.values?.[key]);
      const entries = indices.map((_, k) => given[isOneForAll ? 0 : k] ?? neutral);
      indices.forEach((index, k) => {
        controls[`${key}${suffix} ${index}`] = {
          kind: "number",
          label: `${symbol}${suffix}[${index}]`,
          value: entries[k],
          slider: { range: slider, detent: neutral },
          onChange: (value) => onChange(withParameters(basis, { [key]: entries.with(k, value) })),
        };
      });
      continue;
    }
    // Only the ratio is limited, so where one part of it must stop depends on the other part.
    const other = inRatio && (inRatio === "numerator" ? denominator : numerator);
    const otherValue = other && parameterOf(basis, other.key);
    controls[`parameter ${key}${suffix}`] = {
      kind: "number",
      label: symbol + suffix,
      value: parameterOf(basis, key),
      slider: {
        range: slider,
        log: positive,
        detent: neutral,
        stops: otherValue ? [otherValue * LIMITS.minRatio, otherValue * LIMITS.maxRatio] : undefined,
        stopNote:
          other &&
          `The slider stops here: ${ratioName(basis, suffix)} must stay from ${LIMITS.minRatio} to ${formatCount(LIMITS.maxRatio)}. Move ${other.symbol}${suffix} to go further.`,
      },
      onChange: (value) => onChange(withParameters(basis, { [key]: value })),
    };
  }
  if (!hasInterval) return controls;
  const interval = intervalOf(basis);
  ["a", "b"].forEach((symbol, end) => {
    const moved = (value: number): Interval => (end === 0 ? [value, interval[1]] : [interval[0], value]);
    controls[symbol + suffix] = {
      kind: "number",
      label: `Interval ${symbol}${suffix}`,
      value: interval[end],
      onChange: (value) => onChange(withParameters(basis, { interval: moved(value) })),
    };
  });
  return controls;
}

/** More sliders for one vector than anyone would move. */
const MOST_ENTRIES = 64;

/** The indices of a typed family's parameter, if it is a vector. */
function indicesOf(basis: Basis, key: string, degree?: number): number[] | undefined {
  if (basis.family !== "formula" || !degree || !isVectorIn(basis.text, key)) return undefined;
  const range = outcomeOf(() => instanceOf(basis, degree).indicesOf(key)).value;
  if (!range) return [];
  const [first, last] = range;
  return Array.from({ length: Math.min(last - first + 1, MOST_ENTRIES) }, (_, k) => first + k);
}

/** "q1/p1" for the suffix 1, in the families in which only that ratio matters. */
export function ratioName(basis: Basis, suffix = ""): string | undefined {
  const { numerator, denominator } = ratioParts(basis);
  return numerator && denominator && `${numerator.symbol}${suffix}/${denominator.symbol}${suffix}`;
}

/** The ratio q/p, and a warning where the basis goes negative. */
export function BasisFacts({ basis, degree }: { basis: Basis; degree: number }): ReactNode {
  const ratio = ratioName(basis);
  const { value: goesNegative } = outcomeOf(() => largestSwing(basis, degree) > 1);
  return (
    <>
      {ratio && <Readout rows={{ [`Ratio ${ratio}`]: formatNumber(ratioOf(basis)) }} />}
      {goesNegative && <p className="note warning">{HULL_NOTICE}</p>}
    </>
  );
}

/**
 * The family and sliders of one direction, in that direction's colour. `name` is what the direction is
 * called.
 */
export function DirectionControls({
  direction,
  name = direction,
  basis,
  onChange,
}: {
  direction: Direction;
  name?: string;
  basis: Basis;
  onChange: BasisChange;
}): ReactNode {
  const suffix = direction === "u" ? "1" : "2";
  const ratio = ratioName(basis, suffix);
  const degree = useStore(({ work }) => Math.max(0, ...netDegrees(work.model.patches)[direction]));
  return (
    <ControlPanel
      className={`direction-${direction}`}
      controls={{
        [`family${suffix}`]: familyControl(`Family in ${name}`, basis, onChange),
        ...parameterControls(basis, suffix, onChange, degree),
        [`ratio${suffix}`]:
          ratio !== undefined &&
          content(
            <p className="ratio">
              {ratio} = <strong>{formatNumber(ratioOf(basis))}</strong>
            </p>,
          ),
      }}
    />
  );
}
