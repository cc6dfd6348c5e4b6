// The ways in which a file can be opened, each with a small picture, for the user to choose from.

import { LupasError } from "../../basis/errors.ts";
import { transpose } from "../../basis/matrix.ts";
import { evenSteps } from "../../basis/numbers.ts";
import { counted } from "../../basis/phrases.ts";
import { pointsIn } from "../../fitting/data.ts";
import { someOf } from "../../fitting/lattice.ts";
import { samplesOf } from "../../fitting/samples.ts";
import { pointsAt } from "../../fitting/surface-model.ts";
import { findData } from "../../formats/read-data.ts";
import { readModel } from "../../formats/read-model.ts";
import { ColumnsError, type DataFindings, type DataOptions } from "../../formats/read/data/data.ts";
import { lupas } from "../../formats/read/own-files.ts";
import {
  AmbiguousSizeError,
  CLAIM,
  type GridSize,
  type Meaning,
  type ReadOptions,
} from "../../formats/read/reader.ts";
import { Source } from "../../formats/read/source.ts";
import { stretched } from "../../geometry/axes.ts";
import { curveAlong } from "../../geometry/evaluate/curve.ts";
import type { Model } from "../../geometry/model.ts";
import { boundsOf, centreOf, subtract, type Vec3 } from "../../geometry/vector.ts";
import { unturned } from "../../figures/surface/camera.ts";

/** One way to open a file: to `read` it as control points, or to `fit` it as data, with these options. */
export type Offer = { readonly label: string; readonly note: string; readonly lines: readonly Stroke[] } & (
  | { readonly read: ReadOptions; readonly size?: GridSize; readonly fit?: never }
  | { readonly fit: DataOptions; readonly found: Pick<DataFindings, "table" | "axes">; readonly read?: never }
);

/** A line of an offer's thumbnail, which is 100 wide and 70 high. A stroke of one point is a dot. */
export interface Stroke {
  readonly points: readonly (readonly [number, number])[];
  readonly isFaint?: boolean;
}

/** A list of points may make a net in many ways, and only so many are offered. */
const MOST_SIZES = 3;
/** A thumbnail of a larger file shows only so many of its lines or points. */
const MOST_STROKES = 700;

/**
 * Tries every meaning that the file could have, and offers those that work. `problem` says why it is no data
 * either.
 */
export async function offersFor(
  bytes: Uint8Array,
  given: ReadOptions,
  data: DataOptions,
): Promise<{ offers: Offer[]; problem?: string }> {
  // A model file with a fault is no data, however many numbers it holds.
  if (lupas.claim(new Source(bytes)) === CLAIM.signature) return { offers: [] };
  const readOffers = (options: ReadOptions): Offer[] => {
    try {
      const { model, as, size } = readModel(bytes, options);
      return as === options.as
        ? [{ ...describe(model, as, size), read: options, size, lines: pictureOf(model) }]
        : [];
    } catch (error) {
      if (!(error instanceof LupasError)) throw error;
      return error instanceof AmbiguousSizeError && options.as
        ? error.sizes.slice(0, MOST_SIZES).flatMap((size) => readOffers({ ...options, size }))
        : [];
    }
  };
  const offers = [undefined, "surface" as const, "curve" as const, "heights" as const].flatMap((as) =>
    readOffers({ ...given, as, size: as === "surface" ? given.size : undefined }),
  );
  try {
    return { offers: [...offers, ...(await fitOffers(bytes, data))] };
  } catch (error) {
    if (!(error instanceof LupasError)) throw error;
    return { offers, problem: error.message };
  }
}

/** The likeliest way to fit the file, and the other one where there are two. */
async function fitOffers(bytes: Uint8Array, options: DataOptions): Promise<Offer[]> {
  const ifPossible = (other: DataOptions): Promise<Offer[]> =>
    findData(bytes, other)
      .then((findings) => [fitOffer(findings, other)])
      .catch((error: unknown) => (error instanceof LupasError ? [] : Promise.reject(error)));
  try {
    const findings = await findData(bytes, options);
    const isPlane = findings.table?.taken?.length === 2;
    return [
      fitOffer(findings, options),
      ...(isPlane ? await ifPossible({ ...options, as: findings.isFunction ? "curve" : "function" }) : []),
    ];
  } catch (error) {
    if (!(error instanceof ColumnsError) || options.columns) throw error;
    const columns = error.numeric.slice(0, 3).map((place) => place + 1);
    return [
      ...(await fitOffers(bytes, { ...options, columns })),
      ...(await ifPossible({ ...options, as: "heights" })),
    ];
  }
}

function fitOffer(
  { surface, curve, isFunction, summary, table, axes }: DataFindings,
  options: DataOptions,
): Offer {
  const samples = surface && samplesOf(surface);
  const all = samples
    ? pointsAt(samples, someOf(samples.lattice.places.length, MOST_STROKES))
    : pointsIn(curve ?? []);
  const points = Array.from(someOf(all.length, MOST_STROKES), (k) => all[k]);
  const { min, max } = boundsOf(points);
  // The quantities of a graph are each shown over their own range.
  const stretch =
    isFunction || samples?.kind === "heights"
      ? [1, isFunction ? 0.6 : 1, 0.4].map((side, c) => side / (max[c] - min[c] || 1))
      : [1, 1, 1];
  let label = isFunction ? "Fit a function" : "Fit a curve";
  if (samples) label = "Fit a surface";
  if (options.as === "heights") label = "Fit the matrix";
  return {
    label,
    note: `to ${summary}`,
    fit: options,
    found: { table, axes },
    lines: thumbnailOf(
      points.map((point) => ({ points: [stretched(point, [stretch[0], stretch[1], stretch[2]])] })),
    ),
  };
}

function describe({ patches, curves }: Model, as?: Meaning, size?: GridSize): Pick<Offer, "label" | "note"> {
  const held = patches.length > 0 ? counted(patches.length, "patch") : counted(curves.length, "curve");
  if (as === "curve")
    return {
      label: curves.length > 1 ? "Curves" : "A curve",
      note: `${held} of degree ${curves[0].points.length - 1}`,
    };
  if (as === "heights") return { label: "Control heights", note: held };
  return { label: size ? `A net of ${size.join(" × ")}` : "As it is", note: held };
}

function pictureOf({ patches, curves, up }: Model): Stroke[] {
  const turned = (points: readonly Vec3[]): readonly Vec3[] =>
    up === "y" && patches.length > 0 ? points.map((point) => unturned(point, "z")) : points;
  const lines = [
    ...patches.flatMap(({ points }) =>
      [...points, ...transpose(points)].map((line) => ({ points: turned(line) })),
    ),
    ...curves.flatMap((curve) => [
      { points: curve.points, isFaint: true },
      {
        points: evenSteps(24)
          .map(curveAlong(curve))
          .map(({ point }) => point),
      },
    ]),
  ];
  return thumbnailOf(Array.from(someOf(lines.length, MOST_STROKES), (k) => lines[k]));
}

/**
 * Projects lines into a thumbnail, with a margin of 4. What is flat is seen from above, and the rest from a
 * corner.
 */
function thumbnailOf(lines: readonly { points: readonly Vec3[]; isFaint?: boolean }[]): Stroke[] {
  const space = boundsOf(lines.flatMap(({ points }) => points));
  const height = space.max[2] - space.min[2];
  const seen = ([x, y, z]: Vec3): Vec3 =>
    height === 0 ? [x, y, 0] : [0.87 * x + 0.5 * y, 0.45 * y - 0.26 * x + 0.85 * z, 0];
  const flat = boundsOf(lines.flatMap(({ points }) => points.map(seen)));
  const [across, down] = subtract(flat.max, flat.min);
  const middle = centreOf(flat);
  const unit = Math.max(across / 92, down / 62) || 1;
  return lines.map(({ points, isFaint }) => ({
    isFaint,
    points: points.map(seen).map(([x, y]) => [50 + (x - middle[0]) / unit, 35 - (y - middle[1]) / unit]),
  }));
}
