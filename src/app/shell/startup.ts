// Opens the first model, and from then on keeps the address and the browser's history in step with the work.
// A "link" is an address whose hash holds a whole session. A "slot" is one autosaved piece of work.

import { allowTypedBases } from "../../basis/language/family.ts";
import { parseModel } from "../../formats/model-file.ts";
import { EXAMPLES, fetchExample, fetchText } from "../commands/examples.ts";
import { showModel } from "../commands/files.ts";
import { splitIntoPatches } from "../commands/spline-lines.ts";
import { editFamily } from "../commands/typed-families.ts";
import { autosave, EARLIER_WORK } from "../state/autosave.ts";
import { changeWork, openModel } from "../state/history.ts";
import { decodeLink, isLink } from "../state/link.ts";
import { notify, perform, reportProblem, waysOn } from "../state/notices.ts";
import { restoreSession } from "../state/session.ts";
import { savedSlots } from "../state/slots.ts";
import { getState, setState, useStore, type Work } from "../state/store.ts";
import { familyEditor } from "../ui/basis-controls.tsx";

/**
 * The work that the link in the address holds. Once the work differs, the link is taken out of the address.
 */
let linkedWork: Work | undefined;

/**
 * Opens the first of these that works: a link, the file named to `lupas view`, autosaved work, the start-up
 * example.
 */
export async function start(): Promise<void> {
  allowTypedBases();
  autosave.start();
  waysOn["needs-patches"] = { label: "Split into patches", run: () => splitIntoPatches() };
  familyEditor.open = editFamily;
  const problems: unknown[] = [];
  for (const open of [openLink, openServedFile, openAutosave, openStartExample]) {
    try {
      const isOpened = await open();
      if (isOpened) break;
    } catch (error) {
      problems.push(error);
    }
  }
  // Undo must not lead back to the empty model that the store starts with.
  setState({ past: [] });
  if (problems.length > 0) reportProblem(problems[0]);
  syncWithHistory();
}

/**
 * Each entry of the browser's history names its link or its slot, so Back and Forward show what the address
 * says.
 */
function syncWithHistory(): void {
  let navigations = 0;
  let isNavigating = false;
  const updateEntry = (): void => {
    const { work, gesture } = getState();
    if (isNavigating || gesture || work === linkedWork) return;
    const slot = autosave.currentSlotKey;
    if (isLink(location.hash) || (history.state as EntryState)?.slot !== slot)
      history.replaceState({ slot } satisfies EntryState, "", location.pathname + location.search);
  };
  updateEntry();
  useStore.subscribe((state, before) => {
    if (state.work !== before.work || state.gesture !== before.gesture) updateEntry();
  });

  addEventListener("popstate", () => {
    // Opening takes time, so a quick second Back may overtake the first.
    const navigation = ++navigations;
    isNavigating = true;
    void perform(() => openEntry(() => navigation === navigations)).then(() => {
      isNavigating = navigation !== navigations;
      updateEntry();
    });
  });
}

type EntryState = { readonly slot?: string } | null;

/** Opens what the present entry of the browser's history names. */
async function openEntry(isLatest: () => boolean): Promise<void> {
  const slot = (history.state as EntryState)?.slot;
  const hasLink = await openLink(isLatest);
  if (hasLink || !slot || slot === autosave.currentSlotKey) return;
  // Work that was never edited has no slot, but the undo history may still have it.
  const earlier = autosave.workInSlot(slot);
  if (earlier) changeWork(() => earlier);
  else if (!(await autosave.openSlot(slot))) await openStartExample();
}

/** Returns whether the address holds a link. The link is dropped if a later navigation has overtaken it. */
async function openLink(isLatest = (): boolean => true): Promise<boolean> {
  if (!isLink(location.hash)) return false;
  const session = await decodeLink(location.hash);
  if (!isLatest()) return true;
  const hadEdits = autosave.hasEdits;
  autosave.openUnsaved(() => restoreSession(session));
  linkedWork = getState().work;
  if (hadEdits || (await savedSlots()).some(({ edited }) => edited))
    notify(`Opened the link. ${EARLIER_WORK}`);
  return true;
}

/**
 * Opens the file named to `lupas view`. If this tab has autosaved edits of the very same text, it opens
 * those.
 */
async function openServedFile(): Promise<boolean> {
  const path = document.querySelector<HTMLMetaElement>('meta[name="lupas-model"]')?.content;
  if (!path) return false;
  const text = await fetchText(path);
  const digest = new Uint32Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text))).join(
    "",
  );
  const slot = (await savedSlots()).find(({ key }) => key === autosave.tabSlotKey);
  if (slot?.source === digest) return autosave.openSlot(slot.key);
  const model = parseModel(JSON.parse(text));
  autosave.openUnsaved(() => showModel(model), digest);
  return true;
}

/** Opens this tab's own autosaved work, or else the first that is listed. */
async function openAutosave(): Promise<boolean> {
  return (await autosave.openSlot(autosave.tabSlotKey)) || autosave.openSlot((await savedSlots()).at(0)?.key);
}

async function openStartExample(): Promise<boolean> {
  const model = await fetchExample(EXAMPLES[0].file);
  autosave.openUnsaved(() => openModel(model));
  return true;
}
