// The worker that runs the tasks on models. client.ts starts it.

import { isRecord } from "../../basis/arguments.ts";
import { type Progress, serveTasks, type TaskTable } from "./serve.ts";
import { TASKS } from "./tasks.ts";

/** A request may hold bases beside its model too, such as those of a comparison. Nets and data are not searched. */
function mentionsTypedBasis(part: unknown): boolean {
  if (!isRecord(part) || ArrayBuffer.isView(part) || typeof Reflect.get(part, 0) === "number") return false;
  return (
    part.family === "formula" ||
    Object.entries(part).some(
      ([key, inner]) => key !== "patches" && key !== "points" && mentionsTypedBasis(inner),
    )
  );
}

/** The language of typed families is loaded only once a request needs it, which keeps the first load small. */
const withLanguage =
  (task: TaskTable[string]) =>
  async (request: never, onProgress: Progress): Promise<unknown> => {
    if (mentionsTypedBasis(request)) (await import("../../basis/language/family.ts")).allowTypedBases();
    return task(request, onProgress);
  };

serveTasks(Object.fromEntries(Object.entries(TASKS).map(([name, task]) => [name, withLanguage(task)])));
