// Share links. The whole session is in the URL's fragment, so no server holds it.

import { LupasError, within } from "../../basis/errors.ts";
import { formatCount } from "../../basis/phrases.ts";
import { parseSession, type Session } from "./session.ts";

const PREFIX = "#s=";
/** Longer links are cut off by mail and chat programs. */
const MOST_CHARACTERS = 32_000;
/** A short link can be made to inflate a thousandfold. */
const MOST_BYTES = 4 * 2 ** 20;

/** Base64 writes three bytes as four characters. */
const BYTES_PER_CHARACTER = 0.75;

/** Whether a URL's fragment holds a session. */
export const isLink = (fragment: string): boolean => fragment.startsWith(PREFIX);

/** The fragment of a share link: the session's JSON, zlib-compressed, in base64url. */
export async function encodeLink(session: Session): Promise<string> {
  const json = new Blob([JSON.stringify(session)]);
  const packed =
    json.size <= MOST_BYTES &&
    (await collect(
      json.stream().pipeThrough(new CompressionStream("deflate")),
      BYTES_PER_CHARACTER * MOST_CHARACTERS,
    ));
  if (!packed) {
    throw new LupasError(
      `this model is too large for a link, which holds ${formatCount(MOST_CHARACTERS)} characters; save a file and share that`,
    );
  }
  return (
    PREFIX +
    btoa(String.fromCharCode(...packed))
      .replaceAll("+", "-")
      .replaceAll("/", "_")
      .replaceAll("=", "")
  );
}

/** The session in a link's fragment. One that is damaged or unpacks too large is refused. */
export async function decodeLink(fragment: string): Promise<Session> {
  let json: unknown;
  try {
    const text = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    const packed = new Blob([Uint8Array.from(text, (character) => character.charCodeAt(0))]);
    const bytes = await collect(packed.stream().pipeThrough(new DecompressionStream("deflate")), MOST_BYTES);
    json = bytes ? JSON.parse(new TextDecoder().decode(bytes)) : undefined;
  } catch (cause) {
    throw new LupasError("this link is cut off or damaged; ask for the whole link, or for a saved file", {
      cause,
    });
  }
  if (json === undefined)
    throw new LupasError(
      `this link unpacks to more than the limit of ${MOST_BYTES / 2 ** 20} MB, and was not opened`,
    );
  return within("this link cannot be opened", () => parseSession(json));
}

/** The whole stream, or undefined as soon as it passes `limit` bytes. */
async function collect(
  stream: ReadableStream<Uint8Array<ArrayBuffer>>,
  limit: number,
): Promise<Uint8Array | undefined> {
  const reader = stream.getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0, next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > limit) return reader.cancel().then(() => undefined);
    chunks.push(next.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
