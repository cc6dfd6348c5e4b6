import { endGesture } from "../state/history.ts";
import { perform } from "../state/notices.ts";
import { getState } from "../state/store.ts";
import { COMMANDS, type Command } from "./commands.ts";

/** What a slider or a menu that has the focus keeps for itself. Letters stay shortcuts. */
const STEPPING_KEY = /^(Arrow|Page|Home$|End$)/;

export function isTyping(target: EventTarget | null): boolean {
  return target instanceof Element && target.matches("input[type=text], input:not([type]), textarea");
}

/** Keys are written as "Mod+Shift+Z", where Mod is Ctrl or ⌘. */
export function listenForShortcuts(): void {
  addEventListener("keydown", (event) => {
    const state = getState();
    if (event.defaultPrevented || event.altKey || state.dialog || document.querySelector(":popover-open"))
      return;
    const hasMod = event.ctrlKey || event.metaKey;
    const key = event.key.length === 1 ? event.key.toUpperCase() : event.key;
    // A sign such as "?" already says whether Shift was held.
    const chord = `${hasMod ? "Mod+" : ""}${event.shiftKey && /^[A-Z]/.test(key) ? "Shift+" : ""}${key}`;
    const { target } = event;
    const isUncommitted = isTyping(target) && !(target as Element).matches(".number:not([data-edited])");
    const ownsKey = hasMod
      ? isUncommitted && /^[ZYA]$/.test(key)
      : isTyping(target) ||
        (target instanceof Element && target.matches("select, input[type=range]") && STEPPING_KEY.test(key));
    if (ownsKey || (key === "A" && isTyping(target))) return;
    const command = Object.values<Command>(COMMANDS).find(
      ({ keys, group, enabled }) =>
        keys?.includes(chord) &&
        (group === "General" || state.tab === "Surface") &&
        (enabled?.(state) ?? true),
    );
    if (!command) return;
    event.preventDefault();
    // A drag works from the net as it was when it began, and would put it back.
    if (command.group === "Patches" && state.gesture && !state.playing) return;
    void perform(() => command.run(event));
  });
  // Commands that repeat while a key is held make one gesture of it.
  addEventListener("keyup", (event) => STEPPING_KEY.test(event.key) && endGesture());
  // A key that is let go in another window is never heard of.
  addEventListener("blur", endGesture);
}
