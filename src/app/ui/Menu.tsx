import { ChevronDown } from "lucide-react";
import { useId, useState, type ReactNode, type ToggleEvent } from "react";
import { perform } from "../state/notices.ts";

/** A menu opens downwards if its button ends above this share of the window's height. */
const OPENS_DOWN_ABOVE = 0.6;
/** The gap between a menu and its button, in pixels. */
const BUTTON_GAP = 6;
/** The least gap between a menu and the side of the window, in pixels. */
const EDGE_GAP = 8;
//§

/** One entry of a {@link Menu}. */
export interface MenuItem {
  readonly label: string;
  /** A line of small print under the label. */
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
  const onBeforeToggle = ({ newState, currentTarget: menu }: ToggleEvent<HTMLDivElement>): void => {
    if (newState !== "open") return setShown([]);
    void perform(async () => setShown(await items()));
    placeByButton(menu);
  };
  return (
    <>
      <button className={className} popoverTarget={id} aria-label={label}>
        {icon}
        <span>{label}</span>
        <ChevronDown className="chevron" />
      </button>
      <div id={id} className="menu" popover="auto" onBeforeToggle={onBeforeToggle}>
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

/** Puts the menu below or above its button, and keeps it inside the window. */
function placeByButton(menu: HTMLElement): void {
  const { left = 0, bottom = 0, top = 0 } = menu.previousElementSibling?.getBoundingClientRect() ?? {};
  const opensDown = bottom < OPENS_DOWN_ABOVE * innerHeight;
  const topRightBottom = opensDown
    ? `${bottom + BUTTON_GAP}px auto auto`
    : `auto auto ${innerHeight - top + BUTTON_GAP}px`;
  menu.style.inset = `${topRightBottom} clamp(${EDGE_GAP}px, ${left}px, 100vw - var(--menu-width) - ${EDGE_GAP}px)`;
  menu.style.maxHeight = `${(opensDown ? innerHeight - bottom : top) - 2 * EDGE_GAP}px`;
}
