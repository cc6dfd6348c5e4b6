// Calls every export of each release, plainly and in the loose ways that JavaScript programs do.

import { describe, expect, it } from "vitest";
import { arch, CALLS, model, surface } from "../support/calls.ts";
import { textOf } from "../support/exports.ts";
import { example, lupas } from "../support/shapes.ts";
import { expectKept, libraryOf, TODAY } from "./compare.ts";
import { RELEASES } from "./releases.js";
import { contentOf } from "./written.ts";

/** Names that mean something on one kind of shape, and are the user's own on the others. */
const OWN_FIELDS = [
  "points",
  "patches",
  "curves",
  "basis",
  "u",
  "v",
  "unit",
  "figures",
  "splines",
  "caps",
  "id",
];
const OPTIONAL_FIELDS = ["name", "weights", "unit", "up", "format", "version", "curves"];

const isRecord = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const isShape = (value) => isRecord(value) && ("points" in value || "patches" in value);

/** Pairs of a label and the arguments. */
function* variantsOf(given) {
  yield ["plainly", given];
  if (typeof given[0] === "number") return;
  for (let count = 1; count < given.length; count++) yield [`${count} arguments`, given.slice(0, count)];
  yield ["as a callback of map", [given[0], 0, [given[0]]]];
  yield ["as a callback of Array.from", [given[0], 3]];
  for (const [k, argument] of given.entries()) {
    if (!isRecord(argument)) continue;
    const withField = (key, value) => [
      `argument ${k} with ${key}: ${value}`,
      given.with(k, { ...argument, [key]: value }),
    ];
    if (isShape(argument))
      for (const key of OWN_FIELDS.filter((each) => !(each in argument))) yield withField(key, "mine");
    for (const key of isShape(argument) ? OPTIONAL_FIELDS : k > 0 ? Object.keys(argument) : [])
      for (const nothing of [null, undefined]) yield withField(key, nothing);
  }
}

const hasNaN = (value) =>
  Number.isNaN(value) || (typeof value === "object" && value !== null && Object.values(value).some(hasNaN));

/** A mesh to a tolerance may have other triangles, so it is compared by what it covers. */
function comparable(name, result) {
  if (typeof result === "function") return [0, 0.3, 1].map((t) => result(t, 0.6));
  if (name === "writeModel") return contentOf.obj(textOf(result));
  if (name === "stringifyModel") return JSON.parse(result);
  return name === "tessellate" && result.error !== null ? contentOf.mesh(result) : result;
}

const ALL_CALLS = {
  ...CALLS,
  // A release knows only its own options.
  revolve: () => CALLS.revolve().slice(0, 2),
  "revolve part of the way": CALLS.revolve,
  surfaceOf: () => [model(), 0],
  "toRationalBezier of a surface": () => [surface(), { balanced: true }],
  "closestPoint of a curve": () => [arch(), [0, 1, 2]],
  "tightBounds of a curve": () => [arch()],
  "tessellate of a solid": () => [
    { ...example("torus"), u: lupas(0.4) },
    { segments: 3, weld: true },
  ],
};

const SINCE = { "revolve part of the way": 2 };

describe.each(RELEASES)("a program for release $number", async (release) => {
  const builds = { then: await libraryOf(release), now: await libraryOf(TODAY) };
  const labels = Object.keys(ALL_CALLS).filter(
    (label) => label.split(" ")[0] in builds.then && release.number >= (SINCE[label] ?? 1),
  );

  it("finds every export, and all of its functions are called here", () => {
    expect(Object.keys(builds.now)).toEqual(expect.arrayContaining(Object.keys(builds.then)));
    expect(Object.keys(builds.then).filter((name) => !labels.includes(name) && !/Error$/.test(name))).toEqual(
      ["presets"],
    );
  });

  it.each(labels)("gets the same from %s", (label) => {
    const [name] = label.split(" ");
    const trials = [...variantsOf(ALL_CALLS[label]())].map(([variant, given]) => ({
      name: `${name}, ${variant}`,
      run: async (library) => comparable(name, await library[name](...given)),
      isSound: (value) => !hasNaN(value),
      tolerance: name === "writeModel" || (name === "tessellate" && !given[1]?.segments) ? 2e-3 : undefined,
    }));
    return expectKept(release, builds, trials);
  });

  it("gets the same presets and errors", () =>
    expectKept(release, builds, [
      {
        name: "presets",
        run: ({ presets }) => Object.keys(builds.then.presets).map((key) => presets[key](0.5)),
      },
      {
        name: "errors",
        run: (library) =>
          Object.keys(builds.then)
            .filter((name) => /Error$/.test(name))
            .map((name) => new library[name]("cause", [[2, 3]]))
            .map((error) => ({
              ...error,
              message: error.message,
              isOurs: error instanceof library.LupasError,
            })),
      },
    ]));

  it("gets the same LupasSurface", async () => {
    const run = ({ LupasSurface }) => {
      const object = new LupasSurface(model(), { segments: 3, path: "cpu", autoRefine: false });
      object.update({ ...model(), u: lupas(0.2) });
      const { attributes, index } = object.mesh.geometry;
      const members = ["update", "refine", "locate", "clone", "dispose"].map((name) => typeof object[name]);
      object.updateMatrixWorld();
      const positions = attributes.position.clone().applyMatrix4(object.mesh.matrixWorld).array;
      return { members, model: object.model, covers: contentOf.mesh({ positions, indices: index.array }) };
    };
    const three = { then: await libraryOf(release, "three"), now: await libraryOf(TODAY, "three") };
    await expectKept(release, three, [{ name: "LupasSurface", run, tolerance: 1e-5 }]);
  });
});
