// The viewer's state, in one store whose values are replaced and never changed in place.
//
// `work` is the document: history.ts keeps its earlier and later versions for undo, and autosave.ts saves it. The rest is
// how it is shown, and results computed from it. `mesh` and `seams` arrive late, so each says what it was computed for.

import * as v from "valibot";
import { create } from "zustand";
import { type Direction, type Model, modelOf, netsOf } from "../../geometry/model.ts";
import type { PointRef } from "../../geometry/operations/edit-points.ts";
import type { SeamGap } from "../../geometry/seams/gaps.ts";
import type { Measures, SeamFindings } from "../../geometry/seams/report.ts";
import type { Vec3 } from "../../geometry/vector.ts";
import type { Layout } from "../../mesh/layout.ts";
import type { Camera } from "../../figures/surface/camera.ts";
import { DEFAULT_FIGURES, type Figures } from "./figures.ts";
import type { FitRecipe, Fitting } from "./fitting.ts";
import { type Display, displaySchema, type Tab } from "./settings.ts";

/** What undo and redo travel through. */
export interface Work {
  readonly model: Model;
  readonly figures: Figures;
  /** Changes when another model is opened, as opposed to edited; the camera then shows all of it. */
  readonly opened: number;
  /** The data that the model is a fit to, until the fit is kept. */
  readonly fitting?: Fitting;
  /** Stands in for `fitting` in autosaved work that has just been opened, until its data has been read again. */
  readonly awaitedFit?: FitRecipe;
}

export interface Selection {
  readonly points: readonly PointRef[];
  /** The patch or spline that was clicked, as its place among the nets, or the one that holds the point clicked last. */
  readonly patch: number | null;
}

/** A message for the user, perhaps with a button. */
export interface Notice {
  readonly text: string;
  readonly action?: { readonly label: string; readonly run: () => void };
}

export type DialogName = "export" | "import" | "new" | "help" | "share" | "saved" | "rebuild";

/** All that the viewer's components share. */
export interface State {
  readonly work: Work;
  /** The steps for undo, the latest last. */
  readonly past: readonly Work[];
  /** The steps for redo, the next first. */
  readonly future: readonly Work[];
  /** The work as it was when the present drag began. Whatever is slow waits for this to be null. */
  readonly gesture: Work | null;
  /** Whether a parameter sweep is playing. It is only a preview, and is not saved. */
  readonly playing: boolean;
  readonly tab: Tab;
  readonly display: Display;
  readonly camera: Camera;
  readonly selection: Selection;
  /** Positions along the shape, so that the probe rides on the surface while parameters change. */
  readonly probe: { readonly patch: number; readonly x: number; readonly y: number } | null;
  readonly pinned: Model | null;
  /** Whether the next drag draws a box round points. */
  readonly isBoxing: boolean;
  /** The direction whose sliders the pointer or the focus is on. */
  readonly pointed: Direction | null;
  /** Saves the figure of the flat view that is open, if it has one. */
  readonly exportFigure: (() => void) | null;
  readonly mesh: (ScreenMesh & { readonly work: Work }) | null;
  readonly seams: (ScreenSeams & { readonly model: Model }) | null;
  /** The patches that Heal made last. Healing them again would do no more. */
  readonly healed: Model["patches"] | null;
  /** An error, which stays until it is dismissed or the next change succeeds. */
  readonly problem: Notice | null;
  /** News that goes away by itself. */
  readonly notice: Notice | null;
  /** What the opened file lost or had left out. It stays until it is dismissed. */
  readonly caution: string | null;
  readonly progress: {
    readonly label: string;
    readonly fraction: number;
    readonly cancel: () => void;
  } | null;
  readonly dialog: DialogName | null;
}

export const NO_SELECTION: Selection = { points: [], patch: null };

export const useStore = create<State>(() => ({
  work: { model: modelOf({}), figures: DEFAULT_FIGURES, opened: 0 },
  past: [],
  future: [],
  gesture: null,
  playing: false,
  tab: "Surface",
  display: v.parse(displaySchema, {}),
  camera: { origin: [0, 0, 0], unit: 1, position: [1, 1, 1], target: [0, 0, 0] },
  selection: NO_SELECTION,
  probe: null,
  pinned: null,
  isBoxing: false,
  pointed: null,
  exportFigure: null,
  mesh: null,
  seams: null,
  healed: null,
  problem: null,
  notice: null,
  caution: null,
  progress: null,
  dialog: null,
}));

export const { getState, setState } = useStore;

export const useModel = (): Model => useStore((state) => state.work.model);
export const useDisplay = (): Display => useStore((state) => state.display);

/** Changes some display settings. That is not an undoable step. */
export function setDisplay(change: Partial<Display>): void {
  setState(({ display }) => ({ display: { ...display, ...change } }));
}

/** The settings of one flat view, or of the comparison. */
export function useSettings<View extends keyof Figures>(view: View): Figures[View] {
  return useStore((state) => state.work.figures[view]);
}

/** The samples that the Surface view draws with. */
export interface ScreenMesh {
  readonly layout: Layout;
  readonly triangles: number;
  readonly error: number;
}

/** A seam with what it takes to draw it. */
export interface ScreenSeam extends SeamGap {
  /** Degrees between the normals; null unless angles were asked for. */
  readonly angle: number | null;
  /** The edges to draw: both sides of an open seam, one side of a closed one. */
  readonly lines: readonly (readonly Vec3[])[];
}

/** The seam report as the Surface view shows it. */
export interface ScreenSeams extends SeamFindings, Measures {
  /** Whether it is a closed solid, in words. */
  readonly closure: string;
  /** How many flat openings could be capped. */
  readonly openingCount: number;
  /** The free edges, if angles were asked for. */
  readonly freeLines: readonly (readonly Vec3[])[];
  /** The open ones; all of them if angles were asked for. */
  readonly seams: readonly ScreenSeam[];
  readonly withAngles: boolean;
}

/** The last seam report of the present patches. During a drag it is of earlier parameters. */
export const useSeams = (): State["seams"] =>
  useStore(({ seams, work }) => (seams && netsOf(seams.model) === netsOf(work.model) ? seams : null));
