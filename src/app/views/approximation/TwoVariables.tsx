import { Table } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import { typeset } from "../../../basis/phrases.ts";
import { plateFile } from "../../../plate/plate.ts";
import { download } from "../../commands/files.ts";
import { useFigureExport } from "../../plot/ExportButtons.tsx";
import { changeSettings } from "../../state/history.ts";
import { notify } from "../../state/notices.ts";
import { useSettings } from "../../state/store.ts";
import { TaskError } from "../../tasks/client.ts";
import { ViewLayout } from "../../ui/ViewLayout.tsx";
import { Graphs, LOOK } from "./Graphs.tsx";
import { TwoVariablesPanel } from "./TwoVariablesPanel.tsx";
import { plotClient } from "./client.ts";
import { type Fault, faultOf, type Settings } from "./inputs.ts";
import { type ErrorRow, operatorPanels, operatorPlate, tableCsv, tableLatex } from "./two-variables.ts";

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

/** f(x,y) beside its operator and the error. It is drawn as it is exported, so it needs no WebGL. */
export function TwoVariables(): ReactNode {
  const settings = useSettings("approximation");
  // The view is no input to the numbers.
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
    panels ? () => save(plateFile(operatorPlate(panels, settings.view), LOOK), "svg", "image/svg+xml") : null,
  );
  const rows = table.isCurrent ? table.rows : undefined;

  return (
    <ViewLayout panel={<TwoVariablesPanel fault={fault ?? table.fault} />}>
      <div className="flat">
        <div className="flat-bar">
          <p className="note">Drag to turn the graphs.</p>
          <VariablesSwitch />
          <button
            aria-label="Export CSV"
            disabled={!rows}
            onClick={() => rows && save(tableCsv(rows), "csv", "text/csv")}
          >
            <Table />
            <span>
              <span className="roomy">Export </span>CSV
            </span>
          </button>
          <button
            aria-label="Export LaTeX"
            disabled={!rows}
            onClick={() => rows && save(tableLatex(rows, settings), "tex", "application/x-tex")}
          >
            LaTeX
          </button>
        </div>
        <div className="flat-figure" aria-busy={!table.isCurrent}>
          <Graphs panels={panels} view={settings.view} />
          {table.rows && panels && <ErrorTable rows={table.rows} />}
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

function useErrorTable(inputs: string): { rows?: ErrorRow[]; fault?: Fault; isCurrent: boolean } {
  const [answer, setAnswer] = useState<{ inputs?: string; rows?: ErrorRow[]; fault?: Fault }>({});
  useEffect(() => {
    plotClient.run("table", JSON.parse(inputs) as Settings).then(
      (rows) => rows && setAnswer({ inputs, rows }),
      ({ message, details }: TaskError) => setAnswer({ inputs, fault: { ...details, message } }),
    );
  }, [inputs]);
  return { ...answer, isCurrent: answer.inputs === inputs };
}

function ErrorTable({ rows }: { rows: readonly ErrorRow[] }): ReactNode {
  const cell = (value: number): string => (Number.isFinite(value) ? typeset(value, 4) : "undefined");
  return (
    <table className="fit-errors error-table">
      <caption>Largest error, with degree n in x and y</caption>
      <thead>
        <tr>
          <th scope="col">n</th>
          <th scope="col">This operator</th>
          <th scope="col">Classical Bernstein</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ degree, error, classical }) => (
          <tr key={degree}>
            <th scope="row">{degree}</th>
            <td>{cell(error)}</td>
            <td>{cell(classical)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
