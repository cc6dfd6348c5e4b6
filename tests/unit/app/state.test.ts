import { beforeEach, describe, expect, it } from "vitest";
import { COMMANDS } from "../../../src/app/commands/commands.ts";
import { selectPoints } from "../../../src/app/commands/editing.ts";
import { setBasis, setLinked } from "../../../src/app/commands/shaping.ts";
import { DEFAULT_FIGURES, splitFigures, withFigures } from "../../../src/app/state/figures.ts";
import {
  beginGesture,
  cancelGesture,
  changeModel,
  changeSettings,
  endGesture,
  openModel,
  redo,
  undo,
} from "../../../src/app/state/history.ts";
import { getState, setState } from "../../../src/app/state/store.ts";
import { changeChosen, currentCurveSet, movePoint } from "../../../src/app/views/curves/editing.ts";
import { revolveChosen } from "../../../src/app/views/curves/make-surface.ts";
import { modelOf } from "../../../src/geometry/model.ts";
import { readModel, seamReport, stringifyModel, surfaceOf } from "../../../src/index.ts";
import { keyOf } from "../../../src/app/commands/shortcuts.ts";
import { allRefs } from "../../../src/geometry/operations/edit-points.ts";
import { seamAngle } from "../../../src/geometry/seams/gaps.ts";
import { topologyOf } from "../../../src/geometry/seams/topology.ts";
import { corpusBytes } from "../../support/corpus.ts";
import { describeWithCorpus } from "../../support/judges.ts";
import { expectClose } from "../../support/close.ts";
import { paperSurface, range } from "../../support/papers.ts";
import { lupas, sheet } from "../../support/shapes.ts";

const initial = getState();
const shown = () => getState().work.model;
const press = (id, event = {}) => COMMANDS[id].run(event);

beforeEach(() => {
  setState(initial, true);
  openModel(modelOf({ patches: sheet(2) }));
  setState({ past: [] });
});

describe("the history", () => {
  it("makes one step of a gesture, and none of a cancelled one", () => {
    const before = shown();
    beginGesture();
    for (const q of [0.9, 0.5]) setBasis("u", lupas(q));
    endGesture();
    beginGesture();
    setBasis("u", lupas(0.1));
    cancelGesture();
    expect([shown().u.q, getState().past.length]).toEqual([0.5, 1]);
    undo();
    expect(shown()).toBe(before);
    redo();
    expect(shown().u.q).toBe(0.5);
  });

  it("refuses a model that cannot be evaluated, and says why", () => {
    expect(setBasis("v", lupas(1e-9))).toBe(false);
    expect([shown().v.q, getState().past, getState().problem.text]).toEqual([
      1,
      [],
      expect.stringMatching(/past the limit/),
    ]);
  });

  it("drops the selection of points that are gone", () => {
    press("elevateU");
    selectPoints([{ patch: 0, i: 4, j: 0 }]);
    undo();
    expect(getState().selection.points).toEqual([]);
  });

  it("keeps 200 small edits of a large model, but fewer that change all of it", () => {
    const row = range(31).map((j) => [0, j, 0]);
    const large = () => range(300).map(() => ({ points: range(31).map(() => row) }));
    setState({ work: { ...getState().work, model: modelOf({ patches: large() }) } });
    for (const k of range(210)) setBasis("u", lupas(1 + k));
    expect(getState().past).toHaveLength(200);
    range(9).forEach(() => changeModel((model) => ({ ...model, patches: large() })));
    // Each step holds 288,300 points, and two million are kept.
    expect(getState().past).toHaveLength(6);
  });
});

describe("commands", () => {
  it("nudge the point that is selected now, also after an undo", () => {
    const before = shown();
    selectPoints([{ patch: 0, i: 0, j: 0 }]);
    press("moveUp");
    undo();
    selectPoints([{ patch: 0, i: 2, j: 2 }]);
    press("moveUp");
    endGesture();
    const moved = shown()
      .patches[0].points.flat()
      .flatMap((point, k) => (point[2] === before.patches[0].points.flat()[k][2] ? [] : k));
    expect(moved).toEqual([10]);
  });

  it("delete a patch by key only when no point is selected", () => {
    selectPoints([{ patch: 1, i: 0, j: 0 }]);
    press("delete");
    expect([shown().patches.length, getState().notice.text]).toEqual([
      4,
      expect.stringMatching(/cannot be deleted alone/),
    ]);
    setState({ selection: { points: [], patch: 1 } });
    press("delete");
    expect(shown().patches).toHaveLength(3);
  });

  it("move both directions while they are linked", () => {
    setLinked(true);
    setBasis("v", lupas(0.3));
    expect([shown().u.q, shown().v.q]).toEqual([0.3, 0.3]);
    press("reset");
    expect([shown().u.q, shown().v.q]).toEqual([1, 1]);
  });

  it("leave points alone while the net is hidden", () => {
    selectPoints([{ patch: 0, i: 0, j: 0 }]);
    expect(COMMANDS.moveDown.enabled(getState())).toBe(true);
    press("net");
    const pointCommands = ["moveDown", "moveLeft", "grow", "row"];
    expect(pointCommands.filter((id) => COMMANDS[id].enabled(getState()))).toEqual([]);
  });

  it("say that q was reset, and offer to undo it", () => {
    setBasis("u", lupas(0.3));
    press("reset");
    expect(getState().notice.text).toMatch(/^Reset .* Bézier/);
    getState().notice.action.run();
    expect(shown().u.q).toBe(0.3);
  });

  it.each([
    ["я", "KeyZ", "Z"],
    ["Т", "KeyN", "N"],
    ["ζ", "KeyZ", "Z"],
    ["ъ", "BracketRight", "]"],
    ["z", "KeyY", "Z"],
    ["é", "Digit2", "2"],
    ["PageDown", "PageDown", "PageDown"],
  ])("hear %s on the key %s as %s", (key, code, heard) =>
    expect(keyOf({ key, code, shiftKey: false })).toBe(heard),
  );

  it("have no shortcut twice, but for the two jobs of the main button", () => {
    const keys = Object.values(COMMANDS)
      .filter((command) => command !== COMMANDS.exportSvg)
      .flatMap(({ keys = [] }) => keys);
    expect(new Set(keys).size).toBe(keys.length);
  });
});

describeWithCorpus("a point of an imported hull", () => {
  it("moves without creasing a smooth seam, whatever was set for the model before", () => {
    setState({ display: { ...getState().display, keepsSmooth: false } });
    openModel(readModel(corpusBytes("iges/hullmod_hull.igs")).model);
    const smooth = topologyOf(shown().patches).seams.filter((seam) => seamAngle(shown(), seam) < 0.01);
    expect(smooth.length).toBeGreaterThan(10);
    for (const ref of allRefs(shown()).filter((_, k) => k % 23 === 0)) {
      selectPoints([ref]);
      press("moveAway", { shiftKey: true });
      expect(Math.max(...smooth.map((seam) => seamAngle(shown(), seam))), JSON.stringify(ref)).toBeLessThan(
        0.5,
      );
      cancelGesture();
    }
  });
});

describe("the Curves view", () => {
  it("keeps its sample out of the model", () => {
    changeChosen((curve) => ({ ...curve, basis: lupas(0.3) }));
    expect([shown().curves, currentCurveSet().curve.basis.q]).toEqual([[], 0.3]);
  });

  it("moves a chain's joints and ratio together, and revolves all of it", () => {
    openModel(readModel("M0 0h2a1 1 0 0 0 1 -1v-2H0").model);
    movePoint(1, [2.5, 0, 0]);
    changeChosen((curve) => ({ ...curve, basis: lupas(0.5) }));
    expect(shown().curves.map(({ basis, points }) => [basis.q, points[0][0]])).toEqual([
      [0.5, 0],
      [0.5, 2.5],
      [0.5, 3],
      [0.5, 3],
    ]);
    revolveChosen();
    expect([shown().patches.length, seamReport(shown()).closed, currentCurveSet().all.length]).toEqual([
      16,
      true,
      4,
    ]);
  });

  it("revolves to a surface that Reset keeps round, with no curve left floating", () => {
    setBasis("v", lupas(0.2));
    revolveChosen();
    press("reset");
    const radii = [0, 0.3, 0.5]
      .map((v) => paperSurface(surfaceOf(shown()), 0.5, v))
      .map(([x, , z]) => Math.hypot(x, z));
    expectClose(
      radii,
      radii.map(() => radii[0]),
    );
    expect(shown().curves).toEqual([]);
  });
});

describe("figures in a model file", () => {
  it("come back, and are left out while they are the defaults", () => {
    expect(withFigures(shown(), getState().work.figures)).toBe(shown());
    changeSettings("approximation", { f: "x^3" });
    const { model } = readModel(stringifyModel(withFigures(shown(), getState().work.figures)));
    expect(splitFigures(model)).toEqual({ model: shown(), figures: getState().work.figures, unread: [] });
  });

  it("keep what this version cannot read", () => {
    const file = { ...shown(), figures: { basis: { degree: "many" }, later: 1 } };
    const { model, unread } = splitFigures(file);
    expect([withFigures(model, DEFAULT_FIGURES), unread]).toEqual([file, ["basis"]]);
  });
});
