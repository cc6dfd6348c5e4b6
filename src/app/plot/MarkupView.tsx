import type { ReactNode } from "react";
import type { Inks } from "../../figures/surface/axes.ts";
import { type Markup, toXml } from "../../figures/markup.ts";

export const SCREEN_INKS: Inks = {
  ink: "var(--text)",
  muted: "var(--muted)",
  grid: "var(--track)",
  background: "var(--surface)",
};

/** The same text as an exported file would hold, in which every user's word is escaped. A second copy on the page needs an `idPrefix`. */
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
