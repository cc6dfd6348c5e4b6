import { useEffect, useState, type ReactNode } from "react";
import { filesToAdd, openFile, openText } from "../commands/files.ts";
import { isTyping } from "../commands/shortcuts.ts";
import { perform, reportProblem } from "../state/notices.ts";

/** The three ways a file comes in: the Open button's picker, a drop and a paste. */
export function FileIntake(): ReactNode {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const take = (event: Event, data: DataTransfer | null): void => {
      const text = data?.getData("text/plain");
      // Cells copied from a spreadsheet come with a picture of themselves.
      const files = text && event.type === "paste" ? [] : [...(data?.files ?? [])];
      if (files.length === 0 && (!text || isTyping(event.target))) return;
      event.preventDefault();
      if (files.length > 1) reportProblem(`Drop one file at a time; these were ${files.length}.`);
      else void perform(() => (files.length === 1 ? openFile(files[0]) : openText(text ?? "")));
    };
    const listening = new AbortController();
    const options = { signal: listening.signal };
    addEventListener("dragover", (event) => (event.preventDefault(), setOver(true)), options);
    addEventListener("dragleave", (event) => setOver(event.relatedTarget !== null), options);
    addEventListener("drop", (event) => (setOver(false), take(event, event.dataTransfer)), options);
    addEventListener("paste", (event) => take(event, event.clipboardData), options);
    return () => listening.abort();
  }, []);

  return (
    <>
      <input
        type="file"
        hidden
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file && target.hasAttribute("data-adds")) filesToAdd.add(file);
          if (file) void openFile(file);
          target.removeAttribute("data-adds");
          // Lets the same file be chosen again after it has changed.
          target.value = "";
        }}
      />
      {isOver && <div className="drop">Drop a model, a control net or data to fit</div>}
    </>
  );
}
