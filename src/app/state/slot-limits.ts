// Which autosaved work goes when there is too much: unedited copies first, and then the oldest.

import type { Slot } from "./slots.ts";

const MOST_SLOTS = { edited: 100, unedited: 5 };
/** Room for about twenty of the largest bicubic models. */
const MOST_BYTES = 400e6;
/** A browser does not say how much it lacks. Twice a slot's size covers the browser's own overhead. */
const OVERHEAD = 2;

type MustStay = (key: string) => boolean;

/** About how much storage a slot takes, at a byte for each character. */
export const bytesOf = ({ characters, dataBytes = 0 }: Slot): number => characters + dataBytes;

/** The slots that are beyond our own limits of count and size. */
export function slotsOverLimits(slots: readonly Slot[], mustStay: MustStay): Slot[] {
  // Room goes first to slots that must stay, then to edited work, then to copies; within each, to the latest.
  const rank = (slot: Slot): number => (mustStay(slot.key) ? 2 : Number(slot.edited));
  const left = { ...MOST_SLOTS, bytes: MOST_BYTES };
  const surplus: Slot[] = [];
  for (const slot of slots.toSorted((a, b) => rank(b) - rank(a) || b.savedAt - a.savedAt)) {
    const kind = slot.edited ? "edited" : "unedited";
    if (mustStay(slot.key) || (left[kind] > 0 && bytesOf(slot) <= left.bytes)) {
      left[kind]--;
      left.bytes -= bytesOf(slot);
    } else surplus.push(slot);
  }
  return surplus;
}

/**
 * The slots to delete so that a full browser has room for so many bytes. Edited work never gives way to a copy, nor
 * where all of it together would not make the room.
 */
export function slotsToFree(
  slots: readonly Slot[],
  bytes: number,
  mustStay: MustStay,
  isForEdited: boolean,
): Slot[] {
  const candidates = slots
    .filter(({ key, edited }) => !mustStay(key) && (isForEdited || !edited))
    .sort((a, b) => Number(a.edited) - Number(b.edited) || a.savedAt - b.savedAt);
  const chosen: Slot[] = [];
  let freed = 0;
  for (const slot of candidates) {
    if (freed >= OVERHEAD * bytes) break;
    chosen.push(slot);
    freed += bytesOf(slot);
  }
  return freed >= bytes ? chosen : chosen.filter(({ edited }) => !edited);
}
