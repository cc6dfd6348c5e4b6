// Just the vertices and faces of PLY, STL and OBJ. A file without faces is scattered points.

import { LupasError } from "../../../basis/errors.ts";
import { counted, formatCount, quote } from "../../../basis/phrases.ts";
import { chunk } from "../../../geometry/collections.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { rawLines } from "../../text/lines.ts";
import { numberFound, parseNumber } from "../../text/number.ts";
import { lineAt, refuse } from "../../text/refusal.ts";
import { isBinaryStl } from "../signatures.ts";
import { Source } from "../source.ts";
import type { DataFindings } from "./data.ts";

/** A binary STL has a title and a count, and then for each triangle a normal, three corners and two spare bytes. */
const STL_BYTES = { countAt: 80, firstCornerAt: 96, triangle: 50 };

/** Reads a PLY, STL or OBJ file, and gives undefined for any other. */
export function readMesh(source: Source): DataFindings | undefined {
  const { bytes } = source;
  if (isBinaryStl(bytes)) {
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    const positions = Array.from({ length: 9 * view.getUint32(STL_BYTES.countAt, true) }, (_, k) =>
      view.getFloat32(STL_BYTES.firstCornerAt + STL_BYTES.triangle * Math.floor(k / 9) + 4 * (k % 9), true),
    );
    return meshOf(positions, [...Array(positions.length / 3).keys()]);
  }
  const head = new TextDecoder("latin1").decode(bytes.subarray(0, 65_536));
  if (/^ply\s+format binary/.test(head)) return readPly(head, bytes);
  const { text } = source;
  if (/^\s*ply\n/.test(text)) return readPly(text);
  const isStl = /^[ \t]*facet[ \t]+normal/im.test(text);
  return isStl || /^[ \t]*v[ \t]+[-+.\d]/m.test(text) ? readObjOrTextStl(text, isStl) : undefined;
}

function meshOf(positions: number[], indices: number[]): DataFindings {
  if (indices.length > 0)
    return {
      surface: { positions, indices },
      summary: `a mesh of ${counted(indices.length / 3, "triangle")}`,
    };
  const all = chunk(positions, 3).map(([x, y, z]): Vec3 => [x, y, z]);
  const points = all.filter((point) => !point.some(Number.isNaN));
  return {
    surface: { points },
    summary: counted(points.length, "scattered point"),
    warnings:
      points.length < all.length
        ? [`Left out ${counted(all.length - points.length, "point")} without coordinates.`]
        : [],
  };
}

/** Adds a polygon as a fan of triangles. */
function addFace(indices: number[], corners: readonly number[]): void {
  for (let k = 2; k < corners.length; k++) indices.push(corners[0], corners[k - 1], corners[k]);
}

function readObjOrTextStl(text: string, isStl: boolean): DataFindings {
  const [positions, indices]: number[][] = [[], []];
  for (const { number, text: line } of rawLines(text)) {
    const [keyword, ...rest] = line.split(/\s+/);
    const count = positions.length / 3;
    if (keyword.toLowerCase() === (isStl ? "vertex" : "v")) {
      for (let c = 0; c < 3; c++)
        positions.push(
          parseNumber(rest[c] ?? "") ??
            refuse(number, `${"xyz"[c]} is ${quote(rest[c] ?? "")}, not a finite number`),
        );
      if (isStl) indices.push(count);
    } else if (keyword === "f") {
      const corners = rest.map((corner) => objVertexIndex(corner, count, number));
      addFace(indices, corners);
    }
  }
  if (indices.length % 3 !== 0) throw new LupasError("the STL ends within a triangle");
  return meshOf(positions, indices);
}

/** OBJ counts its vertices from 1, or with negative numbers back from the last of the `count` so far. */
function objVertexIndex(corner: string, count: number, line: number): number {
  const index = parseInt(corner);
  if (!(Math.abs(index) >= 1 && Math.abs(index) <= count))
    refuse(line, `there is no vertex ${quote(corner)}`);
  return index < 0 ? count + index : index - 1;
}

const PLY_TYPES: Readonly<
  Record<string, "Int8" | "Uint8" | "Int16" | "Uint16" | "Int32" | "Uint32" | "Float32" | "Float64">
> = {
  char: "Int8",
  uchar: "Uint8",
  short: "Int16",
  ushort: "Uint16",
  int: "Int32",
  uint: "Uint32",
  float: "Float32",
  double: "Float64",
  int8: "Int8",
  uint8: "Uint8",
  int16: "Int16",
  uint16: "Uint16",
  int32: "Int32",
  uint32: "Uint32",
  float32: "Float32",
  float64: "Float64",
};

/**
 * A PLY's header lists its elements, each with a count and properties, and the numbers follow in that order. So all are read,
 * even those that are not wanted. With `bytes`, the text is only the start of a binary file.
 */
function readPly(text: string, bytes?: Uint8Array): DataFindings {
  const end = /end_header\r?\n/.exec(text) ?? refuse(1, "the PLY's header has no end");
  const start = end.index + end[0].length;
  const next = bytes ? binaryNumbers(bytes, start, text.includes("binary_little")) : textNumbers(text, start);
  const [positions, indices]: number[][] = [[], []];
  for (const element of text
    .slice(0, end.index)
    .split(/^element\s+/m)
    .slice(1)) {
    const [name, count] = element.split(/\s+/);
    const properties = [...element.matchAll(/^property\s+(?:list\s+(\w+)\s+)?(\w+)\s+(\w+)/gm)];
    if (name === "vertex" && ![..."xyz"].every((axis) => properties.some((property) => property[3] === axis)))
      throw new LupasError("the PLY's vertices have no x, y and z");
    for (let k = 0; k < Number(count) && properties.length > 0; k++) {
      const point = [0, 0, 0];
      for (const [, countType, type, property] of properties) {
        const values: number[] = [];
        for (let left = countType ? next(countType) : 1; left > 0; left--) values.push(next(type));
        if (/^[xyz]$/.test(property)) point["xyz".indexOf(property)] = values[0];
        if (name === "face" && property.startsWith("vertex_ind")) addFace(indices, values);
      }
      if (name === "vertex") positions.push(...point);
    }
  }
  return meshOf(positions, indices);
}

function binaryNumbers(bytes: Uint8Array, start: number, isLittle: boolean): (type: string) => number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = start;
  return (name) => {
    if (!Object.hasOwn(PLY_TYPES, name))
      throw new LupasError(`the PLY has a property of the unknown type ${quote(name)}`);
    const size = Number(/\d+/.exec(PLY_TYPES[name])) / 8;
    at += size;
    if (at > bytes.length) throw new LupasError(`the PLY is cut off at byte ${formatCount(bytes.length)}`);
    return view[`get${PLY_TYPES[name]}`](at - size, isLittle);
  };
}

function textNumbers(text: string, start: number): () => number {
  const word = /\S+/g;
  word.lastIndex = start;
  return () => {
    const found =
      word.exec(text) ?? refuse(lineAt(text, text.length), "the PLY ends before its header's counts are met");
    // Scanners mark a value that they lack so.
    return /^[-+]?(nan|inf)/i.test(found[0]) ? NaN : numberFound(found);
  };
}
