import { useMemo, useState, type ReactNode } from "react";
import { counted, formatCount, formatNumber } from "../../../../basis/phrases.ts";
import { getState, type ScreenSeam, setState, useSeams } from "../../../state/store.ts";
import { gradeOf, SEAM_GRADES } from "../scene/Seams.tsx";
import { netOfPatch } from "../../../../geometry/spans.ts";

/** The table starts with this many rows, and each "Show more" doubles them. */
const FIRST_ROWS = 100;

/** Every seam's gap and angle, the worst first. */
export function SeamTable(): ReactNode {
  const report = useSeams();
  const seams = useMemo(
    () => report?.seams.toSorted((a, b) => b.gap - a.gap || (b.angle ?? 0) - (a.angle ?? 0)),
    [report],
  );
  const [shown, setShown] = useState(FIRST_ROWS);
  if (!report?.withAngles || !seams) return <p className="note">Measuring…</p>;
  if (seams.length === 0) return <p className="note">No two patches share an edge.</p>;
  return (
    <div className="seams">
      <p className="note">
        {Object.entries(SEAM_GRADES).map(([grade, { label, color }]) => (
          <span key={grade}>
            <i style={{ background: color }} />
            {formatCount(
              grade === "free"
                ? report.freeEdges.length
                : seams.filter((seam) => gradeOf(seam) === grade).length,
            )}{" "}
            {label}
          </span>
        ))}
      </p>
      {report.flipped > 0 && (
        <p className="note">
          Normals face opposite ways across {counted(report.flipped, "seam")}; align the patches.
        </p>
      )}
      <div className="scroller">
        <table aria-label="Seams">
          <thead>
            <tr>
              <th>Patches</th>
              <th>Gap</th>
              <th>Angle</th>
            </tr>
          </thead>
          <tbody>
            {seams.slice(0, shown).map((seam, k) => (
              <SeamRow key={k} seam={seam} />
            ))}
          </tbody>
        </table>
        {shown < seams.length && <button onClick={() => setShown(2 * shown)}>Show more</button>}
      </div>
    </div>
  );
}

function SeamRow({ seam }: { seam: ScreenSeam }): ReactNode {
  // Seams lie between spans, and the user sees whole splines.
  const [here, there] = [seam.a, seam.b].map(({ patch }) => netOfPatch(getState().work.model, patch));
  return (
    <tr>
      <td>
        <button
          className="quiet"
          title={`Select patch ${here}`}
          onClick={() => setState({ selection: { points: [], patch: here } })}
        >
          <i style={{ background: SEAM_GRADES[gradeOf(seam)].color }} />
          {here} – {there}
        </button>
      </td>
      <td>{formatNumber(seam.gap, 3)}</td>
      <td>{seam.angle?.toFixed(2)}°</td>
    </tr>
  );
}
