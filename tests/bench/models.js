import { TeapotGeometry } from "three/addons/geometries/TeapotGeometry.js";
import { parseModel } from "../../dist/lib/index.js";
import { franke, gridOf, range } from "./support.js";

export const modelWith = (fields) => parseModel({ format: "lupas", version: 1, ...fields });

/** The 32 bicubic patches, which three keeps as two lists inside its constructor. */
export function teapotPatches() {
  const source = TeapotGeometry.toString().replace(/\/\*.*?\*\/|[ \t]/g, "");
  const [indices, coordinates] = ["teapotPatches", "teapotVertices"].map((name) =>
    source
      .match(`${name}=\\[([^\\]]*)`)[1]
      .match(/-?[\d.]+/g)
      .map(Number),
  );
  const point = (index) => coordinates.slice(3 * index, 3 * index + 3);
  return range(32).map((patch) => ({
    points: gridOf(3, 3, (i, j) => point(indices[16 * patch + 4 * i + j])),
  }));
}

export const frankeGrid = (side) => ({
  heights: range(side).map((j) =>
    Float64Array.from(range(side), (i) => franke(i / (side - 1), j / (side - 1))),
  ),
});
