import { renderToStaticMarkup } from "react-dom/server";
import { Drawing } from "./Drawing.tsx";
import type { Figure } from "./figure.ts";
import { pageOf } from "./page.ts";
import { PAPER } from "./pens.ts";

/** Scaled to a page's text width, its letters come out at about 8 points. */
const WIDTH = 720;

/** A self-contained file for print: the same whatever the window's size and theme. */
export function figureSvg(figure: Figure): string {
  const page = pageOf(figure, { width: WIDTH, height: figure.plots.length > 1 ? 680 : 500 });
  return `<?xml version="1.0" encoding="UTF-8"?>\n${renderToStaticMarkup(<Drawing page={page} theme={PAPER} />)}\n`;
}
