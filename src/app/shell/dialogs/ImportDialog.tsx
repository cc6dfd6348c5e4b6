import { useState, type ReactNode } from "react";
import { LIMITS } from "../../../basis/arguments.ts";
import { READERS } from "../../../formats/read-model.ts";
import { openFile, useImport } from "../../commands/files.ts";
import { actions, choice, count } from "../../ui/control.ts";
import { Dialog } from "./Dialog.tsx";

const FORMATS = Object.fromEntries([
  ["", "Tell from the content"],
  ...READERS.map(({ name, label }) => [name, label]),
]) as Record<string, string>;
const SIDE = [2, LIMITS.degree + 1] as const;

/** Asks for a table's grid size, or lets the user overrule what was assumed about the last file. */
export default function ImportDialog(): ReactNode {
  const { file, options, reading, sizes } = useImport();
  const [format, setFormat] = useState(options.format ?? "");
  const [up, setUp] = useState(options.up ?? "z");
  const [size, setSize] = useState(sizes?.[0] ?? reading?.size);
  if (!file) return null;
  const isSizeChosen = Boolean(sizes ?? options.size) || size !== reading?.size;
  return (
    <Dialog
      title={`How should ${file.name} be read?`}
      controls={{
        sizes:
          sizes &&
          actions(sizes.slice(0, 6).map((each) => ({ label: each.join(" × "), run: () => setSize(each) }))),
        rows: size && count("Rows", size[0], SIDE, (rows) => setSize([rows, size[1]])),
        columns: size && count("Points a row", size[1], SIDE, (columns) => setSize([size[0], columns])),
        format: choice("Format", format, FORMATS, setFormat),
        up: choice("Up axis", up, { z: "z", y: "y" }, setUp),
      }}
      confirm={{
        label: "Open",
        run: () => openFile(file, { format: format || undefined, up, size: isSizeChosen ? size : undefined }),
      }}
    >
      <p className="note">
        {sizes
          ? "Its points fit several grid sizes. The likeliest is first."
          : reading?.assumptions.join(" ")}
      </p>
    </Dialog>
  );
}
