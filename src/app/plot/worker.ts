// The worker that computes the slow figures, tables and checks of the flat views. client.ts starts it.

import { serveTasks } from "../tasks/serve.ts";
import { approximationFigure } from "../../figures/approximation/approximation-figure.ts";
import { errorTable } from "../../figures/approximation/two-variables.ts";
import type { Basis } from "../../basis/basis.ts";
import { type Checks, checkFamily } from "../../basis/checks.ts";
import { allowTypedBases } from "../../basis/language/family.ts";

const PLOT_TASKS = {
  plot: approximationFigure,
  table: errorTable,
  checks: ({ basis, degree }: { basis: Basis; degree: number }): Checks => checkFamily(basis, degree),
};
/** The tasks by name, from which the client takes the types of their inputs and results. */
export type PlotTasks = typeof PLOT_TASKS;

allowTypedBases();
serveTasks(PLOT_TASKS);
