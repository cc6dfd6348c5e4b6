// Where autosaved work is kept: slots in the browser's IndexedDB.
//
// A slot may also stand in localStorage, as one line that describes it and then its JSON. Release 1 kept all
// its slots so, and a page that is closing still does, since it cannot wait for IndexedDB. Such slots are moved
// over at the next chance, and read in place if that fails.

import { openDB, type DBSchema, type IDBPDatabase } from "idb";
import { isRecord } from "../../basis/arguments.ts";
import { LupasError, within } from "../../basis/errors.ts";
import type { Model } from "../../geometry/model.ts";
import { parseSession, type Session } from "./session.ts";

export interface Slot {
  readonly key: string;
  readonly name: string;
  /** Also tells whether another tab has written to the slot since. */
  readonly savedAt: number;
  /** False for work that is just as it was opened, and so can be had again. */
  readonly edited: boolean;
  readonly characters: number;
  /** The file served by `lupas view` that the work began from, as a fingerprint. */
  readonly source?: string;
}

export type SlotHead = Omit<Slot, "characters">;

interface Stores extends DBSchema {
  slots: { key: string; value: Slot };
  /** The JSON of a session. */
  sessions: { key: string; value: string };
  /** The JSON of its patches, if they are kept apart: then a new camera or q does not rewrite them. */
  patches: { key: string; value: string };
}

const STORES = ["slots", "sessions", "patches"] as const;
const PREFIX = "lupas.work.";
const MOST_SLOTS = { edited: 100, unedited: 5 };
/** Room for about twenty of the largest bicubic models. */
const MOST_CHARACTERS = 400e6;

export const newSlotKey = (): string => PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("");

export const savedTime = ({ savedAt }: Slot): string =>
  new Date(savedAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

/** Saved work, the latest first. */
export async function savedSlots(): Promise<Slot[]> {
  for (const loose of looseSlots()) await moveToDatabase(loose).catch(() => undefined);
  const stored = await withDatabase((database) => database.getAll("slots")).catch(() => []);
  const all = [...looseSlots(), ...stored].sort((a, b) => b.savedAt - a.savedAt);
  return all.filter((slot, k) => all.findIndex(({ key }) => key === slot.key) === k);
}

export async function readSlot({ key }: Slot): Promise<Session> {
  const loose = looseText(key);
  const [session = "", patches] = loose
    ? [loose]
    : await withDatabase((database) => {
        const reading = database.transaction(["sessions", "patches"]);
        return Promise.all([
          reading.objectStore("sessions").get(key),
          reading.objectStore("patches").get(key),
        ]);
      });
  const json = orElse<unknown>(null, () => {
    const parsed = JSON.parse(session) as { model: object };
    return patches
      ? { ...parsed, model: { ...parsed.model, patches: JSON.parse(patches) as unknown } }
      : parsed;
  });
  return within("the autosaved work cannot be opened", () => {
    if (json === null) throw new LupasError("it is damaged, or was deleted in another tab");
    return parseSession(json);
  });
}

export async function deleteSlot(key: string): Promise<void> {
  orElse(undefined, () => localStorage.removeItem(key));
  await withDatabase((database) => Promise.all(STORES.map((store) => database.delete(store, key))));
}

export interface SlotWrite {
  readonly head: SlotHead;
  readonly session: Session;
  /** The slot's `savedAt` and patches as this tab last knew them. */
  readonly known?: { readonly savedAt: number; readonly patches?: Model["patches"] };
  /** Whether a slot must stay, however short the room. */
  isInUse(key: string): boolean;
}

/**
 * Returns the slots that were deleted to make room, or "taken", with nothing written, if another tab has
 * changed this one. Room is made in the same transaction, so a write that fails has deleted nothing.
 */
export async function writeSlot(write: SlotWrite): Promise<Slot[] | "taken"> {
  try {
    return await withDatabase((database) => putSlot(database, write, false));
  } catch (error) {
    if (!(error instanceof DOMException && error.name === "QuotaExceededError")) throw error;
    return withDatabase((database) => putSlot(database, write, true));
  }
}

/** Saves at once, where there is room for a few megabytes. Returns whether there was. */
export function writeLooseSlot({ key, ...head }: SlotHead, session: Session): boolean {
  return orElse(
    false,
    () => (localStorage.setItem(key, `${JSON.stringify(head)}\n${JSON.stringify(session)}`), true),
  );
}

/** Blocked storage throws on any access. */
export function orElse<T>(fallback: T, access: () => T): T {
  try {
    return access();
  } catch {
    return fallback;
  }
}

async function putSlot(
  database: IDBPDatabase<Stores>,
  { head, session, known, isInUse }: SlotWrite,
  isFull: boolean,
): Promise<Slot[] | "taken"> {
  const writing = database.transaction(STORES, "readwrite");
  const put = async (): Promise<Slot[] | "taken"> => {
    const all = await writing.objectStore("slots").getAll();
    const before = all.find(({ key }) => key === head.key);
    if (before && before.savedAt !== known?.savedAt) return "taken";

    const { model } = session;
    const text = JSON.stringify({ ...session, model: { ...model, patches: undefined } });
    const patches = before && known?.patches === model.patches ? undefined : JSON.stringify(model.patches);
    const earlierText = patches ? "" : ((await writing.objectStore("sessions").get(head.key)) ?? "");
    const slot = {
      ...head,
      characters: text.length + (patches?.length ?? (before?.characters ?? 0) - earlierText.length),
    };
    const dropped = surplus(
      slot,
      all.filter((other) => other !== before),
      isInUse,
      isFull,
    );
    await Promise.all([
      ...dropped.flatMap(({ key }) => STORES.map((store) => writing.objectStore(store).delete(key))),
      writing.objectStore("slots").put(slot, head.key),
      writing.objectStore("sessions").put(text, head.key),
      patches && writing.objectStore("patches").put(patches, head.key),
    ]);
    return dropped;
  };
  return (await Promise.all([put(), writing.done]))[0];
}

/** The slots that must go for a new one to stay: unedited ones first, then the oldest. */
function surplus(
  slot: Slot,
  others: readonly Slot[],
  isInUse: (key: string) => boolean,
  isFull: boolean,
): Slot[] {
  const total = others.reduce((sum, { characters }) => sum + characters, 0);
  // A browser does not say how much it lacks. Twice the slot's size covers its own overhead.
  let room = isFull ? total - 2 * slot.characters : MOST_CHARACTERS - slot.characters;
  const places = { ...MOST_SLOTS };
  places[slot.edited ? "edited" : "unedited"]--;
  const rank = (other: Slot): number => (isInUse(other.key) ? 2 : Number(other.edited));
  return others
    .toSorted((a, b) => rank(b) - rank(a) || b.savedAt - a.savedAt)
    .filter((other) => {
      const kind = other.edited ? "edited" : "unedited";
      if (!isInUse(other.key) && (places[kind] <= 0 || other.characters > room)) return true;
      places[kind]--;
      room -= other.characters;
      return false;
    });
}

function looseSlots(): Slot[] {
  return orElse<string[]>([], () => Object.keys(localStorage)).flatMap((key): Slot[] => {
    const text = key.startsWith(PREFIX) ? (localStorage.getItem(key) ?? "") : "";
    const head = orElse<unknown>(null, () => JSON.parse(text.split("\n", 1)[0]));
    if (!isRecord(head)) return [];
    const source = typeof head.source === "string" ? head.source : undefined;
    return [
      {
        key,
        name: String(head.name),
        savedAt: Number(head.savedAt) || 0,
        edited: head.edited !== false,
        characters: text.length,
        source,
      },
    ];
  });
}

function looseText(key: string): string | undefined {
  const text = orElse(null, () => localStorage.getItem(key));
  return text?.slice(text.indexOf("\n"));
}

async function moveToDatabase(slot: Slot): Promise<void> {
  const { key } = slot;
  const text = looseText(key);
  if (!text) return;
  await withDatabase(async (database) => {
    const writing = database.transaction(STORES, "readwrite");
    const move = async (): Promise<unknown> => {
      const before = await writing.objectStore("slots").get(key);
      if (before && before.savedAt >= slot.savedAt) return undefined;
      return Promise.all([
        writing.objectStore("slots").put(slot, key),
        writing.objectStore("sessions").put(text, key),
        writing.objectStore("patches").delete(key),
      ]);
    };
    await Promise.all([move(), writing.done]);
  });
  if (looseText(key) === text) localStorage.removeItem(key);
}

/** A connection for each act: one that stays open would block a later version's upgrade in another tab. */
async function withDatabase<T>(act: (database: IDBPDatabase<Stores>) => Promise<T>): Promise<T> {
  const database = await openDB<Stores>("lupas", 1, {
    upgrade: (fresh) => STORES.forEach((store) => fresh.createObjectStore(store)),
  });
  try {
    return await act(database);
  } finally {
    database.close();
  }
}
