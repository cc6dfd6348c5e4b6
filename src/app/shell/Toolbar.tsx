import { Shapes } from "lucide-react";
import type { KeyboardEvent, ReactNode } from "react";
import { CommandButton } from "../commands/CommandButton.tsx";
import { EXAMPLES, openExample } from "../commands/examples.ts";
import { otherSlots } from "../state/autosave.ts";
import { TABS } from "../state/settings.ts";
import { setState, useStore } from "../state/store.ts";
import { Menu, type MenuItem } from "../ui/Menu.tsx";
import { openSlot } from "./startup.ts";

export function Toolbar(): ReactNode {
  return (
    <header className="toolbar">
      <h1>
        <img src="icon.svg" alt="" />
        <span>Lupas</span>
      </h1>
      <div className="tools">
        <Menu label="Examples" icon={<Shapes />} className="quiet" items={exampleItems} />
        <CommandButton id="new" />
        <CommandButton id="open" labelled />
        <CommandButton id="save" labelled />
        <CommandButton id="undo" />
        <CommandButton id="redo" />
      </div>
      <Tabs />
      <div className="tools end">
        <CommandButton id="help" />
        <CommandButton id="share" />
        <CommandButton id="export" />
        <CommandButton id="exportGltf" labelled primary />
      </div>
    </header>
  );
}

function exampleItems(): MenuItem[] {
  return [
    ...EXAMPLES.map(({ file, name, note }) => ({ label: name, note, run: () => openExample(file) })),
    ...otherSlots().map((slot, k) => ({
      heading: k === 0 ? "Earlier work" : undefined,
      label: slot.name,
      note: new Date(slot.savedAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }),
      run: () => openSlot(slot),
    })),
  ];
}

function Tabs(): ReactNode {
  const current = useStore((state) => state.tab);
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const index = (TABS.indexOf(current) + step + TABS.length) % TABS.length;
    setState({ tab: TABS[index] });
    event.currentTarget.querySelectorAll("button")[index].focus();
  };
  return (
    <div className="tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
      {TABS.map((tab) => (
        <button key={tab} role="tab" aria-selected={tab === current} onClick={() => setState({ tab })}>
          {tab}
        </button>
      ))}
    </div>
  );
}
