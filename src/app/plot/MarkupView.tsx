import type { ReactNode } from "react";
import type { Inks } from "../../figures/surface/axes.ts";
import { type Markup, toXml } from "../../figures/markup.ts";

/** The colours of a 3D figure on screen. They are CSS variables, so that they follow the theme. */
export const SCREEN_INKS: Inks = {
  ink: "var(--text)",
  muted: "var(--muted)",
  grid: "var(--track)",
  background: "var(--surface)",
};

/**
 * Shows a figure's markup. This is the same text as an exported file would hold, in which all of the user's
 * words are escaped. A second copy on the page needs an `idPrefix`, or the two would share their ids.
 */
export function MarkupView({
  markup,
  className,
  idPrefix = "",
}: {
  markup: Markup;
  className: string;
  idPrefix?: string;
}): ReactNode {
  const xml = toXml(markup).replace(/ id="|="url\(#/g, (start) => start + idPrefix);
  return <div className={className} dangerouslySetInnerHTML={{ __html: xml }} />;
}
