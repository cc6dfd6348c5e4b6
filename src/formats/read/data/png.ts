import { decode as decodePng, type DecodedPng } from "fast-png";
import { Unzlib } from "fflate";
import { LIMITS } from "../../../basis/arguments.ts";
import { LupasError } from "../../../basis/errors.ts";
import { formatCount } from "../../../basis/phrases.ts";
import { checkPointCount } from "../../../fitting/data.ts";
import { type DataFindings, type DataOptions, describeHeights, stepsFrom } from "./data.ts";
import { withoutNoData } from "./no-data.ts";

const DAMAGED = "the PNG is damaged or cut off";
const SIGNATURE_BYTES = 8;
/** A chunk's length, type and checksum take four bytes each. */
const CHUNK_OVERHEAD = 12;
/** Data are unpacked in pieces of this size, each of which grows at most a thousandfold, so that an excess is seen early. */
const PIECE_BYTES = 4096;
/** The chunks that hold the picture. The rest are left unread, since some are compressed without a bound. */
const PICTURE_CHUNKS = ["IHDR", "PLTE", "IDAT", "IEND"];
/** Their shares in brightness, by ITU-R BT.709. Red has the rest. */
const [GREEN_SHARE, BLUE_SHARE] = [0.7152, 0.0722];

interface Chunk {
  readonly type: string;
  readonly data: Uint8Array;
  /** With its length, type and checksum. */
  readonly whole: Uint8Array;
}

/** Grey levels as heights, with the top row furthest along y. A transparent pixel has no data. */
export function readPng(bytes: Uint8Array, { spacing, nodata }: DataOptions): DataFindings {
  const chunks = chunksOf(bytes);
  const image = decodeWithinLimits(bytes, chunks);
  const { width, height, depth, palette } = image;
  const colourAt = colourReader(image, chunks.find(({ type }) => type === "tRNS")?.data);
  let isColoured = false;
  const heightAt = (i: number, j: number): number => {
    const [red, green, blue] = colourAt(i, j) ?? [];
    isColoured ||= red !== green || green !== blue;
    return red + GREEN_SHARE * (green - red) + BLUE_SHARE * (blue - red);
  };
  const levels = Array.from({ length: height }, (_, j) =>
    new Float64Array(width).map((_, i) => heightAt(i, j)),
  );
  // White is a height like any other, so no mark is guessed.
  const { rows: heights, warnings } =
    nodata === undefined ? { rows: levels, warnings: [] } : withoutNoData(levels, nodata);
  if (isColoured)
    warnings.push(
      "The picture is in colour. Its brightness was taken, which is not the height if the colours are a scale.",
    );
  const [dx, dy] = spacing ?? [1, 1];
  return {
    surface: { heights, x: stepsFrom(0, dx, width), y: stepsFrom((height - 1) * dy, -dy, height) },
    summary: describeHeights(heights),
    assumptions: [`A height is a grey level, from 0 to ${formatCount(2 ** (palette ? 8 : depth) - 1)}.`],
    warnings,
    unspaced: ["x", "y"],
  };
}

const viewOf = ({ buffer, byteOffset, length }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, length);

function chunksOf(bytes: Uint8Array): Chunk[] {
  const chunks: Chunk[] = [];
  for (let at = SIGNATURE_BYTES; at + CHUNK_OVERHEAD <= bytes.length && chunks.at(-1)?.type !== "IEND";) {
    const end = at + CHUNK_OVERHEAD + viewOf(bytes).getUint32(at);
    const whole = bytes.subarray(at, end);
    at = end;
    chunks.push({ type: String.fromCharCode(...whole.subarray(4, 8)), data: whole.subarray(8, -4), whole });
  }
  if (chunks[0]?.type !== "IHDR" || chunks[0].data.length < 13) throw new LupasError(DAMAGED);
  return chunks;
}

/**
 * Decodes the picture after a trial unpacking. A small file can claim an enormous picture, or unpack to far more than
 * it claims.
 */
function decodeWithinLimits(bytes: Uint8Array, chunks: readonly Chunk[]): DecodedPng {
  const header = chunks[0].data;
  const [width, height] = [0, 4].map((at) => viewOf(header).getUint32(at));
  const [depth, isInterlaced] = [header[8], header[12] === 1];
  checkPointCount(width * height, LIMITS.gridCells);
  if (isInterlaced && depth < 8)
    throw new LupasError(
      `an interlaced PNG of ${depth} bits is not read; save it without interlacing, or with 8 bits`,
    );

  // Up to four channels of two bytes, and a byte for each row of each of the seven passes.
  let room = 8 * width * height + 7 * height;
  const inflater = new Unzlib(({ length }) => (room -= length));
  const kept = [
    bytes.subarray(0, SIGNATURE_BYTES),
    ...chunks.filter(({ type }) => PICTURE_CHUNKS.includes(type)).map(({ whole }) => whole),
  ];
  const picture = new Uint8Array(kept.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  for (const part of kept) {
    picture.set(part, end);
    end += part.length;
  }
  try {
    for (const { data } of chunks.filter(({ type }) => type === "IDAT")) {
      for (let at = 0; at < data.length && room >= 0; at += PIECE_BYTES)
        inflater.push(data.subarray(at, at + PIECE_BYTES));
    }
    if (room >= 0) return checkComplete(decodePng(picture, { checkCrc: true }));
  } catch (cause) {
    throw new LupasError(DAMAGED, { cause });
  }
  throw new LupasError(
    `the PNG unpacks to more than its ${formatCount(width)} × ${formatCount(height)} pixels can hold`,
  );
}

function checkComplete(image: DecodedPng): DecodedPng {
  const { width, height, depth, channels, data } = image;
  const rowLength = depth < 8 ? Math.ceil((width * depth) / 8) : width * channels;
  if (width * height === 0 || data.length < height * rowLength) throw new LupasError(DAMAGED);
  return image;
}

/** Returns a function that gives a pixel's red, green and blue, or undefined where it is transparent. */
function colourReader(
  image: DecodedPng,
  transparency?: Uint8Array,
): (i: number, j: number) => readonly number[] | undefined {
  const { width, depth, channels, data, palette } = image;
  const rowBytes = Math.ceil((width * depth) / 8);
  // Below 8 bits, several pixels share a byte, with the first in its highest bits.
  const samplesAt = (i: number, j: number): number[] =>
    depth < 8
      ? [(data[j * rowBytes + ((i * depth) >> 3)] >> (8 - depth - ((i * depth) & 7))) & (2 ** depth - 1)]
      : [...data.subarray((j * width + i) * channels, (j * width + i + 1) * channels)];
  // Without a palette, the chunk names one colour that is transparent. With one, it gives each entry's opacity.
  const clear =
    transparency &&
    Array.from({ length: transparency.length >> 1 }, (_, k) => viewOf(transparency).getUint16(2 * k));
  const hasAlpha = channels % 2 === 0;
  return (i, j) => {
    const samples = samplesAt(i, j);
    if (palette) return transparency?.[samples[0]] === 0 ? undefined : palette[samples[0]];
    if (hasAlpha) {
      const alpha = samples.pop();
      if (alpha === 0) return undefined;
    } else if (clear && samples.every((sample, k) => sample === clear[k])) return undefined;
    return samples.length === 1 ? [samples[0], samples[0], samples[0]] : samples;
  };
}
