// The way in for every file that holds a model. The formats folder has three entries: this one, read-data.ts
// for data to fit, and write-model.ts. model-file.ts is Lupas's own format.
//
// A file's name is never trusted. Each reader in read/ says how strongly it claims the content, and those with
// the best claim are tried in turn. Control points that the file's rounding had parted are then joined again,
// and the model is checked.

import * as all from "./read/all.ts";
import { acceptOptions, checkChoice, checkNumbers, describeValue, LIMITS } from "../basis/arguments.ts";
import { LupasError } from "../basis/errors.ts";
import { counted, formatNumber } from "../basis/phrases.ts";
import { checkModel } from "../geometry/check.ts";
import { hasSurface, netsOf, withNets, type Model, type Patch } from "../geometry/model.ts";
import { type Rounding, roundingIn } from "../geometry/rounding.ts";
import { joinRounded } from "../geometry/seams/snap.ts";
import { refuseForeign } from "./read/foreign.ts";
import { isExportedPage, leadsWithModel } from "./read/own-files.ts";
import {
  CLAIM,
  type Doubt,
  firstToSucceed,
  type GridSize,
  type Meaning,
  MEANINGS,
  type Reader,
  type ReadOptions,
} from "./read/reader.ts";
import { bytesOf, Source } from "./read/source.ts";
import { refuse } from "./text/refusal.ts";

/** A model that was read, and what the user should know about how it was read. */
export interface Reading {
  readonly model: Model;
  /** The name of the format it was read as. */
  readonly format: string;
  /** What the file does not say and was assumed. The options override format, grid size and up axis. */
  readonly assumptions: readonly string[];
  /** What was skipped. */
  readonly warnings: readonly string[];
  /** The grid that a table was cut into. */
  readonly size?: GridSize;
  /** What a table was taken for. */
  readonly as?: Meaning;
  /** @internal The viewer asks, where the library only warns. */
  readonly doubt?: Doubt;
}

/** Every format that a model can be read from. */
export const READERS: readonly Reader[] = Object.values(all);

/**
 * Reads a model file, an exported glTF or a control net in any known format, which it tells from the content.
 * Show its `assumptions` and `warnings` to the user. A file that cannot be read is refused with its line or field.
 *
 * @example
 * const { model, warnings } = readModel(await (await fetch("teapot.bpt")).arrayBuffer());
 */
export function readModel(content: Uint8Array | ArrayBuffer | string, options: ReadOptions = {}): Reading {
  const bytes = bytesOf(content);
  options = acceptOptions(options);
  if (options.up !== undefined) checkChoice("up", options.up, ["y", "z"]);
  if (options.as !== undefined) checkChoice("as", options.as, MEANINGS);
  if (options.size !== undefined) checkNumbers("size", options.size, 2);
  const source = new Source(bytes.subarray(0, readableLength(bytes.length, bytes)));
  const {
    reader,
    model,
    isOwn,
    assumptions = [],
    warnings = [],
    size,
    rounding,
    as,
    doubt,
  } = firstToSucceed(readersFor(source, options.format), (candidate) => ({
    reader: candidate,
    ...candidate.read(source, options),
  }));
  const up = options.up ?? model.up;
  const joined = isOwn ? undefined : withRoundingJoined(model, rounding);
  return {
    model: checkModel({ ...(joined ? withNets(model, joined.patches) : model), up }),
    format: reader.name,
    assumptions: [
      ...(isOwn || options.format ? [] : [`Read as: ${reader.label}.`]),
      ...assumptions,
      ...(joined ? [joined.note] : []),
      ...(isOwn || options.up || !hasSurface(model) ? [] : [`The ${up} axis is up.`]),
    ],
    warnings,
    ...(size && { size }),
    ...(as && { as }),
    ...(doubt && { doubt }),
  };
}

/** Joins the control points that differ by no more than the file's rounding. Undefined if there are none. */
function withRoundingJoined(
  model: Model,
  given?: Rounding,
): { patches: readonly Patch[]; note: string } | undefined {
  const patches = netsOf(model);
  const rounding = given ?? roundingIn(patches);
  if (rounding.point + rounding.weight === 0) return undefined;
  const joined = joinRounded(patches, rounding);
  const move = joined.distance > 0 ? `by up to ${formatNumber(joined.distance, 2)}` : "in their weights";
  const note = `Joined ${counted(joined.count, "control point")} that the file's rounding had parted, ${move}.`;
  return joined.count > 0 ? { patches: joined.patches, note } : undefined;
}

/** How much of a file to load, given its first bytes. An exported glTF may be larger than the limit, as only its start is read. */
export function readableLength(length: number, head: Uint8Array): number {
  if (length <= LIMITS.fileBytes || leadsWithModel(head)) return Math.min(length, LIMITS.fileBytes);
  throw new LupasError(
    `the file is ${(Math.ceil((10 * length) / 2 ** 20) / 10).toFixed(1)} MB, past the limit of ${LIMITS.fileBytes / 2 ** 20} MB`,
  );
}

/** Only the formats that fit best are tried, so that a broken file is not taken for something else. */
function readersFor(source: Source, format?: string): Reader[] {
  if (leadsWithModel(source.bytes)) return [all.gltf];
  if (isExportedPage(source.bytes)) return [all.html];
  refuseForeign(source);
  if (format !== undefined) {
    const named = READERS.filter(({ name }) => name === format);
    if (named.length > 0) return named;
    throw new LupasError(
      `unknown format ${describeValue(format)}; the formats are ${READERS.map(({ name }) => name).join(", ")}`,
    );
  }
  const candidates = source.isJson ? [all.gltf, all.lupas, all.geomdlJson, all.table] : READERS;
  // These are told by a signature, which spares the others a search through a large file.
  const signed = [all.svg, all.step, all.iges, all.wavefront].find(
    (reader) => reader.claim(source) === CLAIM.signature,
  );
  if (signed) return [signed];
  const claims = candidates.map((reader) => reader.claim(source));
  const best = Math.max(...claims);
  if (best === CLAIM.none) {
    refuse(source.head()[0]?.number ?? 1, "no control points found, in any format that Lupas reads");
  }
  return candidates.filter((_, k) => claims[k] === best);
}
