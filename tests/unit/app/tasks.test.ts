import { describe, expect, it } from "vitest";
import { TaskClient } from "../../../src/app/tasks/client.ts";
import { serveTasks } from "../../../src/app/tasks/serve.ts";
import { modelOf } from "../../../src/geometry/model.ts";
import { AmbiguousSizeError } from "../../../src/index.ts";
import { lupas, sheet } from "../../support/shapes.ts";

/** A client whose workers run in this thread, with messages cloned and delayed as real ones are. */
function clientOf(tasks, patienceMs) {
  const [orders, workers] = [[], []];
  const client = new TaskClient(() => {
    const send = (to, message) => setTimeout(() => to.onmessage?.({ data: structuredClone(message) }));
    const port = { postMessage: (reply) => send(worker, reply) };
    const worker = {
      postMessage: (order) => (orders.push(order), send(port, order)),
      terminate: () => (port.onmessage = null),
    };
    serveTasks(tasks, port);
    workers.push(worker);
    return worker;
  }, patienceMs);
  return { client, orders, workers };
}

describe("the worker client", () => {
  it("answers only the last of the requests that pile up", async () => {
    const { client, workers } = clientOf({ twice: ({ x }) => 2 * x }, 60_000);
    expect(await Promise.all([1, 2, 3].map((x) => client.run("twice", { x })))).toEqual([2, undefined, 6]);
    expect(workers).toHaveLength(1);
  });

  it("ends a task that keeps a newer one waiting", async () => {
    const { client, workers } = clientOf({ endless: () => new Promise(() => undefined), quick: () => 1 });
    expect(await Promise.all([client.run("endless", {}), client.run("quick", {})])).toEqual([undefined, 1]);
    expect(workers).toHaveLength(2);
  });

  it("sends patches once", async () => {
    const { client, orders } = clientOf({ count: ({ model }) => model.patches.length });
    const model = modelOf({ patches: sheet(2) });
    for (const q of [1, 2]) expect(await client.run("count", { model: { ...model, u: lupas(q) } })).toBe(4);
    expect(orders.map(({ request }) => request.model.patches.length)).toEqual([4, 0]);
  });

  it("passes on progress, and a refusal with its fields", async () => {
    const shares = [];
    const { client } = clientOf({
      read(_, onProgress) {
        onProgress(0.5);
        throw new AmbiguousSizeError("which?", [[2, 3]]);
      },
    });
    await expect(client.run("read", {}, (share) => shares.push(share))).rejects.toMatchObject({
      message: "which?",
      details: { sizes: [[2, 3]] },
    });
    expect(shares).toEqual([0.5]);
  });
});
