// Decides what is saved to which slot, and when. slots.ts does the storing.
//
// A slot is one saved document. Each document that a tab opens has its own, so replacing one never overwrites it.
// A claim is the tab's record of which slot a document saves to, and of what is still to be written there.
//
// 1. A change in the store puts a snapshot on the document's claim, and restarts a short timer.
// 2. The timer writes the snapshots to IndexedDB, one after another, or to localStorage if that fails.
// 3. A closing page cannot wait for IndexedDB, so it writes to localStorage, and asks the user to stay if
//    edits would be lost.
//
// Two checks keep tabs from overwriting each other. A tab marks the slot that it is working on; another tab that starts
// from that slot saves to a copy, once it has changed something. And a write that finds the slot changed since this tab
// last saw it goes to a new slot.

import { quote } from "../../basis/phrases.ts";
import { fitRecipeOf } from "./history.ts";
import { reportProblem } from "./notices.ts";
import { restoreSession, sessionOf, type Session } from "./session.ts";
import {
  deleteSlot,
  newSlotKey,
  orElse,
  readSlot,
  readSlotData,
  savedSlots,
  type Slot,
  type SlotHead,
  type SlotWrite,
  writeSlot,
  writeSlotAtOnce,
} from "./slots.ts";
import { getState, setState, useStore, type State, type Work } from "./store.ts";

/** Tells the user where to find a document that is no longer on screen. */
export const EARLIER_WORK = "Your earlier work is kept in the Examples menu.";

const TAB_KEY = "lupas.tab";
const MARK_PREFIX = "lupas.open.";
/** Saving waits this long, so that turning the camera or typing causes one write and not many. */
const DELAY_MS = 300;
/** A change in any of these may need saving. `gesture` is not saved, but the end of a drag is when its edit counts. */
const WATCHED_PARTS = ["work", "gesture", "tab", "display", "camera"] as const;
/** The notice of deleted work names this many documents, and counts the rest. */
const MOST_NAMED = 3;

/** A document's hold on its slot. */
interface Claim {
  key: string;
  /** As {@link Slot.source}. */
  readonly source?: string;
  /** Whether to save before any edit. What came from a link, a served file or another tab is still there to be had. */
  isWorthSaving: boolean;
  /** As {@link Slot.edited}. */
  edited: boolean;
  /** The work as it was opened or last saved. */
  baseline?: Work;
  /** What the slot held when this tab last read or wrote it. */
  known?: SlotWrite["known"];
  /** What is waiting to be written. */
  unsaved?: Snapshot;
}

/** The state at one change, as it is to be saved. */
interface Snapshot {
  readonly session: Session;
  /** The file that the work is fitted to. */
  readonly data?: Uint8Array;
  readonly work: Work;
  readonly savedAt: number;
}

class Autosave {
  /** By `Work.opened`, so that undoing an opening goes back to the earlier slot. */
  private readonly claims = new Map<number, Claim>();
  /** The claim for the document that is being opened. Without one, the document is something that the user made. */
  private upcoming?: Claim;
  /** The slot that this tab has marked as in use. */
  private marked?: string;
  private timer?: ReturnType<typeof setTimeout>;
  /** The end of the queue of writes, which never overlap. */
  private writing = Promise.resolve();
  /** Whether the user has been told that saving fails. A write that succeeds clears it. */
  private hasWarned = false;

  /** Begins to watch the store, and the page's closing. */
  start(): void {
    useStore.subscribe((state, before) => this.onChange(state, before));
    addEventListener("visibilitychange", () => void this.saveNow());
    addEventListener("beforeunload", (event) => {
      if (!this.saveBeforeClosing()) event.preventDefault();
    });
    addEventListener("pagehide", () => {
      this.saveBeforeClosing();
      this.mark(undefined);
    });
    // A page that comes back from the browser's cache gave up its mark when it was hidden.
    addEventListener("pageshow", () => this.mark(this.currentSlotKey));
  }

  /** The slot that the present document saves to. */
  get currentSlotKey(): string | undefined {
    return this.currentClaim?.key;
  }

  /** The slot that this tab showed before it was reloaded. */
  get tabSlotKey(): string | null {
    return orElse(null, () => sessionStorage.getItem(TAB_KEY));
  }

  /** Whether the user has made or changed the present document. */
  get hasEdits(): boolean {
    return this.currentClaim?.edited ?? false;
  }

  /** The latest work of a document that this tab opened, if the undo history still has it. */
  workInSlot(key: string): Work | undefined {
    const { past, future } = getState();
    return [...past, ...future].findLast(({ opened }) => this.claims.get(opened)?.key === key);
  }

  /** Opens saved work and goes on saving to its slot, or to a copy if another tab is using it. */
  async openSlot(key: string | null | undefined): Promise<boolean> {
    await this.saveNow();
    const slot = (await savedSlots()).find((each) => each.key === key);
    if (!slot) return false;
    const session = await readSlot(slot);
    const data = session.fit && (await readSlotData(slot));
    const { source, edited, savedAt } = slot;
    const claim = { key: slot.key, source, edited, isWorthSaving: true, known: { savedAt, data } };
    this.openWith(claim, () => restoreSession(session, data));
    rememberForTab(claim.key);
    if (session.fit && !data)
      reportProblem("The data of this fit was not saved, so it is now an ordinary model.");
    return true;
  }

  /** Runs `open`, whose document is a copy of an example or a file, and so the first to go when room is short. */
  openCopy<Result>(open: () => Result): Result {
    return this.openWith({ key: newSlotKey(), edited: false, isWorthSaving: true }, open);
  }

  /** Runs `open`, whose document gets no slot until it is edited. */
  openUnsaved(open: () => void, source?: string): void {
    this.openWith({ key: newSlotKey(), source, edited: false, isWorthSaving: false }, open);
  }

  /** Deletes saved work. If it is on screen, it is saved again only when it is next edited. */
  async forgetSlot(key: string): Promise<void> {
    for (const claim of this.claims.values()) {
      if (claim.key === key)
        Object.assign(claim, { isWorthSaving: false, unsaved: undefined, known: undefined });
    }
    await this.writing;
    await deleteSlot(key);
    if (key !== this.marked) removeMark(key);
  }

  /** Writes whatever is waiting. */
  saveNow(): Promise<void> {
    clearTimeout(this.timer);
    for (const claim of this.claims.values()) {
      if (claim.unsaved) this.writing = this.writing.then(() => this.save(claim));
    }
    return this.writing;
  }

  private get currentClaim(): Claim | undefined {
    return this.claims.get(getState().work.opened);
  }

  /** Runs `open`, so that the document which it opens gets this claim. */
  private openWith<Result>(claim: Claim, open: () => Result): Result {
    this.upcoming = claim;
    try {
      return open();
    } finally {
      this.upcoming = undefined;
    }
  }

  private onChange(state: State, before: State): void {
    const isOtherDocument = state.work.opened !== before.work.opened;
    const claim = isOtherDocument ? this.claimFor(state.work) : this.claims.get(state.work.opened);
    if (!claim || state.playing || WATCHED_PARTS.every((part) => state[part] === before[part])) return;
    clearTimeout(this.timer);
    // A drag that is cancelled was no edit, so it counts only once it has ended or the page is closing.
    if (state.gesture) return;
    noteChange(claim, state);
    this.timer = setTimeout(() => void this.saveNow(), DELAY_MS);
  }

  /** Finds or makes the claim of a document that has just come on screen, and marks its slot. */
  private claimFor(work: Work): Claim {
    const claim = this.claims.get(work.opened) ??
      this.upcoming ?? { key: newSlotKey(), edited: true, isWorthSaving: true };
    claim.baseline ??= work;
    this.claims.set(work.opened, claim);
    const isInOtherTab = claim.key !== this.marked && isMarked(claim.key);
    if (isInOtherTab) Object.assign(claim, { key: newSlotKey(), known: undefined, isWorthSaving: false });
    this.mark(claim.key);
    this.forgetUnreachable();
    return claim;
  }

  /** A claim holds its model, so it must not outlive the undo history's hold on it. */
  private forgetUnreachable(): void {
    const { past, work, future } = getState();
    const reachable = new Set([...past, work, ...future].map(({ opened }) => opened));
    for (const [opened, { unsaved }] of this.claims) {
      if (!reachable.has(opened) && !unsaved) this.claims.delete(opened);
    }
  }

  /** Writes a claim's snapshot. If that fails, the snapshot stays for the next try. */
  private async save(claim: Claim): Promise<void> {
    const { unsaved, known } = claim;
    if (!unsaved) return;
    const { session, data, work, savedAt } = unsaved;
    const head = headOf(claim, unsaved);
    const outcome = await writeSlot({
      head,
      session,
      data,
      known,
      isInUse: isMarked,
      onDeleted: tellOfDeleted,
    }).catch(() => (saveAtOnce(claim, unsaved) ? "in localStorage" : "failed"));
    if (outcome === "taken") return this.saveToNewSlot(claim);
    if (outcome === "failed") {
      if (!this.hasWarned)
        reportProblem(
          "Autosave is off: the browser's storage is full or blocked. Use Save to keep your work.",
        );
      this.hasWarned = true;
      return;
    }
    this.hasWarned = false;
    claim.baseline = work;
    // A snapshot that was taken during the write is still to be saved.
    if (claim.unsaved === unsaved) claim.unsaved = undefined;
    if (outcome === "written") claim.known = { savedAt, data, patches: session.model.patches };
  }

  /** Another tab has written to the claim's slot, so both versions are kept. */
  private saveToNewSlot(claim: Claim): Promise<void> {
    const wasMarked = this.marked === claim.key;
    Object.assign(claim, { key: newSlotKey(), known: undefined });
    if (wasMarked) {
      this.mark(claim.key);
      rememberForTab(claim.key);
    }
    return this.save(claim);
  }

  /** Returns whether all that the user has made is safe. */
  private saveBeforeClosing(): boolean {
    const state = getState();
    if (this.currentClaim && state.gesture && !state.playing) noteChange(this.currentClaim, state);
    void this.saveNow();
    let isSafe = true;
    for (const claim of this.claims.values()) {
      const { unsaved, baseline, known, edited } = claim;
      if (!unsaved) continue;
      const isSaved = saveAtOnce(claim, unsaved);
      if (isSaved) continue;
      const hasOnlyNewView = known !== undefined && unsaved.work === baseline;
      if (edited && !hasOnlyNewView) isSafe = false;
    }
    return isSafe;
  }

  /** A mark in localStorage, unlike a Web Lock, also works on plain http. One left by a crash costs a single copy. */
  private mark(key: string | undefined): void {
    if (this.marked) removeMark(this.marked);
    this.marked = key;
    if (key) orElse(undefined, () => localStorage.setItem(MARK_PREFIX + key, "1"));
  }
}

/** The tab's one autosave. It does nothing until it is started. */
export const autosave = new Autosave();

/** Puts a snapshot on the claim. A new camera or display setting is saved too, but only a change of the work is an edit. */
function noteChange(claim: Claim, state: State): void {
  const { work } = state;
  const lastSeen = claim.unsaved?.work ?? claim.baseline;
  if (work !== lastSeen) {
    claim.edited = true;
    claim.isWorthSaving = true;
  }
  if (!claim.isWorthSaving) return;
  // Never the same time twice, so that the later of two versions is always known.
  const savedAt = Math.max(Date.now(), 1 + (claim.unsaved?.savedAt ?? claim.known?.savedAt ?? 0));
  const recipe = fitRecipeOf(work);
  const fit = recipe && { fileName: recipe.file.name, options: recipe.options, request: recipe.request };
  claim.unsaved = { session: { ...sessionOf(state), fit }, data: recipe?.file.bytes, work, savedAt };
  rememberForTab(claim.key);
}

/** Returns whether all of it is saved. The data of a fit is too large to go along, so it must be in the database already. */
function saveAtOnce(claim: Claim, snapshot: Snapshot): boolean {
  const isWritten = writeSlotAtOnce(headOf(claim, snapshot), snapshot.session);
  return isWritten && (!snapshot.data || snapshot.data === claim.known?.data);
}

function headOf({ key, source, edited }: Claim, { session, savedAt }: Snapshot): SlotHead {
  return { key, name: session.model.name ?? "Untitled", savedAt, edited, source };
}

/** The notice stays until it is dismissed: the user may be looking elsewhere. */
function tellOfDeleted(slots: readonly Slot[]): void {
  const names = slots.filter(({ edited }) => edited).map(({ name }) => quote(name));
  if (names.length === 0) return;
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  setState({
    caution: `Autosave made room by deleting its oldest work: ${names.slice(0, MOST_NAMED).join(", ")}${more}.`,
  });
}

const rememberForTab = (key: string): void => orElse(undefined, () => sessionStorage.setItem(TAB_KEY, key));
const isMarked = (key: string): boolean =>
  orElse(null, () => localStorage.getItem(MARK_PREFIX + key)) !== null;
const removeMark = (key: string): void => orElse(undefined, () => localStorage.removeItem(MARK_PREFIX + key));
