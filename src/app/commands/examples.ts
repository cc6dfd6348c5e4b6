import { LupasError } from "../../basis/errors.ts";
import { parseModel } from "../../formats/model-file.ts";
import type { Model } from "../../geometry/model.ts";
import { autosave, EARLIER_WORK } from "../state/autosave.ts";
import { notify } from "../state/notices.ts";
import { showModel } from "./files.ts";

/** The files in public/examples. The first is the start-up model. */
export const EXAMPLES = [
  { file: "wave", name: "Wave", note: "One patch, to feel the sliders" },
  { file: "faceted-vase", name: "Faceted vase", note: "One spline, round at q = 1 and cut glass at 0.02" },
  { file: "boat", name: "Boat", note: "One spline, with a hard chine from tight rows" },
  { file: "saddle", name: "Saddle", note: "Negative curvature everywhere" },
  { file: "dome", name: "Dome", note: "Positive curvature everywhere" },
  { file: "vase", name: "Vase", note: "28 patches, a closed solid" },
  { file: "sphere", name: "Sphere", note: "Weighted, exact at p = q" },
  { file: "torus", name: "Torus", note: "Weighted, exact at p = q" },
  { file: "ribbon", name: "Ribbon", note: "Degree 10, pulled to its net by q1" },
  { file: "canopy", name: "Canopy", note: "Two polynomial families" },
  { file: "crater", name: "Crater", note: "Fitted to data, with q chosen for it" },
] as const;

/** The text of a file that is shipped with the viewer. */
export async function fetchText(path: string): Promise<string> {
  // The viewer as one file has its examples inside it.
  const embedded = document.getElementById(path)?.textContent;
  if (embedded) return embedded;
  const response = await fetch(path).catch(() => undefined);
  if (!response?.ok) throw new LupasError(`${path} could not be loaded; is the server still running?`);
  return response.text();
}

/** The model of one of the {@link EXAMPLES}. */
export async function fetchExample(file: string): Promise<Model> {
  return parseModel(JSON.parse(await fetchText(`examples/${file}.lupas.json`)));
}

/** Opens an example. The crater is data, and is fitted afresh so that its fit can be changed. */
export async function openExample(file: string): Promise<void> {
  if (file === "crater") {
    const data = new File([await fetchText("examples/crater.csv")], "Crater.csv");
    return (await import("./fitting.ts")).fitFile(data, { spacing: [10, 10] }, { degree: 14 });
  }
  const model = await fetchExample(file);
  const hadEdits = autosave.hasEdits;
  if (autosave.openCopy(() => showModel(model)) && hadEdits) notify(EARLIER_WORK);
}
