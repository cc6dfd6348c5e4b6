// The panel of the Curves view, and its commands that add and delete curves. A chain is curves that meet end to end, and a
// sketch is a curve that belongs to this view and not to the model.

import type { ReactNode } from "react";
import FitSection from "../../../plot/FitSection.tsx";
import { evenSteps } from "../../../../basis/numbers.ts";
import { counted } from "../../../../basis/phrases.ts";
import { add, boundsOf, diagonalOf, scale, subtract } from "../../../../geometry/vector.ts";
import { changeSettings } from "../../../state/history.ts";
import { getState, useStore } from "../../../state/store.ts";
import { ControlPanel } from "../../../ui/ControlPanel.tsx";
import { Section } from "../../../ui/Section.tsx";
import { actions, button, count, note } from "../../../ui/control.ts";
import { changeCurveSet } from "../editing.ts";
import { resetWindow } from "../navigation.ts";
import { chainOf, chosenCurve, type CurveSet } from "../curve-set.ts";
import { useCurveSet } from "../use-curves-figure.ts";
import { CompareSection } from "./CompareSection.tsx";
import { ConicSection } from "./ConicSection.tsx";
import { ConstructionSection } from "./ConstructionSection.tsx";
import { PointsSection } from "./PointsSection.tsx";
import { SurfaceSection } from "./SurfaceSection.tsx";
import HeightControls from "../../../plot/HeightControls.tsx";
import { isConic } from "../curves-figure.ts";
import { drawnCurvesOf } from "../drawn-curve.ts";
import { WholeCurveSection } from "./WholeCurveSection.tsx";

/** A new segment is this many times as long as the last leg of the polygon before it. */
const SEGMENT_LEGS = 1.5;

/** A copy of the curve, set a little aside. */
function addCurve(): void {
  changeCurveSet(({ all, curve }) => {
    const offset = Number((diagonalOf(boundsOf(curve.points)) / 10).toPrecision(1));
    return {
      index: all.length,
      all: [...all, { ...curve, points: curve.points.map((point) => add(point, [offset, -offset, 0])) }],
    };
  });
}

/** A cubic that runs on smoothly from the end of the chain. */
function addSegment(): void {
  changeCurveSet((curveSet) => {
    const last = chainOf(curveSet).at(-1) ?? 0;
    const { basis, points } = curveSet.all[last];
    const [before, end] = points.slice(-2);
    const segment = {
      basis,
      points: evenSteps(3).map((share) => add(end, scale(subtract(end, before), SEGMENT_LEGS * share))),
    };
    return { index: last + 1, all: curveSet.all.toSpliced(last + 1, 0, segment), variants: [], chosen: 0 };
  });
  resetWindow();
}

function addSketchToModel(): void {
  const curves = drawnCurvesOf(getState().work.model);
  changeCurveSet(({ all, index }) => ({
    isSketch: false,
    all: [...curves, ...all],
    index: curves.length + index,
  }));
}

function deleteCurve(): void {
  changeCurveSet(({ all, index }) => ({ all: all.toSpliced(index, 1), index: Math.max(index - 1, 0) }));
  resetWindow();
}

function showModelCurves(): void {
  changeSettings("curves", { sketch: undefined, variants: undefined, chosen: 0 });
  resetWindow();
}

/** While the curve is a fit to data, it shows only the controls of the fit. */
export function CurvesPanel(): ReactNode {
  const curveSet = useCurveSet();
  const curve = chosenCurve(curveSet);
  const isFitted = useStore(
    (state) => state.work.fitting !== undefined && state.work.model.patches.length === 0,
  );
  const modelCurveCount = useStore((state) => drawnCurvesOf(state.work.model).length);
  const { all, isSketch } = curveSet;
  const chain = chainOf(curveSet);
  if (isFitted) return <FitSection />;
  // Several chains are most likely the sections of a loft, and placing them comes before their points.
  const hasSeveralChains = chain.length < all.length;
  const surfaceTools = (
    <>
      <WholeCurveSection isOpen={hasSeveralChains} />
      <SurfaceSection />
    </>
  );
  return (
    <>
      <CompareSection curveSet={curveSet} />

      {isConic(curve) && <ConicSection curve={curve} />}
      {hasSeveralChains && surfaceTools}
      <PointsSection curveSet={curveSet} />
      {!hasSeveralChains && surfaceTools}
      <ConstructionSection curve={curve} />
      {!isSketch && (
        <Section title="Read a value">
          <HeightControls of="curves" />
        </Section>
      )}
      {isSketch && (
        <Section title="Sketch" open>
          <ControlPanel
            controls={{
              what: note("This curve is saved with the figure. It is not in the 3D model or its exports."),
              add: button({ label: "Add to the model", run: addSketchToModel }),
              back:
                modelCurveCount > 0 && button({ label: "Back to the model's curves", run: showModelCurves }),
            }}
          />
        </Section>
      )}
      <CurveListSection curveSet={curveSet} />
    </>
  );
}

/** Chooses which curve is edited, and adds and deletes curves. */
function CurveListSection({ curveSet }: { curveSet: CurveSet }): ReactNode {
  const { index, all, isSketch, curve } = curveSet;
  const chain = chainOf(curveSet);
  return (
    <Section title="Curves and segments" open={all.length > 1}>
      <ControlPanel
        controls={{
          summary:
            all.length > 1 &&
            note(
              `${counted(all.length, "curve")}${chain.length > 1 ? `; this one is in a chain of ${chain.length}` : ""}. Click one to edit it.`,
            ),
          index:
            all.length > 1 &&
            count("Curve", index, [0, all.length - 1], (next) => changeSettings("curves", { index: next })),
          add: actions([
            {
              label: "Add segment",
              title: "Go on smoothly from the end",
              disabled: !!curve.splineDirection,
              run: addSegment,
            },
            { label: "Add curve", run: addCurve },
          ]),
          remove: (!isSketch || all.length > 1) && button({ label: "Delete curve", run: deleteCurve }),
        }}
      />
    </Section>
  );
}
