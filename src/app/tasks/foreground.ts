import { setState } from "../state/store.ts";
import { modelTaskClient } from "./client.ts";
import type { ModelTasks } from "./tasks.ts";

const client = modelTaskClient();
/** The client would drop a task for a newer one, so they wait their turn here. */
let queue: Promise<unknown> = Promise.resolve();

/**
 * Runs a task that the user waits for, after any earlier one, with a progress bar and a Cancel button. Resolves
 * to undefined if it is cancelled.
 */
export function runTask<Name extends keyof ModelTasks>(
  label: string,
  name: Name,
  request: Parameters<ModelTasks[Name]>[0],
): Promise<Awaited<ReturnType<ModelTasks[Name]>> | undefined> {
  const cancel = (): void => client.cancel();
  const show = (fraction: number): void =>
    setState(({ progress }) => ({
      progress: { label, fraction: Math.max(fraction, progress?.fraction ?? 0), cancel },
    }));
  const task = queue.then(() => {
    show(0);
    return client.run(name, request, show).finally(() => setState({ progress: null }));
  });
  queue = task.catch(() => undefined);
  return task;
}
