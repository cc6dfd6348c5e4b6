import { LupasError } from "../../basis/errors.ts";
import type { GridSize } from "../../formats/read/reader.ts";
import type { Model } from "../../geometry/model.ts";
import { TASKS, type Progress } from "./tasks.ts";

export type TaskName = keyof typeof TASKS;
export type TaskRequest<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
export interface Order {
  readonly name: TaskName;
  readonly request: object & { model?: Model };
  /** Whether the model has the same patches as in the order before, which are then left out. */
  readonly keepsPatches: boolean;
}
export type Reply =
  { progress: number } | { result: unknown } | { failure: string; sizes?: readonly GridSize[] };

/** A task's refusal. It carries `sizes` when a table's grid size must be chosen. */
export class TaskError extends LupasError {
  sizes?: readonly GridSize[];
}

/** Runs one task at a time in a worker. */
export class TaskRunner {
  private worker?: Worker;
  /** The patches that the worker already has. Cloning 10,000 of them for every task would stall the page. */
  private sent?: Model["patches"];
  private abandon?: () => void;

  /** Resolves to undefined if the task is cancelled, which starting another does. */
  run<Name extends TaskName>(
    name: Name,
    request: TaskRequest<Name>,
    onProgress?: Progress,
  ): Promise<TaskResult<Name> | undefined> {
    this.cancel();
    const worker = (this.worker ??= new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }));
    return new Promise((resolve, reject) => {
      this.abandon = () => resolve(undefined);
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ("progress" in data) return onProgress?.(data.progress);
        this.abandon = undefined;
        if ("result" in data) resolve(data.result as TaskResult<Name>);
        else reject(Object.assign(new TaskError(data.failure), { sizes: data.sizes }));
      };
      worker.onerror = () => {
        reject(
          new TaskError("the background worker stopped; if the server is no longer running, start it again"),
        );
        this.cancel();
      };
      const { model } = request as { model?: Model };
      const keepsPatches = model !== undefined && model.patches === this.sent;
      this.sent = model?.patches;
      worker.postMessage({
        name,
        keepsPatches,
        request: keepsPatches ? { ...request, model: { ...model, patches: [] } } : request,
      } satisfies Order);
    });
  }

  /** A busy worker hears no message, so it is ended and a new one started next time. */
  cancel(): void {
    if (!this.abandon) return;
    this.abandon();
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.worker = this.abandon = this.sent = undefined;
  }
}
