import { IDBFactory } from "fake-indexeddb";
import "fake-indexeddb/auto";
import { openDB } from "idb";
import { readFileSync } from "node:fs";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { currentSession } from "../../../src/app/state/session.ts";
import { slotsToFree } from "../../../src/app/state/slot-limits.ts";
import { deleteSlot, readSlot, readSlotData, savedSlots, writeSlot } from "../../../src/app/state/slots.ts";
import { modelOf } from "../../../src/geometry/model.ts";
import { range } from "../../support/papers.ts";
import { lupas, sheet } from "../../support/shapes.ts";

const fixture = (name) => readFileSync(new URL(`../../fixtures/${name}`, import.meta.url), "utf8");

/** As in a browser, the entries are the object's own fields. */
const emptyStorage = () =>
  Object.create({
    getItem(key) {
      return this[key] ?? null;
    },
    setItem(key, value) {
      this[key] = value;
    },
    removeItem(key) {
      Reflect.deleteProperty(this, key);
    },
  });

beforeEach(() => {
  vi.stubGlobal("indexedDB", new IDBFactory());
  vi.stubGlobal("localStorage", emptyStorage());
});

const sessionWith = (model) => ({ ...currentSession(), model });
const write = (key, savedAt, { model = modelOf({}), edited = true, known, inUse = [] } = {}) =>
  writeSlot({
    head: { key, name: key, savedAt, edited },
    session: sessionWith(model),
    known,
    isInUse: (other) => inUse.includes(other),
  });

describe("autosave's slots", () => {
  it("take over a version 1 slot, and free its room", async () => {
    localStorage.setItem("lupas.work.1", fixture("v1/autosave.txt"));
    const [slot] = await savedSlots();
    expect(Object.keys(localStorage)).toEqual([]);
    expect(await readSlot(slot)).toMatchObject(JSON.parse(fixture("v1/autosave.txt").split("\n")[1]));
  });

  it("open a version 1 database", async () => {
    const stores = JSON.parse(fixture("database-v1/autosave.json"));
    const database = await openDB("lupas", 1, {
      upgrade: (fresh) => Object.keys(stores).forEach((name) => fresh.createObjectStore(name)),
    });
    for (const [name, value] of Object.entries(stores)) await database.put(name, value, stores.slots.key);
    database.close();
    const [slot] = await savedSlots();
    const { model, ...rest } = JSON.parse(stores.sessions);
    expect(await readSlot(slot)).toMatchObject({
      ...rest,
      model: { ...model, patches: JSON.parse(stores.patches) },
    });
  });

  it("open a version 2 database, with the data of its fit", async () => {
    const stores = JSON.parse(fixture("database-v2/autosave.json"));
    const database = await openDB("lupas", 2, {
      upgrade: (fresh) => Object.keys(stores).forEach((name) => fresh.createObjectStore(name)),
    });
    const data = new TextEncoder().encode(stores.data);
    for (const [name, value] of Object.entries({ ...stores, data }))
      await database.put(name, value, stores.slots.key);
    database.close();
    const [slot] = await savedSlots();
    expect((await readSlot(slot)).fit).toEqual(JSON.parse(stores.sessions).fit);
    expect([...(await readSlotData(slot))]).toEqual([...data]);
  });

  it("count what release 2 called unedited as edited, since the user may have made it", async () => {
    localStorage.setItem("lupas.work.1", `{"name":"Revolved curve","savedAt":1,"edited":false}\n{}`);
    expect(await savedSlots()).toMatchObject([{ edited: true }]);
  });

  it("free a full browser's room from copies first, and never in vain from edited work", () => {
    const slot = (key, savedAt, edited) => ({ key, savedAt, edited, characters: 100 });
    const slots = [slot("old", 1, true), slot("open", 2, true), slot("new", 3, true), slot("copy", 4, false)];
    const freed = (bytes, isForEdited) =>
      slotsToFree(slots, bytes, (key) => key === "open", isForEdited).map(({ key }) => key);
    expect(freed(50, true)).toEqual(["copy"]);
    expect(freed(100, true)).toEqual(["copy", "old"]);
    expect(freed(100, false)).toEqual(["copy"]);
    expect(freed(1000, true)).toEqual(["copy"]);
  });

  it("keep the patches through a write that changes only q", async () => {
    const model = modelOf({ patches: sheet(2) });
    await write("a", 1, { model });
    await write("a", 2, {
      model: { ...model, u: lupas(0.5) },
      known: { savedAt: 1, patches: model.patches },
    });
    expect((await readSlot((await savedSlots())[0])).model).toEqual({ ...model, u: lupas(0.5) });
  });

  it("never overwrite what another tab has written", async () => {
    await write("a", 5);
    expect(await write("a", 6, { known: { savedAt: 1 } })).toBe("taken");
  });

  it("make room from the oldest, sparing edited work and work in use", async () => {
    await write("edited", 0);
    for (const k of range(9)) await write(`plain ${k}`, k + 1, { edited: false, inUse: ["plain 0"] });
    expect((await savedSlots()).map(({ key }) => key)).toEqual([
      ...[8, 7, 6, 5, 0].map((k) => `plain ${k}`),
      "edited",
    ]);
    await deleteSlot("edited");
    expect(await savedSlots()).toHaveLength(5);
  });
});
