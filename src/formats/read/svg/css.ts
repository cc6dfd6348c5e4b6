// The few properties of an element that decide its geometry, from its attributes, its style and the style sheets.

import { XmlElement } from "@rgrove/parse-xml";
import { parse, type Selector } from "css-what";
import { sumOf } from "../../../basis/numbers.ts";
import { remembered } from "../../../geometry/collections.ts";

/** An element's attributes, overridden by the properties that CSS gives it. */
export type Style = Readonly<Record<string, string | undefined>>;

const PROPERTIES = new Set(
  "display visibility opacity clip-path mask transform transform-origin transform-box x y width height cx cy r rx ry d".split(
    " ",
  ),
);

interface Declaration {
  readonly property: string;
  readonly value: string;
  readonly isImportant: boolean;
}

interface Rule {
  readonly selector: readonly Selector[];
  readonly specificity: number;
  readonly declarations: readonly Declaration[];
}

/** The child elements, without the text and comments between them. */
export const childrenOf = remembered((element: XmlElement): XmlElement[] =>
  element.children.filter((child) => child instanceof XmlElement),
);
/** An element's name, without the prefix that some programs write. */
export const tagOf = (element: XmlElement): string => element.name.replace(/^svg:/, "");

/**
 * Returns a function that gives an element's style. Its `transform` is one from CSS only, since the attribute of that
 * name has a syntax of its own.
 */
export function styler(all: readonly XmlElement[], warnings: Set<string>): (element: XmlElement) => Style {
  const rules = all
    .filter((element) => tagOf(element) === "style")
    .flatMap(({ text }) => rulesIn(text, warnings))
    .sort((a, b) => a.specificity - b.specificity);
  return remembered((element: XmlElement) => {
    // Later declarations win: the rules by specificity, then the element's own style, and then all that is
    // !important.
    const declared = [
      ...rules.flatMap(({ selector, declarations }) =>
        matches(element, selector, selector.length - 1) ? declarations : [],
      ),
      ...declarationsIn(element.attributes.style ?? ""),
    ].sort((a, b) => Number(a.isImportant) - Number(b.isImportant));
    const style: Record<string, string | undefined> = { ...element.attributes, transform: undefined };
    for (const { property, value } of declared) style[property] = value;
    return style;
  });
}

function declarationsIn(text: string): Declaration[] {
  return text.split(";").flatMap((declaration) => {
    const [name, ...rest] = declaration.split(":");
    const [value, priority] = rest.join(":").split("!");
    const property = name.trim().toLowerCase();
    return PROPERTIES.has(property)
      ? { property, value: value.trim(), isImportant: priority !== undefined }
      : [];
  });
}

/** The rules that set any of our properties. Those under @media and the like hold only at times, and are left out. */
function rulesIn(sheet: string, warnings: Set<string>): Rule[] {
  const rules: Rule[] = [];
  let depth = 0;
  let prelude = "";
  let start = 0;
  const text = sheet.replace(/\/\*[^]*?(\*\/|$)|@(import|charset|namespace)[^;]{0,2000};/g, "");
  for (const { 0: brace, index } of text.matchAll(/[{}]/g)) {
    const before = text.slice(start, index);
    start = index + 1;
    if (brace === "{") {
      if (depth === 0) prelude = before.trim();
      depth++;
      continue;
    }
    const declarations = declarationsIn(before);
    depth = Math.max(depth - 1, 0);
    if (declarations.length === 0) continue;
    const selectors = depth === 0 ? selectorsIn(prelude) : undefined;
    if (!selectors)
      warnings.add("Ignored some style rules, such as animations and those for certain screens.");
    for (const selector of selectors ?? [])
      rules.push({ selector, declarations, specificity: specificityOf(selector) });
  }
  return rules;
}

/** Matching takes a time that grows quickly with a selector's length, and drawing programs write short ones. */
const LONGEST_SELECTOR = 12;

function selectorsIn(text: string): Selector[][] | undefined {
  try {
    return parse(text).filter(({ length }) => length <= LONGEST_SELECTOR);
  } catch {
    return undefined;
  }
}

/** An id outweighs any number of classes that a selector can have, and a class any number of tags. */
const SPECIFICITY = { id: 1e4, class: 100, tag: 1 };

function specificityOf(selector: readonly Selector[]): number {
  const weightOf = (part: Selector): number => {
    // The parser gives both #name and [id=name] as attributes, and marks the first with "quirks".
    if (part.type === "attribute")
      return part.name === "id" && part.ignoreCase === "quirks" ? SPECIFICITY.id : SPECIFICITY.class;
    if (part.type === "pseudo")
      return Array.isArray(part.data) ? Math.max(...part.data.map(specificityOf)) : SPECIFICITY.class;
    return part.type === "tag" ? SPECIFICITY.tag : 0;
  };
  return sumOf(selector.map(weightOf));
}

/** Whether the element matches the selector's parts up to `last`, from right to left. */
function matches(element: XmlElement, selector: readonly Selector[], last: number): boolean {
  if (last < 0) return true;
  const part = selector[last];
  const rest = (other?: XmlElement): boolean => other !== undefined && matches(other, selector, last - 1);
  const parent = element.parent instanceof XmlElement ? element.parent : undefined;
  const earlier = (): XmlElement[] =>
    parent ? childrenOf(parent).slice(0, childrenOf(parent).indexOf(element)) : [];
  switch (part.type) {
    case "child":
      return rest(parent);
    case "descendant":
      return parent !== undefined && (rest(parent) || matches(parent, selector, last));
    case "adjacent":
      return rest(earlier().at(-1));
    case "sibling":
      return earlier().some(rest);
    case "pseudo": {
      const isAny =
        Array.isArray(part.data) && part.data.some((inner) => matches(element, inner, inner.length - 1));
      const holds: Readonly<Record<string, () => boolean>> = {
        not: () => !isAny,
        is: () => isAny,
        root: () => !parent,
        "first-child": () => earlier().length === 0,
        "last-child": () => !parent || childrenOf(parent).at(-1) === element,
        "nth-child": () => earlier().length + 1 === Number(part.data),
      };
      return Object.hasOwn(holds, part.name) && holds[part.name]() && rest(element);
    }
    case "attribute":
      return hasAttribute(element.attributes[part.name], part.action, part.value) && rest(element);
    default:
      return (
        (part.type === "universal" || (part.type === "tag" && part.name === tagOf(element))) && rest(element)
      );
  }
}

function hasAttribute(text: string | undefined, action: string, value: string): boolean {
  if (text === undefined) return false;
  if (action === "element") return text.split(/\s+/).includes(value);
  if (action === "hyphen") return text === value || text.startsWith(`${value}-`);
  if (action === "start") return text.startsWith(value);
  if (action === "end") return text.endsWith(value);
  return action === "any" ? text.includes(value) : action === "exists" || text === value;
}
