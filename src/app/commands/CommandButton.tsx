import type { ReactNode } from "react";
import { perform } from "../state/notices.ts";
import { useStore } from "../state/store.ts";
import { COMMANDS, titleOf, type Command, type CommandId } from "./commands.ts";

/**
 * A button that runs a command, and follows whether it is enabled and on. Unless `labelled`, it shows only the
 * icon.
 */
export function CommandButton({
  id,
  labelled,
  primary,
}: {
  id: CommandId;
  labelled?: boolean;
  primary?: boolean;
}): ReactNode {
  const command: Command = COMMANDS[id];
  const { label, icon: Icon } = command;
  const isEnabled = useStore((state) => command.enabled?.(state) ?? true);
  const isOn = useStore((state) => command.isOn?.(state));
  return (
    <button
      className={`${primary ? "primary" : "quiet"}${labelled ? "" : " icon"}`}
      aria-label={label}
      aria-pressed={isOn}
      title={titleOf(command)}
      disabled={!isEnabled}
      onClick={() => perform(command.run)}
    >
      {Icon && <Icon />}
      {labelled && <span>{label}</span>}
    </button>
  );
}
