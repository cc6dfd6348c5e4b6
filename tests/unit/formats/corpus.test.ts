import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { readModel } from "../../../src/formats/read-model.ts";
import { expectClose } from "../../support/close.ts";
import { corpusBytes, corpusPath } from "../../support/corpus.ts";
import { truePoints } from "../../support/exports.ts";
import { describeWithCorpus } from "../../support/judges.ts";
import { paperBasis, paperSurface, range } from "../../support/papers.ts";
import { lupas } from "../../support/shapes.ts";

/** The format, the number of patches and the points of the first; or why the file is refused. */
const FILES = {
  "bpt/mkeeter_teapot.bpt": ["bpt", 32, 16],
  "bpt/christophevg_teapot.bpt": ["bpt", 32, 16],
  "bpt/yzcs_teapot.bpt": ["bpt", 32, 16],
  "bpt/geonum2016_gumbo.bpt": ["bpt", 128, 16],
  "bpt/geonum2017_teacup.bpt": ["bpt", 26, 16],
  "bpt/geonum2017_wave.bpt": ["bpt", 1, 25],
  "bpt/arturkub_teaspoon.txt": ["bpt", 16, 16],
  "newell/teapot": ["newell", 32, 16],
  "newell/minho_teapot.patch": ["newell", 32, 16],
  "newell/nau_teapot.patch": ["newell", 32, 16],
  "newell/nau_gumbo.patch": ["newell", 128, 16],
  "bez/akrolsmir_teapot.bez": ["cs184", 32, 16],
  "bez/bdabeast_test.bez": ["cs184", 2, 16],
  "bez/bdabeast_cube.bez": /^line 1: an unresolved merge conflict/,
  "bez/geomview_torus.bez": ["geomview", 4, 16],
  "bez/geomview_octant.bez": ["geomview", 1, 9],

  "geomdl/ex_surface01.cpt": ["geomdl", 1, 36],
  "table/1180779_PointsCopy.txt": ["table", 1, 16],
  "table/kryczkal_basic.txt": ["table", 2, 16],
  "table/eduvpetry_surface1.csv": ["table", 1, 16],
  "table/alina_input_bezier.txt": ["table", 1, 9, "Skipped 2 stray numbers on line 11."],
};

const modelIn = (name) => readModel(corpusBytes(name)).model;
const named = (word) => Object.keys(FILES).filter((name) => name.includes(word));

describeWithCorpus("other people's files", () => {
  it.each(Object.entries(FILES))("%s opens, or is refused for its cause", (name, expected) => {
    if (expected instanceof RegExp) return expect(() => modelIn(name)).toThrow(expected);
    const { format, model, warnings } = readModel(corpusBytes(name));
    return expect([format, model.patches.length, model.patches[0].points.flat().length, ...warnings]).toEqual(
      expected,
    );
  });

  it.each(["teapot", "gumbo"])("that hold the %s give one surface, also where u and v differ", (word) => {
    const [first, ...others] = named(word).map((name) => {
      const bases = { u: lupas(0.3), v: lupas(0.8) };
      return modelIn(name).patches.map((patch) => paperSurface({ ...bases, ...patch }, 0.3, 0.6));
    });
    // One of them is rounded to three decimals.
    for (const points of others) expectClose(points, first, 5e-4);
  });

  it("put the Geomview octant on the unit sphere", () => {
    for (const point of truePoints(modelIn("bez/geomview_octant.bez"), 50))
      expectClose(Math.hypot(...point), 1);
  });

  it("give the Geomview torus exactly, though its control points lie at infinity", () => {
    const name = "bez/geomview_torus.bez";
    const numbers = readFileSync(corpusPath(name), "utf8")
      .split("BEZ224")[1]
      .replace(/#.*/g, "")
      .trim()
      .split(/\s+/);
    const model = modelIn(name);
    model.patches.forEach((patch, index) => {
      for (const [u, v] of [
        [0.2, 0.7],
        [0.5, 0.5],
        [0.9, 0.1],
      ]) {
        const [across, along] = [u, v].map((t) => paperBasis(model.u, 2, t));
        const [x, y, z, w] = range(4).map((c) =>
          range(9).reduce(
            (sum, k) => sum + across[k % 3] * along[Math.floor(k / 3)] * numbers[36 * index + 4 * k + c],
            0,
          ),
        );
        expectClose(paperSurface({ ...model, ...patch }, u, v), [x / w, y / w, z / w]);
      }
    });
  });
});
