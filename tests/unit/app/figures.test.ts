import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { pageMarkup, printedPage } from "../../../src/figures/flat/drawing.ts";
import { chunk } from "../../../src/geometry/collections.ts";
import { PAPER } from "../../../src/figures/flat/pens.ts";
import { svgText } from "../../../src/figures/print.ts";
import { columnsCsv } from "../../../src/formats/write/columns.ts";
import { pageOf } from "../../../src/figures/flat/page.ts";
import { figuresSchema } from "../../../src/app/state/figures.ts";
import { approximationFigure } from "../../../src/figures/approximation/approximation-figure.ts";
import { faultOf, operatorSurface } from "../../../src/figures/approximation/inputs.ts";
import { APPROXIMATION_PRESETS } from "../../../src/app/views/approximation/presets.ts";
import { basisFigure } from "../../../src/figures/basis/basis-figure.ts";
import { valuesAtLogit } from "../../../src/figures/basis/blending.ts";
import { BASIS_PRESETS } from "../../../src/app/views/basis/presets.ts";
import { curvesFigure } from "../../../src/app/views/curves/curves-figure.ts";
import { hullOf } from "../../../src/app/views/curves/overlays.ts";
import { insertionAt, withPointDeleted } from "../../../src/app/views/curves/polygon-edits.ts";
import { CURVE_PRESETS } from "../../../src/app/views/curves/presets.ts";
import { curvesOf, SAMPLE } from "../../../src/app/views/curves/curve-set.ts";
import { traceOf } from "../../../src/app/views/curves/trace.ts";
import { splitCells } from "../../../src/formats/text/cells.ts";
import { evaluateSurface } from "../../../src/geometry/evaluate/surface.ts";
import { circularArc } from "../../../src/geometry/operations/conics.ts";
import { surfaceOf } from "../../../src/index.ts";
import vectors from "../../fixtures/vectors.json";
import { expectClose } from "../../support/close.ts";

const figureSvg = (figure) => svgText(pageMarkup(printedPage(figure), PAPER));
const figureCsv = ({ columns }) => columnsCsv(columns);

const settings = (view, fields) => v.parse(figuresSchema, { [view]: fields })[view];
const lupas = (p, q) => ({ family: "lupas", p, q });
const basis = (fields) => basisFigure(settings("basis", fields));
const approximation = (fields) => approximationFigure(settings("approximation", fields));
const markNamed = (figure, label) => figure.plots[0].marks.find((mark) => mark.label?.startsWith(label));

function curves(list, fields = {}) {
  const traces = list.map((curve) => ({ value: traceOf(curve) }));
  return curvesFigure({ curves: list, traces, chosen: 0, others: [] }, settings("curves", fields));
}

/** The exported columns, read back by name. */
function exported(figure) {
  const [names, ...rows] = figureCsv(figure)
    .trim()
    .split("\n")
    .map((line) => splitCells(line, ","));
  return Object.fromEntries(
    names.map((name, k) => [name, rows.flatMap((row) => (row[k] ? Number(row[k]) : []))]),
  );
}

const inner = vectors.bases.filter(({ basis: { interval = [0, 1] }, t }) => !interval.includes(t));
const integer = (n, r) => (r === 1 ? n : (1 - r ** n) / (1 - r));
const secondMoment = (n, r, x) =>
  x / integer(n, r) + (r * r * x * x * integer(n - 1, r)) / ((1 - x + r * x) * integer(n, r));

describe("the basis figure", () => {
  test("has the reference values on the logit axis", () => {
    expect(inner.length).toBeGreaterThan(50);
    for (const { basis, degree, t, values } of inner) {
      const [a, b] = basis.interval ?? [0, 1];
      expectClose(valuesAtLogit({ basis, degree }, Math.log((t - a) / (b - t))), values, 1e-11);
    }
  });

  test("exports the reference values", () => {
    for (const { basis: given, degree, t, values } of inner) {
      const table = exported(basis({ basis: given, degree }));
      const row = table.t.indexOf(t);
      expectClose(
        values.map((_, k) => table[`b_${k}`][row]),
        values,
        1e-11,
      );
    }
  });

  test("exports the weighted functions' closed form", () => {
    const [r, weights] = [1 / 3, [1, 2, 4.5, 6]];
    const table = exported(basis({ basis: lupas(4.5, 1.5), degree: 3, weights }));
    const factors = [1, integer(3, r), integer(3, r) * r, r ** 3];
    table.t.forEach((t, row) => {
      const terms = weights.map((weight, k) => weight * factors[k] * t ** k * (1 - t) ** (3 - k));
      const total = terms.reduce((a, b) => a + b);
      expectClose(
        terms.map((_, k) => table[`b_${k}`][row]),
        terms.map((term) => term / total),
      );
      expectClose(table.sum[row], 1);
    });
  });

  test.each([0.001, 1000])("shows every function on the logit axis at q/p = %s", (q) => {
    const table = exported(basis({ basis: lupas(1, q), degree: 30, logit: true }));
    for (let k = 0; k <= 30; k++) expect(Math.max(...table[`b_${k}`])).toBeGreaterThan(0.9);
    // The mean of the functions' indices is the expected number of successes in the trials.
    table.s.forEach((s, row) => {
      const trials = Array.from({ length: 30 }, (_, j) => 1 / (1 + Math.exp(-s - j * Math.log(q))));
      const mean = trials.reduce((sum, _, k) => sum + (k + 1) * table[`b_${k + 1}`][row], 0);
      expectClose(
        mean,
        trials.reduce((a, b) => a + b),
        1e-10,
      );
    });
  });
});

describe("the approximation figure", () => {
  test.each([
    [{ p: "2", q: "1" }, () => 0.5],
    [{ p: "13", q: "14" }, () => 14 / 13],
    [{ q: "1 − 1/n" }, (n) => 1 - 1 / n],
  ])("exports the exact second moment for %j", (parameters, ratio) => {
    const table = exported(
      approximation({ f: "x^2", parameters, degrees: "2, 7, 1000", convergence: false }),
    );
    for (const n of [2, 7, 1000]) {
      expectClose(
        table[`L_${n}`],
        table.x.map((x) => secondMoment(n, ratio(n), x)),
        1e-11,
      );
      expectClose(
        table[`L_${n} - f`],
        table.x.map((x) => secondMoment(n, ratio(n), x) - x * x),
        1e-11,
      );
    }
    expect("L_limit" in table).toBe(ratio(2) === ratio(3));
  });

  test("a fixed ratio stalls at its limit, while the classical error is 1/(4n)", () => {
    const table = exported(approximation({ f: "x^2", parameters: { q: "0.5" } }));
    expectClose(
      table.L_limit,
      table.x.map((x) => secondMoment(Infinity, 0.5, x)),
    );
    expectClose(
      table["largest error, classical"],
      table.n.map((n) => 1 / (4 * n)),
    );
    const gaps = Array.from({ length: 1e5 }, (_, k) => secondMoment(Infinity, 0.5, k / 1e5) - (k / 1e5) ** 2);
    expectClose(table["largest error"].at(-1), Math.max(...gaps), 1e-8);
  });

  test("a ratio tending to 1 converges", () => {
    const table = exported(approximation({ f: "x^2", parameters: { q: "1 - 1/n" }, largestDegree: 1000 }));
    expect(table.n.at(-1)).toBe(1000);
    expect(table["largest error"].at(-1)).toBeLessThan(1e-3);
  });

  test.each(["lupas", "pq-bernstein", "q-gamma", "h-bernstein"])("%s reproduces a line", (family) => {
    const parameters = { q: "0.8", gamma: "1", h: "1/n" };
    const table = exported(approximation({ f: "3x - 1", family, parameters, interval: [2, 5] }));
    expect(table.x[0]).toBe(["q-gamma", "h-bernstein"].includes(family) ? 2 : 0);
    expectClose(
      table.L_12,
      table.x.map((x) => 3 * x - 1),
    );
  });

  test.each([
    [{ f: "1/(x - 0.5)" }, "f", "f is not a finite number at x = 0.5"],
    [{ f: "ln x" }, "f", "f is not a finite number at x = 0"],
    [{ parameters: { q: "1 - 1/n" }, degrees: "1, 5" }, "q", "q must be above 0, but is 0 at n = 1"],
    [{ parameters: { p: "x" } }, "p", '"x" is unknown; the variable is n'],
    [{ degrees: "5, 1001" }, "degrees", '"1001" is not a whole number from 1 to 1,000'],
    [{ parameters: { q: "1e-4" } }, undefined, "past the limit of 0.001 to 1,000"],
  ])("blames %j on its field", (fields, field, message) => {
    let fault;
    try {
      approximation(fields);
    } catch (error) {
      fault = faultOf(error);
    }
    expect([fault.field, fault.message]).toEqual([field, expect.stringContaining(message)]);
  });

  test("the surface is the graph of the two-variable operator", () => {
    const fields = { f2: "x^2 y^2", parameters: { q: "1 - 1/n" }, degreeX: 4, degreeY: 9 };
    const { point } = evaluateSurface(
      surfaceOf(operatorSurface(settings("approximation", fields))),
      0.3,
      0.6,
    );
    expectClose(point, [0.3, 0.6, secondMoment(4, 3 / 4, 0.3) * secondMoment(9, 8 / 9, 0.6)]);
  });
});

describe("the curves figure", () => {
  test("marks the point that the reference values give", () => {
    for (const { basis, t, values } of inner) {
      const [a, b] = basis.interval ?? [0, 1];
      const points = values.map((_, k) => [k, (-1) ** k, 0]);
      const { marks } = curves([{ basis, points }], { share: (t - a) / (b - a) }).plots[0];
      const { x, y } = marks.findLast(({ kind }) => kind === "dots");
      const blend = (axis) => values.reduce((sum, value, k) => sum + value * points[k][axis], 0);
      expectClose([x, y], [blend(0), blend(1)], 1e-10);
    }
  });

  test("exports a surface's edge as the surface has it", () => {
    for (const { model } of vectors.surfaces) {
      const [{ points, weights }] = model.patches;
      const edge = {
        basis: model.u,
        points: points.map((row) => row[0]),
        weights: weights?.map((row) => row[0]),
      };
      const [t, ...xyz] = Object.values(exported(curves([edge])));
      const surface = { u: model.u, v: model.v, points, weights };
      const start = model.v.interval?.[0] ?? 0;
      t.forEach((u, row) =>
        expectClose(
          xyz.slice(0, 3).map((axis) => axis[row]),
          evaluateSurface(surface, u, start).point,
          1e-7,
        ),
      );
    }
  });

  test("a circular arc, the rest of it and its comb are round", () => {
    const arc = circularArc({ radius: 2, startAngle: 0, endAngle: 2 }, lupas(1, 0.2));
    const figure = curves([arc], { comb: true });
    const radii = ({ x, y }) => x.map((value, k) => Math.hypot(value, y[k])).filter(Number.isFinite);
    for (const label of ["p = 1, q = 0.2: circle", "Rest of the conic"]) {
      for (const radius of radii(markNamed(figure, label))) expectClose(radius, 2);
    }
    const tips = radii(markNamed(figure, "Curvature comb")).filter((_, k) => k % 2 === 1);
    expect(tips[0]).toBeGreaterThan(2.1);
    expectClose(
      tips,
      tips.map(() => tips[0]),
      1e-9,
    );
  });

  test.each(["first", "second"])("the %s construction ends on the curve", (construction) => {
    const points = [
      [0, 0, 0],
      [1, 2, 0],
      [3, 0, 0],
    ];
    const { x, y } = markNamed(
      curves([{ basis: lupas(1, 0.5), points }], { construction, share: 0.5 }),
      "de Casteljau",
    );
    // The functions at t = 1/2 are 1/3, 1/2 and 1/6.
    expectClose([x.findLast(Number.isFinite), y.findLast(Number.isFinite)], [1, 1]);
  });

  test.each([
    ["one point", 0, 5],
    ["tiny", 1e-9, 0],
    ["huge", 1e9, 0],
    ["tiny and far away", 1e-9, 1e9],
  ])("a polygon that is %s gives a finite picture", (_, size, offset) => {
    const points = SAMPLE.curve.points.map((point) => point.map((value) => offset + size * value));
    const figure = curves([{ basis: lupas(1, 0.001), points }], { comb: true, hull: true });
    expect(figureSvg(figure) + figureCsv(figure)).not.toMatch(/NaN|Infinity/);
    const [{ x, y }] = pageOf(figure, { width: 700, height: 500 }).panes;
    const places = points.flatMap((point) => [x(point[0]), y(point[1])]);
    expect(places.filter((at) => !(at > 0 && at < 700))).toEqual([]);
  });

  test("polygon edits", () => {
    const points = [
      [0, 0, 0],
      [4, 0, 2],
      [2, 1, 0],
      [4, 4, 0],
    ];
    expect(hullOf(points)).toEqual([points[0], points[1], points[3]]);
    expect(insertionAt(points, 1, -1)).toMatchObject({ place: 1, point: [1, -1, 0.5] });
    expect(insertionAt(points, -1, 0).place).toBe(0);
    expect(insertionAt(points, 5, 6).place).toBe(4);
    expect(withPointDeleted({ basis: lupas(1, 1), points, weights: [2, 0, 0, 3] }, 0).weights).toEqual([
      1, 0, 3,
    ]);
  });
});

describe("the exported SVG", () => {
  const contents = (presets) => Object.values(presets).flat();
  const figures = [
    ...contents(CURVE_PRESETS).map(({ label, content }) => [
      label,
      () => curves(curvesOf(content), content.settings),
    ]),
    ...contents(BASIS_PRESETS).map(({ label, content }) => [label, () => basis(content)]),
    ...contents(APPROXIMATION_PRESETS).map(({ label, content }) => [label, () => approximation(content)]),
  ];

  test.each(figures)("of %s stands alone, and its lines differ in grey", (_, plot) => {
    const svg = figureSvg(plot());
    expect(svg).not.toMatch(/NaN|Infinity|undefined|var\(|href|<style|<script/);
    expect(svg).toMatch(/<svg xmlns=[^>]*><rect [^>]*fill="#ffffff"/);
    const legend = svg.slice(svg.indexOf('class="legend"'), svg.indexOf("<clipPath"));
    const keys = [...legend.matchAll(/stroke-width.*?(?= stroke-linejoin)/g)].map(([key]) => key).slice(0, 8);
    expect(keys.length).toBeGreaterThan(1);
    expect(new Set(keys).size).toBe(keys.length);
  });

  test("puts a line where its numbers say", () => {
    const svg = figureSvg(basis({ basis: lupas(1, 1), degree: 2 }));
    const paths = [...svg.slice(svg.indexOf("clip-path")).matchAll(/ d="M([^"]*)"/g)];
    const [first, middle] = paths.map(([, path]) => chunk(path.split(" ").map(Number), 2));
    const [[left, one], [right, zero]] = [first[0], first.at(-1)];
    for (const [x, y] of middle) {
      const t = (x - left) / (right - left);
      expectClose((y - zero) / (one - zero), 2 * t * (1 - t), 1e-4);
    }
  });

  test("cuts an endless conic at the pane", () => {
    const points = [
      [0, 0, 0],
      [1, 2, 0],
      [3, 0, 0],
    ];
    const svg = figureSvg(curves([{ basis: lupas(1, 1), points }]));
    const [, rest] = [...svg.matchAll(/dasharray="3 4"[^>]* d="([^"]*)"/g)].map(([, path]) => path);
    expect(rest.match(/M/g)).toHaveLength(2);
    expect(Math.max(...rest.match(/[\d.]+/g).map(Number))).toBeLessThan(750);
  });

  test("keeps typed text as text", () => {
    expect(figureSvg(approximation({ f: "x<x>x", convergence: false }))).toContain("f(x) = x&#60;x&#62;x");
  });
});

describe("figures in a link", () => {
  test.each([
    { basis: { degree: 31 } },
    { basis: { weights: new Array(32).fill(1) } },
    { curves: { variants: new Array(8).fill({ basis: lupas(1, 1) }) } },
    { approximation: { f: "x".repeat(201) } },
    { approximation: { largestDegree: 1001 } },
    { approximation: { parameters: { other: "1" } } },
  ])("%j is refused", (figures) => expect(v.safeParse(figuresSchema, figures).success).toBe(false));

  test("unknown fields are dropped", () => {
    expect(settings("basis", { basis: { ...lupas(1, 2), extra: [1] } }).basis).toEqual(lupas(1, 2));
  });
});
