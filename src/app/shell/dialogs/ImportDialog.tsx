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
const SIDE = [2, LIMITS.degree + 1] as const;

const client = modelTaskClient();

/** Asks what a file is, or lets the user overrule what was assumed about the last one. */
export default function ImportDialog(): ReactNode {
  const { file, options, data: fitted, reading, question, offers: first } = useImport();
  const [read, setRead] = useState<ReadOptions>();
  const [data, setData] = useState(fitted);
  const [up, setUp] = useState(options.up ?? "");
  const [{ offers, problem }, setFound] = useState<{ offers?: readonly Offer[]; problem?: string }>({
    offers: first,
  });
  const [picked, setPicked] = useState<string>();
  const [lastFit, setLastFit] = useState<FitOffer>();
  useEffect(() => {
    if (!file || (first && !read && !data)) return;
    void perform(async () => {
      const found = await client.run("offers", {
        file,
        options: read ?? { format: options.format },
        data: data ?? {},
      });
      if (found) setFound(found);
    });
  }, [file, first, options, read, data]);
  if (!file) return null;

  // An offer with a typed size keeps one key, so that it stays picked while the size changes.
  const keyOf = (offer: Offer): string => (!offer.fit && read?.size && offer.size ? "sized" : offer.label);
  const chosen =
    offers?.find((offer) => keyOf(offer) === picked) ??
    offers?.find((offer) => (data ? offer.fit : reading && !offer.fit && offer.read.as === reading.as)) ??
    offers?.[0];
  const size = read?.size ?? (chosen?.read && chosen.size);
  const isData = offers?.every(({ fit }) => fit) && offers.length > 0;
  const setSize = (next: GridSize): void => {
    setRead({ ...read, size: next });
    setPicked("sized");
  };
  // The controls stay while a choice in them is refused, so that it can be undone.
  const fit = chosen?.fit ? chosen : data && problem !== undefined ? lastFit : undefined;
  const run = async (): Promise<void> => {
    if (chosen?.fit) return (await import("../../commands/fitting.ts")).fitFile(file, chosen.fit);
    return openFile(file, {
      ...(chosen?.read ?? read),
      ...(read?.size && { size: read.size }),
      up: up === "y" || up === "z" ? up : undefined,
    });
  };

  return (
    <Dialog
      title={isData ? `Fit ${file.name}?` : `How should ${file.name} be read?`}
      controls={{
        ...(fit &&
          dataControls(fit, data, (next) => {
            setLastFit(fit);
            setData(next);
          })),
        problem: data && problem !== undefined && note(sentence(withoutFlags(problem))),
        ...(!chosen?.fit && size && sizeControls(size, setSize)),
        format:
          !chosen?.fit &&
          choice<string>("Format", read?.format ?? options.format ?? "", FORMATS, (format) =>
            setRead({ format: format || undefined }),
          ),
        up:
          !chosen?.fit && choice<string>("Up axis", up, { "": "From the file, or z", z: "z", y: "y" }, setUp),
      }}
      confirm={{
        label: chosen?.fit ? "Fit" : "Open",
        run,
        disabled: !chosen || (fit !== undefined && !chosen.fit),
      }}
    >
      <p className="note">{question ? sentence(question) : reading?.assumptions.join(" ")}</p>
      <div className="offers" role="group" aria-label="Ways to read it">
        {offers?.map((offer) => (
          <button
            key={keyOf(offer)}
            type="button"
            aria-pressed={offer === chosen}
            onClick={() => setPicked(keyOf(offer))}
          >
            <Thumbnail offer={offer} />
            {offer.label}
            <small>{offer.note}</small>
          </button>
        ))}
      </div>
    </Dialog>
  );
}

function Thumbnail({ offer }: { offer: Offer }): ReactNode {
  return (
    <svg viewBox="0 0 100 70" aria-hidden>
      {offer.lines.map(({ points, isFaint }, k) => (
        <path
          key={k}
          d={`M${points.join("L")}h0`}
          className={isFaint ? "faint" : points.length === 1 ? "dot" : undefined}
        />
      ))}
    </svg>
  );
}

function sizeControls(size: GridSize, setSize: (next: GridSize) => void): Controls {
  return {
    rows: count("Rows", size[0], SIDE, (rows) => setSize([rows, size[1]])),
    columns: count("Points a row", size[1], SIDE, (each) => setSize([size[0], each])),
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
/** Enough to choose from in a menu. */
const MOST_LISTED = 100;

/** Which columns are x, y and z, or which sides of a matrix are labels; and what means no data. */
function dataControls(
  { fit, found }: FitOffer,
  given: DataOptions | undefined,
  change: (options: DataOptions) => void,
): Controls {
  const { table, axes } = found;
  const options = { ...fit, ...given };
  const taken = options.columns?.map((number) => Number(number) - 1) ?? table?.taken;
  const names = Object.fromEntries(
    table?.names.slice(0, MOST_LISTED).map((name, k) => [`c${k}`, name]) ?? [],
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
        change({ ...options, nodata: isNamed ? -9999 : undefined }),
      ),
    nodata: options.nodata !== undefined && {
      kind: "number",
      label: "No data",
      value: options.nodata,
      onChange: (nodata) => change({ ...options, nodata }),
    },
  };
}
