import { getState, setState } from "../state/store.ts";
import { TaskRunner, type TaskName, type TaskRequest, type TaskResult } from "./client.ts";

const runner = new TaskRunner();
let queue: Promise<unknown> = Promise.resolve();

/** Runs a task that the user waits for, after any earlier one, with a progress bar and a Cancel button. */
export function runJob<Name extends TaskName>(
  label: string,
  name: Name,
  request: TaskRequest<Name>,
): Promise<TaskResult<Name> | undefined> {
  const cancel = (): void => runner.cancel();
  const job = queue.then(() => {
    setState({ job: { label, fraction: 0, cancel } });
    return runner
      .run(name, request, (fraction) =>
        setState({ job: { label, fraction: Math.max(fraction, getState().job?.fraction ?? 0), cancel } }),
      )
      .finally(() => setState({ job: null }));
  });
  queue = job.catch(() => undefined);
  return job;
}
