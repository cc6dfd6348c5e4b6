import { type ReactNode, useState } from "react";
import { outcomeOf } from "../../basis/errors.ts";
import { pageMarkup, printedPage } from "../../figures/flat/drawing.ts";
import { PAPER } from "../../figures/flat/pens.ts";
import { pgfplotsText } from "../../figures/flat/pgfplots.ts";
import { layoutWidth, type PrintSize, svgText } from "../../figures/print.ts";
import { tableLatex } from "../../figures/table.ts";
import { columnsCsv } from "../../formats/write/columns.ts";
import { download } from "../commands/exporting.ts";
import { notify } from "../state/notices.ts";
import { runTask } from "../tasks/foreground.ts";
import { choice, content, note } from "../ui/control.ts";
import { Dialog } from "../ui/Dialog.tsx";
import type { Printable } from "./ExportButtons.tsx";
import { MarkupView } from "./MarkupView.tsx";

const FORMATS = {
  pdf: "Figure (.pdf)",
  svg: "Figure (.svg)",
  tex: "Figure for pgfplots (.tex)",
  latexTable: "Table for LaTeX (.tex)",
  csvTable: "Table (.csv)",
};
type Format = keyof typeof FORMATS;

/**
 * The choices made last time. `width` is in centimetres and starts as a page's text width; `typeSize` is in
 * points.
 */
let lastChoices = { format: "pdf" as Format, width: 16, typeSize: 9 };

const isTableFormat = (format: string): boolean => format.endsWith("Table");

function canExport({ figure, table }: Printable, format: string): boolean {
  if (isTableFormat(format)) return table !== undefined;
  // pgfplots is written from a flat figure only.
  return format !== "tex" || figure !== undefined;
}

const markupOf = ({ figure, drawAt }: Printable, size: PrintSize) =>
  figure ? pageMarkup(printedPage(figure, size), PAPER) : drawAt?.(size);

async function exportAs(printable: Printable, format: Format, size: PrintSize): Promise<void> {
  const { name, figure, table } = printable;
  const save = (text: BlobPart, extension: string, notes: readonly string[] = []): void => {
    const stem = isTableFormat(format) ? `${name} table` : name;
    const fileName = download(new Blob([text]), stem, extension);
    notify([`Exported ${fileName}.`, ...notes].join(" "));
  };
  if (table && format === "latexTable") return save(tableLatex(table), "tex");
  if (table && format === "csvTable") return save(columnsCsv([...table.inputs, ...table.results]), "csv");
  if (figure && format === "tex") return save(pgfplotsText(figure, size), "tex");
  const markup = markupOf(printable, size);
  if (markup && format === "svg") return save(svgText(markup, size), "svg");
  const result = markup && (await runTask("Exporting", "pdf", { markup, size }));
  if (result) save(result.file, "pdf", result.notes);
}

/** Exports a figure at its printed size, with a preview, or its table. */
export default function PrintDialog({
  printable,
  onClose,
}: {
  printable: Printable;
  onClose(): void;
}): ReactNode {
  const [choices, setChoices] = useState(lastChoices);
  const offered = Object.entries(FORMATS).filter(([key]) => canExport(printable, key));
  const format = offered.some(([key]) => key === choices.format) ? choices.format : "pdf";
  const { width, typeSize } = choices;
  const isFigure = !isTableFormat(format);
  const resize = (size: PrintSize): void => {
    // This throws for a size that cannot be laid out, which refuses it.
    layoutWidth({ ...choices, ...size }, 0);
    setChoices({ ...choices, ...size });
  };
  const run = (): Promise<void> => {
    lastChoices = choices;
    return exportAs(printable, format, choices);
  };
  const preview = isFigure && outcomeOf(() => markupOf(printable, choices)).value;
  return (
    <Dialog
      title="Export for a paper"
      onClose={onClose}
      controls={{
        format: choice("Format", format, Object.fromEntries(offered) as typeof FORMATS, (next) =>
          setChoices({ ...choices, format: next }),
        ),
        width: isFigure && {
          kind: "number",
          label: "Width in cm",
          value: width,
          onChange: (next) => resize({ width: next }),
        },
        typeSize: isFigure && {
          kind: "number",
          label: "Type size in points",
          value: typeSize,
          onChange: (next) => resize({ typeSize: next }),
        },
        hint:
          isFigure &&
          note(
            "One column of a journal is about 8.5 cm wide. Include the figure at its own size, and its letters match the text.",
          ),
        preview:
          preview && content(<MarkupView className="print-preview" markup={preview} idPrefix="preview-" />),
      }}
      confirm={{ label: "Export", run }}
    />
  );
}
