// An offer is one way to take the file: as a model to open (`offer.read`) or as data to fit (`offer.fit`).
// The offers are worked out again whenever the user changes how the file is read.

import { useEffect, useState, type ReactNode } from "react";
import { LIMITS } from "../../../basis/arguments.ts";
import { READERS } from "../../../formats/read-model.ts";
import type { DataOptions } from "../../../formats/read/data/data.ts";
import type { GridSize, ReadOptions } from "../../../formats/read/reader.ts";
import { openFile, useImport } from "../../commands/files.ts";
import { perform, sentence, withoutFlags } from "../../state/notices.ts";
import { modelTaskClient } from "../../tasks/client.ts";
import type { Offer } from "../../tasks/offers.ts";
import { choice, count, note, toggle, type Control, type Controls } from "../../ui/control.ts";
import { Dialog } from "../../ui/Dialog.tsx";

const FORMATS = {
  "": "Tell from the content",
  ...Object.fromEntries(READERS.map(({ name, label }) => [name, label])),
};
const POINTS_A_SIDE = [2, LIMITS.degree + 1] as const;

/**
 * The key of an offer whose size was typed. It has one key, so that it stays picked while the size changes.
 */
const TYPED_SIZE_KEY = "sized";

const client = modelTaskClient();

/** Asks what a file is, or lets the user overrule what was assumed about the last one. */
export default function ImportDialog(): ReactNode {
  const { file, options, data: fitted, reading, question } = useImport();
  const [read, setRead] = useState<ReadOptions>();
  const [data, setData] = useState(fitted);
  const [up, setUp] = useState(options.up ?? "");
  const { offers, problem } = useOffers(read, data);
  const [picked, setPicked] = useState<string>();
  const [lastFit, setLastFit] = useState<FitOffer>();

  if (!file) return null;

  const keyOf = (offer: Offer): string =>
    !offer.fit && read?.size && offer.size ? TYPED_SIZE_KEY : offer.label;
  const wasLastTaken = (offer: Offer): boolean =>
    data ? !!offer.fit : !!reading && !offer.fit && offer.read.as === reading.as;
  const chosen =
    offers?.find((offer) => keyOf(offer) === picked) ?? offers?.find(wasLastTaken) ?? offers?.[0];
  const size = read?.size ?? (chosen?.read && chosen.size);
  const isData = offers?.every(({ fit }) => fit) && offers.length > 0;
  const setSize = (next: GridSize): void => {
    setRead({ ...read, size: next });
    setPicked(TYPED_SIZE_KEY);
  };
  // The controls stay while a choice in them is refused, so that it can be undone.
  const refusedFit = data && problem !== undefined ? lastFit : undefined;
  const fit = chosen?.fit ? chosen : refusedFit;
  const changeData = (next: DataOptions): void => {
    setLastFit(fit);
    setData(next);
  };
  const run = (): Promise<void> => takeFile(file, chosen, read, up);

  return (
    <Dialog
      title={isData ? `Fit ${file.name}?` : `How should ${file.name} be read?`}
      controls={{
        ...(fit && dataControls(fit, data, changeData)),
        problem: data && problem !== undefined && note(sentence(withoutFlags(problem))),
        ...(!chosen?.fit && size && sizeControls(size, setSize)),
        ...(!chosen?.fit && readingControls(read?.format ?? options.format ?? "", setRead, up, setUp)),
      }}
      confirm={{
        label: chosen?.fit ? "Fit" : "Open",
        run,
        disabled: !chosen || (fit !== undefined && !chosen.fit),
      }}
    >
      <p className="note">{question ? sentence(question) : reading?.assumptions.join(" ")}</p>
      <OfferList offers={offers} chosen={chosen} keyOf={keyOf} onPick={setPicked} />
    </Dialog>
  );
}

/**
 * The ways to take the file, or the problem with the user's choices. A worker finds them anew at each choice.
 */
function useOffers(read: ReadOptions | undefined, data: DataOptions | undefined): Findings {
  const { file, options, offers: first } = useImport();
  const [findings, setFindings] = useState<Findings>({ offers: first });
  useEffect(() => {
    if (!file || (first && !read && !data)) return;
    void perform(async () => {
      const found = await client.run("offers", {
        file,
        options: read ?? { format: options.format },
        data: data ?? {},
      });
      if (found) setFindings(found);
    });
  }, [file, first, options, read, data]);
  return findings;
}

interface Findings {
  readonly offers?: readonly Offer[];
  readonly problem?: string;
}

/** Fits or opens the file as the chosen offer says. A typed size overrules the offer's own. */
async function takeFile(
  file: File,
  chosen: Offer | undefined,
  read: ReadOptions | undefined,
  up: string,
): Promise<void> {
  if (chosen?.fit) {
    const { fitFile } = await import("../../commands/fitting.ts");
    return fitFile(file, chosen.fit);
  }
  return openFile(file, {
    ...(chosen?.read ?? read),
    ...(read?.size && { size: read.size }),
    up: up === "y" || up === "z" ? up : undefined,
  });
}

function OfferList({
  offers,
  chosen,
  keyOf,
  onPick,
}: {
  offers?: readonly Offer[];
  chosen?: Offer;
  keyOf: (offer: Offer) => string;
  onPick: (key: string) => void;
}): ReactNode {
  return (
    <div className="offers" role="group" aria-label="Ways to read it">
      {offers?.map((offer) => (
        <button
          key={keyOf(offer)}
          type="button"
          aria-pressed={offer === chosen}
          onClick={() => onPick(keyOf(offer))}
        >
          <Thumbnail offer={offer} />
          {offer.label}
          <small>{offer.note}</small>
        </button>
      ))}
    </div>
  );
}

function lineClass({ points, isFaint }: Offer["lines"][number]): string | undefined {
  if (isFaint) return "faint";
  return points.length === 1 ? "dot" : undefined;
}

/** A sketch of what an offer would give. The closing `h0` gives a single point a stroke to draw. */
function Thumbnail({ offer }: { offer: Offer }): ReactNode {
  return (
    <svg viewBox="0 0 100 70" aria-hidden>
      {offer.lines.map((line, k) => (
        <path key={k} d={`M${line.points.join("L")}h0`} className={lineClass(line)} />
      ))}
    </svg>
  );
}

/** Lets the user overrule the format and the up axis. The empty text stands for leaving it to the file. */
function readingControls(
  format: string,
  setRead: (read: ReadOptions) => void,
  up: string,
  setUp: (up: string) => void,
): Controls {
  return {
    format: choice<string>("Format", format, FORMATS, (next) => setRead({ format: next || undefined })),
    up: choice<string>("Up axis", up, { "": "From the file, or z", z: "z", y: "y" }, setUp),
  };
}

function sizeControls(size: GridSize, setSize: (next: GridSize) => void): Controls {
  return {
    rows: count("Rows", size[0], POINTS_A_SIDE, (rows) => setSize([rows, size[1]])),
    columns: count("Points a row", size[1], POINTS_A_SIDE, (each) => setSize([size[0], each])),
  };
}

type FitOffer = Extract<Offer, { fit: DataOptions }>;

const LABELS = {
  none: "None",
  rows: "In the first column",
  columns: "In the first row",
  both: "In the first row and column",
};
const NO_COLUMN = "none";
/** The value that elevation grids commonly use for a cell without data. */
const USUAL_NO_DATA = -9999;
/** Enough to choose from in a menu. */
const MOST_COLUMNS_LISTED = 100;

/** Which columns are x, y and z, or which sides of a matrix are labels; and what means no data. */
function dataControls(
  { fit, found }: FitOffer,
  given: DataOptions | undefined,
  change: (options: DataOptions) => void,
): Controls {
  const { table, axes } = found;
  const options = { ...fit, ...given };
  // The options count columns from 1, and the table counts them from 0.
  const taken = options.columns?.map((number) => Number(number) - 1) ?? table?.taken;
  const names = Object.fromEntries(
    table?.names.slice(0, MOST_COLUMNS_LISTED).map((name, k) => [`c${k}`, name]) ?? [],
  );
  const columnChoice = (c: number, places: readonly number[]): Control =>
    choice<string>(
      `${"xyz"[c]} is column`,
      c < places.length ? `c${places[c]}` : NO_COLUMN,
      c < 2 ? names : { ...names, [NO_COLUMN]: "None" },
      (next) => {
        const chosen =
          next === NO_COLUMN ? places.slice(0, 2) : places.toSpliced(c, 1, Number(next.slice(1)));
        change({ nodata: options.nodata, columns: chosen.map((place) => place + 1) });
      },
    );
  const coordinates = table && taken ? [0, 1, 2].slice(0, table.names.length) : [];
  return {
    ...Object.fromEntries(coordinates.map((c) => [`column${c}`, taken && columnChoice(c, taken)])),
    labels:
      axes && choice("Labels", options.axes ?? axes, LABELS, (next) => change({ ...options, axes: next })),
    marksNoData:
      table &&
      toggle("Name the no-data value", options.nodata !== undefined, (isNamed) =>
        change({ ...options, nodata: isNamed ? USUAL_NO_DATA : undefined }),
      ),
    nodata: options.nodata !== undefined && {
      kind: "number",
      label: "No data",
      value: options.nodata,
      onChange: (nodata) => change({ ...options, nodata }),
    },
  };
}
