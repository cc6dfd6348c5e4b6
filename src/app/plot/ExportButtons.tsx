import { Table } from "lucide-react";
import { useEffect, useRef, type ReactNode } from "react";
import { download } from "../commands/files.ts";
import { notify, perform } from "../state/notices.ts";
import { setState } from "../state/store.ts";
import { type Figure, figureCsv } from "./drawing/figure.ts";

type Format = "svg" | "csv";

async function exportFigure(figure: Figure, name: string, format: Format): Promise<void> {
  const file =
    format === "svg"
      ? new Blob([(await import("./drawing/svg.tsx")).figureSvg(figure)], { type: "image/svg+xml" })
      : new Blob([figureCsv(figure)], { type: "text/csv" });
  notify(`Exported ${download(file, name, format)}.`);
}

/** While the figure is `busy`, an export waits for the new one. */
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
    <button aria-label="Export CSV" disabled={disabled} onClick={() => request("csv")}>
      <Table />
      <span>
        <span className="roomy">Export </span>CSV
      </span>
    </button>
  );
}

/** Gives the toolbar's main button its job, for as long as the view is open. */
export function useFigureExport(run: (() => void) | null): void {
  useEffect(() => setState({ exportFigure: run }));
  useEffect(() => () => setState({ exportFigure: null }), []);
}
