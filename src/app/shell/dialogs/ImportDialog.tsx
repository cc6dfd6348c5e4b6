import { useEffect, useState, type ReactNode } from "react";
import { LIMITS } from "../../../basis/arguments.ts";
import { READERS } from "../../../formats/read-model.ts";
import type { DataOptions } from "../../../formats/read/data/data.ts";
import type { GridSize, ReadOptions } from "../../../formats/read/reader.ts";
import { openFile, useImport } from "../../commands/files.ts";
import { perform, sentence } from "../../state/notices.ts";
import { modelTaskClient } from "../../tasks/client.ts";
import type { Offer } from "../../tasks/offers.ts";
import { choice, count, note } from "../../ui/control.ts";
import { Dialog } from "./Dialog.tsx";

const FORMATS = {
  "": "Tell from the content",
  ...Object.fromEntries(READERS.map(({ name, label }) => [name, label])),
};
const SIDE = [2, LIMITS.degree + 1] as const;

const client = modelTaskClient();

/** Asks what a file is, or lets the user overrule what was assumed about the last one. */
export default function ImportDialog(): ReactNode {
  const { file, options, reading, question, offers: first } = useImport();
  const [read, setRead] = useState<ReadOptions>();
  const [data, setData] = useState<DataOptions>();
  const [up, setUp] = useState(options.up ?? "");
  const [{ offers, problem }, setFound] = useState<{ offers?: readonly Offer[]; problem?: string }>({
    offers: first,
  });
  const [picked, setPicked] = useState<string>();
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

  const keyOf = (offer: Offer): string =>
    offer.fit ? "fit" : read?.size && offer.size ? "sized" : offer.label;
  const chosen =
    offers?.find((offer) => keyOf(offer) === picked) ??
    offers?.find((offer) => offer.read?.as === reading?.as && !offer.fit) ??
    offers?.[0];
  const size = read?.size ?? (chosen?.read && chosen.size);
  const [table, isData] = [chosen?.fit && chosen.table, offers?.every(({ fit }) => fit) && offers.length > 0];
  const setSize = (next: GridSize): void => (setRead({ ...read, size: next }), setPicked("sized"));
  const columns = table?.taken?.map((taken, c, all) => [
    `column${c}`,
    choice<string>(
      `${"xyz"[c]} is column`,
      `c${taken}`,
      Object.fromEntries(table.names.slice(0, 100).map((name, k) => [`c${k}`, name])),
      (next) => setData({ columns: all.with(c, Number(next.slice(1))).map((k) => k + 1) }),
    ),
  ]);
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
        ...Object.fromEntries(columns ?? []),
        problem: data && problem !== undefined && note(sentence(problem)),
        rows: !chosen?.fit && size && count("Rows", size[0], SIDE, (rows) => setSize([rows, size[1]])),
        columns:
          !chosen?.fit && size && count("Points a row", size[1], SIDE, (each) => setSize([size[0], each])),
        format:
          !chosen?.fit &&
          choice<string>("Format", read?.format ?? options.format ?? "", FORMATS, (format) =>
            setRead({ format: format || undefined }),
          ),
        up: !chosen?.fit && choice<string>("Up axis", up, { "": "As usual", z: "z", y: "y" }, setUp),
      }}
      confirm={{ label: chosen?.fit ? "Fit" : "Open", run, disabled: !offers }}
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
            <svg viewBox="0 0 100 70" aria-hidden>
              {offer.lines.map(({ points, isFaint }, k) => (
                <path
                  key={k}
                  d={`M${points.join("L")}h0`}
                  className={isFaint ? "faint" : points.length === 1 ? "dot" : undefined}
                />
              ))}
            </svg>
            {offer.label}
            <small>{offer.note}</small>
          </button>
        ))}
      </div>
    </Dialog>
  );
}
