import { useEffect, useState, type ReactNode } from "react";
import { LIMITS } from "../../basis/arguments.ts";
import { typeset } from "../../basis/phrases.ts";
import type { Profile } from "../../fitting/profile.ts";
import { LEAST_Q } from "../../fitting/search.ts";
import { changeFitRequest, fitFile, keepFit } from "../commands/fitting.ts";
import type { Fitting } from "../state/fitting.ts";
import { perform } from "../state/notices.ts";
import { setDisplay, useDisplay, useStore } from "../state/store.ts";
import { modelTaskClient } from "../tasks/client.ts";
import { ControlPanel } from "../ui/ControlPanel.tsx";
import { Section } from "../ui/Section.tsx";
import { button, choice, content, type Control, type Controls, count, note, toggle } from "../ui/control.ts";
import { scaleOf, ticksOf } from "./drawing/axes.ts";
import { SCREEN } from "./drawing/pens.ts";
import "./plot.css";

const GOALS = { degree: "At a degree", maxError: "To a largest error", interpolate: "Through every point" };

/** The controls of a model while data is attached to it. Each change fits anew. */
export default function FitSection(): ReactNode {
  const fitting = useStore((state) => state.work.fitting);
  const display = useDisplay();
  if (!fitting) return null;
  const { file, options, data, request, result } = fitting;
  const isSurface = result.q.length > 1;
  const goal = request.interpolate ? "interpolate" : request.maxError === undefined ? "degree" : "maxError";
  const degrees = [request.degree ?? result.degree].flat();
  const unbound = {
    degree: undefined,
    maxError: undefined,
    interpolate: undefined,
    q1: undefined,
    q2: undefined,
    smooth: undefined,
  };
  const goals = {
    degree: {},
    maxError: { maxError: Number((result.max / 2).toPrecision(1)) || 1 },
    interpolate: { interpolate: true },
  };

  const perDirection = (make: (k: number) => [string, Control]): Controls =>
    Object.fromEntries(result.q.map((_, k) => make(k)));
  const ratios = perDirection((k) => [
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
  const degreeControls = perDirection((k) => [
    `degree${k}`,
    count(
      isSurface ? `Degree in ${"uv"[k]}` : "Degree",
      degrees[k] ?? degrees[0],
      [1, data.mostDegree],
      (next) =>
        changeFitRequest({
          degree: isSurface ? (k === 0 ? [next, degrees[1] ?? degrees[0]] : [degrees[0], next]) : next,
        }),
      LIMITS.degree,
    ),
  ]);

  return (
    <Section title="Fit" open>
      <ControlPanel
        controls={{
          goal: choice("Fit", goal, GOALS, (next) => changeFitRequest({ ...unbound, ...goals[next] }, false)),
          ...(goal === "degree" && degreeControls),
          maxError: goal === "maxError" && {
            kind: "number",
            label: "Largest error",
            value: request.maxError ?? 0,
            onChange: (maxError) => changeFitRequest({ ...unbound, maxError }, false),
          },
          reached: goal !== "degree" && note(`Degree ${result.degree.join(" × ")}.`),
          ...ratios,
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
          plot: goal !== "interpolate" && content(<ErrorPlot fitting={fitting} />),
          errors: content(<Errors fitting={fitting} />),
          spacing: data.spacing && {
            kind: "number",
            label: "Grid spacing",
            value: data.spacing[0],
            limits: [1e-12, 1e12],
            onChange: (step) =>
              void fitFile(
                new File([file.bytes as Uint8Array<ArrayBuffer>], file.name),
                { ...options, spacing: [step, step] },
                request,
              ),
          },
          points:
            isSurface &&
            data.shown.length > 0 &&
            toggle("Data points", display.data, (shows) => setDisplay({ data: shows })),
          residuals:
            isSurface &&
            toggle("Colour by residual", display.residuals, (residuals) => setDisplay({ residuals })),
          keep: content(
            <button className="primary keep" title="Make it an ordinary model, to edit" onClick={keepFit}>
              Keep
            </button>,
          ),
        }}
      />
    </Section>
  );
}

function Errors({ fitting: { result, request } }: { fitting: Fitting }): ReactNode {
  const rows = { "RMS error": "rms", "Largest error": "max", "Net ÷ data": "netRange" } as const;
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
        {Object.entries(rows).map(([label, key]) => (
          <tr key={key}>
            <th>{label}</th>
            {[result, result.bezier].map((errors, k) => (
              <td key={k}>{typeset(errors[key], 3)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

const client = modelTaskClient();
const BOX = { width: 260, height: 132, left: 44, right: 250, top: 20, bottom: 112 };

/** The RMS error against each ratio, dashed where the net is wild, with the present value marked. */
function ErrorPlot({ fitting: { data, result } }: { fitting: Fitting }): ReactNode {
  const isDragging = useStore((state) => state.gesture !== null);
  const [profiles, setProfiles] = useState<readonly Profile[]>([]);
  useEffect(() => {
    const { degree, q, smooth } = result;
    if (!isDragging)
      void perform(async () =>
        client
          .run("profiles", { samples: data.samples, degree, q, smooth })
          .then((found) => found && setProfiles(found)),
      );
  }, [data, result, isDragging]);
  useEffect(() => () => client.cancel(), []);

  const errors = [result.rms, ...profiles.flat().map(({ rms }) => rms)].map((rms) => Math.max(rms, 1e-16));
  const [low, high] = [Math.min(...errors), Math.max(...errors)];
  const axis = { label: "", domain: [low / 1.05, high * 1.05] as const, log: high > 8 * low };
  const [x, y] = [
    scaleOf({ label: "", domain: [LEAST_Q, 1], log: true }, [BOX.left, BOX.right]).clamp(true),
    scaleOf(axis, [BOX.bottom, BOX.top]).clamp(true),
  ];
  return (
    <svg
      className="fit-plot"
      viewBox={`0 0 ${BOX.width} ${BOX.height}`}
      role="img"
      aria-label="RMS error against q"
    >
      <text x={0} y={10}>
        RMS error against
      </text>
      {ticksOf(axis, 3).map(({ value, label }) => (
        <g key={value}>
          <path d={`M${BOX.left} ${y(value)}H${BOX.right}`} stroke="var(--grid)" />
          <text x={BOX.left - 5} y={y(value) + 3.5} textAnchor="end">
            {label}
          </text>
        </g>
      ))}
      {[0.01, 0.1, 1].map((q) => (
        <text key={q} x={x(q)} y={BOX.bottom + 15} textAnchor="middle">
          {q}
        </text>
      ))}
      {result.q.map((chosen, k) => (
        <g key={k} color={SCREEN.series[k]}>
          <text x={112 + 22 * k} y={10} className="series">
            {result.q.length > 1 ? `q${k + 1}` : "q"}
          </text>
          {[true, false].map((isCalm) => (
            <path
              key={String(isCalm)}
              stroke="currentColor"
              strokeWidth={1.6}
              strokeDasharray={isCalm ? undefined : "2 3"}
              d={(profiles[k] ?? [])
                .map((point, j, all) =>
                  j > 0 && (point.isCalm && all[j - 1].isCalm) === isCalm
                    ? `M${x(all[j - 1].q)} ${y(all[j - 1].rms)}L${x(point.q)} ${y(point.rms)}`
                    : "",
                )
                .join("")}
            />
          ))}
          <circle cx={x(Math.min(chosen, 1 / chosen))} cy={y(result.rms)} r={4} fill="currentColor" />
        </g>
      ))}
      <text x={BOX.width} y={10} textAnchor="end">
        dashed: wild net
      </text>
    </svg>
  );
}
