// The files that Lupas writes with a whole model in them: its own JSON, and exported glTF and web pages.

import { isRecord } from "../../basis/arguments.ts";
import { LupasError, within } from "../../basis/errors.ts";
import { quote } from "../../basis/phrases.ts";
import { PAGE_MODEL_START, parseModel, unknownFields } from "../model-file.ts";
import { encodingNote } from "../text/decode.ts";
import { parseJson } from "../text/json.ts";
import { CLAIM, type Reader } from "./reader.ts";
import { Source } from "./source.ts";

/** A GLB has a header of 12 bytes, and then the length and the type of its JSON chunk, of 4 bytes each. */
const JSON_LENGTH_AT = 12;
const JSON_START = 20;

/** A glTF that Lupas exports as text starts with this. */
const TEXT_START = '{"asset":{"generator":"Lupas"';
/** Its mesh comes after this, so the JSON can be closed here without parsing the rest. */
const BUFFERS = ',"buffers":[{"byteLength":';

const startsWith = (bytes: Uint8Array, text: string): boolean =>
  String.fromCharCode(...bytes.subarray(0, text.length)) === text;

/** Whether these first bytes are of a glTF whose model comes before its mesh, so that its start is enough. */
export function leadsWithModel(bytes: Uint8Array): boolean {
  return startsWith(bytes, "glTF") || startsWith(bytes, TEXT_START);
}

/** Reads the model that an export carries in `extras`. The mesh is never touched, so it may be cut off. */
export const gltf: Reader = {
  name: "gltf",
  label: "glTF exported by Lupas",
  claim(source) {
    if (leadsWithModel(source.bytes)) return CLAIM.signature;
    const json = source.isJson && source.json();
    return isRecord(json) && "asset" in json && !("format" in json) ? CLAIM.signature : CLAIM.none;
  },
  read(source) {
    const json = jsonOf(source);
    const model = isRecord(json) && isRecord(json.extras) ? json.extras.lupas : undefined;
    if (model === undefined) {
      throw new LupasError(
        "this glTF is an ordinary mesh: only one exported by Lupas carries a control net in its extras",
      );
    }
    return { model: within("extras.lupas", () => parseModel(model)), isOwn: true };
  },
};

function jsonOf(source: Source): unknown {
  if (startsWith(source.bytes, "glTF")) return jsonChunk(source.bytes);
  const text = startsWith(source.bytes, TEXT_START) ? new TextDecoder().decode(source.bytes) : "";
  const end = text.lastIndexOf(BUFFERS);
  return end < 0 ? source.json() : parseJson(`${text.slice(0, end)}}`);
}

function jsonChunk(bytes: Uint8Array): unknown {
  const length =
    bytes.length < JSON_START
      ? Infinity
      : new DataView(bytes.buffer, bytes.byteOffset).getUint32(JSON_LENGTH_AT, true);
  if (JSON_START + length > bytes.length)
    throw new LupasError(`the GLB is cut off at byte ${bytes.length}, within its JSON`);
  return parseJson(new TextDecoder().decode(bytes.subarray(JSON_START, JSON_START + length)));
}

/** Reads a model file. Fields that it does not know are kept, and named in a warning. */
export const lupas: Reader = {
  name: "lupas",
  label: "Lupas model",
  claim(source) {
    if (!source.isJson) return CLAIM.none;
    // Other JSON may still hold an array of points.
    return ["format", "version", "patches"].some((key) => key in (source.json() as object))
      ? CLAIM.signature
      : CLAIM.possible;
  },
  read(source) {
    const model = parseModel(source.json());
    const unknown = unknownFields(model);
    const { guessedEncoding } = source.decoded();
    return {
      model,
      isOwn: true,
      assumptions: guessedEncoding ? [encodingNote(guessedEncoding)] : [],
      warnings:
        unknown.length > 0 ? [`Kept, but did not use: ${unknown.slice(0, 5).map(quote).join(", ")}.`] : [],
    };
  },
};

/** The marker stands in the first lines, before anything that a user wrote. */
export const isExportedPage = (bytes: Uint8Array): boolean =>
  new TextDecoder().decode(bytes.subarray(0, 1000)).includes(PAGE_MODEL_START);

/** Reads the model that an exported page carries in a script element. */
export const html: Reader = {
  name: "html",
  label: "Page exported by Lupas",
  claim: ({ bytes }) => (isExportedPage(bytes) ? CLAIM.signature : CLAIM.none),
  read({ text }) {
    const start = text.indexOf(PAGE_MODEL_START);
    const end = text.indexOf("</script>", start);
    if (start < 0 || end < 0) throw new LupasError("the page holds no whole model");
    return { model: parseModel(parseJson(text.slice(start + PAGE_MODEL_START.length, end))), isOwn: true };
  },
};
