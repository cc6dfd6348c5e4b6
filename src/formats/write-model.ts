// The way out for a model: finds the writer for a format, checks the options, and joins what it writes.
// write/writer.ts introduces the writers.

import { acceptOptions, refuseValue } from "../basis/arguments.ts";
import { LupasError } from "../basis/errors.ts";
import { acceptModel } from "../geometry/accept.ts";
import type { Model } from "../geometry/model.ts";
import * as all from "./write/all.ts";
import { checkWriteOptions, type WriteOption, type WriteOptions } from "./write/options.ts";
import type { Writer } from "./write/writer.ts";

/** Every format that a model can be written in. */
export const WRITERS: readonly Writer[] = Object.values(all);

/** Every option that some writer takes, once. */
export const WRITE_OPTIONS: readonly WriteOption[] = [...new Set(WRITERS.flatMap(({ options }) => options))];

/** The writer with this name or file extension. */
export function writerFor(format: string): Writer {
  if (typeof format !== "string") refuseValue("the format", 'a name such as "glb"', format);
  const wanted = format.toLowerCase();
  const writer = WRITERS.find(({ name, extensions }) => name === wanted || extensions.includes(wanted));
  if (writer) return writer;
  const known = WRITERS.map(({ extensions }) => `.${extensions[0]}`).join(", ");
  throw new LupasError(
    `cannot write ${format ? `.${format}` : "a file without an extension"}; the formats are ${known}`,
  );
}

/**
 * The bytes of a file: `format` is "glb", "gltf", "obj", "stl", "step", "svg", "pdf", "html", "csv" or "lupas". Options that the
 * format has no use for are ignored.
 *
 * @example
 * await writeFile("vase.glb", await writeModel(model, "glb", { tolerance: 0.001 }));
 */
export async function writeModel(
  model: Model,
  format: string,
  options: WriteOptions = {},
): Promise<Uint8Array> {
  const accepted = acceptModel(model);
  const writer = writerFor(format);
  options = acceptOptions(options);
  checkWriteOptions(options, writer.options);
  const chunks = [...(await writer.write(accepted, options)).chunks];
  const bytes = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
