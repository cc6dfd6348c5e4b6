import { lazy, Suspense, type ReactNode } from "react";
import { useStore } from "../../../state/store.ts";
import { Section } from "../../../ui/Section.tsx";
import { DisplayControls, FigureControls } from "./DisplayControls.tsx";
import { InspectControls } from "./InspectControls.tsx";
import { MeshControls } from "./MeshControls.tsx";
import { PatchControls } from "./PatchControls.tsx";
import { PointControls } from "./PointControls.tsx";
import { ShapeControls } from "./ShapeControls.tsx";
import { hasSurface } from "../../../../geometry/model.ts";
import { LineControls } from "./LineControls.tsx";

const FitSection = lazy(() => import("../../../plot/FitSection.tsx"));

const HeightControls = lazy(() => import("../../../plot/HeightControls.tsx"));
const CompareControls = lazy(() => import("./CompareControls.tsx"));

/** As a ref, it brings the tools for a new selection into sight when they appear. */
const scrollPanelToTop = (element: HTMLElement | null): void =>
  void element?.closest(".panel")?.scrollTo(0, 0);

/**
 * The tools for what the user has just picked come first, then the sliders, and then the folders by what they
 * are for.
 */
export function SurfacePanel(): ReactNode {
  const hasPoints = useStore((state) => state.selection.points.length > 0);
  const isProbing = useStore(({ display, work }) => display.probe && hasSurface(work.model));
  const isFitted = useStore((state) => state.work.fitting !== undefined);
  return (
    <>
      {hasPoints && (
        <div ref={scrollPanelToTop}>
          <Section title="Selected points" open>
            <LineControls />
            <PointControls />
          </Section>
        </div>
      )}
      {isProbing && !isFitted && (
        <Section title="Read a value" open>
          <Suspense>
            <HeightControls of="surface" />
          </Suspense>
        </Section>
      )}
      {isFitted ? (
        <Suspense>
          <FitSection />
        </Suspense>
      ) : (
        <Section title="Shape" open>
          <ShapeControls />
        </Section>
      )}
      <h2 className="activity">Edit</h2>
      <Section title="Surfaces">
        <PatchControls />
      </Section>
      <h2 className="activity">Look closely</h2>
      <Section title="Display" open={!isFitted} key={String(isFitted)}>
        <DisplayControls />
      </Section>
      <Section title="Inspect">
        <InspectControls />
      </Section>
      <Section title="Mesh">
        <MeshControls />
      </Section>
      <h2 className="activity">Make a figure</h2>
      <Section title="Compare">
        <Suspense>
          <CompareControls />
        </Suspense>
      </Section>
      <Section title="Figure">
        <FigureControls />
      </Section>
    </>
  );
}
