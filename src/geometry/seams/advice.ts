// Tells the user why seams are open, and what would close them.

import { BEZIER, isSameBasis } from "../../basis/basis.ts";
import { counted } from "../../basis/phrases.ts";
import { once } from "../collections.ts";
import { isClassical, type Model } from "../model.ts";
import { sourceOf, inSpans, hasLocalTension, withoutLocalTension } from "../spans.ts";
import { align } from "./align.ts";
import { planCuts } from "./cuts.ts";
import { connectionsOf } from "./find.ts";
import { type SeamFault, type SeamGap, seamGaps } from "./gaps.ts";

/** What closes a kind of open seam: Heal, Align, the basis of u in v too, the Lupaş family, or p = q. */
export type Remedy = "heal" | "align" | "link" | "lupas" | "reset";

/** A sentence for the user, and the remedy that the viewer can offer beside it. */
export interface Advice {
  readonly text: string;
  readonly remedy?: Remedy;
}

const KINDS: Record<SeamFault, string> = {
  partial: "at T-junctions",
  different: "between different control points",
  crossed: "between a u-edge and a v-edge",
  reversed: "between edges that run opposite ways",
};

const REMEDIES: Record<Remedy, string> = {
  heal: "heal the model",
  align: "align the patches",
  link: "give u and v the same basis",
  lupas: "use the Lupaş family",
  reset: "no split can mend them, but they are closed at p = q",
};

/** One sentence for each kind of open seam. A remedy is named only once it has been found to work, and healing not twice. */
export function adviceOn(model: Model, open: readonly SeamGap[], wasHealed = false): Advice[] {
  const source = sourceOf(model);
  if (source && open.length > 0) return [adviceOnSplines(source, open)];
  const { poles } = connectionsOf(model);
  const alignedFaults = once(() => new Set(seamGaps(align(model)).map(({ fault }) => fault)));
  const remedyFor = (fault: SeamFault): Remedy | undefined => {
    if (!wasHealed && (fault === "different" || (fault === "partial" && planCuts(model).runs > 0)))
      return "heal";
    if (fault === "partial" || fault === "different") return isClosedClassically(model) ? "reset" : undefined;
    if (!alignedFaults().has("crossed") && !alignedFaults().has("reversed")) return "align";
    return fault === "crossed" ? "link" : "lupas";
  };
  const onSeams = (Object.keys(KINDS) as SeamFault[]).flatMap((fault): Advice[] => {
    const count = open.filter((seam) => seam.fault === fault).length;
    if (count === 0) return [];
    const remedy = remedyFor(fault);
    return [
      {
        remedy,
        text: `${counted(count, "open seam")} ${KINDS[fault]}: ${remedy ? REMEDIES[remedy] : "no split can mend them, so move the control points"}.`,
      },
    ];
  });
  const onPoles: Advice = {
    remedy: wasHealed ? undefined : "heal",
    text: `${counted(poles.length, "pole")} that rounding has opened: ${wasHealed ? "move the points of each into one place" : REMEDIES.heal}.`,
  };
  return poles.length > 0 ? [...onSeams, onPoles] : onSeams;
}

function adviceOnSplines(source: Model, open: readonly SeamGap[]): Advice {
  const seams = `${counted(open.length, "open seam")} in a model with splines`;
  const isClosed = (model: Model): boolean => seamGaps(inSpans(model)).every(({ fault }) => !fault);
  if (!isSameBasis(source.u, source.v) && isClosed({ ...source, v: source.u }))
    return { remedy: "link", text: `${seams}: ${REMEDIES.link}.` };
  if (hasLocalTension(source) && isClosed(withoutLocalTension(source)))
    return { text: `${seams}: give the rows on both sides the same tension.` };
  const cause = `${seams}, whose sides differ in their knots or points`;
  return isClassical(source)
    ? { remedy: "heal", text: `${cause}: split the splines into patches, and ${REMEDIES.heal}.` }
    : {
        remedy: "reset",
        text: `${cause}. They are made to meet at p = q. There, rebuild the surfaces, or split and heal them, to keep them closed.`,
      };
}

/** Whether the seams that share no row, but are open now, meet at p = q, as those of a model from CAD do. */
export function isClosedClassically(model: Model): boolean {
  if (isClassical(model)) return false;
  const largest = (seams: readonly SeamGap[]): number =>
    seams.reduce((most, { gap, sharedRow }) => (sharedRow ? most : Math.max(most, gap)), 0);
  const [now, classical] = [seamGaps(model), seamGaps({ ...model, u: BEZIER, v: BEZIER })];
  // Their gaps there may be a file's rounding.
  return classical.length === now.length && largest(classical) < largest(now) / 4;
}
