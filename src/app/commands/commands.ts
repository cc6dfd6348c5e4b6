// Everything that a user can ask for, in one list. The toolbar, the shortcuts and the help sheet are all built
// from it.
//
// A command is a plain function that reads the store, and changes the work through state/history.ts so that it
// can be undone. The functions are in the files beside this one:
//
// - files.ts, examples.ts, adding.ts and typed-families.ts open things, and exporting.ts saves them.
// - editing.ts and spline-lines.ts change control nets, shaping.ts the bases, and mending.ts seams and caps.
// - fitting.ts and follow-fit.ts fit data.
// - looking.ts moves the camera.
//
// shortcuts.ts and CommandButton.tsx run the commands.

import {
  Box,
  CircleHelp,
  Crosshair,
  Download,
  FileOutput,
  FilePlus,
  FolderOpen,
  Grid3x3,
  Link,
  Maximize,
  Redo2,
  Save,
  SquareDashedMousePointer,
  Undo2,
  type LucideIcon,
} from "lucide-react";
import { freeEdgesAt } from "../../geometry/operations/edit-patches.ts";
import { allRefs } from "../../geometry/operations/edit-points.ts";
import type { Vec3 } from "../../geometry/vector.ts";
import { VIEWS } from "../../figures/surface/camera.ts";
import { isComparing } from "../state/comparison.ts";
import { cancelGesture, redo, undo } from "../state/history.ts";
import type { Display, Flag } from "../state/settings.ts";
import { type DialogName, getState, NO_SELECTION, setDisplay, setState, type State } from "../state/store.ts";
import type { Action } from "../ui/control.ts";
import {
  chosenPatches,
  deleteByKey,
  deleteSelected,
  elevate,
  grow,
  nudgeSelection,
  reduce,
  selectLines,
  selectNext,
  selectPoints,
  split,
} from "./editing.ts";
import { exportModel, exportView, saveModel, share } from "./exporting.ts";
import { chooseFile } from "./files.ts";
import { frameSelection, lookFrom } from "./looking.ts";
import { alignModel, capModel, flipModel, healModel, removeCaps } from "./mending.ts";
import { resetToBezier, toggleSweep } from "./shaping.ts";
import { capsOf, hasSurface, splineSurfacesOf } from "../../geometry/model.ts";
import { isEdgeLine } from "../../geometry/operations/edit-splines.ts";
import {
  selectedLines,
  insertAfterSelectedLines,
  deleteSelectedLines,
  extendSelectedEdges,
  splitIntoPatches,
} from "./spline-lines.ts";

/** One thing that a user can ask for, and how it is offered. */
export interface Command {
  readonly label: string;
  /** Shortcuts of all but the general commands work only in the Surface view. */
  readonly group: "General" | "View" | "Points" | "Patches" | "Splines";
  readonly icon?: LucideIcon;
  /** Its shortcuts, such as "Mod+Shift+Z". The first is the one shown. */
  readonly keys?: readonly string[];
  /** Whether it can run now. Without this, it always can. */
  enabled?(state: State): boolean;
  /** For a switch, whether it is on. */
  isOn?(state: State): boolean;
  /** `event` is given when a shortcut ran it. */
  run(event?: KeyboardEvent): unknown;
}

const hasPatches = ({ work }: State): boolean => hasSurface(work.model);
/** Selected points that cannot be seen must not be changed. */
const hasPoints = (state: State): boolean =>
  state.selection.points.length > 0 && state.display.net && !isComparing(state);
const hasLines = (state: State): boolean => hasPoints(state) && selectedLines(state).length > 0;
/** Whether what is on screen is a figure, and not a model. */
export const showsFigure = (state: State): boolean => state.tab !== "Surface" || isComparing(state);
const showDialog = (dialog: DialogName) => (): void => setState({ dialog, problem: null });

const tool = (label: string, key: string, name: Display["tool"]): Command => ({
  label,
  group: "Points",
  keys: [key],
  enabled: hasPoints,
  run: () => setDisplay({ tool: name }),
});

const view = (label: string, key: string, direction: Vec3): Command => ({
  label,
  group: "View",
  keys: [key],
  run: () => lookFrom(direction),
});

const flag = (label: string, key: string, name: Flag, icon?: LucideIcon): Command => ({
  label,
  group: "View",
  icon,
  keys: [key],
  isOn: ({ display }) => display[name],
  run: () => setDisplay({ [name]: !getState().display[name] }),
});

const nudge = (label: string, key: string, axis: Vec3): Command => ({
  label,
  group: "Points",
  keys: [key, `Shift+${key}`],
  enabled: hasPoints,
  run: (event) => nudgeSelection(axis, event?.shiftKey ?? false),
});

const onPatches = (label: string, run: () => unknown, key?: string): Command => ({
  label,
  group: "Patches",
  keys: key ? [key] : undefined,
  enabled: hasPatches,
  run,
});

/** The one list behind the toolbar, the panel's buttons, the shortcuts and the help sheet. */
export const COMMANDS = {
  new: { label: "New surface", group: "General", icon: FilePlus, keys: ["Shift+N"], run: showDialog("new") },
  open: { label: "Open", group: "General", icon: FolderOpen, keys: ["Mod+O"], run: () => chooseFile() },
  add: { label: "Add a file to the model", group: "General", keys: ["Shift+O"], run: () => chooseFile(true) },
  save: { label: "Save", group: "General", icon: Save, keys: ["Mod+S"], run: saveModel },
  undo: {
    label: "Undo",
    group: "General",
    icon: Undo2,
    keys: ["Mod+Z"],
    enabled: ({ past }) => past.length > 0,
    run: undo,
  },
  redo: {
    label: "Redo",
    group: "General",
    icon: Redo2,
    keys: ["Mod+Shift+Z", "Mod+Y"],
    enabled: ({ future }) => future.length > 0,
    run: redo,
  },
  share: { label: "Share link", group: "General", icon: Link, keys: ["Shift+L"], run: share },
  export: {
    label: "Export as…",
    group: "General",
    icon: FileOutput,
    keys: ["Mod+Shift+E"],
    run: showDialog("export"),
  },
  exportGltf: {
    label: "Export glTF",
    group: "General",
    icon: Download,
    keys: ["Mod+E"],
    enabled: (state) => !showsFigure(state),
    run: () => exportModel("glb"),
  },
  exportSvg: {
    label: "Export SVG",
    group: "General",
    icon: Download,
    keys: ["Mod+E"],
    enabled: (state) => (state.tab === "Surface" ? isComparing(state) : state.exportFigure !== null),
    run: () => (getState().tab === "Surface" ? exportView() : getState().exportFigure?.()),
  },
  help: { label: "Help", group: "General", icon: CircleHelp, keys: ["?"], run: showDialog("help") },

  overview: {
    label: "Fit to view",
    group: "View",
    icon: Maximize,
    keys: ["F"],
    run: () => (hasPoints(getState()) ? frameSelection() : lookFrom()),
  },
  home: view("Three-quarter view", "0", VIEWS.home),
  front: view("Front view", "1", VIEWS.front),
  right: view("Right view", "2", VIEWS.right),
  top: view("Top view", "3", VIEWS.top),
  orthographic: flag("Orthographic camera", "O", "orthographic", Box),
  net: flag("Edit control points", "N", "net", Grid3x3),
  probe: flag("Probe the surface", "P", "probe", Crosshair),
  isolines: flag("Isoparametric lines", "I", "isolines"),
  wireframe: flag("Wireframe", "W", "wireframe"),
  ghost: flag("Bézier ghost", "G", "ghost"),
  pin: {
    label: "Pin or unpin this shape",
    group: "View",
    keys: ["K"],
    run: () => setState(({ pinned, work }) => ({ pinned: pinned ? null : work.model })),
  },
  sweep: {
    label: "Play or stop the sweep",
    group: "View",
    keys: ["S"],
    enabled: hasPatches,
    run: toggleSweep,
  },

  all: {
    label: "Select all points",
    group: "Points",
    keys: ["Mod+A"],
    enabled: hasPatches,
    run: () => selectPoints(allRefs(getState().work.model)),
  },
  box: {
    label: "Box select",
    group: "Points",
    icon: SquareDashedMousePointer,
    keys: ["Shift+B"],
    enabled: hasPatches,
    isOn: ({ isBoxing }) => isBoxing,
    run: () =>
      setState(({ isBoxing, display }) => ({ isBoxing: !isBoxing, display: { ...display, net: true } })),
  },
  move: tool("Move the points", "M", "move"),
  rotate: tool("Rotate the points", "T", "rotate"),
  scale: tool("Scale the points", "E", "scale"),
  grow: {
    label: "Grow a patch from this edge",
    group: "Patches",
    keys: ["Shift+G"],
    enabled: (state) => hasPoints(state) && freeEdgesAt(state.work.model, state.selection.points).length > 0,
    run: grow,
  },
  insertLine: {
    label: "Insert a row or column after this one",
    group: "Splines",
    keys: ["Shift+I", "Insert"],
    enabled: hasLines,
    run: insertAfterSelectedLines,
  },
  deleteLine: {
    label: "Delete this row or column",
    group: "Splines",
    enabled: hasLines,
    run: deleteSelectedLines,
  },
  extendEdge: {
    label: "Extend this edge",
    group: "Splines",
    keys: ["Shift+E"],
    enabled: (state) =>
      hasLines(state) && selectedLines(state).some((line) => isEdgeLine(state.work.model, line)),
    run: extendSelectedEdges,
  },
  rebuild: {
    label: "Rebuild…",
    group: "Splines",
    keys: ["Shift+R"],
    enabled: hasPatches,
    run: showDialog("rebuild"),
  },
  splitSplines: {
    label: "Split into patches",
    group: "Splines",
    enabled: ({ work }) => splineSurfacesOf(work.model).length > 0,
    run: () => splitIntoPatches(chosenPatches()),
  },
  nextPoint: {
    label: "Next point",
    group: "Points",
    keys: ["]"],
    enabled: hasPatches,
    run: () => selectNext(1),
  },
  previousPoint: {
    label: "Previous point",
    group: "Points",
    keys: ["["],
    enabled: hasPatches,
    run: () => selectNext(-1),
  },
  row: {
    label: "Select the row (along u)",
    group: "Points",
    keys: ["R"],
    enabled: hasPoints,
    run: () => selectLines("u"),
  },
  column: {
    label: "Select the column (along v)",
    group: "Points",
    keys: ["C"],
    enabled: hasPoints,
    run: () => selectLines("v"),
  },
  deselect: {
    label: "Cancel a drag, or deselect",
    group: "Points",
    keys: ["Escape"],
    run: () =>
      getState().gesture ? cancelGesture() : setState({ selection: NO_SELECTION, isBoxing: false }),
  },
  moveRight: nudge("Move along +x (Shift: ten steps)", "ArrowRight", [1, 0, 0]),
  moveLeft: nudge("Move along −x", "ArrowLeft", [-1, 0, 0]),
  moveAway: nudge("Move along +y", "ArrowUp", [0, 1, 0]),
  moveNear: nudge("Move along −y", "ArrowDown", [0, -1, 0]),
  moveUp: nudge("Move along +z", "PageUp", [0, 0, 1]),
  moveDown: nudge("Move along −z", "PageDown", [0, 0, -1]),

  reset: { label: "Reset to Bézier", group: "Patches", keys: ["B"], run: resetToBezier },
  elevateU: onPatches("Elevate in u", () => elevate("u"), "U"),
  elevateV: onPatches("Elevate in v", () => elevate("v"), "V"),
  reduceU: onPatches("Reduce in u", () => reduce("u"), "Shift+U"),
  reduceV: onPatches("Reduce in v", () => reduce("v"), "Shift+V"),
  splitU: onPatches("Split in u", () => split("u"), "X"),
  splitV: onPatches("Split in v", () => split("v"), "Y"),
  cap: onPatches("Cap all flat openings", () => capModel(), "Shift+C"),
  uncap: {
    label: "Remove the caps",
    group: "Patches",
    enabled: ({ work }) => capsOf(work.model).length > 0,
    run: removeCaps,
  },
  align: onPatches("Align patches", alignModel, "Shift+A"),
  heal: onPatches("Heal seams", healModel, "Shift+H"),
  flip: onPatches("Flip normals", () => flipModel(chosenPatches())),
  delete: {
    label: "Delete patch",
    group: "Patches",
    keys: ["Delete"],
    enabled: ({ selection }) => selection.patch !== null,
    run: (event) => (event ? deleteByKey() : deleteSelected()),
  },
} satisfies Record<string, Command>;

export type CommandId = keyof typeof COMMANDS;

const KEY_NAMES: Record<string, string> = {
  Mod: /Mac|iP/.test(globalThis.navigator?.userAgent) ? "⌘" : "Ctrl",
  ArrowLeft: "←",
  ArrowRight: "→",
  ArrowUp: "↑",
  ArrowDown: "↓",
  Escape: "Esc",
};

/** The keys of a shortcut, as this computer's keyboard labels them. */
export const keyNames = (chord: string): string[] => chord.split("+").map((key) => KEY_NAMES[key] ?? key);

/** A command's tooltip: its label, and its shortcut. */
export function titleOf({ label, keys }: Command): string {
  return keys ? `${label} (${keyNames(keys[0]).join("+")})` : label;
}

/** A command as a button of the panel. The caller must re-render when its availability changes. */
export function actionOf(id: CommandId, label?: string): Action {
  const command: Command = COMMANDS[id];
  return {
    label: label ?? command.label,
    title: titleOf(command),
    disabled: command.enabled?.(getState()) === false,
    run: () => command.run(),
  };
}
