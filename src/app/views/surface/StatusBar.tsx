import { TriangleAlert } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { counted, formatNumber } from "../../../basis/phrases.ts";
import { hasNegativeBasis, HULL_NOTICE } from "../../../geometry/check.ts";
import { INSIDE_OUT_NOTICE } from "../../../geometry/seams/orient.ts";
import { capModel, flipModel, REMEDY_ACTIONS } from "../../commands/mending.ts";
import { comparisonOf, isComparing } from "../../state/comparison.ts";
import { perform } from "../../state/notices.ts";
import { type State, useModel, useSeams, useStore } from "../../state/store.ts";
import type { Action } from "../../ui/control.ts";
import { isEmpty, contentsOf, hasSurface, type Model, splineSurfacesOf } from "../../../geometry/model.ts";

/** The mesh's size and error, and the warnings that hold for as long as the shape does. */
export function StatusBar(): ReactNode {
  const model = useModel();
  const mesh = useStore(({ mesh, work }) => (mesh?.work.opened === work.opened ? mesh : null));
  const seams = useSeams();
  const leavesHull = useMemo(() => hasNegativeBasis(model), [model]);
  const { problem } = useStore(({ work }) => comparisonOf(work));
  const comparing = useStore(isComparing);
  const isStretched = useStore(({ camera }) => camera.stretch !== undefined);
  const isCurrent = mesh?.work.model === model;
  const parts = [
    ...(isEmpty(model) ? ["empty"] : contentsOf(model)),
    seams && hasSurface(model) && describeClosure(seams, model),
    mesh && mesh.triangles > 0 && counted(mesh.triangles, "triangle"),
    isStretched && "axes not to one scale",
    !isStretched && mesh && mesh.triangles > 0 && `error ${isCurrent ? formatNumber(mesh.error, 2) : "…"}`,
  ];
  return (
    <>
      {problem && <Warning>No comparison: {problem}.</Warning>}
      {leavesHull && <Warning>{HULL_NOTICE}</Warning>}
      {seams && seams.advice.length > 0 && !comparing && (
        <Warning action={seams.remedy && REMEDY_ACTIONS[seams.remedy]}>
          {seams.largestGap > 0 && (
            <strong>Largest gap {seams.model === model ? formatNumber(seams.largestGap, 3) : "…"}. </strong>
          )}
          {seams.advice.join(" ")}
        </Warning>
      )}
      {seams?.insideOut && (
        <Warning action={{ label: "Flip normals", run: () => flipModel() }}>{INSIDE_OUT_NOTICE}</Warning>
      )}
      <p
        className="status"
        aria-busy={!isCurrent}
        title="The error is the largest distance measured from the surface to the mesh, in model units."
      >
        {parts.filter(Boolean).join(" · ")}
        {seams?.model === model && seams.openingCount > 0 && !comparing && (
          <button className="link" onClick={() => perform(() => capModel())}>
            Cap {counted(seams.openingCount, "opening")}
          </button>
        )}
      </p>
    </>
  );
}

function describeClosure({ closed, freeEdges }: NonNullable<State["seams"]>, model: Model): string {
  if (closed) return "closed solid";
  if (freeEdges.length === 0) return "not closed";
  // A spline has an edge to each span, which is no number that a user could count.
  return splineSurfacesOf(model).length > 0 ? "open" : counted(freeEdges.length, "free edge");
}

function Warning({ children, action }: { children: ReactNode; action?: Action }): ReactNode {
  return (
    <div className="card caution" role="status">
      <TriangleAlert className="warning" />
      <p>{children}</p>
      {action && <button onClick={() => perform(action.run)}>{action.label}</button>}
    </div>
  );
}
