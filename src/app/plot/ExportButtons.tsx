import { FileText, Table as TableIcon } from "lucide-react";
import { lazy, Suspense, useEffect, useRef, useState, type ReactNode } from "react";
import { createPortal } from "react-dom";
import { pageMarkup, printedPage } from "../../figures/flat/drawing.ts";
import type { Figure } from "../../figures/flat/figure.ts";
import { PAPER } from "../../figures/flat/pens.ts";
import type { Markup } from "../../figures/markup.ts";
import { type PrintSize, svgText } from "../../figures/print.ts";
import type { Table } from "../../figures/table.ts";
import { columnsCsv } from "../../formats/write/columns.ts";
import { download } from "../commands/exporting.ts";
import { notify, perform } from "../state/notices.ts";
import { setState } from "../state/store.ts";

const PrintDialog = lazy(() => import("./PrintDialog.tsx"));

type Format = "svg" | "csv";

function exportFigure(figure: Figure, name: string, format: Format): void {
  const file =
    format === "svg"
      ? new Blob([svgText(pageMarkup(printedPage(figure), PAPER))], { type: "image/svg+xml" })
      : new Blob([columnsCsv(figure.columns)], { type: "text/csv" });
  notify(`Exported ${download(file, name, format)}.`);
}

/**
 * The buttons that export a flat figure. It also gives the toolbar's main button the job of exporting it as
 * SVG. While the figure is `busy`, an export waits for the new one.
 */
export function ExportButtons({
  name,
  figure,
  busy,
}: {
  name: string;
  figure?: Figure;
  busy?: boolean;
}): ReactNode {
  const waiting = useRef<Format>(null);
  useEffect(() => {
    const format = waiting.current;
    if (busy || !format) return;
    waiting.current = null;
    if (figure) void perform(() => exportFigure(figure, name, format));
  }, [busy, figure, name]);

  const request = (format: Format): void => {
    if (busy) waiting.current = format;
    else if (figure) void perform(() => exportFigure(figure, name, format));
  };
  const disabled = !figure && !busy;
  useFigureExport(disabled ? null : () => request("svg"));
  return (
    <>
      <button aria-label="Export CSV" disabled={disabled} onClick={() => request("csv")}>
        <TableIcon />
        <span>CSV</span>
      </button>
      <PrintButton printable={figure && !busy ? { name, figure, table: figure.table } : undefined} />
    </>
  );
}

/** A flat figure, or a way to draw a 3D one, and perhaps a table. */
export interface Printable {
  readonly name: string;
  readonly figure?: Figure;
  readonly drawAt?: (size: PrintSize) => Markup;
  readonly table?: Table;
}

/** Opens the dialog that exports for a paper. The dialog keeps what there was to print when it opened. */
export function PrintButton({ printable }: { printable?: Printable }): ReactNode {
  const [opened, setOpened] = useState<Printable>();
  return (
    <>
      <button aria-label="PDF and LaTeX" disabled={!printable} onClick={() => setOpened(printable)}>
        <FileText />
        <span>
          PDF<span className="roomy"> and LaTeX</span>
        </span>
      </button>
      <Suspense>
        {opened &&
          createPortal(
            <PrintDialog printable={opened} onClose={() => setOpened(undefined)} />,
            document.body,
          )}
      </Suspense>
    </>
  );
}

/** Gives the toolbar's main button its job, for as long as the view is open. */
export function useFigureExport(run: (() => void) | null): void {
  useEffect(() => setState({ exportFigure: run }));
  useEffect(() => () => setState({ exportFigure: null }), []);
}
