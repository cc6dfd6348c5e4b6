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
const BOX = { width: 260, height: 146, left: 44, right: 250, top: 20, bottom: 112 };

/** The RMS error against each ratio, dashed where the control points stray far from the data, with the present value marked. */
export function FitErrorPlot({ fitting: { data, result } }: { fitting: Fitting }): ReactNode {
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

  const errors = [result.rms, ...profiles.flat().map(({ rms }) => rms)].map((rms) => Math.max(rms, 1e-16));
  const [low, high] = [Math.min(...errors), Math.max(...errors)];
  const axis = { domain: [low / 1.05, high * 1.05] as const, log: high > 8 * low };
  const [x, y] = [
    scaleOf({ domain: [LEAST_Q, 1], log: true }, [BOX.left, BOX.right]).clamp(true),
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
          {[true, false].map((isNetNearData) => (
            <path
              key={String(isNetNearData)}
              stroke="currentColor"
              strokeWidth={1.6}
              strokeDasharray={isNetNearData ? undefined : "2 3"}
              d={(profiles[k] ?? [])
                .map((point, j, all) =>
                  j > 0 && (point.isNetNearData && all[j - 1].isNetNearData) === isNetNearData
                    ? `M${x(all[j - 1].q)} ${y(all[j - 1].rms)}L${x(point.q)} ${y(point.rms)}`
                    : "",
                )
                .join("")}
            />
          ))}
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
