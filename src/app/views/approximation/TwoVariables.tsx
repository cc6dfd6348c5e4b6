import { Table as TableIcon } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import { printedSurfaceFigure } from "../../../figures/surface/surface-figure.ts";
import { download } from "../../commands/exporting.ts";
import { PrintButton, useFigureExport } from "../../plot/ExportButtons.tsx";
import { changeSettings } from "../../state/history.ts";
import { notify } from "../../state/notices.ts";
import { useSettings } from "../../state/store.ts";
import { TaskError } from "../../tasks/client.ts";
import { ViewLayout } from "../../ui/ViewLayout.tsx";
import { Graphs, GRAPH_LOOK } from "./Graphs.tsx";
import { TwoVariablesPanel } from "./TwoVariablesPanel.tsx";
import { plotClient } from "../../plot/client.ts";
import {
  type Fault,
  faultOf,
  type SettingsInTwoVariables as Settings,
} from "../../../figures/approximation/inputs.ts";
import { operatorPanels, operatorFigure } from "../../../figures/approximation/two-variables.ts";
import { svgText } from "../../../figures/print.ts";
import { columnsCsv } from "../../../formats/write/columns.ts";
import type { Table } from "../../../figures/table.ts";
import { TableView } from "../../plot/TableView.tsx";

/** Switches the view between functions of one variable and of two. */
export function VariablesSwitch(): ReactNode {
  const { variables } = useSettings("approximation");
  return (
    <div className="tabs" role="group" aria-label="Variables">
      {([1, 2] as const).map((count) => (
        <button
          key={count}
          aria-pressed={variables === count}
          onClick={() => changeSettings("approximation", { variables: count })}
        >
          {count === 1 ? "f(x)" : "f(x,y)"}
        </button>
      ))}
    </div>
  );
}

const save = (text: string, extension: string, type: string): void =>
  notify(`Exported ${download(new Blob([text], { type }), "approximation", extension)}.`);

function saveErrorTable({ inputs, results }: Table): void {
  const csv = columnsCsv([
    inputs[0],
    ["largest error", results[0][1]],
    ["classical Bernstein", results[1][1]],
  ]);
  save(csv, "csv", "text/csv");
}

/** f(x,y) beside its operator and the error. It is drawn as it is exported, so it needs no WebGL. */
export function TwoVariables(): ReactNode {
  const settings = useSettings("approximation");
  // The viewing angle is left out, so that turning the graphs computes nothing anew.
  const inputs = JSON.stringify({ ...settings, view: [0, 0] });
  const { panels, fault } = useMemo((): { panels?: ReturnType<typeof operatorPanels>; fault?: Fault } => {
    try {
      return { panels: operatorPanels(JSON.parse(inputs) as Settings) };
    } catch (error) {
      return { fault: faultOf(error) };
    }
  }, [inputs]);
  const table = useErrorTable(inputs);
  useFigureExport(
    panels
      ? () =>
          save(
            svgText(printedSurfaceFigure(operatorFigure(panels, settings.view), GRAPH_LOOK)),
            "svg",
            "image/svg+xml",
          )
      : null,
  );
  const rows = table.isCurrent ? table.rows : undefined;

  return (
    <ViewLayout panel={<TwoVariablesPanel fault={fault ?? table.fault} />}>
      <div className="flat">
        <div className="flat-bar">
          <p className="note">Drag to turn the graphs.</p>
          <VariablesSwitch />
          <button aria-label="Export CSV" disabled={!rows} onClick={() => rows && saveErrorTable(rows)}>
            <TableIcon />
            <span>CSV</span>
          </button>
          <PrintButton
            printable={
              panels &&
              rows && {
                name: "approximation",
                table: rows,
                drawAt: (size) =>
                  printedSurfaceFigure(operatorFigure(panels, settings.view), GRAPH_LOOK, size),
              }
            }
          />
        </div>
        <div className="flat-figure" aria-busy={!table.isCurrent}>
          <Graphs panels={panels} view={settings.view} />
          {table.rows && panels && <TableView table={table.rows} />}
        </div>
        {fault && !fault.field && (
          <p role="alert" className="flat-problem">
            Not drawn: {fault.message}.
          </p>
        )}
      </div>
    </ViewLayout>
  );
}

/**
 * Has a worker compute the table for the settings in `inputs`, which is JSON. The last answer stays
 * meanwhile.
 */
function useErrorTable(inputs: string): { rows?: Table; fault?: Fault; isCurrent: boolean } {
  const [answer, setAnswer] = useState<{ inputs?: string; rows?: Table; fault?: Fault }>({});
  useEffect(() => {
    plotClient.run("table", JSON.parse(inputs) as Settings).then(
      (rows) => rows && setAnswer({ inputs, rows }),
      ({ message, details }: TaskError) => setAnswer({ inputs, fault: { ...details, message } }),
    );
  }, [inputs]);
  return { ...answer, isCurrent: answer.inputs === inputs };
}
