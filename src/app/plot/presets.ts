import type { MenuItem } from "../ui/Menu.tsx";

export interface Preset<Content> {
  readonly label: string;
  /** One line on what the figure shows. */
  readonly caption: string;
  readonly content: Content;
}

/** Presets by the heading they stand under. */
export type Presets<Content> = Readonly<Record<string, readonly Preset<Content>[]>>;

export function presetItems<Content>(
  presets: Presets<Content>,
  load: (content: Content) => unknown,
): MenuItem[] {
  return Object.entries(presets).flatMap(([heading, group]) =>
    group.map(({ label, caption, content }, k) => ({
      heading: k === 0 ? heading : undefined,
      label,
      note: caption,
      run: () => load(content),
    })),
  );
}
