// Runs commands from the keyboard, except where the control that has the focus needs the key for itself.

import { endGesture } from "../state/history.ts";
import { perform } from "../state/notices.ts";
import { getState } from "../state/store.ts";
import { COMMANDS, type Command } from "./commands.ts";

/** What a slider or a menu that has the focus keeps for itself. Letters stay shortcuts. */
const STEPPING_KEY = /^(Arrow|Page|Home$|End$)/;

/** Whether an event is aimed at a text field. */
export function isTyping(target: EventTarget | null): boolean {
  return target instanceof Element && target.matches("input[type=text], input:not([type]), textarea");
}

const SIGNS_BY_PLACE: Readonly<Record<string, string>> = { BracketLeft: "[", BracketRight: "]" };

/**
 * The key as shortcuts name it. A layout that has Latin letters is followed. On one that has not, such as Cyrillic or
 * Greek, a key counts by its place, as it does in other programs; so do the digits where they need Shift.
 */
export function keyOf({ key, code, shiftKey }: Pick<KeyboardEvent, "key" | "code" | "shiftKey">): string {
  if (key.length > 1) return key;
  if (code.startsWith("Digit") && !shiftKey) return code.slice("Digit".length);
  const isAscii = /[ -~]/.test(key);
  return isAscii ? key.toUpperCase() : (SIGNS_BY_PLACE[code] ?? /^Key(.)$/.exec(code)?.[1] ?? key);
}

/** Whether the control that has the focus keeps this key, so that it is no shortcut. */
function keepsKey(target: EventTarget | null, key: string, hasMod: boolean): boolean {
  if (!(target instanceof Element)) return false;
  if (!isTyping(target))
    return !hasMod && target.matches("select, input[type=range]") && STEPPING_KEY.test(key);
  if (!hasMod || key === "A") return true;
  // A number field with nothing typed in it has nothing to undo, so undo and redo go to the model.
  return (key === "Z" || key === "Y") && !target.matches(".number:not([data-edited])");
}

/** Starts listening. Keys are written as "Mod+Shift+Z", where Mod is Ctrl or ⌘. */
export function listenForShortcuts(): void {
  addEventListener("keydown", (event) => {
    const state = getState();
    if (event.defaultPrevented || event.altKey || state.dialog || document.querySelector(":popover-open"))
      return;
    const hasMod = event.ctrlKey || event.metaKey;
    const key = keyOf(event);
    // A sign such as "?" already says whether Shift was held.
    const chord = `${hasMod ? "Mod+" : ""}${event.shiftKey && /^[A-Z]/.test(key) ? "Shift+" : ""}${key}`;
    if (keepsKey(event.target, key, hasMod)) return;
    const command = Object.values<Command>(COMMANDS).find(
      ({ keys, group, enabled }) =>
        keys?.includes(chord) &&
        (group === "General" || state.tab === "Surface") &&
        (enabled?.(state) ?? true),
    );
    if (!command) return;
    event.preventDefault();
    // A drag works from the net as it was when it began, and would put it back.
    if (["Patches", "Splines"].includes(command.group) && state.gesture && !state.playing) return;
    void perform(() => command.run(event));
  });
  // Commands that repeat while a key is held make one gesture of it.
  addEventListener("keyup", (event) => STEPPING_KEY.test(event.key) && endGesture());
  // A key that is let go in another window is never heard of.
  addEventListener("blur", endGesture);
}
