import type { Display, Flag } from "../../../state/settings.ts";
import { setDisplay } from "../../../state/store.ts";
import { toggle, type Control } from "../../../ui/control.ts";

export function displayToggle(label: string, display: Display, name: Flag): Control {
  return toggle(label, display[name], (value) => setDisplay({ [name]: value }));
}
