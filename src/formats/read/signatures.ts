// Tells formats by their first bytes, without loading the code that reads them.

export const startOf = (bytes: Uint8Array, length: number): string =>
  String.fromCharCode(...bytes.subarray(0, length));

export const isPng = (bytes: Uint8Array): boolean => startOf(bytes, 4) === "\x89PNG";

export const isTiff = (bytes: Uint8Array): boolean =>
  ["II*\0", "MM\0*", "II+\0", "MM\0+"].includes(startOf(bytes, 4));

/** Some programs pad the file, to a whole block or with a line end. */
const MOST_PADDING = 4096;

export function isBinaryStl(bytes: Uint8Array): boolean {
  const triangles = bytes.length >= 84 ? new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true) : 0;
  const padding = bytes.length - 84 - 50 * triangles;
  return (
    triangles > 0 &&
    padding >= 0 &&
    padding < MOST_PADDING &&
    !isTiff(bytes) &&
    !isPng(bytes) &&
    (padding === 0 || hasPlainEnd(bytes, padding))
  );
}

const hasPlainEnd = (bytes: Uint8Array, count: number): boolean =>
  bytes.subarray(-count).every((byte) => byte <= 32);
