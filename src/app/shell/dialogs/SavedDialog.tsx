import { Trash2 } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { LupasError } from "../../../basis/errors.ts";
import { autosave } from "../../state/autosave.ts";
import { perform } from "../../state/notices.ts";
import { bytesOf } from "../../state/slot-limits.ts";
import { savedSlots, savedTime, type Slot } from "../../state/slots.ts";
import { setState } from "../../state/store.ts";
import { Dialog } from "../../ui/Dialog.tsx";

/** Lists the autosaved work, to open or delete. */
export default function SavedDialog(): ReactNode {
  const [slots, setSlots] = useState<readonly Slot[]>();
  const [keyToDelete, setKeyToDelete] = useState<string>();
  useEffect(() => void perform(async () => setSlots(await savedSlots())), []);

  const open = async (key: string): Promise<void> => {
    if (key !== autosave.currentSlotKey) {
      const isOpened = await autosave.openSlot(key);
      if (!isOpened) throw new LupasError("that work was deleted in another tab");
    }
    setState({ dialog: null });
  };
  const remove = async (key: string): Promise<void> => {
    await autosave.forgetSlot(key);
    setSlots(await savedSlots());
  };

  return (
    <Dialog title="Saved work">
      <p className="note">
        {slots?.length === 0
          ? "Nothing is saved in this browser."
          : "Kept in this browser only. Use Save for a file that lasts."}
      </p>
      <ul className="saved">
        {slots?.map((slot) => (
          <li key={slot.key}>
            <button type="button" className="quiet" onClick={() => perform(() => open(slot.key))}>
              <span>{slot.name}</span>
              <small>
                {savedTime(slot)} · {sizeOf(slot)}
                {statusOf(slot)}
              </small>
            </button>
            {/* Nothing brings it back, so it takes a second click. */}
            <button
              type="button"
              className={keyToDelete === slot.key ? "danger" : "quiet icon"}
              aria-label={keyToDelete === slot.key ? undefined : `Delete ${slot.name}`}
              onClick={() =>
                keyToDelete === slot.key ? perform(() => remove(slot.key)) : setKeyToDelete(slot.key)
              }
              onBlur={() => setKeyToDelete(undefined)}
            >
              {keyToDelete === slot.key ? "Delete for good" : <Trash2 />}
            </button>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}

function statusOf({ key, edited }: Slot): string {
  if (key === autosave.currentSlotKey) return " · open now";
  return edited ? "" : " · not edited";
}

function sizeOf(slot: Slot): string {
  const bytes = bytesOf(slot);
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
