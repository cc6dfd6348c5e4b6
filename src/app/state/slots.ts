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
import { slotsOverLimits, slotsToFree } from "./slot-limits.ts";

/** Describes one saved document, so that it can be listed without reading it. */
export interface Slot {
  readonly key: string;
  readonly name: string;
  /** Also tells whether another tab has written to the slot since. */
  readonly savedAt: number;
  /** False for an unchanged copy of an example, a file or a link, which can be had again. */
  readonly edited: boolean;
  /** The length of its JSON. */
  readonly characters: number;
  /** The size of the data that the work is fitted to, if it is. */
  readonly dataBytes?: number;
  /** The file served by `lupas view` that the work began from, as a fingerprint. */
  readonly source?: string;
}

/** What the writer of a slot says of it. The sizes are measured as it is written. */
export type SlotHead = Omit<Slot, "characters" | "dataBytes">;

/** Version 1 of the database also called work unedited that the user had only just made, so all its slots count as edited. */
interface StoredSlot extends Slot {
  readonly version?: number;
}

interface Stores extends DBSchema {
  slots: { key: string; value: StoredSlot };
  /** The JSON of a session. */
  sessions: { key: string; value: string };
  /** The JSON of its patches, if they are kept apart: then a new camera or q does not rewrite them. */
  patches: { key: string; value: string };
  /** The file that it is fitted to. */
  data: { key: string; value: Uint8Array };
}

const VERSION = 2;
const STORES = ["slots", "sessions", "patches", "data"] as const;
const PREFIX = "lupas.work.";

/** A random key, so that tabs need not agree on one. */
export const newSlotKey = (): string => PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("");

/** When a slot was saved, in the user's own format. */
export const savedTime = ({ savedAt }: Slot): string =>
  new Date(savedAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

const migrated = (slot: StoredSlot): Slot => (slot.version ? slot : { ...slot, edited: true });

/** Saved work, the latest first. */
export async function savedSlots(): Promise<Slot[]> {
  for (const slot of localStorageSlots()) await moveToDatabase(slot).catch(() => undefined);
  const stored = await withDatabase((database) => database.getAll("slots")).catch(() => []);
  const all = [...localStorageSlots(), ...stored].map(migrated).sort((a, b) => b.savedAt - a.savedAt);
  return all.filter((slot, k) => all.findIndex(({ key }) => key === slot.key) === k);
}

/** The session in a slot. A copy in localStorage is still waiting to be moved over, so it comes first. */
export async function readSlot({ key }: Slot): Promise<Session> {
  const whole = localStorageText(key);
  const [session = "", patches] = whole
    ? [whole]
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

/** The file that a slot's work is fitted to, if it was saved and can be read. */
export function readSlotData({ key }: Slot): Promise<Uint8Array | undefined> {
  return withDatabase((database) => database.get("data", key)).catch(() => undefined);
}

/** Deletes a slot from both kinds of storage. */
export async function deleteSlot(key: string): Promise<void> {
  orElse(undefined, () => localStorage.removeItem(key));
  await withDatabase((database) => {
    const deleting = database.transaction(STORES, "readwrite");
    return Promise.all([...STORES.map((store) => deleting.objectStore(store).delete(key)), deleting.done]);
  });
}

/** What to write to a slot, and how to make room for it. */
export interface SlotWrite {
  readonly head: SlotHead;
  readonly session: Session;
  readonly data?: Uint8Array;
  /** What the slot held when this tab last read or wrote it. */
  readonly known?: {
    readonly savedAt: number;
    readonly patches?: Model["patches"];
    readonly data?: Uint8Array;
  };
  /** Whether a slot must stay, however short the room. */
  isInUse(key: string): boolean;
  /** Hears of the slots that were deleted to make room, even if the write then fails. */
  onDeleted?(slots: readonly Slot[]): void;
}

/**
 * Saves to the database, and deletes other slots if room is short. Returns "taken", with nothing written, if another
 * tab has changed this slot.
 */
export async function writeSlot(write: SlotWrite): Promise<"written" | "taken"> {
  const { head, session, data, isInUse } = write;
  const deleted: Slot[] = [];
  const remove = async (slots: readonly Slot[]): Promise<void> => {
    for (const slot of slots) {
      await deleteSlot(slot.key);
      deleted.push(slot);
    }
  };
  const storedSlots = async (): Promise<Slot[]> =>
    (await withDatabase((database) => database.getAll("slots"))).map(migrated);
  const mustStay = (key: string): boolean => key === head.key || isInUse(key);
  const put = (): Promise<"written" | "taken"> => withDatabase((database) => putSlot(database, write));
  try {
    const outcome = await put().catch(async (error: unknown) => {
      if (!(error instanceof DOMException && error.name === "QuotaExceededError")) throw error;
      // Chromium does not count a transaction's own deletions against the quota, so room is made beforehand.
      const size = JSON.stringify(session).length + (data?.length ?? 0);
      await remove(slotsToFree(await storedSlots(), size, mustStay, head.edited));
      return put();
    });
    await remove(slotsOverLimits(await storedSlots(), mustStay));
    return outcome;
  } finally {
    write.onDeleted?.(deleted);
  }
}

/** Saves to localStorage, which does not wait and has room for a few megabytes. Returns whether there was room. */
export function writeSlotAtOnce({ key, ...head }: SlotHead, session: Session): boolean {
  return orElse(false, () => {
    localStorage.setItem(key, `${JSON.stringify({ ...head, version: VERSION })}\n${JSON.stringify(session)}`);
    return true;
  });
}

/** The result of `access`, or the fallback if it throws. Blocked storage throws on any access. */
export function orElse<T>(fallback: T, access: () => T): T {
  try {
    return access();
  } catch {
    return fallback;
  }
}

/**
 * Checks and writes in one transaction, so that no other tab can come between. Unchanged patches and data are not
 * rewritten.
 */
async function putSlot(
  database: IDBPDatabase<Stores>,
  { head, session, data, known }: SlotWrite,
): Promise<"written" | "taken"> {
  const writing = database.transaction(STORES, "readwrite");
  const put = async (): Promise<"written" | "taken"> => {
    const { key } = head;
    const before = await writing.objectStore("slots").get(key);
    if (before && before.savedAt !== known?.savedAt) return "taken";

    const { model } = session;
    const text = JSON.stringify({ ...session, model: { ...model, patches: undefined } });
    const keepsPatches = before && known?.patches === model.patches;
    const patches = keepsPatches ? undefined : JSON.stringify(model.patches);
    const patchCharacters = keepsPatches
      ? before.characters - ((await writing.objectStore("sessions").get(key))?.length ?? 0)
      : (patches?.length ?? 0);
    const slot = {
      ...head,
      version: VERSION,
      characters: text.length + patchCharacters,
      dataBytes: data?.length,
    };
    const keepsData = before && known?.data === data;
    await Promise.all([
      writing.objectStore("slots").put(slot, key),
      writing.objectStore("sessions").put(text, key),
      patches && writing.objectStore("patches").put(patches, key),
      data
        ? !keepsData && writing.objectStore("data").put(data, key)
        : writing.objectStore("data").delete(key),
    ]);
    return "written";
  };
  return (await Promise.all([put(), writing.done]))[0];
}

function localStorageSlots(): StoredSlot[] {
  return orElse<string[]>([], () => Object.keys(localStorage)).flatMap((key): StoredSlot[] => {
    const text = key.startsWith(PREFIX) ? (localStorage.getItem(key) ?? "") : "";
    const head = orElse<unknown>(null, () => JSON.parse(text.split("\n", 1)[0]));
    if (!isRecord(head)) return [];
    return [
      {
        key,
        name: String(head.name),
        savedAt: Number(head.savedAt) || 0,
        edited: head.edited !== false,
        characters: text.length,
        source: typeof head.source === "string" ? head.source : undefined,
        version: Number(head.version) || undefined,
      },
    ];
  });
}

function localStorageText(key: string): string | undefined {
  const text = orElse(null, () => localStorage.getItem(key));
  return text?.slice(text.indexOf("\n"));
}

/** Moves a slot out of localStorage. If the database has a version as late or later, that one stays. */
async function moveToDatabase(slot: StoredSlot): Promise<void> {
  const { key } = slot;
  const text = localStorageText(key);
  if (!text) return;
  await withDatabase(async (database) => {
    const writing = database.transaction(STORES, "readwrite");
    const move = async (): Promise<unknown> => {
      const before = await writing.objectStore("slots").get(key);
      if (before && before.savedAt >= slot.savedAt) return undefined;
      return Promise.all([
        writing.objectStore("slots").put({ ...slot, dataBytes: before?.dataBytes }, key),
        writing.objectStore("sessions").put(text, key),
        writing.objectStore("patches").delete(key),
      ]);
    };
    await Promise.all([move(), writing.done]);
  });
  // Another tab may have written a newer version meanwhile.
  if (localStorageText(key) === text) localStorage.removeItem(key);
}

/** A connection for each act: one that stays open would block a later version's upgrade in another tab. */
async function withDatabase<T>(act: (database: IDBPDatabase<Stores>) => Promise<T>): Promise<T> {
  const database = await openDB<Stores>("lupas", VERSION, {
    upgrade(older) {
      for (const store of STORES) if (!older.objectStoreNames.contains(store)) older.createObjectStore(store);
    },
  });
  try {
    return await act(database);
  } finally {
    database.close();
  }
}
