// A bounding volume hierarchy. The boxes are halved again and again along the axis in which their centres spread
// most, and a search enters only the halves whose bounds hold the point.

import { chunk } from "./collections.ts";
import { type Bounds, boundsOf, centreOf, holds, subtract, type Vec3 } from "./vector.ts";

/** So few boxes are tested one by one. */
const MOST_IN_LEAF = 6;
/** Each half must get more than this share of the boxes, which keeps the tree shallow. */
const LEAST_SHARE = 1 / 8;

/** A leaf has `items`, which are indices of boxes, and any other node has `halves`. */
interface Node {
  readonly bounds: Bounds;
  readonly items?: readonly number[];
  readonly halves?: readonly [Node, Node];
}

/** Returns a function that lists the boxes which hold a point, in time that grows with the logarithm of their number. */
export function boxFinder(boxes: readonly Bounds[]): (point: Vec3) => number[] {
  if (boxes.length === 0) return () => [];
  const centres = boxes.map(centreOf);
  const build = (items: number[]): Node => {
    if (items.length <= MOST_IN_LEAF) return { bounds: enclosing(items.map((item) => boxes[item])), items };
    const { min, max } = boundsOf(items.map((item) => centres[item]));
    const sides = subtract(max, min);
    const axis = sides.indexOf(Math.max(...sides));
    const isBelow = (item: number): boolean => centres[item][axis] < (min[axis] + max[axis]) / 2;
    const below = items.filter(isBelow);
    // Halving the space is quicker than sorting, unless it leaves nearly all on one side.
    const parts =
      Math.min(below.length, items.length - below.length) > LEAST_SHARE * items.length
        ? [below, items.filter((item) => !isBelow(item))]
        : chunk(
            items.sort((a, b) => centres[a][axis] - centres[b][axis]),
            Math.ceil(items.length / 2),
          );
    const [first, second] = parts.map(build);
    return { bounds: enclosing([first.bounds, second.bounds]), halves: [first, second] };
  };
  const root = build([...boxes.keys()]);
  return (point) => {
    const found: number[] = [];
    const search = ({ bounds, items, halves }: Node): void => {
      if (!holds(bounds, point)) return;
      halves?.forEach(search);
      for (const item of items ?? []) if (holds(boxes[item], point)) found.push(item);
    };
    search(root);
    return found;
  };
}

const enclosing = (boxes: readonly Bounds[]): Bounds =>
  boundsOf([...boxes.map(({ min }) => min), ...boxes.map(({ max }) => max)]);
