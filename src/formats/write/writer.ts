// What every output format has in common. A format is a `Writer`, listed in all.ts, that declares its options
// (options.ts) and turns a model into chunks of bytes. There are four kinds:
//
// - Meshes (gltf/, obj.ts, stl.ts) are sampled by export-mesh.ts, and sized and made solid by fabrication.ts.
// - Exact formats (nets.ts, step/) hold control points, and need no mesh.
// - Figures (svg.ts, figure-files.ts) are drawn by src/figures.
// - The live page (html.ts) holds the model and a small viewer.

import type { Model } from "../../geometry/model.ts";
import type { WriteOption, WriteOptions } from "./options.ts";

/** What a writer gives back. */
export interface Written {
  /** The file in pieces, made as they are asked for: a large export never stands in memory twice. */
  readonly chunks: Iterable<Uint8Array>;
  /** What the user should know: what was left out or changed, and a mesh's size and error. */
  readonly notes: readonly string[];
}

/** One output format. */
export interface Writer {
  /** The format's name, and its file extensions with the usual one first. */
  readonly name: string;
  readonly extensions: readonly string[];
  /** Its name in the export dialog. */
  readonly label: string;
  readonly mediaType: string;
  /** The options that it heeds. The dialog offers only these, and only these are checked. */
  readonly options: readonly WriteOption[];
  write(model: Model, options: WriteOptions): Written | Promise<Written>;
}

/** Encodes text in pieces of about a megabyte. */
export function* encodeText(pieces: Iterable<string>): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  let pending = "";
  for (const piece of pieces) {
    pending += piece;
    if (pending.length < 2 ** 20) continue;
    yield encoder.encode(pending);
    pending = "";
  }
  yield encoder.encode(pending);
}
