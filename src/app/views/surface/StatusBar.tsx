import { TriangleAlert } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { counted, formatNumber } from "../../../basis/phrases.ts";
import { hasNegativeBasis, HULL_NOTICE } from "../../../geometry/check.ts";
import { COMMANDS } from "../../commands/commands.ts";
import { perform } from "../../state/notices.ts";
import { useModel, useStore } from "../../state/store.ts";

/** The mesh's size and error, and the warnings that hold for as long as the shape does. */
export function StatusBar(): ReactNode {
  const model = useModel();
  const mesh = useStore(({ mesh, work }) => (mesh?.work.opened === work.opened ? mesh : null));
  const seams = useStore(({ seams, work }) => (seams?.model.patches === work.model.patches ? seams : null));
  const leavesHull = useMemo(() => hasNegativeBasis(model), [model]);
  const isCurrent = mesh?.work.model === model;
  const parts = [
    counted(model.patches.length, "patch"),
    model.curves.length > 0 && counted(model.curves.length, "curve"),
    mesh && mesh.triangles > 0 && counted(mesh.triangles, "triangle"),
    mesh && mesh.triangles > 0 && `error ${isCurrent ? formatNumber(mesh.error, 2) : "…"}`,
  ];
  return (
    <>
      {leavesHull && <Warning>{HULL_NOTICE}</Warning>}
      {seams && seams.open > 0 && (
        <Warning action={<button onClick={() => perform(COMMANDS.align.run)}>{COMMANDS.align.label}</button>}>
          <strong>Largest gap {seams.model === model ? formatNumber(seams.largestGap, 3) : "…"}.</strong>{" "}
          {seams.advice.join(" ")}
        </Warning>
      )}
      <p
        className="status"
        aria-busy={!isCurrent}
        title="The error is the largest distance measured from the surface to the mesh, in model units."
      >
        {parts.filter(Boolean).join(" · ")}
      </p>
    </>
  );
}

function Warning({ children, action }: { children: ReactNode; action?: ReactNode }): ReactNode {
  return (
    <div className="card caution" role="status">
      <TriangleAlert className="warning" />
      <p>{children}</p>
      {action}
    </div>
  );
}
