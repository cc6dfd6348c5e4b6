// Tells formats by their first bytes, without loading the code that reads them.

/** The first bytes, each as one character. */
export const startOf = (bytes: Uint8Array, length: number): string =>
  String.fromCharCode(...bytes.subarray(0, length));

export const isPng = (bytes: Uint8Array): boolean => startOf(bytes, 4) === "\x89PNG";

/** Whether it is a TIFF or a BigTIFF, in either byte order. */
export const isTiff = (bytes: Uint8Array): boolean =>
  ["II*\0", "MM\0*", "II+\0", "MM\0+"].includes(startOf(bytes, 4));

/** Some programs pad the file, to a whole block or with a line end. */
const MOST_PADDING = 4096;

/** A binary STL has 80 bytes of any text, a count of triangles, and then 50 bytes for each. */
const STL = { countAt: 80, headerBytes: 84, triangleBytes: 50 };

/** A binary STL has no signature, so it is told by a length that fits its count of triangles. */
export function isBinaryStl(bytes: Uint8Array): boolean {
  const triangles =
    bytes.length >= STL.headerBytes
      ? new DataView(bytes.buffer, bytes.byteOffset).getUint32(STL.countAt, true)
      : 0;
  const padding = bytes.length - STL.headerBytes - STL.triangleBytes * triangles;
  return (
    triangles > 0 &&
    padding >= 0 &&
    padding < MOST_PADDING &&
    !isTiff(bytes) &&
    !isPng(bytes) &&
    (padding === 0 || hasPlainEnd(bytes, padding))
  );
}

/** Whether the last bytes are only spaces, line ends, nulls and the like. */
const hasPlainEnd = (bytes: Uint8Array, count: number): boolean =>
  bytes.subarray(-count).every((byte) => byte <= 32);
