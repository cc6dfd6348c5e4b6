import type { ReactNode } from "react";
import type { Inks } from "../../plate/axes.ts";
import { type Markup, toXml } from "../../plate/markup.ts";

export const SCREEN_INKS: Inks = {
  ink: "var(--text)",
  muted: "var(--muted)",
  grid: "var(--track)",
  background: "var(--surface)",
};

/** The same text as an exported file would hold, in which every user's word is escaped. */
export function MarkupView({ markup, className }: { markup: Markup; className: string }): ReactNode {
  return <div className={className} dangerouslySetInnerHTML={{ __html: toXml(markup) }} />;
}
