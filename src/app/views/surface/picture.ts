import { LupasError } from "../../../basis/errors.ts";
import { download } from "../../commands/files.ts";
import { notify } from "../../state/notices.ts";
import { getState } from "../../state/store.ts";
import { type ColorLegend, legendOf } from "./Legend.tsx";
import { sceneHandles } from "./scene/hooks.ts";

/** Saves the 3D view as a PNG, with its legend if it has one. */
export async function exportPicture(width: number, height: number, transparent: boolean): Promise<void> {
  const canvas = sceneHandles.snapshot?.(width, height);
  const context = canvas?.getContext("2d");
  if (!canvas || !context) throw new LupasError("a picture needs the 3D view, which needs WebGL2");
  const { work } = getState();
  const theme = getComputedStyle(document.documentElement);
  const legend = legendOf(getState());
  if (legend) drawLegend(context, legend, theme.getPropertyValue("--text"), theme.fontFamily);
  if (!transparent) {
    context.globalCompositeOperation = "destination-over";
    context.fillStyle = theme.getPropertyValue("--surface");
    context.fillRect(0, 0, width, height);
  }
  const file = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, "image/png"));
  if (!file) throw new LupasError("the browser could not encode a picture of this size");
  notify(`Exported ${download(file, work.model.name, "png")}, ${width} × ${height} pixels.`);
}

function drawLegend(
  context: CanvasRenderingContext2D,
  { title, stops, ticks }: ColorLegend,
  ink: string,
  font: string,
): void {
  const unit = Math.min(context.canvas.width, context.canvas.height) / 700;
  const length = 220;
  context.setTransform(unit, 0, 0, unit, 24 * unit, context.canvas.height - 50 * unit);
  const gradient = context.createLinearGradient(0, 0, length, 0);
  stops.forEach((color, k) => gradient.addColorStop(k / (stops.length - 1), color));
  context.fillStyle = gradient;
  context.fillRect(0, 0, length, 10);
  Object.assign(context, { fillStyle: ink, font: `13px ${font}` });
  context.fillText(title, 0, -8);
  (["left", "center", "right"] as const).forEach((alignment, k) => {
    context.textAlign = alignment;
    context.fillText(ticks[k], (k * length) / 2, 26);
  });
  context.resetTransform();
}
