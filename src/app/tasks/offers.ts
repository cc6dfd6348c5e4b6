import { LupasError, outcomeOf } from "../../basis/errors.ts";
import { transpose } from "../../basis/matrix.ts";
import { evenSteps } from "../../basis/numbers.ts";
import { counted } from "../../basis/phrases.ts";
import { distinctPoints } from "../../fitting/fit-curve.ts";
import { someOf } from "../../fitting/lattice.ts";
import { samplesOf } from "../../fitting/samples.ts";
import { pointsAt } from "../../fitting/sheet.ts";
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
import { curveAlong } from "../../geometry/evaluate/curve.ts";
import type { Model } from "../../geometry/model.ts";
import { boundsOf, centreOf, subtract, type Vec3 } from "../../geometry/vector.ts";
import { unturned } from "../../plate/camera.ts";
// The ways in which a file can be opened, each with a small picture, for the user to choose from.

export type Offer = { readonly label: string; readonly note: string; readonly lines: readonly Stroke[] } & (
  | { readonly read: ReadOptions; readonly size?: GridSize; readonly fit?: never }
  | { readonly fit: DataOptions; readonly table?: DataFindings["table"]; readonly read?: never }
);

/** In a picture 100 wide and 70 high. A stroke of one point is a dot. */
export interface Stroke {
  readonly points: readonly (readonly [number, number])[];
  readonly isFaint?: boolean;
}

const MOST_SIZES = 3;
const MOST_STROKES = 700;

/** `problem` says why the file is no data either. */
export function offersFor(
  bytes: Uint8Array,
  given: ReadOptions,
  data: DataOptions,
): { offers: Offer[]; problem?: string } {
  // A model file with a fault is no data, however many numbers it holds.
  if (lupas.claim(new Source(bytes)) === CLAIM.signature) return { offers: [] };
  const ways = (options: ReadOptions): Offer[] => {
    try {
      const { model, as, size } = readModel(bytes, options);
      return as === options.as
        ? [{ ...describe(model, as, size), read: options, size, lines: pictureOf(model) }]
        : [];
    } catch (error) {
      if (!(error instanceof LupasError)) throw error;
      return error instanceof AmbiguousSizeError && options.as
        ? error.sizes.slice(0, MOST_SIZES).flatMap((size) => ways({ ...options, size }))
        : [];
    }
  };
  const offers = [undefined, "surface" as const, "curve" as const, "heights" as const].flatMap((as) =>
    ways({ ...given, as, size: as === "surface" ? given.size : undefined }),
  );
  const fits = (options: DataOptions): Offer => {
    try {
      const { surface, curve, summary, table } = findData(bytes, options);
      const samples = surface && samplesOf(surface);
      const points = samples
        ? pointsAt(samples, someOf(samples.lattice.places.length, MOST_STROKES))
        : distinctPoints(curve ?? []);
      const dots = Array.from(someOf(points.length, MOST_STROKES), (k) => ({ points: [points[k]] }));
      return {
        label: samples ? "Fit a surface" : "Fit a curve",
        note: `to ${summary}`,
        fit: options,
        table,
        lines: drawn(dots, samples?.kind === "heights"),
      };
    } catch (error) {
      if (!(error instanceof ColumnsError) || options.columns) throw error;
      return fits({ ...options, columns: [1, 2, 3] });
    }
  };
  const { value, problem } = outcomeOf(() => fits(data));
  return { offers: value ? [...offers, value] : offers, problem };
}

function describe({ patches, curves }: Model, as?: Meaning, size?: GridSize): Pick<Offer, "label" | "note"> {
  const held = patches.length > 0 ? counted(patches.length, "patch") : counted(curves.length, "curve");
  if (as === "curve")
    return {
      label: curves.length > 1 ? "Curves" : "A curve",
      note: `${held} of degree ${curves[0].points.length - 1}`,
    };
  return {
    label: as === "heights" ? "Control heights" : size ? `A net of ${size.join(" × ")}` : "As it is",
    note: held,
  };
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
  return drawn(
    Array.from(someOf(lines.length, MOST_STROKES), (k) => lines[k]),
    false,
  );
}

/** What is flat is seen from above, and the rest from a corner. Heights are scaled to suit the width. */
function drawn(
  lines: readonly { points: readonly Vec3[]; isFaint?: boolean }[],
  isRelief: boolean,
): Stroke[] {
  const space = boundsOf(lines.flatMap(({ points }) => points));
  const [width, depth, height] = subtract(space.max, space.min);
  const lift = isRelief ? Math.max(width, depth) / 3 / height : 1;
  const seen = ([x, y, z]: Vec3): Vec3 =>
    height === 0 ? [x, y, 0] : [0.87 * x + 0.5 * y, 0.45 * y - 0.26 * x + 0.85 * lift * z, 0];
  const flat = boundsOf(lines.flatMap(({ points }) => points.map(seen)));
  const [across, down] = subtract(flat.max, flat.min);
  const [middle, unit] = [centreOf(flat), Math.max(across / 92, down / 62) || 1];
  return lines.map(({ points, isFaint }) => ({
    isFaint,
    points: points.map(seen).map(([x, y]) => [50 + (x - middle[0]) / unit, 35 - (y - middle[1]) / unit]),
  }));
}
