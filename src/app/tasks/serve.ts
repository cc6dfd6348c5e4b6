import { LupasError, messageOf } from "../../basis/errors.ts";
import { allowTypedBases } from "../../basis/language/family.ts";
import type { Model } from "../../geometry/model.ts";

export type Progress = (fraction: number) => void;

/** Functions to run in a worker, by name. Each takes one cloneable request. */
export type TaskTable = Readonly<Record<string, (request: never, onProgress: Progress) => unknown>>;

export interface Order {
  readonly name: string;
  readonly request: object & { readonly model?: Model };
  /** Whether the model has the same patches as in the order before, which are then left out. */
  readonly keepsPatches: boolean;
}

export type Reply = { progress: number } | { result: unknown } | { failure: string; details: object };

/** The worker's side of a `TaskClient`. */
export function serveTasks(
  tasks: TaskTable,
  port: Pick<MessagePort, "onmessage" | "postMessage"> = self as unknown as MessagePort,
): void {
  allowTypedBases();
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
