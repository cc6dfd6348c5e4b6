// The page's side of a worker. serve.ts is the other side.

import { LupasError, type ErrorCode } from "../../basis/errors.ts";
import type { Model } from "../../geometry/model.ts";
import type { Order, Progress, Reply, TaskTable } from "./serve.ts";
import type { ModelTasks } from "./tasks.ts";

/** A task's refusal. A class does not survive the way from a worker, but the error's code and other fields do. */
export class TaskError extends LupasError {
  readonly details: object;

  constructor(message: string, details: { readonly code?: ErrorCode } = {}) {
    super(message, { code: details.code });
    this.details = details;
  }
}

/** A task that was asked for, with the means to settle its promise. */
interface Call extends Omit<Order, "keepsPatches"> {
  readonly onProgress?: Progress;
  resolve(result: unknown): void;
  reject(error: TaskError): void;
}

/** Runs one task at a time in a worker. Of requests that pile up, only the last is answered. */
export class TaskClient<Tasks extends TaskTable> {
  private readonly startWorker: () => Worker;
  private readonly patienceMs: number;
  private worker?: Worker;
  /** The patches that the worker already has. Cloning 10,000 of them for every task would stall the page. */
  private sent?: Model["patches"];
  private running?: Call;
  private waiting?: Call;
  private timer?: ReturnType<typeof setTimeout>;

  /** `patienceMs` is how long an outdated task may keep a newer one waiting. */
  constructor(startWorker: () => Worker, patienceMs = 0) {
    this.startWorker = startWorker;
    this.patienceMs = patienceMs;
  }

  /** Resolves to undefined if the task is cancelled, or gives way to a newer one. */
  run<Name extends keyof Tasks & string>(
    name: Name,
    request: Parameters<Tasks[Name]>[0],
    onProgress?: Progress,
  ): Promise<Awaited<ReturnType<Tasks[Name]>> | undefined> {
    this.waiting?.resolve(undefined);
    return new Promise((resolve, reject) => {
      this.waiting = { name, request, onProgress, resolve, reject };
      if (this.running) this.timer ??= setTimeout(() => this.abandon(), this.patienceMs);
      else this.startNext();
    });
  }

  /** Drops the running task and the waiting one. Both resolve to undefined. */
  cancel(): void {
    this.waiting?.resolve(undefined);
    this.waiting = undefined;
    this.abandon();
  }

  /** A busy worker hears no message, so it is ended, and a new one started when needed. */
  private abandon(): void {
    this.running?.resolve(undefined);
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.worker = this.sent = undefined;
    this.startNext();
  }

  private startNext(): void {
    clearTimeout(this.timer);
    const call = this.waiting;
    this.running = call;
    this.waiting = this.timer = undefined;
    if (!call) return;

    this.worker ??= this.startWorker();
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("progress" in data) return call.onProgress?.(data.progress);
      if ("result" in data) call.resolve(data.result);
      else call.reject(new TaskError(data.failure, data.details));
      this.startNext();
    };
    this.worker.onerror = (event) => {
      event.preventDefault();
      call.reject(
        new TaskError("the background worker stopped; if the server is no longer running, start it again"),
      );
      this.abandon();
    };

    const { name, request } = call;
    const { model } = request;
    const keepsPatches = model !== undefined && model.patches === this.sent;
    this.sent = model?.patches;
    this.worker.postMessage({
      name,
      keepsPatches,
      request: keepsPatches ? { ...request, model: { ...model, patches: [] } } : request,
    } satisfies Order);
  }
}

/** A client of its own for the tasks in `tasks.ts`. */
export const modelTaskClient = (patienceMs?: number): TaskClient<ModelTasks> =>
  new TaskClient(() => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }), patienceMs);
