import { useThree } from "@react-three/fiber";
import { useEffect, useState } from "react";
import { distance, length } from "../../../../geometry/vector.ts";
import type { Layout } from "../../../../mesh/layout.ts";
import { CLOSE_UP_ERROR, halfViewOf } from "../../../../figures/surface/projection.ts";
import { perform } from "../../../state/notices.ts";
import { getState, type State, useStore } from "../../../state/store.ts";
import { modelTaskClient } from "../../../tasks/client.ts";

const client = modelTaskClient();

/** How long the camera must have been still. */
const REST_MS = 200;
/** The model is taken to reach this far from the scene's origin, in scene units. */
const MODEL_RADIUS = 0.5;

/** Finer samples for what the camera has come close to, if it has. They are for the screen alone. */
export function useCloseUp(mesh: State["mesh"] | undefined): Layout | undefined {
  const size = useThree((state) => state.size);
  const isWanted = useStore(
    ({ display, camera }) => display.sampling === "tolerance" && !display.wireframe && !camera.stretch,
  );
  const isOrthographic = useStore(({ display }) => display.orthographic);
  const [found, setFound] = useState<{ mesh: State["mesh"]; layout: Layout } | null>(null);

  useEffect(() => {
    if (!mesh || !isWanted) return undefined;
    let timer: number | undefined;
    const refine = async (): Promise<void> => {
      const { camera, gesture } = getState();
      const { model } = mesh.work;
      // New samples in mid-drag would cost a frame.
      if (gesture) return;
      const nearest = Math.max(
        isOrthographic ? distance(camera.position, camera.target) : length(camera.position) - MODEL_RADIUS,
        0,
      );
      // The size of a pixel in the model's units, at the nearest that the surface is taken to be.
      const unitsPerPixel = (nearest * camera.unit * halfViewOf(size)) / (size.height / 2);
      if (!(mesh.error > CLOSE_UP_ERROR * unitsPerPixel)) return setFound(null);
      const view = { camera, isOrthographic, size: { width: size.width, height: size.height } };
      const layout = await client.run("closeUp", { model, grids: mesh.layout.grids, view });
      if (layout !== undefined && !getState().gesture) setFound(layout && { mesh, layout });
    };
    const refineAfterRest = (): void => {
      clearTimeout(timer);
      timer = window.setTimeout(() => void perform(refine), REST_MS);
    };
    refineAfterRest();
    const unsubscribe = useStore.subscribe((state, before) => {
      if (state.camera !== before.camera) refineAfterRest();
    });
    return () => {
      clearTimeout(timer);
      unsubscribe();
    };
  }, [mesh, size, isWanted, isOrthographic]);

  return isWanted && found?.mesh === mesh ? found?.layout : undefined;
}
