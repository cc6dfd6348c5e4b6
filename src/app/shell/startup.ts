import { parseModel } from "../../formats/model-file.ts";
import { EXAMPLES, fetchExample, fetchText } from "../commands/examples.ts";
import {
  continueSlot,
  leaveSlot,
  otherSlots,
  readSlot,
  savedSlots,
  startAutosave,
  tabSlot,
  withoutSaving,
  type Slot,
} from "../state/autosave.ts";
import { openModel } from "../state/history.ts";
import { decodeLink, isLink } from "../state/link.ts";
import { notify, reportProblem } from "../state/notices.ts";
import { restoreSession } from "../state/session.ts";
import { setState } from "../state/store.ts";

/** Opens the first of these that works: a link, the file named to `lupas view`, autosaved work, the start-up example. */
export async function start(): Promise<void> {
  const problems: unknown[] = [];
  for (const open of [openLink, openServedFile, openAutosave, openExample]) {
    if (await open().catch((error: unknown) => void problems.push(error))) break;
  }
  setState({ past: [] });
  if (problems.length > 0) reportProblem(problems[0]);
  startAutosave();
  window.addEventListener("hashchange", () => void openLink().catch(reportProblem));
}

export async function openSlot(slot: Slot): Promise<boolean> {
  const session = readSlot(slot);
  await continueSlot(slot);
  withoutSaving(() => restoreSession(session));
  return true;
}

async function openLink(): Promise<boolean> {
  if (!isLink(location.hash)) return false;
  const session = await decodeLink(location.hash);
  leaveSlot();
  withoutSaving(() => restoreSession(session));
  if (otherSlots().length > 0) notify("Opened the link. Your earlier work is kept in the Examples menu.");
  return true;
}

async function openServedFile(): Promise<boolean> {
  const path = document.querySelector<HTMLMetaElement>('meta[name="lupas-model"]')?.content;
  if (!path) return false;
  const text = await fetchText(path);
  const digest = new Uint32Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text))).join(
    "",
  );
  const slot = tabSlot();
  if (slot?.source === digest) return openSlot(slot);
  leaveSlot(digest);
  return openModel(parseModel(JSON.parse(text)));
}

async function openAutosave(): Promise<boolean> {
  const slot = tabSlot() ?? savedSlots().at(0);
  return slot !== undefined && openSlot(slot);
}

async function openExample(): Promise<boolean> {
  return openModel(await fetchExample(EXAMPLES[0].file));
}
