// The wrong results of earlier releases that today's build corrects. Any other difference from a release is a break.
//
// Each entry says which trials it covers. A trial has the input's `name` and `text`, for a generated table its `shape`
// and `layout`, the release's result `then`, and today's result `now` or `error`.

import { differenceOf, libraryOf } from "./compare.ts";
import { RELEASES } from "./releases.js";

const [first, second] = await Promise.all(RELEASES.map((release) => libraryOf(release)));

/** Whether today's result is the one that this other release gave. */
function isAsIn(library, { text, options, now }) {
  try {
    const { model } = library.readModel(text, options?.size && options);
    return now !== undefined && !differenceOf(model, now.model);
  } catch {
    return false;
  }
}

const files =
  (...names) =>
  ({ name }) =>
    names.some((each) => name.includes(each));

export const CORRECTIONS = [
  {
    releases: [1],
    reason:
      "Release 1 knew no curves, so it made a net of points that plainly are curves, or of pairs of x and y.",
    covers: (trial) =>
      trial.now?.as === "curve" &&
      isAsIn(second, trial) &&
      // Blank lines between the rows of points in space always make a net.
      (!/blank lines|title|numbered rows|row a line/.test(trial.layout ?? "") || /no z:/.test(trial.name)),
  },
  {
    releases: [2],
    reason: "Release 2 made curves of nets, or dropped their x as a running number. Release 1's net is back.",
    covers: (trial) => trial.now?.as === "surface" && isAsIn(first, trial),
  },
  {
    releases: [1],
    reason:
      "Release 1 took any numbers in threes for points in space: pairs of x and y, and the arrays of a script.",
    covers: (trial) =>
      (/no z:/.test(trial.name) && (!trial.options || trial.error)) ||
      (/no z:|JSON|\.[cm]$/.test(trial.name) && isAsIn(second, trial)),
  },
  {
    releases: [1],
    reason:
      "Release 1 left cracks between points that a file's rounding had parted, and took a row with an empty z for sizes.",
    covers: (trial) =>
      files("empty-first-z.csv")(trial) ||
      (/^Joined/m.test(trial.now?.assumptions?.join("\n")) && isAsIn(second, trial)),
  },
  {
    releases: [1],
    reason:
      "Release 1 handed a field that was null on as it was, even into a file that could then not be opened.",
    covers: ({ difference }) => /^result\.(name|up|format|version|curves) was null/.test(difference),
  },
  {
    releases: [1],
    reason:
      "Where both releases only asked, release 2's question stands: it offers the points as joined cubics.",
    covers: ({ then, error }) => then === undefined && error?.code === "ambiguous-meaning",
  },
  {
    releases: [1, 2],
    reason:
      "A list of patches that was cut off after its first points opened as a curve. It takes --as curve now.",
    covers: ({ error }) => error?.code === "ambiguous-meaning" && error.message.includes("cut off"),
  },
  {
    releases: [1, 2],
    reason: "The labels of a matrix were taken for heights or coordinates, or its first heights for labels.",
    covers: files(
      "hull-offsets.csv",
      "vol-dates.csv",
      "map-corner-zero.csv",
      "matrix-first-cell-missing.csv",
    ),
  },
  {
    releases: [2],
    reason:
      "Marks for no data, row numbers and a reference point were fitted; per cents and transparency were missed.",
    covers: files(
      "xyz-nodata",
      "curve-rownames",
      "aerodyn-foil",
      "percent.csv",
      "png-rgb-trns",
      "three-collinear",
    ),
  },
  {
    releases: [2],
    reason: "Two columns with decimal commas were split at the commas.",
    covers: ({ text, layout }) => layout === "outline" && text.startsWith("x;y"),
  },
  {
    releases: [2],
    reason:
      "Drawings lost their size, and ignored CSS, per cents and some transforms; POV-Ray's arithmetic was dropped.",
    covers: files("cases/drawings/"),
  },
  {
    releases: [2],
    reason: "Release 2 dropped the x of this net as a running number. Release 1's point is back.",
    covers: files("eval ROWS"),
  },
  {
    releases: [2],
    reason: "Flat faces opened as rectangles that were too large, with a warning. They are caps now.",
    covers: ({ then, now }) => now?.model?.caps?.length > 0 && /trimmed/.test(then.warnings.join()),
  },
  {
    releases: [2],
    reason: "Knots that nearly coincide gave slivers, which had no area to speak of.",
    covers: ({ name, then, now }) =>
      name.includes("splipy_winglet") &&
      Math.abs(second.measureModel(now.model).area / second.measureModel(then.model).area - 1) < 1e-6,
  },
  {
    releases: [2],
    reason: "Each of these CAD files was misread. tests/unit/formats/read-cad.test.ts has the right results.",
    covers: files("cases/cad/"),
  },
];
