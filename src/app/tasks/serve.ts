// The worker's side of a task, and the messages that pass between it and the page.

import { LupasError, messageOf } from "../../basis/errors.ts";
import type { Model } from "../../geometry/model.ts";

/** Reports the share of a task that is done, from 0 to 1. */
export type Progress = (fraction: number) => void;

/** Functions to run in a worker, by name. Each takes one cloneable request. */
export type TaskTable = Readonly<Record<string, (request: never, onProgress: Progress) => unknown>>;

/** The message that asks a worker to run a task. */
export interface Order {
  readonly name: string;
  readonly request: object & { readonly model?: Model };
  /** Whether the model has the same patches as in the order before, which are then left out. */
  readonly keepsPatches: boolean;
}

/** What the worker posts back: any number of progress reports, and then one result or failure. */
export type Reply = { progress: number } | { result: unknown } | { failure: string; details: object };

/** Answers the orders of a `TaskClient` with these tasks. */
export function serveTasks(
  tasks: TaskTable,
  port: Pick<MessagePort, "onmessage" | "postMessage"> = self as unknown as MessagePort,
): void {
  const reply = (message: Reply): void => port.postMessage(message);
  let patches: Model["patches"] = [];
  port.onmessage = async ({ data: { name, request, keepsPatches } }: MessageEvent<Order>) => {
    if (!keepsPatches) patches = request.model?.patches ?? [];
    const whole = request.model ? { ...request, model: { ...request.model, patches } } : request;
    try {
      reply({ result: await tasks[name](whole as never, (progress) => reply({ progress })) });
    } catch (error) {
      reply({ failure: messageOf(error), details: error instanceof LupasError ? { ...error } : {} });
    }
  };
}
