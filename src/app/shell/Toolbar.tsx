import { Plus, Shapes } from "lucide-react";
import type { KeyboardEvent, ReactNode } from "react";
import { CommandButton } from "../commands/CommandButton.tsx";
import { showsFigure } from "../commands/commands.ts";
import { EXAMPLES, fetchExample, openExample } from "../commands/examples.ts";
import { autosave } from "../state/autosave.ts";
import { TABS } from "../state/settings.ts";
import { savedSlots, savedTime } from "../state/slots.ts";
import { setState, useStore } from "../state/store.ts";
import { Menu, type MenuItem } from "../ui/Menu.tsx";
import { addModel } from "../commands/adding.ts";
import { chooseFile } from "../commands/files.ts";

/** The bar across the top. Its main button exports the figure if one is shown, and otherwise the model. */
export function Toolbar(): ReactNode {
  const isFigure = useStore(showsFigure);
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
        <Menu label="Add" icon={<Plus />} className="quiet" items={itemsToAdd} />
        <CommandButton id="save" labelled />
        <CommandButton id="undo" />
        <CommandButton id="redo" />
      </div>
      <Tabs />
      <div className="tools end">
        <CommandButton id="help" />
        <CommandButton id="share" />
        <CommandButton id="export" labelled />
        <CommandButton id={isFigure ? "exportSvg" : "exportGltf"} labelled primary />
      </div>
    </header>
  );
}

const itemsToAdd = (): MenuItem[] => [
  { label: "A file…", note: "Its shapes join the present model", run: () => chooseFile(true) },
  ...EXAMPLES.filter(({ file }) => file !== "crater").map(({ file, name }, k) => ({
    label: name,
    heading: k === 0 ? "An example" : undefined,
    run: async () => addModel(await fetchExample(file), name),
  })),
];

/** A longer list of earlier work would push the examples out of sight. */
const MOST_EARLIER_WORKS = 3;

/** The examples, followed by autosaved work that the user has edited. */
async function exampleItems(): Promise<MenuItem[]> {
  await autosave.saveNow();
  const slots = await savedSlots();
  const earlier = [
    ...slots
      .filter(({ key, edited }) => edited && key !== autosave.currentSlotKey)
      .slice(0, MOST_EARLIER_WORKS)
      .map((slot) => ({ label: slot.name, note: savedTime(slot), run: () => autosave.openSlot(slot.key) })),
    ...(slots.length > 0 ? [{ label: "All saved work…", run: () => setState({ dialog: "saved" }) }] : []),
  ];
  return [
    ...EXAMPLES.map(({ file, name, note }) => ({ label: name, note, run: () => openExample(file) })),
    ...earlier.map((item, k) => ({ ...item, heading: k === 0 ? "Earlier work" : undefined })),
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
