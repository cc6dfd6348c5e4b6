import { TaskClient } from "../tasks/client.ts";
import type { PlotTasks } from "./worker.ts";

/** About what it costs to start a new worker. */
const PATIENCE_MS = 400;

/** Makes a client with a worker of its own. Figures and checks can take seconds at degree 1,000. */
export const newPlotClient = (): TaskClient<PlotTasks> =>
  new TaskClient(() => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }), PATIENCE_MS);

/** The client that the Approximation view uses for its figure and its table. */
export const plotClient = newPlotClient();
