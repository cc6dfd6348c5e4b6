// Figures and tables from the command line, read back by poppler and pdflatex.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { expectClose } from "../../support/close.ts";
import { examplePath, lupasCommand } from "../../support/command.ts";
import { describeWith, scratchFolders } from "../../support/judges.ts";
import { binomial, range, sum } from "../../support/papers.ts";
import { outputOf } from "../../support/programs.ts";

const cwd = scratchFolders()();
const MARKUP = String.raw`50% of $x_1$ & \input{y} #1 <b> ~^`;
writeFileSync(
  join(cwd, "odd.family"),
  `\uFEFFname ${MARKUP.replace("#", "")} Lupaş\r\nparam λ = 1 in 0..2\r\nb(n,k,t) = bern(n,k,t^λ)\r\n`,
);

function run(...args) {
  const { status, stdout, stderr } = lupasCommand(args, { cwd });
  expect([status, stderr]).toEqual([0, ""]);
  return stdout;
}
const textOfPdf = (file) => outputOf("pdftotext", [file, "-"], { cwd }).replace(/\s+/g, " ").normalize();
const widthInCm = (file) =>
  (Number(/Page size: +([\d.]+)/.exec(outputOf("pdfinfo", [file], { cwd }))[1]) * 2.54) / 72;

describeWith("pdftotext", "a PDF", () => {
  it("has the width and type size asked for, its font, and users' text as text", () => {
    run("plot", "odd.family", "basis.pdf", "--width", "8.5", "--type-size", "8");
    expectClose(widthInCm("basis.pdf"), 8.5, 1e-3);
    expect(textOfPdf("basis.pdf")).toContain(`${MARKUP.replace("#", "")} Lupaş with λ = 1`);
    expect(outputOf("pdffonts", ["basis.pdf"], { cwd })).toMatch(/DejaVu.* yes +yes +yes/);
    const [, top, bottom] = /yMin="([\d.]+)" xMax="[\d.]+" yMax="([\d.]+)">Sum/.exec(
      outputOf("pdftotext", ["-bbox", "basis.pdf", "-"], { cwd }),
    );
    // DejaVu's lines are 1.164 times its size.
    expectClose((bottom - top) / 1.164, 8, 0.02);
  });

  it("of a surface is vectors, and looks as its SVG does", () => {
    for (const file of ["wave.pdf", "wave.svg"])
      run("convert", examplePath("wave"), file, "--colors", "mean", "--width", "12");
    expect(outputOf("pdfimages", ["-list", "wave.pdf"], { cwd }).trim().split("\n")).toHaveLength(2);
    outputOf("rsvg-convert", ["-f", "pdf", "-o", "theirs.pdf", "wave.svg"], { cwd });
    const [ours, theirs] = ["wave.pdf", "theirs.pdf"].map((file) =>
      outputOf("pdftoppm", ["-scale-to-x", "300", "-scale-to-y", "300", file], { cwd, encoding: "buffer" }),
    );
    expect(ours.filter((value, k) => Math.abs(value - theirs[k]) > 60).length / ours.length).toBeLessThan(
      0.03,
    );
  });
});

describeWith("pdflatex", "LaTeX", () => {
  const compile = (file) =>
    outputOf("pdflatex", ["-interaction=nonstopmode", "-halt-on-error", file], { cwd });

  it("compiles a figure, at its width and with users' text as text", () => {
    run(
      "plot",
      "odd.family",
      "figure.tex",
      "--f",
      "|x-0.5|",
      "--degrees",
      "4",
      "--versus",
      "lupas;q=0.5",
      "--width",
      "15",
    );
    compile("figure.tex");
    expectClose(widthInCm("figure.pdf"), 15, 1e-2);
    expect(textOfPdf("figure.pdf")).toMatch(/50% of \$x.1\$ & \\input\{y\}/);
  });

  it("compiles a table", () => {
    const table = run(
      "table",
      "odd.family",
      "--f",
      "x^2",
      "--degrees",
      "4",
      "--versus",
      "kantorovich",
      "--latex",
    );
    writeFileSync(
      join(cwd, "table.tex"),
      `\\documentclass{article}\\begin{document}\n${table}\\end{document}`,
    );
    compile("table.tex");
    expect(textOfPdf("table.pdf")).toMatch(/6\.250 ?× ?10 ?−2/);
  });
});

describe("lupas table", () => {
  it.each([101, 1001])("takes the largest error on a grid of %d points", (points) => {
    const f = (x) => 1 - Math.cos(4 * Math.exp(x));
    // The λ-Bernstein basis of degree 10 at λ = −1, written out.
    const bernstein = (n, k, x) => binomial(n, k, 1) * x ** k * (1 - x) ** (n - k);
    const shift = (k, x) => (k === 0 || k > 10 ? 0 : ((11 - 2 * k) / 99) * bernstein(11, k, x));
    const image = (x) =>
      sum(range(11).map((k) => f(k / 10) * (bernstein(10, k, x) - shift(k, x) + shift(k + 1, x))));
    const max = Math.max(
      ...range(points)
        .map((k) => k / (points - 1))
        .map((x) => Math.abs(image(x) - f(x))),
    );
    const args = [
      "--set",
      "λ=-1",
      "--f",
      "1 - cos(4e^x)",
      "--degrees",
      "10",
      "--points",
      String(points),
      "--json",
    ];
    expect(JSON.parse(run("table", "lambda-bernstein", ...args))).toEqual([
      { n: 10, max: expect.closeTo(max, 10) },
    ]);
  });

  it("compares operators at chosen points, on an interval", () => {
    const csv = run(
      "table",
      "h-bernstein",
      "--interval",
      "0,4",
      "--f",
      "x^2",
      "--degrees",
      "2,8",
      "--at",
      "1,3",
      "--versus",
      "szasz",
    );
    const rows = csv
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(",").map(Number));
    expectClose(
      rows,
      [2, 8].flatMap((n) => [1, 3].map((x) => [n, x, (x * (4 - x)) / n, x / n])),
      1e-12,
    );
  });

  it.each([
    [["lupas", "--set", "λ=1"], /λ is no parameter of Lupaş/],
    [["lupas", "--interval", "1,3"], /takes no --interval/],
    [["lambda-bernstein", "--degrees", "1"], /exists from degree 2/],
    [["missing.family"], /a \.family file that exists/],
  ])("refuses %j", (args, message) =>
    expect(lupasCommand(["table", ...args, "--f", "x"], { cwd })).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(message),
    }),
  );
});

describe("lupas plot, as CSV,", () => {
  const columnsOf = (...args) => {
    run("plot", args[0], "numbers.csv", ...args.slice(1));
    const [names, ...rows] = readFileSync(join(cwd, "numbers.csv"), "utf8")
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    return Object.fromEntries(names.map((name, k) => [name, rows.map((row) => Number(row[k]))]));
  };

  it("gives a basis's derivatives", () => {
    const columns = columnsOf("lupas", "--degree", "2", "--derivative", "1");
    expectClose(
      columns["b′_1"],
      columns.t.map((t) => 2 - 4 * t),
      1e-12,
    );
  });

  it("gives an operator's central moments", () => {
    const columns = columnsOf("baskakov", "--f", "x", "--degrees", "4", "--show", "moments");
    expectClose(
      columns["L_4 (t - x)^2"],
      columns.x.map((x) => (x * (1 + x)) / 4),
      1e-11,
    );
  });
});

it("lupas check reports a failure with its witness, and still succeeds", () => {
  const { checks } = JSON.parse(run("check", "odd.family", "--set", "λ=2", "--degree", "3", "--json"));
  expect(checks).toMatchObject({
    partitionOfUnity: { holds: true },
    linearPrecision: { holds: false },
    claims: [],
  });
  expectClose(checks.linearPrecision.witness.value, checks.linearPrecision.witness.places[0] ** 2);
});
