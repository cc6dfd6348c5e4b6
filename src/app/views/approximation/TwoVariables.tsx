import { Table } from "lucide-react";
import {
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
  useDeferredValue,
  useEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import { LIMITS } from "../../../basis/arguments.ts";
import { type Basis, kernelOf } from "../../../basis/basis.ts";
import { clamp } from "../../../basis/numbers.ts";
import { typeset } from "../../../basis/phrases.ts";
import { type Direction, DIRECTIONS } from "../../../geometry/model.ts";
import { SURFACE_COLOR } from "../../../mesh/color-scale.ts";
import { plateFile, plateMarkup } from "../../../plate/plate.ts";
import type { Pixel } from "../../../plate/projection.ts";
import { download, showModel } from "../../commands/files.ts";
import { useFigureExport } from "../../plot/ExportButtons.tsx";
import { MarkupView, SCREEN_INKS } from "../../plot/MarkupView.tsx";
import { beginGesture, changeSettings, endGesture } from "../../state/history.ts";
import { notify } from "../../state/notices.ts";
import { getState, useSettings, useStore } from "../../state/store.ts";
import { TaskError } from "../../tasks/client.ts";
import { ControlPanel } from "../../ui/ControlPanel.tsx";
import { Section } from "../../ui/Section.tsx";
import { useSize, ViewLayout } from "../../ui/ViewLayout.tsx";
import { DirectionControls } from "../../ui/basis-controls.tsx";
import { button, content, type Control, count, KEY_STEPS } from "../../ui/control.ts";
import { FormulaField } from "./FormulaField.tsx";
import { plotClient } from "./client.ts";
import { bases2Of, type Fault, faultOf, operatorSurface, type Settings } from "./inputs.ts";
import { type ErrorRow, operatorPanels, operatorPlate, tableCsv, tableLatex } from "./two-variables.ts";

const change = (fields: Partial<Settings>): boolean => changeSettings("approximation", fields);

export function VariablesSwitch(): ReactNode {
  const { variables } = useSettings("approximation");
  return (
    <div className="tabs" role="group" aria-label="Variables">
      {([1, 2] as const).map((count) => (
        <button key={count} aria-pressed={variables === count} onClick={() => change({ variables: count })}>
          {count === 1 ? "f(x)" : "f(x,y)"}
        </button>
      ))}
    </div>
  );
}

const LOOK = { color: SURFACE_COLOR, opacity: 1 };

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
    <ViewLayout panel={<Panel fault={fault ?? table.fault} />}>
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

/** Degrees for each pixel of a drag, and for a press of an arrow key. */
const TURN = { pixel: 0.4, key: 5 };

function Graphs({
  panels,
  view,
}: {
  panels?: ReturnType<typeof operatorPanels>;
  view: Settings["view"];
}): ReactNode {
  const [ref, size] = useSize();
  const isDraft = useStore((state) => state.gesture !== null);
  const last = useRef<Pixel>(null);
  const wanted = useDeferredValue(
    useMemo(() => ({ panels, view, isDraft, width: size?.width }), [panels, view, isDraft, size?.width]),
  );
  const markup = useMemo(() => {
    const { panels, view, isDraft, width } = wanted;
    return (
      panels &&
      width &&
      plateMarkup(operatorPlate(panels, view, width < 600 ? 1 : 3), Math.floor(width), {
        ...LOOK,
        inks: SCREEN_INKS,
        isDraft,
      })
    );
  }, [wanted]);
  const turn = (round: number, up: number): boolean => {
    const [azimuth, elevation] = getState().work.figures.approximation.view;
    return change({
      view: [
        (Math.round(10 * (azimuth + round)) / 10) % 360,
        clamp(Math.round(10 * (elevation + up)) / 10, -89, 89),
      ],
    });
  };
  const onPointerMove = ({ clientX: x, clientY: y }: PointerEvent): void => {
    if (!last.current) return;
    turn(TURN.pixel * (last.current.x - x), TURN.pixel * (y - last.current.y));
    last.current = { x, y };
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!event.key.startsWith("Arrow")) return;
    event.preventDefault();
    const step = TURN.key * KEY_STEPS[event.key];
    if (/Left|Right/.test(event.key)) turn(-step, 0);
    else turn(0, -step);
  };
  return (
    <div
      ref={ref}
      className="graphs"
      role="application"
      aria-label="The graphs of f, its operator and the error. Arrow keys turn them."
      tabIndex={0}
      onPointerDown={({ clientX: x, clientY: y, pointerId, currentTarget }) => {
        currentTarget.setPointerCapture(pointerId);
        last.current = { x, y };
        beginGesture();
      }}
      onPointerMove={onPointerMove}
      onLostPointerCapture={() => {
        last.current = null;
        endGesture();
      }}
      onKeyDown={onKeyDown}
    >
      {markup ? <MarkupView className="plate" markup={markup} /> : null}
    </div>
  );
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

function openAsSurface(settings: Settings): void {
  if (showModel(operatorSurface(settings), getState().work.figures))
    notify(
      "This net holds the samples of f. Once a slider moves, the surface is no longer the operator, which would sample f elsewhere.",
    );
}

function Panel({ fault }: { fault?: Fault }): ReactNode {
  const settings = useSettings("approximation");
  const bases = bases2Of(settings);
  const formula = (field: "f2" | "degrees", label: string): Control =>
    content(
      <FormulaField
        label={label}
        text={settings[field]}
        fault={fault?.field === field ? fault : undefined}
        onChange={(text) => change({ [field]: text })}
      />,
    );
  const setBasis = (direction: Direction, basis: Basis): boolean => (
    kernelOf(basis),
    change({ ...bases, [direction]: basis })
  );
  return (
    <>
      <Section title="Operator" open>
        <ControlPanel
          controls={{
            f2: formula("f2", "f(x,y)"),
            degreeX: count("Degree in x", settings.degreeX, [1, LIMITS.degree], (degreeX) =>
              change({ degreeX }),
            ),
            degreeY: count("Degree in y", settings.degreeY, [1, LIMITS.degree], (degreeY) =>
              change({ degreeY }),
            ),
          }}
        />
        {DIRECTIONS.map((direction, k) => (
          <DirectionControls
            key={direction}
            direction={direction}
            name={"xy"[k]}
            basis={bases[direction]}
            onChange={(basis) => setBasis(direction, basis)}
          />
        ))}
        <ControlPanel
          controls={{ open: button({ label: "Open as surface", run: () => openAsSurface(settings) }) }}
        />
      </Section>
      <Section title="Table" open>
        <ControlPanel controls={{ degrees: formula("degrees", "Degrees") }} />
      </Section>
    </>
  );
}
