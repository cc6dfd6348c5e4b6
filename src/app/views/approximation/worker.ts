import { serveTasks } from "../../tasks/serve.ts";
import { approximationFigure } from "./approximation-figure.ts";
import { errorTable } from "./two-variables.ts";

const PLOT_TASKS = { plot: approximationFigure, table: errorTable };
export type PlotTasks = typeof PLOT_TASKS;

serveTasks(PLOT_TASKS);
