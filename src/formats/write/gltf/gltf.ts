// Writes glTF. parts.ts meshes the model into arrays, document.ts makes a glTF document of them, and this file packs
// that as binary or as text.

import type { GLTF } from "@gltf-transform/core";
import type { Model } from "../../../geometry/model.ts";
import { FABRICATION_OPTIONS } from "../fabrication.ts";
import { COLORS, ISOLINES, QUALITY, type WriteOption, type WriteOptions } from "../options.ts";
import { encodeText, type Writer } from "../writer.ts";
import { buildParts } from "./parts.ts";

const OPTIONS: readonly WriteOption[] = [
  ...QUALITY,
  ...FABRICATION_OPTIONS,
  ISOLINES,
  COLORS,
  {
    key: "sweep",
    kind: "sweep",
    label: "Parameter sweep as an animation",
    help: "animate a parameter, such as q1=1,0.1",
  },
];

/** The words that mark a GLB file and its two chunks: "glTF", "JSON" and "BIN", as little-endian ASCII. */
const TAGS = { file: 0x46546c67, json: 0x4e4f534a, binary: 0x004e4942 };
/** The file's header takes 12 bytes, and that of each chunk 8. */
const HEADER_BYTES = 28;

/** Binary glTF: a header, a chunk of JSON, and a chunk with the arrays. */
export const glb: Writer = {
  name: "glb",
  extensions: ["glb"],
  label: "glTF, binary",
  mediaType: "model/gltf-binary",
  options: OPTIONS,
  async write(model, options) {
    const { json, binary, notes } = await serialize(model, options);
    const text = new TextEncoder().encode(JSON.stringify(json));
    // Each chunk is padded to a multiple of four bytes.
    const [spaces, zeros] = [text, binary].map(({ length }) => new Uint8Array(-length & 3));
    const [textLength, binaryLength] = [text.length + spaces.length, binary.length + zeros.length];
    // The container is a few words round the two chunks; joining them would copy the whole mesh once more.
    const head = words(TAGS.file, 2, HEADER_BYTES + textLength + binaryLength, textLength, TAGS.json);
    return {
      chunks: [head, text, spaces.fill(0x20), words(binaryLength, TAGS.binary), binary, zeros],
      notes,
    };
  },
};

/** One self-contained file, with the buffer as a data URI. */
export const gltf: Writer = {
  name: "gltf",
  extensions: ["gltf"],
  label: "glTF, text",
  mediaType: "model/gltf+json",
  options: OPTIONS,
  async write(model, options) {
    const { json, binary, notes } = await serialize(model, options);
    function* pieces(): Generator<string> {
      yield JSON.stringify({ ...json, buffers: undefined }).slice(0, -1);
      yield `,"buffers":[{"byteLength":${binary.length},"uri":"data:application/octet-stream;base64,`;
      // Base64 pads any piece whose length is not a multiple of three, and padding may only come at the end.
      const step = 3 * 4096;
      for (let start = 0; start < binary.length; start += step)
        yield btoa(String.fromCharCode(...binary.subarray(start, start + step)));
      yield `"}]}\n`;
    }
    return { chunks: encodeText(pieces()), notes };
  },
};

/** The JSON and the one buffer that both kinds of file are packed from. */
async function serialize(
  model: Model,
  options: WriteOptions,
): Promise<{ json: GLTF.IGLTF; binary: Uint8Array; notes: string[] }> {
  // Loaded on demand, so that nothing else pays for the glTF library.
  const { Format, GLB_BUFFER, VertexLayout, WebIO } = await import("@gltf-transform/core");
  const { buildDocument } = await import("./document.ts");
  const { notes, ...parts } = buildParts(model, options);
  const document = buildDocument(model, parts);
  const { json, resources } = await new WebIO()
    .setVertexLayout(VertexLayout.SEPARATE)
    .writeJSON(document, { format: Format.GLB });
  // The library leaves out a translation under 1e-5, which may be all that places a tiny model.
  if (parts.origin.some(Boolean))
    for (const node of json.nodes ?? [])
      node.translation = document.getRoot().listNodes()[0].getTranslation();
  return { json, binary: resources[GLB_BUFFER], notes };
}

/** The values as 32-bit little-endian integers. */
function words(...values: number[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * values.length));
  values.forEach((value, k) => view.setUint32(4 * k, value, true));
  return new Uint8Array(view.buffer);
}
