// Walks a drawing's elements as a browser draws them, and gathers the segments of those that can be seen.

import type { XmlElement } from "@rgrove/parse-xml";
import { BEZIER } from "../../../basis/basis.ts";
import { formatCount } from "../../../basis/phrases.ts";
import { cached, once } from "../../../geometry/collections.ts";
import { tightBounds } from "../../../geometry/evaluate/bounds.ts";
import { modelOf } from "../../../geometry/model.ts";
import type { Polygon } from "../../../geometry/polygon.ts";
import { lineAt, refuse } from "../../text/refusal.ts";
import { childrenOf, type Style, styler, tagOf } from "./css.ts";
import { checkSegmentCount, segmentsOfPath } from "./path.ts";
import { outlineOf } from "./shapes.ts";
import {
  type Affine,
  type Box,
  composed,
  fitted,
  IDENTITY,
  lengthIn,
  moved,
  originIn,
  transformIn,
  translation,
  viewBoxIn,
} from "./transforms.ts";
import { outcomeOf } from "../../../basis/errors.ts";

const GROUPS = ["svg", "g", "a", "symbol"];
const NOT_CURVES = ["text", "image", "foreignObject"];
const DRAWN = [
  ...GROUPS,
  ...NOT_CURVES,
  ..."switch use path line polyline polygon circle ellipse rect".split(" "),
];

/** `use` can repeat a group that repeats a group, so the elements are counted as they are met. */
const MOST_ELEMENTS = 200_000;
/** This limit on nesting also stops a `use` that refers to itself. */
const DEEPEST = 100;

/** What an element takes over from those round it. */
interface Context {
  readonly viewport: Box;
  readonly isVisible: boolean;
  readonly depth: number;
  /** The style of the `use` that draws it, which may give it a size. */
  readonly usedBy?: Style;
}

export const transformed = (segments: readonly Polygon[], transform: Affine): readonly Polygon[] =>
  transform === IDENTITY
    ? segments
    : segments.map((segment) => ({
        ...segment,
        points: segment.points.map((point) => moved(transform, point)),
      }));

/** One walk through an SVG document. `warnings` collects what it had to leave out. */
export class Drawing {
  readonly warnings = new Set<string>();
  private readonly root: XmlElement;
  private readonly text: string;
  private readonly byId: ReadonlyMap<string, XmlElement>;
  private readonly styleOf: (element: XmlElement) => Style;
  private readonly segmentsOfOutline = cached(segmentsOfPath);
  private elementsMet = 0;
  private segmentsMet = 0;

  constructor(root: XmlElement, text: string) {
    const all = [root];
    for (const element of all) for (const child of childrenOf(element)) all.push(child);
    this.root = root;
    this.text = text;
    // Of two elements with one id, the first counts.
    this.byId = new Map(all.toReversed().map((element) => [`#${element.attributes.id}`, element]));
    this.styleOf = styler(all, this.warnings);
  }

  /** All the segments that can be seen, in the user units of the outermost view box. */
  segments(viewport: Box): readonly Polygon[] {
    return this.draw(this.root, { viewport, isVisible: true, depth: 0 });
  }

  /** An element's segments, in the coordinates of its parent. */
  private draw(element: XmlElement, outer: Context): readonly Polygon[] {
    const tag = tagOf(element);
    const style = this.styleOf(element);
    if (!DRAWN.includes(tag) || (tag === "symbol" && !outer.usedBy)) return [];
    if (outer.depth > DEEPEST)
      this.refuse(element, `the drawing refers to itself, or is nested past the limit of ${DEEPEST} levels`);
    this.elementsMet++;
    if (this.elementsMet > MOST_ELEMENTS)
      this.refuse(element, `the drawing is past the limit of ${formatCount(MOST_ELEMENTS)} elements`);
    if (style.display?.toLowerCase() === "none" || parseFloat(style.opacity ?? "") <= 0)
      return this.skipHidden();
    if ([style["clip-path"], style.mask].some((clipping = "none") => clipping !== "none"))
      this.warnings.add("Ignored clipping.");
    if (NOT_CURVES.includes(tag)) this.warnings.add("Skipped text and pictures.");

    const visibility = style.visibility?.toLowerCase() ?? "inherit";
    const isVisible = visibility === "inherit" ? outer.isVisible : visibility === "visible";
    const content = this.contentOf(element, style, { ...outer, isVisible, depth: outer.depth + 1 });
    return transformed(content, this.transformOf(element, style, content, outer.viewport));
  }

  /** An element's segments, before its own transform. */
  private contentOf(element: XmlElement, style: Style, { usedBy, ...context }: Context): readonly Polygon[] {
    const tag = tagOf(element);
    const { width, height } = context.viewport;
    const [x, y] = [lengthIn(style.x, width) ?? 0, lengthIn(style.y, height) ?? 0];
    const drawChildren = (inner: Context): Polygon[] =>
      childrenOf(element).flatMap((child) => this.draw(child, inner));
    if (tag === "use") {
      const target = this.byId.get(style.href ?? style["xlink:href"] ?? "");
      return target ? transformed(this.draw(target, { ...context, usedBy: style }), translation(x, y)) : [];
    }
    if (tag === "switch") {
      const chosen = childrenOf(element).find(
        (child) => DRAWN.includes(tagOf(child)) && !child.attributes.requiredExtensions,
      );
      return chosen ? this.draw(chosen, context) : [];
    }
    if ((tag === "svg" || tag === "symbol") && element !== this.root) {
      const port = {
        x,
        y,
        width: lengthIn(usedBy?.width ?? style.width, width) ?? width,
        height: lengthIn(usedBy?.height ?? style.height, height) ?? height,
      };
      const view = viewBoxIn(style.viewBox) ?? { ...port, x: 0, y: 0 };
      if (!(port.width > 0 && port.height > 0)) return [];
      return transformed(
        drawChildren({ ...context, viewport: view }),
        fitted(view, port, style.preserveAspectRatio),
      );
    }
    if (GROUPS.includes(tag)) return drawChildren(context);
    if (!context.isVisible) return this.skipHidden();
    const { value: segments = [], problem } = outcomeOf(() => {
      const own = this.segmentsOfOutline(outlineOf(tag, style, context.viewport));
      this.segmentsMet += own.length;
      checkSegmentCount(this.segmentsMet);
      return own;
    });
    return problem ? this.refuse(element, problem) : segments;
  }

  /** A transform in CSS overrides the attribute. One that is not valid counts for nothing, as in a browser. */
  private transformOf(element: XmlElement, style: Style, content: readonly Polygon[], viewport: Box): Affine {
    const attribute = element.attributes.transform;
    if (content.length === 0 || (style.transform ?? attribute) === undefined) return IDENTITY;
    const isOwnBox = /^(fill|content|stroke|border)-box$/.test(style["transform-box"] ?? "");
    const box = once((): Box => (isOwnBox ? boxOf(content) : { ...viewport, x: 0, y: 0 }));
    const fromCss = style.transform === undefined ? undefined : transformIn(style.transform, true, box);
    const transform = fromCss ?? transformIn(attribute ?? "", false, box);
    if (!transform || (style.transform !== undefined && !fromCss))
      this.warnings.add("Ignored a transform that is not valid, or not flat.");
    const [x, y] = originIn(style["transform-origin"] ?? "0 0", box());
    return composed(translation(x, y), transform ?? IDENTITY, translation(-x, -y));
  }

  private skipHidden(): [] {
    this.warnings.add("Skipped what is hidden.");
    return [];
  }

  private refuse(element: XmlElement, cause: string): never {
    refuse(lineAt(this.text, element.start), cause);
  }
}

function boxOf(segments: readonly Polygon[]): Box {
  const { min, max } = tightBounds(
    modelOf({ curves: segments.map((segment) => ({ ...segment, basis: BEZIER })) }),
  );
  return { x: min[0], y: min[1], width: max[0] - min[0], height: max[1] - min[1] };
}
