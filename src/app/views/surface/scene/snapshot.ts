import type { RootState } from "@react-three/fiber";
import { LupasError } from "../../../../basis/errors.ts";
import { formatCount } from "../../../../basis/phrases.ts";
import type { Size } from "../../../../figures/surface/projection.ts";
import { getState } from "../../../state/store.ts";
import { poseCamera } from "./CameraRig.tsx";
import { sceneHandles } from "./hooks.ts";

/** Stands in for the height of a canvas that has none, in pixels. */
const ASSUMED_SCREEN_HEIGHT = 800;

/** By how much a picture of this height is larger than the screen's. */
const enlargement = (height: number, screen: Size): number =>
  Math.max(1, height / (screen.height || ASSUMED_SCREEN_HEIGHT));

/** Draws the view at another size. Lines and markers grow with it, so that it looks like the screen. */
export function snapshot(
  { gl, scene, camera, size, invalidate }: RootState,
  width: number,
  height: number,
): { canvas: HTMLCanvasElement; ratio: number } {
  const screenRatio = gl.getPixelRatio();
  const ratio = enlargement(height, size);
  const pose = getState().camera;
  try {
    // A little over, since the renderer rounds the product down.
    gl.setDrawingBufferSize((width + 0.25) / ratio, (height + 0.25) / ratio, ratio);
    const context = gl.getContext();
    if (context.drawingBufferWidth !== width || context.drawingBufferHeight !== height) {
      throw new LupasError(
        `${formatCount(width)} × ${formatCount(height)} pixels are more than this graphics card can draw`,
      );
    }
    poseCamera(camera, pose, { width, height });
    if (sceneHandles.drawPanels) sceneHandles.drawPanels({ width: width / ratio, height: height / ratio });
    else gl.render(scene, camera);
    const copy = Object.assign(document.createElement("canvas"), { width, height });
    copy.getContext("2d")?.drawImage(gl.domElement, 0, 0);
    return { canvas: copy, ratio };
  } finally {
    gl.setDrawingBufferSize(size.width, size.height, screenRatio);
    poseCamera(camera, pose, size);
    invalidate();
  }
}
