import {
  describeMesh,
  exportLayout,
  exportLines,
  exportMesh,
  exportOrigin,
  SAMPLING_SHARE,
} from "./export-mesh.ts";
import { FABRICATION_OPTIONS } from "./fabrication.ts";
import { ISOLINES, QUALITY } from "./options.ts";
import { encodeText, type Writer } from "./writer.ts";

/** Positions are indexed apart from normals and texture coordinates, so even creases stay connected. */
export const obj: Writer = {
  name: "obj",
  extensions: ["obj"],
  label: "OBJ",
  mediaType: "model/obj",
  options: [...QUALITY, ...FABRICATION_OPTIONS, ISOLINES],
  write(model, options) {
    const origin = exportOrigin(model);
    const layout = exportLayout(model, options, origin);
    const { mesh, twins, place, up, notes: findings } = exportMesh(model, layout, origin, options);
    const { positions, normals, uvs, indices } = mesh;
    const lines = exportLines(model, layout, options, origin);
    for (const line of lines) place(line.positions);
    const notes = [...describeMesh(mesh, lines), ...findings];
    const vertexLine = (values: Float32Array, vertex: number): string =>
      `v ${mesh.origin.map((shift, c) => shift + Number(values[3 * vertex + c].toPrecision(9))).join(" ")}\n`;
    const rounded = (value: number): number => Math.round(value * 1e7) / 1e7;

    function* text(): Generator<string> {
      yield `# Lupas, ${up} up\no ${plainName(model.name ?? "Surface")}\n`;
      // OBJ counts from 1. A vertex at the same place as an earlier one, its twin, shares that one's position.
      const positionNumbers = new Uint32Array(positions.length / 3);
      let count = 0;
      for (let k = 0; k < positionNumbers.length; k++) {
        const twin = twins.get(k);
        if (twin === undefined) {
          count++;
          yield vertexLine(positions, k);
        }
        positionNumbers[k] = twin === undefined ? count : positionNumbers[twin];
        yield `vt ${rounded(uvs[2 * k])} ${rounded(uvs[2 * k + 1])}\nvn ${rounded(normals[3 * k])} ${rounded(normals[3 * k + 1])} ${rounded(normals[3 * k + 2])}\n`;
        if (k % 65_536 === 0) options.onProgress?.(SAMPLING_SHARE + (0.3 * k) / positionNumbers.length);
      }
      const corner = (k: number): string =>
        `${positionNumbers[indices[k]]}/${indices[k] + 1}/${indices[k] + 1}`;
      for (let k = 0; k < indices.length; k += 3) yield `f ${corner(k)} ${corner(k + 1)} ${corner(k + 2)}\n`;
      for (const line of lines) {
        yield `o ${plainName(line.name)}\n`;
        for (let k = 0; k < line.positions.length / 3; k++) yield vertexLine(line.positions, k);
        for (let k = 0; k < line.indices.length; k += 2)
          yield `l ${count + line.indices[k] + 1} ${count + line.indices[k + 1] + 1}\n`;
        count += line.positions.length / 3;
      }
    }
    return { chunks: encodeText(text()), notes };
  },
};

/** One word, with nothing that could end the line or continue it. */
function plainName(name: string): string {
  return name.replace(/[^\p{L}\p{N}.-]+/gu, "_") || "Surface";
}
