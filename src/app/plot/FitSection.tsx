// The panel while a model is a fit to data, in the Surface and Curves views alike. A fit has a `request`, which holds
// only what the user has fixed, and a `result`, which holds what the fit then chose. Each control shows the first if it is
// set, and otherwise the second.

import { type ReactNode } from "react";
import { LIMITS } from "../../basis/arguments.ts";
import { typeset } from "../../basis/phrases.ts";
import { LEAST_Q } from "../../fitting/search.ts";
import { changeFitRequest, changeSpacing, exportResiduals, keepFit } from "../commands/fitting.ts";
import type { Fitting } from "../state/fitting.ts";
import type { Display } from "../state/settings.ts";
import { setDisplay, useDisplay, useStore } from "../state/store.ts";
import { ControlPanel } from "../ui/ControlPanel.tsx";
import { Section } from "../ui/Section.tsx";
import { button, choice, content, type Control, type Controls, count, note, toggle } from "../ui/control.ts";
import "./plot.css";
import type { Interval } from "../../basis/numbers.ts";
import { FitErrorPlot } from "./FitErrorPlot.tsx";
import HeightControls from "./HeightControls.tsx";

const GOALS = { degree: "At a degree", maxError: "To a largest error", interpolate: "Through every point" };

/** Clears what the user has fixed, so that the fit chooses those values itself. */
const NOTHING_FIXED = {
  degree: undefined,
  maxError: undefined,
  interpolate: undefined,
  q1: undefined,
  q2: undefined,
  smooth: undefined,
};

/** A result has one q for each direction: one for a curve, and two for a surface. */
const isSurfaceFit = ({ q }: Fitting["result"]): boolean => q.length > 1;

/** The controls of a model while data is attached to it. Each change fits anew. */
export default function FitSection(): ReactNode {
  const fitting = useStore((state) => state.work.fitting);
  const opened = useStore((state) => state.work.opened);
  const display = useDisplay();
  if (!fitting) return null;
  const { data, result } = fitting;
  const isSurface = isSurfaceFit(result);
  const isGraph = data.isFunction || ("lattice" in data.samples && data.samples.kind === "heights");

  return (
    <>
      <Section title="Fit" open>
        <ControlPanel controls={resultControls(fitting, display)} />
      </Section>
      {(isGraph || !isSurface) && (
        <Section title="Read a value" open={isGraph}>
          <HeightControls key={opened} of={isSurface ? "surface" : "curves"} />
        </Section>
      )}
      <Section title="Degree and smoothing" open>
        <ControlPanel controls={goalControls(fitting)} />
      </Section>
    </>
  );
}

/** How good the fit is, what is shown of it, and what can be done with it. */
function resultControls(fitting: Fitting, display: Display): Controls {
  const { data, result } = fitting;
  const isSurface = isSurfaceFit(result);
  return {
    errors: content(<ErrorTable fitting={fitting} />),
    ...spacingControls(fitting),
    assumed: data.spacing?.isAssumed && note("The file gives no spacing, so this one is assumed."),
    net: toggle(isSurface ? "Control net" : "Control polygon", display.net, (net) => setDisplay({ net })),
    points:
      isSurface &&
      data.shown.length > 0 &&
      toggle("Data points", display.data, (shows) => setDisplay({ data: shows })),
    residuals:
      isSurface && toggle("Colour by residual", display.residuals, (residuals) => setDisplay({ residuals })),
    closed:
      !isSurface &&
      !data.isFunction &&
      toggle("Closed", result.closed ?? false, (closed) =>
        changeFitRequest({ ...NOTHING_FIXED, closed }, false),
      ),
    list: button({
      label: "Export residuals",
      title: "Each point with its fitted value, as CSV",
      run: () => exportResiduals(fitting),
    }),
    keep: content(
      <button className="primary keep" title="Make it an ordinary model, to edit" onClick={keepFit}>
        Keep
      </button>,
    ),
  };
}

function goalOf({ interpolate, maxError }: Fitting["request"]): keyof typeof GOALS {
  if (interpolate) return "interpolate";
  return maxError === undefined ? "degree" : "maxError";
}

/** What the fit aims for. A value that the user has not fixed shows what the fit chose. */
function goalControls(fitting: Fitting): Controls {
  const { request, result } = fitting;
  const goal = goalOf(request);
  // What each goal starts from when it is chosen. For a largest error, that is about half the present one.
  const startingRequests = {
    degree: {},
    maxError: { maxError: Number((result.max / 2).toPrecision(1)) || 1 },
    interpolate: { interpolate: true },
  };

  return {
    goal: choice("Fit", goal, GOALS, (next) =>
      changeFitRequest({ ...NOTHING_FIXED, ...startingRequests[next] }, false),
    ),
    ...(goal === "degree" && degreeControls(fitting)),
    maxError: goal === "maxError" && {
      kind: "number",
      label: "Largest error",
      value: request.maxError ?? 0,
      onChange: (maxError) => changeFitRequest({ ...NOTHING_FIXED, maxError }, false),
    },
    reached: goal !== "degree" && note(`Degree ${result.degree.join(" × ")}.`),
    ...ratioControls(fitting),
    smooth: goal === "degree" && {
      kind: "number",
      label: "Smoothing",
      value: request.smooth ?? result.smooth,
      limits: [0, 1e6],
      onChange: (smooth) => changeFitRequest({ smooth }),
    },
    choose: button({
      label: "Choose q and smoothing",
      disabled: [request.q1, request.q2, request.smooth].every((each) => each === undefined),
      run: () => changeFitRequest({ q1: undefined, q2: undefined, smooth: undefined }, false),
    }),
    plot: goal !== "interpolate" && content(<FitErrorPlot fitting={fitting} />),
  };
}

function perDirection(result: Fitting["result"], make: (k: number) => [string, Control]): Controls {
  return Object.fromEntries(result.q.map((_, k) => make(k)));
}

function ratioControls({ request, result }: Fitting): Controls {
  const isSurface = isSurfaceFit(result);
  return perDirection(result, (k) => [
    `q${k + 1}`,
    {
      kind: "number",
      label: isSurface ? `q${k + 1}` : "q",
      value: (k === 0 ? request.q1 : request.q2) ?? result.q[k],
      limits: [LIMITS.minRatio, LIMITS.maxRatio],
      slider: { range: [LEAST_Q, 1], log: true, detent: 1 },
      onChange: (q) => changeFitRequest(k === 0 ? { q1: q } : { q2: q }),
    },
  ]);
}

function degreeControls({ data, request, result }: Fitting): Controls {
  const isSurface = isSurfaceFit(result);
  const degrees = [request.degree ?? result.degree].flat();
  const withDegree = (k: number, next: number): number | [number, number] => {
    if (!isSurface) return next;
    return k === 0 ? [next, degrees[1] ?? degrees[0]] : [degrees[0], next];
  };
  return perDirection(result, (k) => [
    `degree${k}`,
    count(
      isSurface ? `Degree in ${"uv"[k]}` : "Degree",
      degrees[k] ?? degrees[0],
      [1, data.mostDegree],
      (next) => changeFitRequest({ degree: withDegree(k, next) }),
      LIMITS.degree,
    ),
  ]);
}

/** The distances between the rows and between the columns of gridded data. */
function spacingControls(fitting: Fitting): Controls {
  const { spacing } = fitting.data;
  const spacings = spacing?.directions.map((direction): [string, Control] => {
    const k = "xy".indexOf(direction);
    const step = (value: number): Interval =>
      k === 0 ? [value, spacing.steps[1]] : [spacing.steps[0], value];
    // Most grids are square, so x takes y along for as long as they are equal.
    const isShared = k === 0 && spacing.steps[0] === spacing.steps[1];
    return [
      `spacing${direction}`,
      {
        kind: "number",
        label: k === 0 ? "Grid spacing" : "Spacing in y",
        value: spacing.steps[k],
        limits: [1e-12, 1e12],
        onChange: (value) => void changeSpacing(fitting, isShared ? [value, value] : step(value)),
      },
    ];
  });
  return Object.fromEntries(spacings ?? []);
}

/** The errors of the fit, beside those of a classical Bézier fit. */
function ErrorTable({ fitting: { result, request } }: { fitting: Fitting }): ReactNode {
  const { bezier, heldOut } = result;
  const rows = [
    { label: "RMS error", values: [result.rms, bezier.rms], help: "Over all the points" },
    {
      label: "On held-out points",
      values: [heldOut, null],
      help: "The RMS error at points that were left out of the fit",
    },
    { label: "Largest error", values: [result.max, bezier.max], help: "Of any point" },
    {
      label: "Reach of the net",
      values: [result.netRange, bezier.netRange],
      sign: "×",
      help: "The control points reach this many times the data's range",
    },
  ];
  return (
    <table className="fit-errors" aria-label="Errors of the fit" aria-busy={result.request !== request}>
      <thead>
        <tr>
          <td />
          <th>Lupaş</th>
          <th>Bézier</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ label, values, sign = "", help }) => (
          <tr key={label} title={help}>
            <th>{label}</th>
            {values.map((value, k) => (
              <td key={k}>{value === null ? "–" : typeset(value, 3) + sign}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
