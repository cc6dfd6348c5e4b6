// The ways that work leaves the viewer: as a saved model, an exported file or a share link.

import { create } from "zustand";
import type { PrintSize } from "../../figures/print.ts";
import { fileNameFor, modelText } from "../../formats/model-file.ts";
import type { FigurePart, WriteOptions } from "../../formats/write/options.ts";
import type { Model } from "../../geometry/model.ts";
import { comparisonOf } from "../state/comparison.ts";
import { fieldOf, isolinesOf } from "../state/field.ts";
import { withFigures } from "../state/figures.ts";
import { encodeLink } from "../state/link.ts";
import { notify } from "../state/notices.ts";
import { currentSession } from "../state/session.ts";
import { getState, setState } from "../state/store.ts";
import { qualityOf } from "../tasks/background.ts";
import { runTask } from "../tasks/foreground.ts";

/** The model with its figures, as Save and the exports store it. */
function currentFile(): Model {
  const { model, figures } = currentSession();
  return withFigures(model, figures);
}

/** Downloads the model file. */
export function saveModel(): void {
  const model = currentFile();
  notify(
    `Saved ${download(new Blob([modelText(model)], { type: "application/json" }), model.name, "lupas.json")}.`,
  );
}

/** Writes the model in a worker, and downloads it. Meshes take the quality on screen unless options are given. */
export async function exportModel(format: string, options?: WriteOptions): Promise<void> {
  const model = currentFile();
  const { display } = getState();
  const result = await runTask("Exporting", "write", {
    model,
    format,
    options: options ?? qualityOf(model, display),
  });
  if (result)
    notify(`Exported ${download(result.file, model.name, result.extension)}. ${result.notes.join(" ")}`);
}

/** The 3D view or the comparison as a vector figure. */
export function exportView(format = "svg", size: PrintSize = {}): Promise<void> {
  const state = getState();
  const { work, display, camera, selection } = state;
  const panels = comparisonOf(work).value;
  const { net, axes, labels, color, opacity } = display;
  const parts = { net, axes, labels, distances: work.figures.comparison.distances };
  const comparison = panels && {
    columns: panels.columns,
    settings: panels.models.map(({ u, v }) => ({ u, v })),
  };
  return exportModel(format, {
    ...size,
    show: (Object.keys(parts) as FigurePart[]).filter((part) => parts[part]),
    isolines: isolinesOf(display),
    colors: fieldOf(state),
    screen: {
      camera,
      isOrthographic: display.orthographic,
      color,
      opacity,
      labelledPatch: selection.patch ?? 0,
      comparison,
    },
  });
}

/** The link that the share dialog shows, and whether it reached the clipboard. */
export const useShareLink = create(() => ({ address: "", copied: false }));

/** Makes a link that holds the whole session, shows it, and copies it. */
export async function share(): Promise<void> {
  const address = location.href.split("#")[0] + (await encodeLink(currentSession()));
  useShareLink.setState({ address, copied: false });
  setState({ dialog: "share" });
  // The dialog shows the link either way, so a browser that withholds the clipboard loses nothing.
  await navigator.clipboard?.writeText(address).then(
    () => useShareLink.setState({ copied: true }),
    () => undefined,
  );
}

/** Hands a file to the browser's downloads, and returns its name. */
export function download(file: Blob, name: string | undefined, extension: string): string {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(file);
  link.download = fileNameFor(name, extension);
  link.click();
  // The download reads from the address after the click has returned.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return link.download;
}
