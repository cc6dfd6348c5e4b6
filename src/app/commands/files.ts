// Opens files and pasted text. A worker reads the file, and `showModel` puts it on screen. If the file is
// refused, or could mean several things, the import dialog offers the ways to read or fit it.

import { create } from "zustand";
import { LupasError, messageOf } from "../../basis/errors.ts";
import { nameFromFile } from "../../formats/model-file.ts";
import type { Reading } from "../../formats/read-model.ts";
import {
  AmbiguousMeaningError,
  type Doubt,
  type Meaning,
  type ReadOptions,
} from "../../formats/read/reader.ts";
import { contentsOf, hasSurface, splineCurvesOf, type Model } from "../../geometry/model.ts";
import { endOf, pathLength, type Polygon } from "../../geometry/polygon.ts";
import { boundsOf } from "../../geometry/vector.ts";
import { usualIsolines } from "../../mesh/lines.ts";
import { autosave, EARLIER_WORK } from "../state/autosave.ts";
import { DEFAULT_FIGURES, type Figures, splitFigures } from "../state/figures.ts";
import type { Fitting } from "../state/fitting.ts";
import { amendWork, openModel } from "../state/history.ts";
import { decodeLink, isLink } from "../state/link.ts";
import { notify, reportProblem, withoutFlags } from "../state/notices.ts";
import { restoreSession } from "../state/session.ts";
import { getState, setDisplay, setState } from "../state/store.ts";
import { TaskError } from "../tasks/client.ts";
import { runTask } from "../tasks/foreground.ts";
import type { Offer } from "../tasks/offers.ts";
import type { DataOptions } from "../../formats/read/data/data.ts";
import { addModel } from "./adding.ts";
import { openFamilyFile } from "./typed-families.ts";

/** The file opened last, kept so that it can be read again with other assumptions. */
export const useImport = create<{
  file?: File;
  options: ReadOptions;
  /** How it was read as data, if it was fitted. */
  data?: DataOptions;
  reading?: Omit<Reading, "model">;
  /** Why it did not simply open. */
  question?: string;
  offers?: readonly Offer[];
}>(() => ({ options: {} }));

const PASTED_NAME = "Pasted text";

/** The files that were chosen to be added to the model, and not to replace it. That holds through any question about them. */
export const filesToAdd = new WeakSet<File>();

/** Opens the browser's file picker. With `toAdd`, the file will be added to the model and not replace it. */
export function chooseFile(toAdd = false): void {
  const picker = document.querySelector<HTMLInputElement>("input[type=file]");
  picker?.toggleAttribute("data-adds", toAdd);
  picker?.click();
}

/** Opens a file of any kind, or asks what it is. Whatever goes wrong is shown to the user. */
export async function openFile(file: File, options: ReadOptions = {}): Promise<void> {
  if (/\.family$/i.test(file.name)) return openFamilyFile(file).catch(reportProblem);
  try {
    const result = await runTask(`Opening ${file.name}`, "read", { file, options });
    if (!result) return;
    const { model, ...reading } = result;
    if (reading.doubt) return await askWhatItIs(file, options, { ...reading.doubt, likeliest: reading.as });
    if (filesToAdd.has(file)) {
      if (addModel(model, file.name) && reading.warnings.length > 0)
        setState({ caution: withoutFlags(reading.warnings.join(" ")) });
      return;
    }
    useImport.setState({ file, options, reading }, true);
    const show = (): boolean => showModel({ ...model, name: model.name ?? nameFromFile(file.name) });
    // Pasted text may exist nowhere else.
    if (file.name === PASTED_NAME) show();
    else autosave.openCopy(show);
    if (reading.format === "svg") putAxisAtLeftOf(model);
    const text = [
      `Opened ${file.name}: ${contentsOf(model).join(", ") || "empty"}.`,
      ...reading.assumptions,
    ].join(" ");
    if (reading.warnings.length > 0) setState({ caution: withoutFlags(reading.warnings.join(" ")) });
    notify(
      text,
      reading.assumptions.length > 0 || Object.keys(options).length > 0
        ? { label: "Change", run: () => setState({ dialog: "import" }) }
        : undefined,
    );
  } catch (error) {
    await askAfterRefusal(file, options, error);
  }
}

/** A drawing lies anywhere on its page, so its own left side is the likeliest axis to revolve it about. */
function putAxisAtLeftOf(drawing: Model): void {
  const { work } = getState();
  const offset = boundsOf(drawing.curves.flatMap((curve) => [endOf(curve, 0), endOf(curve, 1)])).min[0];
  amendWork({
    ...work,
    figures: { ...work.figures, curves: { ...work.figures.curves, offset, construction: "none" } },
  });
}

/** A file that is no plain control net may still be one of several things, or data to fit. */
async function askAfterRefusal(file: File, options: ReadOptions, error: unknown): Promise<void> {
  const code = error instanceof LupasError ? error.code : undefined;
  const { choices }: Partial<AmbiguousMeaningError> = error instanceof TaskError ? error.details : {};
  const isData = code === "looks-like-data";
  const isAmbiguous = code === "ambiguous-size" || code === "ambiguous-meaning";
  await askWhatItIs(file, options, {
    question: isData ? "This looks like measured data" : messageOf(error),
    likeliest: choices?.[0],
    // Dozens of points with nothing but curves to make of them were more likely measured.
    looksMeasured: !isAmbiguous || choices?.length === 1,
    offersOnlyFits: !isAmbiguous,
    refusal: (dataProblem) => (isData && dataProblem) || messageOf(error),
  });
}

interface Question extends Doubt {
  readonly likeliest?: Meaning;
  readonly offersOnlyFits?: boolean;
  /** What to say if there is nothing to offer, given why the file is no data. */
  refusal?(dataProblem?: string): string;
}

/** Opens the import dialog with the ways to read the file, likeliest first. If there are none, it says why. */
async function askWhatItIs(file: File, options: ReadOptions, asked: Question): Promise<void> {
  const found = await runTask(`Opening ${file.name}`, "offers", { file, options, data: {} }).catch(() => ({
    offers: [],
    problem: undefined,
  }));
  if (!found) return;
  const rank = ({ fit, read }: Offer): number => {
    if (fit) return asked.looksMeasured ? 0 : 3;
    return read.as === asked.likeliest ? 1 : 2;
  };
  const offers = found.offers
    .filter(({ fit }) => fit ?? !asked.offersOnlyFits)
    .sort((a, b) => rank(a) - rank(b));
  if (offers.length === 0)
    return reportProblem(`${file.name}: ${withoutFlags(asked.refusal?.(found.problem) ?? asked.question)}`);
  useImport.setState({ file, options, question: asked.question, offers }, true);
  setState({ dialog: "import", problem: null });
}

/** Opens pasted or dropped text: a share link, or the content of a file. */
export async function openText(text: string): Promise<void> {
  const fragment = /^\s*\S*?(#\S+)\s*$/.exec(text)?.[1];
  if (!fragment || !isLink(fragment)) return openFile(new File([text], PASTED_NAME));
  const session = await decodeLink(fragment);
  const hadEdits = autosave.hasEdits;
  autosave.openCopy(() => restoreSession(session));
  notify(`Opened the link.${hadEdits ? ` ${EARLIER_WORK}` : ""}`);
}

/** Curves in space that come in numbers, such as a hull's sections, make more sense in 3D. */
const MANY_CURVES = 8;

/**
 * Opens a model in the view that suits it, with as many isoparametric lines as its patches have room for. Unless it
 * or the caller brings figures, the present ones stay, but for those made of the last model.
 */
export function showModel(file: Model, given?: Figures, fitting?: Fitting): boolean {
  const { model, figures = given, unread } = splitFigures(file);
  const curves = [...model.curves, ...splineCurvesOf(model)];
  const shownFigures = figures ?? {
    ...getState().work.figures,
    curves: { ...DEFAULT_FIGURES.curves, along: axisAcross(curves) },
    comparison: DEFAULT_FIGURES.comparison,
  };
  if (!openModel(model, shownFigures, { fitting })) return false;
  const count = usualIsolines(model);
  setDisplay({ isolinesU: count, isolinesV: count });
  const isFlat = curves.every(({ points }) => points.every(([, , z]) => z === points[0][2]));
  setState({
    tab:
      !hasSurface(model) && curves.length > 0 && (isFlat || curves.length < MANY_CURVES)
        ? "Curves"
        : "Surface",
  });
  if (unread.length > 0)
    reportProblem(
      `The file's settings for the ${unread.join(" and ")} view could not be read, so they are not shown.`,
    );
  return true;
}

/** The axis to look along so that flat curves are seen face on, unless that is the usual z. */
function axisAcross(curves: readonly Polygon[]): "x" | "y" | undefined {
  const isFlatAlong = (c: number): boolean =>
    curves.every(({ points }) =>
      points.every((point) => Math.abs(point[c] - points[0][c]) <= 1e-6 * pathLength(points)),
    );
  return isFlatAlong(2) ? undefined : (["x", "y"] as const).find((_, c) => isFlatAlong(c));
}
