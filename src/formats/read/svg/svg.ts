// Reads an SVG drawing, or a pasted path, as curves.
//
//   1. drawing.ts walks the elements as a browser draws them, with their styles (css.ts) and transforms (transforms.ts).
//   2. shapes.ts writes each rectangle, circle and other shape as a path.
//   3. path.ts cuts a path into Bézier segments.
//   4. This file takes the segments from the page's coordinates to the model's.

import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { LIMITS } from "../../../basis/arguments.ts";
import { BEZIER } from "../../../basis/basis.ts";
import { LupasError } from "../../../basis/errors.ts";
import { type Curve, modelOf } from "../../../geometry/model.ts";
import { withNet } from "../../../geometry/polygon.ts";
import { lineAt, refuse } from "../../text/refusal.ts";
import { CLAIM, type Reader } from "../reader.ts";
import type { Style } from "./css.ts";
import { Drawing, transformed } from "./drawing.ts";
import { segmentsOfPath, TOO_MANY_CURVES } from "./path.ts";
import {
  type Affine,
  type Box,
  composed,
  fitted,
  IDENTITY,
  lengthIn,
  PIXELS,
  quantitiesIn,
  viewBoxIn,
} from "./transforms.ts";
import type { Unit } from "../../../geometry/units.ts";

/** A pasted `d` attribute, with or without its name. */
const BARE_PATH = /^(?:d ?= ?)?["']?\s*([Mm]\s*[-+.\d][-+.,\d\seEMmLlHhVvCcSsQqTtAaZz]*)["']?$/;
/** A browser gives a drawing without a size this one. */
const USUAL_SIZE = { width: 300, height: 150 };
/** The model's unit for each unit of length that a page may be measured in. */
const PAGE_UNITS: Readonly<Record<string, Unit>> = {
  mm: "mm",
  cm: "cm",
  in: "in",
  pt: "mm",
  pc: "mm",
  q: "mm",
};

/** The outlines of a drawing as curves, with y turned upwards so that they look as they do in a browser. */
export const svg: Reader = {
  name: "svg",
  label: "SVG paths (.svg)",
  claim: ({ text }) => (isSvg(text) || BARE_PATH.test(text.trim()) ? CLAIM.signature : CLAIM.none),

  read({ text }) {
    checkPathSizes(text);
    const bare = BARE_PATH.exec(text.trim())?.[1];
    const root = bare ? undefined : rootOf(text);
    const drawing = root && new Drawing(root, text);
    const { viewport, toModel, unit } = pageOf(root?.attributes ?? {});
    const segments = transformed(drawing ? drawing.segments(viewport) : segmentsOfPath(bare ?? ""), toModel);
    const warnings = [...(drawing?.warnings ?? [])];
    if (segments.length === 0) {
      const advice =
        warnings.length > 0 ? " that can be seen; turn its text into paths, or trace its picture" : "";
      throw new LupasError(`this SVG has no path or shape${advice}`);
    }
    const curves = segments.map((segment): Curve => ({ basis: { ...BEZIER }, ...withNet(segment, segment) }));
    return {
      model: modelOf({ up: "y", curves, ...(unit && { unit }) }),
      assumptions: ["Turned y upwards.", ...(unit ? [`Lengths are in ${unit}, as on the page.`] : [])],
      warnings,
    };
  },
};

/**
 * The outermost viewport, and the map from it to the model. A page of a physical size is measured in that, and any
 * other keeps the numbers of its view box.
 */
function pageOf(attributes: Style): { viewport: Box; toModel: Affine; unit?: Unit } {
  const view = viewBoxIn(attributes.viewBox);
  const [givenWidth, givenHeight] = [attributes.width, attributes.height].map(
    (side) => lengthIn(side, NaN) || undefined,
  );
  const viewport = view ?? {
    x: 0,
    y: 0,
    width: givenWidth ?? USUAL_SIZE.width,
    height: givenHeight ?? USUAL_SIZE.height,
  };
  const aspect = viewport.width / viewport.height;
  const width = givenWidth ?? (givenHeight ?? viewport.height) * aspect;
  const page = { x: 0, y: 0, width, height: givenHeight ?? width / aspect };
  const toPage = view ? fitted(view, page, attributes.preserveAspectRatio) : IDENTITY;
  const unit = [attributes.width, attributes.height]
    .map((side) => PAGE_UNITS[quantitiesIn(side)?.[0]?.unit ?? ""])
    .find(Boolean);
  if (unit) {
    const factor = 1 / PIXELS[unit];
    return { viewport, unit, toModel: composed([factor, 0, 0, -factor, 0, factor * page.height], toPage) };
  }
  // The page may still stretch the drawing one way.
  const stretch = toPage[3] / toPage[0];
  return { viewport, toModel: [1, 0, 0, -stretch, 0, view ? stretch * (view.y + view.height) : 0] };
}

/** Whether the first element of a text, after any comments, is `svg`, `path` or `g`. */
export const isSvg = (text: string): boolean =>
  /^\s*</.test(text) &&
  /^<(\w+:)?(svg|path|g)\b/.test(
    /<[a-z][\w:]{0,20}/i.exec(text.slice(0, 100_000).replace(/<!--[^]*?(-->|$)/g, ""))?.[0] ?? "",
  );

/** A curve takes at most seven numbers, and the move before it two. */
const MOST_NUMBERS_IN_PATH = 9 * LIMITS.curves;

/** Refuses a path with too many numbers. Parsing one of megabytes would take a minute, only for it to be refused. */
function checkPathSizes(text: string): void {
  const start = /(?:^|\s(?:d|points)\s*=\s*)["']?(?=\s*[-+.\dMm])/g;
  const numberOrEnd = /\d*\.?\d+|["'<]/g;
  while (start.exec(text)) {
    let count = 0;
    numberOrEnd.lastIndex = start.lastIndex;
    for (let found = numberOrEnd.exec(text); found && /\d/.test(found[0]); found = numberOrEnd.exec(text)) {
      count++;
      if (count > MOST_NUMBERS_IN_PATH) refuse(lineAt(text, found.index), TOO_MANY_CURVES);
      start.lastIndex = numberOrEnd.lastIndex;
    }
    start.lastIndex++;
  }
}

function rootOf(text: string): XmlElement {
  try {
    return parseXml(text.trimStart(), { includeOffsets: true, ignoreUndefinedEntities: true })
      .root as XmlElement;
  } catch (error) {
    if (error instanceof XmlError)
      refuse(error.line, `not valid SVG: ${error.message.split(" (line")[0].slice(0, 100)}`);
    throw new LupasError("the SVG is nested too deeply to read", { cause: error });
  }
}
