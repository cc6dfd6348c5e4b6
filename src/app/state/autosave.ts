// Decides what is saved to which slot, and when.
//
// Each document that a tab opens has a slot of its own, so replacing one never overwrites it. A tab marks the
// slot that it is working on; another tab that starts from that slot saves to a copy, once it has changed something.

import { quote } from "../../basis/phrases.ts";
import { notify, reportProblem } from "./notices.ts";
import { restoreSession, sessionOf, type Session } from "./session.ts";
import {
  deleteSlot,
  newSlotKey,
  orElse,
  readSlot,
  savedSlots,
  writeLooseSlot,
  writeSlot,
  type SlotHead,
  type SlotWrite,
} from "./slots.ts";
import { getState, useStore, type State, type Work } from "./store.ts";

export const EARLIER_WORK = "Your earlier work is kept in the Examples menu.";

const TAB_KEY = "lupas.tab";
const MARK_PREFIX = "lupas.open.";
/** Lets an orbit or a burst of keys pass. */
const DELAY_MS = 300;

/** A document's hold on its slot. */
interface Claim {
  key: string;
  readonly source?: string;
  /** Whether to save before any edit. What came from a link, a served file or another tab is still there to be had. */
  isWorthSaving: boolean;
  edited: boolean;
  /** The work as it was opened or last saved. */
  kept?: Work;
  known?: SlotWrite["known"];
  /** What is waiting to be written. */
  unsaved?: { readonly session: Session; readonly work: Work; readonly savedAt: number };
}

/** By `Work.opened`, so that undoing an opening goes back to the earlier slot. */
const claims = new Map<number, Claim>();
/** The claim for the document that is being opened, if it is not an ordinary one. */
let upcoming: Claim | undefined;
let marked: string | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let writing = Promise.resolve();
let hasWarned = false;

/** The slot that the present document saves to. */
export const currentSlotKey = (): string | undefined => claims.get(getState().work.opened)?.key;

/** The slot that this tab showed before it was reloaded. */
export const tabSlotKey = (): string | null => orElse(null, () => sessionStorage.getItem(TAB_KEY));

/** Whether the present document has been changed since it was first opened. */
export const hasEdits = (): boolean => claims.get(getState().work.opened)?.edited ?? false;

/** The latest work of a document that this tab opened, if the undo history still has it. */
export function workInSlot(key: string): Work | undefined {
  const { past, future } = getState();
  return [...past, ...future].findLast(({ opened }) => claims.get(opened)?.key === key);
}

/** Opens saved work and goes on saving to its slot, or to a copy if another tab is using it. */
export async function openSlot(key: string | null | undefined): Promise<boolean> {
  await saveNow();
  const slot = (await savedSlots()).find((each) => each.key === key);
  if (!slot) return false;
  const session = await readSlot(slot);
  const { source, edited, savedAt } = slot;
  upcoming = { key: slot.key, source, edited, isWorthSaving: true, known: { savedAt } };
  restoreSession(session);
  orElse(undefined, () => sessionStorage.setItem(TAB_KEY, slot.key));
  return true;
}

/** Runs `open`, whose document gets no slot until it is edited. */
export function openUnsaved(open: () => void, source?: string): void {
  upcoming = { key: newSlotKey(), source, edited: false, isWorthSaving: false };
  open();
  upcoming = undefined;
}

/** Deletes saved work. If it is on screen, it is saved again only when it is next edited. */
export async function forgetSlot(key: string): Promise<void> {
  for (const claim of claims.values()) {
    if (claim.key === key) Object.assign(claim, { isWorthSaving: false, unsaved: undefined });
  }
  await writing;
  await deleteSlot(key);
  if (key !== marked) removeMark(key);
}

/** Writes whatever is waiting. */
export function saveNow(): Promise<void> {
  clearTimeout(timer);
  for (const claim of claims.values()) if (claim.unsaved) writing = writing.then(() => save(claim));
  return writing;
}

export function startAutosave(): void {
  useStore.subscribe((state, before) => {
    const isOtherDocument = state.work.opened !== before.work.opened;
    const claim = isOtherDocument ? claimFor(state.work) : claims.get(state.work.opened);
    const changed = (key: keyof State): boolean => state[key] !== before[key];
    if (!claim || state.playing || !(["work", "gesture", "tab", "display", "camera"] as const).some(changed))
      return;
    // A drag that is cancelled was no edit, so it counts only once it has ended or the page is closing.
    if (!state.gesture) note(claim, state);
    clearTimeout(timer);
    if (!state.gesture) timer = setTimeout(() => void saveNow(), DELAY_MS);
  });
  addEventListener("visibilitychange", () => void saveNow());
  addEventListener("beforeunload", (event) => saveBeforeClosing() || event.preventDefault());
  addEventListener("pagehide", () => (saveBeforeClosing(), mark(undefined)));
  addEventListener("pageshow", () => mark(currentSlotKey()));
}

function claimFor(work: Work): Claim {
  const claim = claims.get(work.opened) ??
    upcoming ?? { key: newSlotKey(), edited: false, isWorthSaving: true };
  upcoming = undefined;
  claim.kept ??= work;
  claims.set(work.opened, claim);
  if (claim.key !== marked && orElse(null, () => localStorage.getItem(MARK_PREFIX + claim.key))) {
    Object.assign(claim, { key: newSlotKey(), known: undefined, isWorthSaving: false });
  }
  mark(claim.key);
  forgetUnreachable();
  return claim;
}

/** A claim holds its model, so it must not outlive the undo history's hold on it. */
function forgetUnreachable(): void {
  const { past, work, future } = getState();
  const reachable = new Set([...past, work, ...future].map(({ opened }) => opened));
  for (const [opened, { unsaved }] of claims) if (!reachable.has(opened) && !unsaved) claims.delete(opened);
}

function note(claim: Claim, state: State): void {
  const { work } = state;
  if (work !== (claim.unsaved?.work ?? claim.kept)) claim.edited = claim.isWorthSaving = true;
  if (!claim.isWorthSaving) return;
  // Never the same time twice, so that the later of two versions is always known.
  const savedAt = Math.max(Date.now(), 1 + (claim.unsaved?.savedAt ?? claim.known?.savedAt ?? 0));
  claim.unsaved = { session: sessionOf(state), work, savedAt };
  orElse(undefined, () => sessionStorage.setItem(TAB_KEY, claim.key));
}

async function save(claim: Claim): Promise<void> {
  const { unsaved, known } = claim;
  if (!unsaved) return;
  const { session, work, savedAt } = unsaved;
  const head = headOf(claim, session, savedAt);
  const isInUse = (key: string): boolean =>
    orElse(null, () => localStorage.getItem(MARK_PREFIX + key)) !== null;
  const outcome = await writeSlot({ head, session, known, isInUse }).catch(() =>
    writeLooseSlot(head, session) ? "loose" : "failed",
  );
  if (outcome === "taken") {
    const wasMarked = marked === claim.key;
    Object.assign(claim, { key: newSlotKey(), known: undefined });
    if (wasMarked) {
      mark(claim.key);
      orElse(undefined, () => sessionStorage.setItem(TAB_KEY, claim.key));
    }
    return save(claim);
  }
  if (outcome === "failed") {
    if (!hasWarned)
      reportProblem("Autosave is off: the browser's storage is full or blocked. Use Save to keep your work.");
    hasWarned = true;
    return;
  }
  hasWarned = false;
  claim.kept = work;
  if (claim.unsaved === unsaved) claim.unsaved = undefined;
  if (outcome === "loose") return;
  claim.known = { savedAt, patches: session.model.patches };
  const lost = outcome.filter(({ edited }) => edited).map(({ name }) => quote(name));
  if (lost.length > 0)
    notify(
      `Autosave made room by deleting its oldest work: ${lost.slice(0, 3).join(", ")}${lost.length > 3 ? " and more" : ""}.`,
    );
}

/** Returns whether every edit is safe. */
function saveBeforeClosing(): boolean {
  const state = getState();
  const current = claims.get(state.work.opened);
  if (current && state.gesture && !state.playing) note(current, state);
  void saveNow();
  return [...claims.values()]
    .map((claim) => {
      const { unsaved, kept, edited } = claim;
      if (!unsaved) return true;
      return (
        writeLooseSlot(headOf(claim, unsaved.session, unsaved.savedAt), unsaved.session) ||
        !edited ||
        unsaved.work === kept
      );
    })
    .every(Boolean);
}

function headOf({ key, source, edited }: Claim, { model }: Session, savedAt: number): SlotHead {
  return { key, name: model.name ?? "Untitled", savedAt, edited, source };
}

/** A mark in localStorage, unlike a Web Lock, also works on plain http. One left by a crash costs a single copy. */
function mark(key: string | undefined): void {
  if (marked) removeMark(marked);
  marked = key;
  if (key) orElse(undefined, () => localStorage.setItem(MARK_PREFIX + key, "1"));
}

const removeMark = (key: string): void => orElse(undefined, () => localStorage.removeItem(MARK_PREFIX + key));
