export interface Decoded {
  readonly text: string;
  /** Set when the bytes were neither marked nor valid UTF-8. */
  readonly guessedEncoding?: string;
}

const CTRL_Z = 26;

/** Text from bytes as editors save it. Line ends become \n, and the fences of a pasted code block blank lines. */
export function decode(bytes: Uint8Array): Decoded {
  const decoded = decodeBytes(bytes);
  // Old DOS tools end a file with Ctrl-Z, and some pad it with zeros.
  let end = decoded.text.length;
  while (end > 0 && [0, CTRL_Z].includes(decoded.text.charCodeAt(end - 1))) end--;
  return {
    ...decoded,
    text: decoded.text
      .slice(0, end)
      .replace(/^\uFEFF+/, "")
      .replace(/\r\r\n|\r\n?/g, "\n")
      .replace(/^```\w{0,20} *$/gm, ""),
  };
}

/**
 * UTF-16 and UTF-32 are told by their byte order mark, or else by the zero bytes of a first character that is ASCII.
 */
function decodeBytes(bytes: Uint8Array): Decoded {
  const [a, b, c, d] = bytes;
  if (c === 0 && d === 0 && (b === 0 || b === 0xfe) && a !== 0) return { text: decodeUtf32(bytes, true) };
  if (a === 0 && b === 0 && (c === 0 || c === 0xfe) && d > 0) return { text: decodeUtf32(bytes, false) };
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0))
    return { text: new TextDecoder("utf-16le").decode(bytes) };
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0))
    return { text: new TextDecoder("utf-16be").decode(bytes) };
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes) };
  } catch {
    return { text: new TextDecoder("windows-1252").decode(bytes), guessedEncoding: "Windows-1252" };
  }
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: bytes.length >> 2 }, (_, k) => {
    const code = view.getUint32(4 * k, littleEndian);
    return code <= 0x10ffff ? String.fromCodePoint(code) : "\uFFFD";
  }).join("");
}

/** Tells the user that the encoding was guessed. */
export const encodingNote = (guessed: string): string => `The text is not UTF-8, and was read as ${guessed}.`;
