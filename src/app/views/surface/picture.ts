import { LupasError } from "../../../basis/errors.ts";
import type { ColorLegend } from "../../../mesh/color-scale.ts";
import { toXml } from "../../../figures/markup.ts";
import { download } from "../../commands/exporting.ts";
import { notify } from "../../state/notices.ts";
import { getState } from "../../state/store.ts";
import { legendOf } from "./Legend.tsx";
import { annotationsOf } from "./comparison/Annotations.tsx";
import { sceneHandles } from "./scene/hooks.ts";

/**
 * The legend's sizes are in pixels of a picture whose shorter side is this long, and scale with that side.
 */
const LEGEND_DESIGN_SIDE = 700;

/** Saves the 3D view as a PNG, with its axes, captions and legend. */
export async function exportPicture(width: number, height: number, transparent: boolean): Promise<void> {
  const { canvas, ratio = 1 } = sceneHandles.snapshot?.(width, height) ?? {};
  const context = canvas?.getContext("2d");
  if (!canvas || !context) throw new LupasError("a picture needs the 3D view, which needs WebGL2");
  const { work } = getState();
  const theme = getComputedStyle(document.querySelector(".stage") ?? document.documentElement);
  const [ink, muted, grid, background] = ["text", "muted", "track", "surface"].map((name) =>
    theme.getPropertyValue(`--${name}`),
  );
  const layers = annotationsOf(
    getState(),
    { width: width / ratio, height: height / ratio },
    { ink, muted, grid, background },
  );
  for (const [k, layer] of layers.entries()) {
    const image = new Image();
    const attributes = { ...layer.attributes, width, height, "font-family": theme.fontFamily };
    image.src = `data:image/svg+xml,${encodeURIComponent(toXml({ ...layer, attributes }))}`;
    await image.decode();
    // The first layer goes behind the 3D picture, and the second over it.
    context.globalCompositeOperation = k === 0 ? "destination-over" : "source-over";
    context.drawImage(image, 0, 0);
  }
  const legend = legendOf(getState());
  if (legend) drawLegend(context, legend, ink, theme.fontFamily);
  if (!transparent) {
    context.globalCompositeOperation = "destination-over";
    context.fillStyle = background;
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
  const unit = Math.min(context.canvas.width, context.canvas.height) / LEGEND_DESIGN_SIDE;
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
