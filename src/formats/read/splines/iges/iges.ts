import { LupasError, within } from "../../../../basis/errors.ts";
import { chunk } from "../../../../geometry/collections.ts";
import { composed, IN_PLACE, type Placement, scaling } from "../../../../geometry/placement.ts";
import type { Polygon } from "../../../../geometry/polygon.ts";
import { CLAIM, type Reader } from "../../reader.ts";
import { type Face, openFace } from "../faces.ts";
import { backwards, piecesOf, reversalOf } from "../paths.ts";
import { NotRead, Shapes } from "../shapes.ts";
import { IgesGeometry, runOf, vectorAt } from "./geometry.ts";
import { type IgesEntity, igesRecords, isIges } from "./records.ts";

const CURVES = [100, 102, 104, 106, 110, 112, 126, 130];
const SURFACES = [108, 114, 118, 120, 122, 128, 140, 196, 198];

/** What holds others, the outermost first: groups, instances, solids, shells and faces. */
const OWNERS = [402, 408, 186, 514, 510, 143, 144];

export const iges: Reader = {
  name: "iges",
  label: "IGES (.igs, .iges)",
  claim: ({ text }) => (isIges(text) ? CLAIM.signature : CLAIM.none),

  read({ text }, options) {
    const { entities, unit, scale: factor } = igesRecords(text);
    const shapes = new Shapes(options);
    const geometry = new IgesGeometry(entities, shapes);
    const add = (id: number, outer: Placement, isReversed = false): void =>
      shapes.attempt(() => {
        geometry.read(id, IN_PLACE, ({ type, form }, values, own) => {
          const placement = composed(outer, own);
          const addAll = (ids: readonly number[]): void => ids.forEach((each) => add(each, placement));
          const addTurned = (pairs: readonly number[]): void =>
            chunk(pairs, 2).forEach(([each, agrees]) => add(each, placement, isReversed === Boolean(agrees)));
          if (type === 402 && [1, 7, 14, 15].includes(form)) addAll(runOf(values, 1, values[0]));
          else if (type === 308) addAll(runOf(values, 3, values[2]));
          else if (type === 408)
            add(values[0], composed(placement, { ...scaling(values[4] || 1), origin: vectorAt(values, 1) }));
          else if (type === 186)
            addTurned([...values.slice(0, 2), ...runOf(values, 3, 2 * (values[2] ?? 0))]);
          else if (type === 514) addTurned(runOf(values, 1, 2 * values[0]));
          else if (OWNERS.slice(-3).includes(type))
            shapes.addFace(openFace(faceOf(geometry, type, values)), placement, isReversed);
        });
        addBare(id, outer);
      });
    const addBare = (id: number, placement: Placement): void => {
      const { type, form } = entities.get(Math.abs(id)) as IgesEntity;
      if (CURVES.includes(type) && (type !== 106 || (form > 10 && form < 14) || form === 63))
        shapes.addPath(geometry.path(id), placement);
      if (!SURFACES.includes(type)) return;
      const { carrier, border } = geometry.carrier(id);
      // A plane without a border is a datum.
      if (type !== 108 || border)
        shapes.addFace(
          within(`entity ${id}`, () =>
            openFace({ carrier, edges: border ? piecesOf(geometry.path(border)) : [] }),
          ),
          placement,
        );
    };

    // Not every writer marks the parts of another entity, so whatever an earlier shape has used is none of its own.
    const all = [...entities.values()];
    const defined = new Set(
      all
        .filter(({ type }) => type === 308 || type === 402)
        .flatMap(({ type, form, values }) =>
          type === 308
            ? values().slice(3, 3 + values()[2])
            : form === 1 || form === 7
              ? values().slice(1, 1 + values()[0])
              : [],
        ),
    );
    const rank = ({ type }: IgesEntity): number => [...OWNERS, ...SURFACES, 102, ...CURVES].indexOf(type);
    // Others mark a shell as a part, although nothing owns it.
    const mayStandAlone = ({ type, isPart }: IgesEntity): boolean =>
      !isPart || OWNERS.slice(2).includes(type);
    for (const entity of all
      .filter((each) => rank(each) >= 0 && mayStandAlone(each) && !defined.has(each.id))
      .sort((a, b) => rank(a) - rank(b)))
      if (!geometry.used.has(entity)) add(entity.id, IN_PLACE);
    return shapes.findings(unit, factor === 1 ? [] : [`The file's scale of ${factor} was not applied.`]);
  },
};

/** One edge or loop, as far as the file has it in space and in the surface's parameters. */
interface Bound {
  readonly edges: readonly Polygon[];
  readonly flatEdges: readonly Polygon[];
}

function faceOf(geometry: IgesGeometry, type: number, values: readonly number[]): Face {
  const { carrier, isFlat } = geometry.carrier(values[type === 143 ? 1 : 0]);
  const pointers =
    type === 144
      ? [...(values[1] ? [values[3]] : []), ...runOf(values, 4, values[2])]
      : runOf(values, 3, values[type === 143 ? 2 : 1]);
  const bounds = pointers.flatMap((pointer) => boundsAt(geometry, pointer));
  const hasSpace = bounds.every(
    ({ edges, flatEdges }) => edges.length > 0 || flatEdges.length === 0 || type === 510,
  );
  const hasFlat = isFlat && bounds.every(({ flatEdges }) => flatEdges.length > 0);
  if (!hasFlat && !hasSpace)
    throw new NotRead("a face whose edges are only in the parameters of a ruled or swept surface");
  const edges = new Set(hasSpace ? bounds.flatMap((bound) => bound.edges) : []);
  return {
    carrier,
    edges: [...edges].filter((piece) => !edges.has(reversalOf(piece))),
    flatEdges: hasFlat ? bounds.flatMap((bound) => bound.flatEdges) : [],
    isOriented: type === 510,
    hasOnlyHoles: type === 144 && !values[1],
  };
}

function boundsAt(geometry: IgesGeometry, id: number): Bound[] {
  return geometry.read(id, IN_PLACE, ({ type }, values, placement) => {
    const pieces = (pointer: number, where = IN_PLACE): Polygon[] =>
      pointer ? piecesOf(geometry.path(pointer, where)) : [];
    if (type === 142) return [{ flatEdges: pieces(values[2]), edges: pieces(values[3], placement) }];
    if (type !== 141 && type !== 508) throw new LupasError("it is no boundary of a face");
    const bounds: Bound[] = [];
    for (let left = values[type === 141 ? 3 : 0], at = type === 141 ? 4 : 1; left > 0; left--) {
      if (type === 141) {
        const [curve, , count] = runOf(values, at, 3);
        bounds.push({
          edges: pieces(curve, placement),
          flatEdges: runOf(values, at + 3, count).flatMap((each) => pieces(each)),
        });
        at += 3 + count;
        continue;
      }
      const [isVertex, list, index, agrees, count] = runOf(values, at, 5);
      const edges = isVertex ? [] : geometry.edge(list, index);
      // The curves in the parameters already follow the loop.
      const flatEdges = chunk(runOf(values, at + 5, 2 * count), 2).flatMap(([, each]) => pieces(each));
      if (!isVertex || count > 0) bounds.push({ edges: agrees ? edges : backwards(edges), flatEdges });
      at += 5 + 2 * count;
    }
    return bounds;
  });
}
