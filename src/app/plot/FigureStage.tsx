// What the flat (2D) views share. A view hands `FigureStage` a `Figure`, which is plain data. The stage lays
// that out as a page of panes, one for each plot, draws the page as SVG (MarkupView.tsx), and puts an overlay
// on each pane to take the pointer (Crosshair.tsx, unless the view has its own).
//
// The folder also holds the exports (ExportButtons.tsx, PrintDialog.tsx), the fields for formulas
// (FormulaField.tsx, FamilyEditor.tsx), the worker for slow figures (client.ts, worker.ts), and the panel
// sections that several views use (ChecksSection.tsx, FitSection.tsx, HeightControls.tsx).

import { BookOpen } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { Menu, type MenuItem } from "../ui/Menu.tsx";
import { useSize } from "../ui/ViewLayout.tsx";
import { Crosshair } from "./Crosshair.tsx";
import type { Figure } from "../../figures/flat/figure.ts";
import { pageOf, type Pane } from "../../figures/flat/page.ts";
import { SCREEN } from "../../figures/flat/pens.ts";
import { ExportButtons } from "./ExportButtons.tsx";
import "./plot.css";
import { pageMarkup } from "../../figures/flat/drawing.ts";
import { MarkupView } from "./MarkupView.tsx";
import { TableView } from "./TableView.tsx";

interface Props {
  readonly figure?: Figure;
  /** Why the figure, or a part of it, cannot be drawn. */
  readonly problem?: string;
  /** The stem of exported files' names. */
  readonly name: string;
  readonly presets: () => readonly MenuItem[];
  /** A newer figure is on its way. */
  readonly busy?: boolean;
  /** The figure is that of earlier settings, since the present ones have a fault. */
  readonly stale?: boolean;
  /** What is exported, where that differs from the figure on screen. */
  readonly printed?: Figure;
  /** The view's own buttons, for the bar. */
  readonly tools?: ReactNode;
  /** An editor that stands beside the figure. */
  readonly beside?: ReactNode;
  readonly hint?: string;
  /** What lies over each plot to take the pointer and keys; a crosshair unless given. */
  readonly overlay?: (pane: Pane) => ReactNode;
}

/** A figure that fills the stage, under a bar with its presets and exports. */
export function FigureStage(props: Props): ReactNode {
  const { name, figure, problem, presets, busy, stale, tools, hint, overlay, beside } = props;
  const printed = props.printed ?? figure;
  const [ref, size] = useSize();
  const page = useMemo(
    () =>
      figure && size && pageOf(figure, { width: Math.floor(size.width), height: Math.floor(size.height) }),
    [figure, size],
  );
  return (
    <div className="flat-row">
      {beside}
      <div className="flat">
        <div className="flat-bar">
          <Menu label="Presets" icon={<BookOpen />} items={presets} />
          <p className="note">{hint}</p>
          <div className="tools">{tools}</div>
          <ExportButtons name={name} figure={stale ? undefined : printed} busy={busy} />
        </div>
        <div ref={ref} className="flat-figure" aria-busy={busy} data-stale={stale || undefined}>
          {page && <MarkupView className="drawing" markup={pageMarkup(page, SCREEN)} />}
          {page?.panes.map((pane) => {
            const { plot, left, top, width, height } = pane;
            return (
              <div key={plot.name} className="flat-overlay" style={{ left, top, width, height }}>
                {overlay ? overlay(pane) : <Crosshair pane={pane} />}
              </div>
            );
          })}
        </div>
        {figure?.table && (
          <div
            className="flat-table"
            tabIndex={0}
            role="group"
            aria-label="Table of errors"
            data-stale={stale || undefined}
          >
            <TableView table={figure.table} />
          </div>
        )}
        {problem && (
          <p role="alert" className="flat-problem">
            Not drawn: {problem}.
          </p>
        )}
      </div>
    </div>
  );
}
