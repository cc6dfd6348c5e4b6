import { serveTasks } from "../../tasks/serve.ts";
import { approximationFigure } from "./approximation-figure.ts";

const PLOT_TASKS = { plot: approximationFigure };
export type PlotTasks = typeof PLOT_TASKS;

serveTasks(PLOT_TASKS);
