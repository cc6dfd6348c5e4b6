import { useEffect, useState, type ReactNode } from "react";
import type { Profile } from "../../fitting/profile.ts";
import { LEAST_Q } from "../../fitting/search.ts";
import { fitInputOf, type Fitting } from "../state/fitting.ts";
import { perform } from "../state/notices.ts";
import { useStore } from "../state/store.ts";
import { modelTaskClient } from "../tasks/client.ts";
import { scaleOf, ticksOf } from "../../figures/ticks.ts";
import { SCREEN } from "../../figures/flat/pens.ts";

const client = modelTaskClient();
/** The size of the drawing, and the edges of the plot within it. */
const BOX = { width: 260, height: 146, left: 44, right: 250, top: 20, bottom: 112 };
/** An exact fit is drawn at this error, since a logarithmic axis has no zero. */
const LEAST_ERROR = 1e-16;
/** The error axis reaches beyond the errors by this factor at each end. */
const AXIS_MARGIN = 1.05;
/** The error axis is logarithmic once the errors differ by more than this factor. */
const LOG_AXIS_FROM = 8;

type Scale = (value: number) => number;

/**
 * Has a worker find the error against each q. It waits for a drag to end, and the last answer stays
 * meanwhile.
 */
function useProfiles({ data, result }: Fitting): readonly Profile[] {
  const isDragging = useStore((state) => state.gesture !== null);
  const [profiles, setProfiles] = useState<readonly Profile[]>([]);
  useEffect(() => {
    if (!isDragging)
      void perform(async () =>
        client
          .run("profiles", { input: fitInputOf(data), fit: result })
          .then((found) => found && setProfiles(found)),
      );
  }, [data, result, isDragging]);
  useEffect(() => () => client.cancel(), []);

  return profiles;
}

/**
 * The path through those segments of a profile whose control points are near the data, or through the others.
 */
function segmentsPath(profile: Profile, isNetNearData: boolean, x: Scale, y: Scale): string {
  const segments = profile.slice(1).map((to, k) => {
    const from = profile[k];
    const isNear = from.isNetNearData && to.isNetNearData;
    return isNear === isNetNearData ? `M${x(from.q)} ${y(from.rms)}L${x(to.q)} ${y(to.rms)}` : "";
  });
  return segments.join("");
}

/**
 * The RMS error against each ratio, dashed where the control points stray far from the data, with the present
 * value marked.
 */
export function FitErrorPlot({ fitting }: { fitting: Fitting }): ReactNode {
  const { result } = fitting;
  const profiles = useProfiles(fitting);
  const errors = [result.rms, ...profiles.flat().map(({ rms }) => rms)].map((rms) =>
    Math.max(rms, LEAST_ERROR),
  );
  const [low, high] = [Math.min(...errors), Math.max(...errors)];
  const axis = { domain: [low / AXIS_MARGIN, high * AXIS_MARGIN] as const, log: high > LOG_AXIS_FROM * low };
  const x = scaleOf({ domain: [LEAST_Q, 1], log: true }, [BOX.left, BOX.right]).clamp(true);
  const y = scaleOf(axis, [BOX.bottom, BOX.top]).clamp(true);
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
          {[true, false].map((isNetNearData) => (
            <path
              key={String(isNetNearData)}
              stroke="currentColor"
              strokeWidth={1.6}
              strokeDasharray={isNetNearData ? undefined : "2 3"}
              d={segmentsPath(profiles[k] ?? [], isNetNearData, x, y)}
            />
          ))}
          {/* q and 1/q give the same fit. */}
          <circle cx={x(Math.min(chosen, 1 / chosen))} cy={y(result.rms)} r={4} fill="currentColor" />
        </g>
      ))}
      {profiles.flat().some(({ isNetNearData }) => !isNetNearData) && (
        <text x={0} y={BOX.height - 2}>
          Dashed: control points far from the data
        </text>
      )}
    </svg>
  );
}
