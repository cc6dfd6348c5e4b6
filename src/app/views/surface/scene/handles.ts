import type { Pixel } from "./projection.ts";

/** What the page around the canvas may ask of the scene. Each is there only while the scene is. */
export const sceneHandles: {
  surfaceAt?: (pixel: Pixel) => { patch: number; x: number; y: number } | undefined;
  /** Draws one frame at this size in pixels, into a canvas of its own. */
  snapshot?: (width: number, height: number) => HTMLCanvasElement;
} = {};
