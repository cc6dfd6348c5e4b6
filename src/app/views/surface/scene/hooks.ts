import { useThree } from "@react-three/fiber";
import { useEffect, useLayoutEffect, useMemo, useState, useSyncExternalStore } from "react";
import type { Model } from "../../../../geometry/model.ts";
import { draftLayout, type Layout, segmentsFor } from "../../../../mesh/layout.ts";
import type { Pixel, Size } from "../../../../figures/surface/projection.ts";
import { useStore } from "../../../state/store.ts";
import { type ToScene, sceneTransform } from "./scene-space.ts";
import { patchCountOf } from "../../../../geometry/spans.ts";

const PALETTES = {
  light: {
    net: "#3d4a59",
    dot: "#ffffff",
    curve: "#c2255c",
    tight: "#d6336c",
    ghost: "#6741d9",
    pinned: "#d9480f",
    floor: "#5b6b7d",
    accent: "#ff922b",
  },
  dark: {
    net: "#b9c6d4",
    dot: "#171c23",
    curve: "#f783ac",
    tight: "#f783ac",
    ghost: "#b197fc",
    pinned: "#ffa94d",
    floor: "#8799ad",
    accent: "#ffa94d",
  },
};

const darkMode = matchMedia("(prefers-color-scheme: dark)");

function onSchemeChange(notify: () => void): () => void {
  darkMode.addEventListener("change", notify);
  return () => darkMode.removeEventListener("change", notify);
}

/** The colours of the scene. They follow the system's theme, except on white paper. */
export function usePalette(): (typeof PALETTES)["light"] {
  const isPaper = useStore((state) => state.display.paper);
  return useSyncExternalStore(
    onSchemeChange,
    () => PALETTES[darkMode.matches && !isPaper ? "dark" : "light"],
  );
}

/**
 * The conversion to the scene's coordinates. It stays the same function while the user orbits, pans and
 * zooms.
 */
export function useToScene(): ToScene {
  const origin = useStore((state) => state.camera.origin);
  const unit = useStore((state) => state.camera.unit);
  const up = useStore((state) => state.work.model.up);
  const stretch = useStore((state) => state.camera.stretch);
  return useMemo(() => sceneTransform(origin, unit, up, stretch), [origin, unit, up, stretch]);
}

/** A three.js resource that lives as long as the component. */
export function useResource<T extends { dispose(): void }>(create: () => T): T {
  const [resource] = useState(create);
  useEffect(() => () => resource.dispose(), [resource]);
  return resource;
}

/** Brings three.js objects into line after every render of the component, and asks for a frame. */
export function useSync(apply: () => void): void {
  const invalidate = useThree((state) => state.invalidate);
  useLayoutEffect(() => {
    apply();
    invalidate();
  });
}

/** About 16,000 triangles, which even a software renderer draws in a frame. */
const DRAFT_CELLS = 8000;
/** However few patches there are, none gets more segments along a side. */
const MOST_DRAFT_SEGMENTS = 64;

/** Even samples that cost nothing to choose, and stay the same while the model has as many patches. */
export function useDraftLayout(model: Model): Layout {
  const count = patchCountOf(model);
  const segments = segmentsFor(model, DRAFT_CELLS, MOST_DRAFT_SEGMENTS);
  return useMemo(() => draftLayout(count, segments), [count, segments]);
}

/** What the page around the canvas may ask of the scene. Each is there only while the scene is. */
export const sceneHandles: {
  /** The patch under a pixel, and the position on it from 0 to 1 along its shape. */
  placeUnder?: (pixel: Pixel) => { patch: number; x: number; y: number } | undefined;
  /**
   * Draws one frame at this size in pixels, into a canvas of its own. `ratio` is its pixels to a CSS pixel.
   */
  snapshot?: (width: number, height: number) => { canvas: HTMLCanvasElement; ratio: number };
  /** Only in a comparison: draws its panels at this size. */
  drawPanels?: (size: Size) => void;
  /** Only in a comparison: gives the model the setting of the panel under a pixel. */
  adoptAt?: (pixel: Pixel) => void;
} = {};
