import { TaskClient } from "../../tasks/client.ts";
import type { PlotTasks } from "./worker.ts";

/** About what it costs to start a new worker. */
const PATIENCE_MS = 400;

// Degree 1,000 can take seconds.
export const plotClient = new TaskClient<PlotTasks>(
  () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
  PATIENCE_MS,
);
