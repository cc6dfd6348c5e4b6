import type { Model } from "../../geometry/model.ts";
import type { WriteOption, WriteOptions } from "./options.ts";

export interface Written {
  /** The file in pieces, made as they are asked for: a large export never stands in memory twice. */
  readonly chunks: Iterable<Uint8Array>;
  /** What the user should know: what was left out or changed, and a mesh's size and error. */
  readonly notes: readonly string[];
}

export interface Writer {
  /** The format's name, and its file extensions with the usual one first. */
  readonly name: string;
  readonly extensions: readonly string[];
  readonly label: string;
  readonly mediaType: string;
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
