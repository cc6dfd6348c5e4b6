// What happens when JavaScript programs edit, share and mistype their data.

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as library from "../../../src/index.ts";
import { outcomeOf } from "../../../src/basis/errors.ts";
import { modelOf } from "../../../src/geometry/model.ts";
import {
  convertCurve,
  evaluateCurve,
  evaluateSurface,
  extrude,
  LupasError,
  presets,
  readModel,
  revolve,
  seamReport,
  stringifyModel,
  surfaceOf,
  tessellate,
  toRationalBezier,
  writeModel,
} from "../../../src/index.ts";
import { arch, CALLS, flatCurve, model } from "../../support/calls.ts";
import { expectClose } from "../../support/close.ts";
import { tripleAt, volumeOf } from "../../support/mesh-checks.ts";
import { LAYOUTS, netRows } from "../../support/nets.ts";
import { binomial, paperCurve, paperSurface, parameter, range } from "../../support/papers.ts";
import {
  bases,
  between,
  degrees,
  forAll,
  gridOf,
  lupas,
  lupasBases,
  phillips,
  sheet,
} from "../../support/shapes.ts";

function objectsIn(value, found = []) {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return found;
  found.push(value);
  for (const field of Object.values(value)) objectsIn(field, found);
  return found;
}

describe("a model that is edited in place", () => {
  it("gives the new shape in meshes, exports and the seam report", async () => {
    const model = modelOf({ patches: sheet(2) });
    tessellate(model, { segments: 3 });
    expect(seamReport(model).open).toBe(0);
    await writeModel(model, "stl");
    model.patches[0].points[1][1][2] = 5;
    model.patches[0].points[3][1][2] += 0.01;
    const fresh = structuredClone(model);
    expect(tessellate(model, { segments: 3 })).toEqual(tessellate(fresh, { segments: 3 }));
    expect(await writeModel(model, "stl")).toEqual(await writeModel(fresh, "stl"));
    expect(seamReport(model).open).toBe(1);
    expectClose(
      tripleAt(tessellate(model, { segments: 2 }).positions, 4),
      paperSurface(surfaceOf(model), 0.5, 0.5),
      1e-6,
    );
  });

  it("may gain patches and weights, and is checked again", () => {
    const model = modelOf({ patches: sheet(1) });
    tessellate(model, { segments: 1 });
    model.patches.push(sheet(2)[1]);
    expect(tessellate(model, { segments: 1 }).indices).toHaveLength(12);
    model.patches[1].weights = gridOf(3, 3, () => -1);
    expect(() => tessellate(model)).toThrow(/^patches\[1\]: weights\[0\]\[0\]/);
  });
});

const JUNK = [null, "3abc", NaN, 5, [1, 2], ["1", "2", "0"], { x: 1, y: 2, z: 3 }, true];

/** Copies of a value, each with one part replaced by junk. Of a list, only the first entry is tried. */
function* spoiled(value, depth = 0) {
  if (depth > 0) yield* JUNK;
  if (typeof value !== "object") return;
  for (const key of Array.isArray(value) && depth > 0 ? [0] : Object.keys(value))
    for (const junk of spoiled(value[key], depth + 1))
      yield Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: junk });
}

describe("every public function", () => {
  it("is in the table here", () => {
    const others = Object.keys(library).filter((name) => !(name in CALLS) && /^[a-z]/.test(name));
    // The one is no function, and the other is documented as a view of its model.
    expect(others.sort()).toEqual(["presets", "surfaceOf"]);
  });

  it.each(Object.keys(CALLS))("%s shares no object between arguments and results", async (name) => {
    const given = CALLS[name]();
    const results = [await library[name](...given), await library[name](...given), presets.bezier()];
    const all = [...new Set(objectsIn(given)), ...results.flatMap((result) => objectsIn(result))];
    expect(new Set(all).size).toBe(all.length);
  });

  it.each(Object.keys(CALLS))(
    "%s gives finite numbers or a LupasError for mistyped arguments",
    async (name) => {
      for (const given of spoiled(CALLS[name]())) {
        let result;
        try {
          result = await library[name](...given);
          if (typeof result === "function") result = result(0.5, 0.5);
        } catch (error) {
          expect(error, JSON.stringify(given)).toBeInstanceOf(LupasError);
          continue;
        }
        const lists = objectsIn([result]).flatMap(Object.values).filter(ArrayBuffer.isView);
        const values = [...objectsIn([result]).flatMap(Object.values), ...lists.flatMap((list) => [...list])];
        expect(values.filter(Number.isNaN), JSON.stringify(given)).toEqual([]);
        const points = objectsIn(result).filter((each) => Array.isArray(each) && each.length === 3);
        expect(points.flat().filter((value) => /^[\d-]/.test(value) && typeof value === "string")).toEqual(
          [],
        );
      }
    },
  );

  it("serves as a callback of map", () => {
    expect([arch()].map(toRationalBezier)).toEqual([toRationalBezier(arch())]);
    expect([model()].map(tessellate)).toEqual([tessellate(model())]);
    expect([LAYOUTS.bpt([netRows()])].map(library.readModel)[0].model.patches).toHaveLength(1);
  });

  it("takes null for what is absent, and leaves the user's own fields alone", () => {
    const own = { ...model(), name: null, points: "mine", curves: [{ ...arch(), u: 0.5, weights: null }] };
    expect(tessellate(own, { segments: 2, tolerance: null })).toEqual(tessellate(model(), { segments: 2 }));
    expect(evaluateCurve(own.curves[0], 0.3)).toEqual(evaluateCurve(arch(), 0.3));
    const reopened = library.readModel(library.stringifyModel(own)).model;
    expect(reopened).toEqual({ ...model(), points: "mine", curves: [{ ...arch(), u: 0.5 }] });
  });

  it("names the argument", () => {
    expect(() => extrude(arch(), 5)).toThrow(/^offset must be three numbers/);
    expect(() => tessellate(model(), { origin: [1, 2] })).toThrow(/^origin must be three numbers/);
    expect(() => evaluateSurface(model(), 0, 0)).toThrow(/not a model; take one patch with surfaceOf/);
    expect(() =>
      evaluateCurve(
        {
          ...arch(),
          points: [
            ["1", "2", "0"],
            [0, 0, 0],
          ],
        },
        0.5,
      ),
    ).toThrow(/^curve: points\[0\] must be three numbers.*\["1", "2", "0"\]/);
  });

  it("takes an ArrayBuffer, and a parameter that rounding has left outside", () => {
    const { buffer } = new TextEncoder().encode(stringifyModel(model()));
    expect(readModel(buffer).model).toEqual(model());
    expect(evaluateCurve(arch(), 1 + 2 ** -52).point).toEqual([1, 2, 0]);
    expect(() => evaluateCurve(arch(), 1 + 1e-12)).toThrow(/^t must lie in/);
  });
});

describe("revolve", () => {
  const volume = (curve) => volumeOf(tessellate(revolve(curve), { segments: 40 }));

  it("faces outwards where the polygon and the curve enclose opposite sides", () => {
    expectClose(
      volume(
        flatCurve([
          [0, 0],
          [4, 2],
          [4, 0],
          [0, 3],
        ]),
      ),
      25.88,
      5e-3,
    );
  });

  it("faces outwards for any profile from axis to axis", () => {
    const spots = fc.tuple(between(0.1, 4), between(-3, 3));
    forAll(
      [fc.array(spots, { minLength: 1, maxLength: 4 }), between(-3, 3), lupasBases],
      (inner, top, basis) =>
        expect(volume(flatCurve([[0, 0], ...inner, [0, top]], basis))).toBeGreaterThan(-0.02),
    );
  });
});

describe("a change of basis", () => {
  const zigzag = (degree, basis) =>
    flatCurve(
      range(degree + 1).map((i) => [i / degree, i % 2]),
      basis,
    );

  function expectSameOrRefused(curve, basis) {
    const { value: converted } = outcomeOf(() => convertCurve(curve, basis));
    if (!converted) return;
    for (const share of range(21).map((k) => k / 20))
      expectClose(
        evaluateCurve(converted, parameter(basis, share)).point,
        paperCurve(curve, parameter(curve.basis, share)),
        1e-6,
      );
  }

  it("keeps the shape or is refused, also at high degree", () => {
    expectSameOrRefused(zigzag(15, lupas(3)), phillips(0.9));
    forAll([degrees(2, 20), bases, bases], (degree, from, to) =>
      expectSameOrRefused(zigzag(degree, from), to),
    );
  });

  it("keeps the normal and curvature where the weights become steep", () => {
    const points = gridOf(7, 2, (i, j) => [i, j, (i % 2) + Number(j === 1)]);
    const { normal, mean } = evaluateSurface(
      toRationalBezier({ u: lupas(0.01), v: lupas(1), points }),
      1,
      0.5,
    );
    // The surface is a zigzag moved along a parabola, whose normal curvature here is −1/√2. A rational curve of degree n
    // ends with the curvature (n − 1)/n · w[n] w[n−2] / w[n−1]² · h/a², and the zigzag's last legs give h = a = √2.
    const weight = (k) => (binomial(7, k, 0.01) * 0.01 ** ((k * (k - 1)) / 2)) / binomial(7, k, 1);
    const zigzagCurvature = ((6 / 7) * weight(7) * weight(5) * Math.SQRT1_2) / weight(6) ** 2;
    expectClose(
      [normal, mean],
      [[-Math.SQRT1_2, 0, Math.SQRT1_2], (zigzagCurvature - Math.SQRT1_2) / 2],
      1e-9,
    );
  });
});
