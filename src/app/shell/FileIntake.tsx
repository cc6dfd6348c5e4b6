import { useEffect, useState, type ReactNode } from "react";
import { filesToAdd, openFile, openText } from "../commands/files.ts";
import { isTyping } from "../commands/shortcuts.ts";
import { perform, reportProblem } from "../state/notices.ts";

/** The three ways a file comes in: the Open button's picker, a drop and a paste. */
export function FileIntake(): ReactNode {
  const [isDraggedOver, setDraggedOver] = useState(false);
  useEffect(() => {
    const onDragOver = (event: DragEvent): void => {
      // Without this, the browser would not let the file be dropped here.
      event.preventDefault();
      setDraggedOver(true);
    };
    const onDrop = (event: DragEvent): void => {
      setDraggedOver(false);
      openTransfer(event, event.dataTransfer);
    };
    const listening = new AbortController();
    const options = { signal: listening.signal };
    addEventListener("dragover", onDragOver, options);
    addEventListener("dragleave", (event) => setDraggedOver(event.relatedTarget !== null), options);
    addEventListener("drop", onDrop, options);
    addEventListener("paste", (event) => openTransfer(event, event.clipboardData), options);
    return () => listening.abort();
  }, []);

  return (
    <>
      <input
        type="file"
        hidden
        onChange={({ target }) => {
          const file = target.files?.[0];
          // `chooseFile` sets this attribute when the file is to join the model instead of replacing it.
          if (file && target.hasAttribute("data-adds")) filesToAdd.add(file);
          if (file) void openFile(file);
          target.removeAttribute("data-adds");
          // Lets the same file be chosen again after it has changed.
          target.value = "";
        }}
      />
      {isDraggedOver && <div className="drop">Drop a model, a control net or data to fit</div>}
    </>
  );
}

/** Opens the file or the text of a drop or a paste. Text that goes into a field is left to that field. */
function openTransfer(event: Event, data: DataTransfer | null): void {
  const text = data?.getData("text/plain");
  // Cells copied from a spreadsheet come with a picture of themselves.
  const files = text && event.type === "paste" ? [] : [...(data?.files ?? [])];
  if (files.length === 0 && (!text || isTyping(event.target))) return;
  event.preventDefault();
  if (files.length > 1) reportProblem(`Drop one file at a time; these were ${files.length}.`);
  else void perform(() => (files.length === 1 ? openFile(files[0]) : openText(text ?? "")));
}
