// What a writer may be asked for. The export dialog and the command line are both built from these.

import {
  checkChoice,
  checkFunction,
  checkList,
  checkNumbers,
  finiteNumber,
  isList,
  isRecord,
  refuseValue,
} from "../../basis/arguments.ts";
import type { Interval } from "../../basis/numbers.ts";
import { DIRECTIONS, type Bases, type Model } from "../../geometry/model.ts";
import type { Unit } from "../../geometry/units.ts";
import { DIMENSION, type Field } from "../../mesh/analysis.ts";
import type { Isolines } from "../../mesh/lines.ts";
import type { Quality } from "../../mesh/tessellate.ts";
import type { Camera } from "../../figures/surface/camera.ts";
import type { Sweep } from "./sweep.ts";
import type { PrintSize } from "../../figures/print.ts";

export interface WriteOptions extends Quality, PrintSize {
  /** glTF, OBJ and SVG: isoparametric lines. A number is the count in both directions, evenly in the parameter. */
  readonly isolines?: number | Isolines;
  /** glTF and SVG: this analysis as colours. */
  readonly colors?: Field;
  /** glTF: a morph-target animation. */
  readonly sweep?: Sweep;
  /** Meshes: the height to scale the output to, walls included. */
  readonly height?: number;
  /** Meshes: a factor to scale the output by, instead of a height. */
  readonly scale?: number;
  /** Meshes: makes a closed solid with walls this thick, in output units, behind the surface. */
  readonly thickness?: number;
  /** Meshes: instead of walls, makes a solid down to a flat base this far below the lowest point, which rests on 0. */
  readonly base?: number;
  /** Meshes: the axis that is up in the output. The default is the model's own, and y in glTF. */
  readonly toUp?: "y" | "z";
  /** STEP: what one model unit is. The default is the model's own unit, or else "mm". */
  readonly unit?: Unit;
  /** SVG: a panel for each value, as in `{ q1: [1, 0.5, 0.1] }`. A second parameter makes a grid. */
  readonly vary?: Readonly<Record<string, readonly number[]>>;
  /** SVG: what is drawn beside the surface. The default is the axes, and the net of one or two patches. */
  readonly show?: readonly FigurePart[];
  /** SVG: the camera's degrees round from the front, and above the floor. */
  readonly view?: readonly [azimuth: number, elevation: number];
  /** @internal */
  readonly screen?: ScreenFigure;
  /** Called with the share of the work done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

/** The kinds of value that an option takes. Each kind has one control in the dialog and one parser on the command line. */
export type OptionValue =
  /** A length in the model's units. */
  | { readonly kind: "length" }
  /** A number above 0 that is off until its switch is turned on, and then starts at `usual`. */
  | { readonly kind: "amount"; readonly switchLabel: string; readonly usual: number }
  | { readonly kind: "count"; readonly limits: Interval; readonly usualMost: number }
  | {
      readonly kind: "choice";
      readonly choices: readonly string[];
      usual(model: Model, format: string): string;
    }
  | { readonly kind: "parts"; readonly parts: readonly string[] }
  | { readonly kind: "isolines" | "field" | "sweep" | "variations" | "angles" };

/** One option, described fully enough to build its control, its flag and its help from. */
export type WriteOption = OptionValue & {
  /** Its field in {@link WriteOptions}, and its flag. */
  readonly key: Exclude<keyof WriteOptions, "onProgress" | "screen">;
  readonly label: string;
  /** What it means, as a clause. */
  readonly help: string;
  /** What holds when it is not given, in words or as a choice. */
  readonly otherwise?: string;
  /** An option that cannot be given together with this one. */
  readonly insteadOf?: keyof WriteOptions;
};

/** The two ways to say how fine a mesh is. */
export const QUALITY: readonly WriteOption[] = [
  {
    key: "tolerance",
    kind: "length",
    label: "Tolerance",
    help: "the furthest the surface may lie from the mesh, in model units",
    otherwise: "1/5,000 of the model's size",
  },
  {
    key: "segments",
    kind: "count",
    limits: [1, 100_000],
    usualMost: 256,
    label: "Segments",
    help: "segments per patch side, instead of a tolerance",
    insteadOf: "tolerance",
  },
];

export const ISOLINES: WriteOption = {
  key: "isolines",
  kind: "isolines",
  label: "Isoparametric lines",
  help: "isoparametric lines per patch and direction",
};

/** Checks the types of those options that a writer declares. Their limits are checked where they are used. */
export function checkWriteOptions(options: WriteOptions, declared: readonly WriteOption[]): void {
  if (options.onProgress !== undefined) checkFunction("onProgress", options.onProgress);
  for (const option of declared) {
    const { key } = option;
    const value: unknown = options[key];
    if (value === undefined) continue;
    if (option.kind === "choice") checkChoice(`the ${key}`, value, option.choices);
    if (option.kind === "isolines" && typeof value !== "number") {
      if (!isRecord(value)) refuseValue(key, "a count, or { u, v, spacing }", value);
      checkChoice(`${key}.spacing`, value.spacing ?? "parameter", ["parameter", "shape"]);
    }
    if (option.kind === "field" && value) {
      if (!isRecord(value)) refuseValue(key, 'an object such as { kind: "gaussian" }', value);
      checkChoice(`${key}.kind`, value.kind, Object.keys(DIMENSION));
      if (value.range !== undefined && !(finiteNumber(`${key}.range`, value.range) > 0))
        refuseValue(`${key}.range`, "above 0", value.range);
      if (value.kind === "influence") checkPointRefs(`${key}.points`, value.points);
    }
    if (option.kind === "amount" && !(finiteNumber(`the ${key}`, value) > 0))
      refuseValue(`the ${key}`, "above 0", value);
    if (option.kind === "angles") checkNumbers(key, value, 2);
    if (option.kind === "variations" && (!isRecord(value) || isList(value)))
      refuseValue(key, "an object such as { q1: [1, 0.5] }", value);
    if (option.kind === "parts") {
      checkList(key, value);
      for (const part of value as unknown[]) checkChoice(`each part to ${key}`, part, option.parts);
    }
    if (option.kind === "sweep" && value) {
      if (!isRecord(value)) refuseValue(key, "an object with direction, parameter, from and to", value);
      checkChoice(`${key}.direction`, value.direction, DIRECTIONS);
      checkNumbers(`${key}'s [from, to]`, [value.from, value.to]);
    }
  }
}

function checkPointRefs(name: string, refs: unknown): void {
  const isRef = (ref: unknown): boolean => isRecord(ref) && [ref.patch, ref.i, ref.j].every(Number.isInteger);
  if (!isList(refs) || !refs.every(isRef)) refuseValue(name, "a list of { patch, i, j }", refs);
}

/** @internal What the viewer has on screen. */
export interface ScreenFigure {
  readonly camera: Camera;
  readonly isOrthographic: boolean;
  readonly color: string;
  readonly opacity: number;
  /** The net whose points are named. */
  readonly labelledPatch: number;
  readonly comparison?: { readonly settings: readonly Bases[]; readonly columns: number };
}

/** What a figure can show beside the surface. */
export const FIGURE_PARTS = ["net", "axes", "labels", "distances"] as const;

export type FigurePart = (typeof FIGURE_PARTS)[number];

export const COLORS: WriteOption = {
  key: "colors",
  kind: "field",
  label: "Vertex colours",
  help: "an analysis as colours",
};
