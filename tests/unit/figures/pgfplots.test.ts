import { describe, expect, it } from "vitest";
import { pgfplotsText } from "../../../src/figures/flat/pgfplots.ts";
import { expectClose } from "../../support/close.ts";

describe("a figure for pgfplots", () => {
  const [x, y] = [
    [2, 5, 9],
    [0.3, 0.001, 0.02],
  ];
  const plot = {
    name: "Errors",
    x: { label: "n", domain: [0, 10] },
    y: { label: "error", domain: [1e-4, 1], log: true },
    marks: [{ kind: "line", x, y, pen: { color: 0, width: 1 } }],
  };
  const text = () => pgfplotsText({ title: "Errors", plots: [plot], columns: [] }, { width: 12 });

  it("has its points in the data's own coordinates", () => {
    const [, coordinates] = /\\addplot.* coordinates \{([^}]*)\}/.exec(text());
    expectClose(
      coordinates.match(/[\d.e+-]+/g).map(Number),
      x.map((at, k) => [at, y[k]]),
      1e-3,
    );
  });

  it("makes only the logarithmic axis logarithmic", () =>
    expect(text().match(/\wmode=log/g)).toEqual(["ymode=log"]));
});
