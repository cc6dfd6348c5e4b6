import { ChevronDown } from "lucide-react";
import { useId, useState, type ReactNode, type ToggleEvent } from "react";
import { perform } from "../state/notices.ts";

export interface MenuItem {
  readonly label: string;
  readonly note?: string;
  /** Shown above this item, to start a group. */
  readonly heading?: string;
  run(): unknown;
}

/** A button that opens a list of actions. `items` is asked for them each time it opens. */
export function Menu({
  label,
  icon,
  className,
  items,
}: {
  label: string;
  icon?: ReactNode;
  className?: string;
  items: () => readonly MenuItem[] | Promise<readonly MenuItem[]>;
}): ReactNode {
  const id = useId();
  const [shown, setShown] = useState<readonly MenuItem[]>([]);
  const place = ({ newState, currentTarget: menu }: ToggleEvent<HTMLDivElement>): void => {
    if (newState !== "open") return setShown([]);
    void perform(async () => setShown(await items()));
    const { left = 0, bottom = 0, top = 0 } = menu.previousElementSibling?.getBoundingClientRect() ?? {};
    const opensDown = bottom < 0.6 * innerHeight;
    menu.style.inset = `${opensDown ? `${bottom + 6}px auto auto` : `auto auto ${innerHeight - top + 6}px`} clamp(8px, ${left}px, 100vw - var(--menu-width) - 8px)`;
    menu.style.maxHeight = `${(opensDown ? innerHeight - bottom : top) - 16}px`;
  };
  return (
    <>
      <button className={className} popoverTarget={id} aria-label={label}>
        {icon}
        <span>{label}</span>
        <ChevronDown className="chevron" />
      </button>
      <div id={id} className="menu" popover="auto" onBeforeToggle={place}>
        {shown.map((item, k) => (
          <div key={k}>
            {item.heading && <h2>{item.heading}</h2>}
            <button
              className="quiet"
              onClick={() => {
                document.getElementById(id)?.hidePopover();
                void perform(item.run);
              }}
            >
              {item.label}
              {item.note && <small>{item.note}</small>}
            </button>
          </div>
        ))}
      </div>
    </>
  );
}
