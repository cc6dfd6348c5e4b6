// A comparison shows the model with several settings of its bases side by side, one in each panel, all from
// the same camera. This file draws the panels, captions.ts lays them out, and Annotations.tsx labels them.

import { useFrame, useThree } from "@react-three/fiber";
import { type ReactNode, useEffect, useLayoutEffect, useMemo, useRef } from "react";
import type { Group } from "three";
import { draftLayout, segmentsFor } from "../../../../mesh/layout.ts";
import { adopt } from "../../../commands/shaping.ts";
import type { Comparison } from "../../../state/comparison.ts";
import { useField } from "../../../state/field.ts";
import { perform } from "../../../state/notices.ts";
import { getState, useStore } from "../../../state/store.ts";
import { modelTaskClient } from "../../../tasks/client.ts";
import { poseCamera } from "../scene/CameraRig.tsx";
import { Surface } from "../scene/Surface.tsx";
import { sceneHandles } from "../scene/hooks.ts";
import { panelPlaces, useDistances } from "./captions.ts";
import { patchCountOf } from "../../../../geometry/spans.ts";

const client = modelTaskClient();

/** Cells for all panels together. Even samples serve every setting, and cost nothing to choose. */
const CELLS = 60_000;
/** However few patches there are, none gets more segments along a side. */
const MOST_SEGMENTS = 96;

/** The surfaces of a comparison. The scene is drawn once for each, with only that one in it. */
export default function Panels({ comparison }: { comparison: Comparison }): ReactNode {
  const { models } = comparison;
  const count = patchCountOf(models[0]);
  const segments = segmentsFor(models[0], CELLS / models.length, MOST_SEGMENTS);
  // As text, so that a new mesh with the same flipped patches does not make a new layout.
  const flippedList = useStore(({ mesh }) => String([...(mesh?.layout.flipped ?? [])]));
  const layout = useMemo(
    () => ({
      ...draftLayout(count, segments),
      flipped: new Set(flippedList.split(",").filter(Boolean).map(Number)),
    }),
    [count, segments, flippedList],
  );
  const field = useField();
  const get = useThree((state) => state.get);
  const surfaces = useRef<Group>(null);
  useMeasuredDistances(comparison);

  useLayoutEffect(() => {
    sceneHandles.drawPanels = (size) => {
      const { gl, scene, camera } = get();
      gl.clear();
      gl.setScissorTest(true);
      panelPlaces(comparison, size).forEach((place, k) => {
        const { x, y, width, height } = place;
        surfaces.current?.children.forEach((surface, own) => (surface.visible = own === k));
        gl.setViewport(x, size.height - y - height, width, height);
        gl.setScissor(x, size.height - y - height, width, height);
        poseCamera(camera, getState().camera, place);
        gl.render(scene, camera);
      });
      gl.setScissorTest(false);
      gl.setViewport(0, 0, size.width, size.height);
      poseCamera(camera, getState().camera, size);
    };
    sceneHandles.adoptAt = (pixel) => {
      const at = panelPlaces(comparison, get().size).findIndex(
        ({ x, y, width, height }) =>
          pixel.x >= x && pixel.x < x + width && pixel.y >= y && pixel.y < y + height,
      );
      if (at >= 0) adopt(models[at]);
    };
    return () => {
      sceneHandles.drawPanels = undefined;
      sceneHandles.adoptAt = undefined;
    };
  }, [comparison, models, get]);
  // A priority above 0 takes the drawing of each frame over from Fiber.
  useFrame(({ size }) => sceneHandles.drawPanels?.(size), 1);

  return (
    <group ref={surfaces}>
      {models.map((model, k) => (
        <Surface key={k} model={model} layout={layout} field={field} />
      ))}
    </group>
  );
}

/** Has a worker measure how far each panel's surface is from the first, once no drag is going on. */
function useMeasuredDistances(comparison: Comparison): void {
  const isWanted = useStore(({ work, gesture }) => work.figures.comparison.distances && !gesture);
  useEffect(() => {
    if (!isWanted) return;
    const settings = comparison.models.map(({ u, v }) => ({ u, v }));
    void perform(async () => {
      const distances = await client.run("distances", { model: comparison.models[0], settings });
      if (distances) useDistances.setState({ comparison, distances });
    });
  }, [comparison, isWanted]);
}
