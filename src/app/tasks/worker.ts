import { messageOf } from "../../basis/errors.ts";
import { AmbiguousSizeError } from "../../formats/read/reader.ts";
import type { Model } from "../../geometry/model.ts";
import type { Order, Reply } from "./client.ts";
import { TASKS, type Progress } from "./tasks.ts";

const reply = (message: Reply): void => postMessage(message);

let patches: Model["patches"] = [];

addEventListener("message", async ({ data: { name, request, keepsPatches } }: MessageEvent<Order>) => {
  if (!keepsPatches) patches = request.model?.patches ?? [];
  if (request.model) request.model = { ...request.model, patches };
  const task: (request: never, onProgress: Progress) => unknown = TASKS[name];
  try {
    reply({ result: await task(request as never, (progress) => reply({ progress })) });
  } catch (error) {
    reply({ failure: messageOf(error), sizes: (error as Partial<AmbiguousSizeError>).sizes });
  }
});
