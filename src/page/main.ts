// The script of an exported page: one model, with its sliders. It uses three.js alone, which keeps the file
// small.
//
// It reads the model from the page, builds the panel, and shows each change on the stage (stage.ts). build.js
// bundles it into text, which formats/write/html.ts puts in the page.

import { familyOf, parameterOf, withParameters } from "../basis/basis.ts";
import { messageOf, outcomeOf } from "../basis/errors.ts";
import type { Parameter } from "../basis/family.ts";
import { formatNumber } from "../basis/phrases.ts";
import { fileNameFor, PAGE_MODEL_ID, parseModel } from "../formats/model-file.ts";
import { parseTyped } from "../formats/text/number.ts";
import { glb } from "../formats/write/gltf/gltf.ts";
import { checkModel } from "../geometry/check.ts";
import { type Direction, DIRECTIONS, hasSurface, type Model } from "../geometry/model.ts";
import styles from "./page.css?inline";
import { Stage } from "./stage.ts";

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  fields: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = Object.assign(document.createElement(tag), fields);
  created.append(...children);
  return created;
}

let model = parseModel(JSON.parse(document.getElementById(PAGE_MODEL_ID)?.textContent ?? ""));
const view = element("main", {});
const problem = element("p", { role: "alert" });
const isolinesBox = element("input", {
  type: "checkbox",
  checked: true,
  onchange: () => stage?.show(model, isolinesBox.checked),
});
const stage = openStage();

function openStage(): Stage | undefined {
  try {
    return new Stage(view, model);
  } catch {
    view.append(
      element("p", {}, "This browser has no WebGL2, so there is no picture. The export still works."),
    );
    return undefined;
  }
}

/** A refused value leaves the model as it was. */
function change(make: () => Model): void {
  const outcome = outcomeOf(() => checkModel(make()));
  problem.textContent = outcome.problem ?? "";
  if (!outcome.value) return;
  model = outcome.value;
  stage?.show(model, isolinesBox.checked);
}

/** A slider and a number field for one parameter. A positive parameter's slider runs evenly in its logarithm. */
function sliderFor(direction: Direction, { key, symbol, positive, slider }: Parameter): HTMLElement {
  const name = symbol + (direction === "u" ? 1 : 2);
  const toSlider = (value: number): string => String(positive ? Math.log10(value) : value);
  const set = (value: number | undefined): void => {
    if (value === undefined) problem.textContent = `${name} must be a number`;
    else change(() => ({ ...model, [direction]: withParameters(model[direction], { [key]: value }) }));
    showValue();
  };
  const [min, max] = slider.map(toSlider);
  const range = element("input", {
    type: "range",
    min,
    max,
    step: String((Number(max) - Number(min)) / 600),
    ariaLabel: `${name} slider`,
    oninput: () => set(Number((positive ? 10 ** range.valueAsNumber : range.valueAsNumber).toPrecision(3))),
  });
  const field = element("input", {
    ariaLabel: name,
    inputMode: "decimal",
    onchange: () => set(parseTyped(field.value)),
  });
  const showValue = (): void => {
    const value = parameterOf(model[direction], key);
    range.value = toSlider(value);
    field.value = formatNumber(value, 10);
  };
  showValue();
  return element("div", { className: `slider ${direction}` }, element("span", {}, name), range, field);
}

async function exportGltf(): Promise<void> {
  const { chunks } = await glb.write(model, {});
  const href = URL.createObjectURL(new Blob([...chunks] as BlobPart[], { type: glb.mediaType }));
  element("a", { href, download: fileNameFor(model.name, "glb") }).click();
}

const onclick = (): unknown =>
  exportGltf().catch((error: unknown) => (problem.textContent = messageOf(error)));
const shaping = hasSurface(model)
  ? [
      ...DIRECTIONS.flatMap((direction) =>
        familyOf(model[direction]).parameters.map((parameter) => sliderFor(direction, parameter)),
      ),
      element("label", {}, isolinesBox, "Isoparametric lines"),
    ]
  : [];
document.body.append(
  element("style", {}, styles),
  view,
  element(
    "aside",
    {},
    element("h1", {}, model.name ?? "Surface"),
    ...shaping,
    problem,
    element("button", { onclick }, "Export glTF"),
    element("small", {}, "Drag to orbit. Made with Lupas."),
  ),
);
stage?.show(model, isolinesBox.checked);
