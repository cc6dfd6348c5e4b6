import { chunk } from "./collections.ts";
import { type Bounds, boundsOf, centreOf, holds, subtract, type Vec3 } from "./vector.ts";

const LEAF = 6;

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
    if (items.length <= LEAF) return { bounds: enclosing(items.map((item) => boxes[item])), items };
    const { min, max } = boundsOf(items.map((item) => centres[item]));
    const sides = subtract(max, min);
    const axis = sides.indexOf(Math.max(...sides));
    const isBelow = (item: number): boolean => centres[item][axis] < (min[axis] + max[axis]) / 2;
    const below = items.filter(isBelow);
    // Halving the space is quicker than sorting, unless it leaves nearly all on one side.
    const parts =
      Math.min(below.length, items.length - below.length) > items.length / 8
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
