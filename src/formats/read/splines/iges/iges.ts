// Walks an IGES file from the entities that nothing owns, through groups, instances and solids, down to faces and
// curves. records.ts splits the file into entities, and geometry.ts converts its curves and surfaces.

import { LupasError, within } from "../../../../basis/errors.ts";
import { checkPatchCount } from "../../../../geometry/check.ts";
import { chunk } from "../../../../geometry/collections.ts";
import { composed, frameAt, IN_PLACE, type Placement, scaling } from "../../../../geometry/placement.ts";
import type { Polygon } from "../../../../geometry/polygon.ts";
import { CLAIM, type Reader } from "../../reader.ts";
import { type Face, openFace } from "../faces.ts";
import { piecesOf } from "../paths.ts";
import { backwards, reversalOf } from "../pieces.ts";
import { NotRead, Shapes } from "../shapes.ts";
import { IgesGeometry } from "./geometry.ts";
import { type IgesEntity, igesRecords, isIges, POLYLINE_FORMS, runOf, TYPES, vectorAt } from "./records.ts";

const CURVES = [
  TYPES.arc,
  TYPES.composite,
  TYPES.conic,
  TYPES.points,
  TYPES.line,
  TYPES.powerCurve,
  TYPES.splineCurve,
  TYPES.offsetCurve,
];
const SURFACES = [
  TYPES.plane,
  TYPES.powerSurface,
  TYPES.ruled,
  TYPES.revolved,
  TYPES.extruded,
  TYPES.splineSurface,
  TYPES.offsetSurface,
  TYPES.sphere,
  TYPES.torus,
];
const FACES = [TYPES.face, TYPES.bounded, TYPES.trimmed];
/** Some writers mark these as parts, although nothing owns them. */
const BODIES = [TYPES.solid, TYPES.shell, ...FACES];
/** These list or copy other entities. */
const USES = [
  TYPES.group,
  TYPES.instance,
  TYPES.array,
  TYPES.circularArray,
  TYPES.solidInstance,
  TYPES.assembly,
];
/** Solids that are given by a formula or by set operations have no faces to read. */
const CONSTRUCTED = [150, 152, 154, 156, 158, 160, 162, 164, 168, 180];

/** Whatever holds others comes before them. */
const ORDER: readonly number[] = [
  ...USES,
  ...CONSTRUCTED.toReversed(),
  ...BODIES,
  ...SURFACES,
  TYPES.composite,
  ...CURVES,
];

/** The other forms of this type are views, flows and the like. */
const isGroup = ({ type, form }: IgesEntity): boolean =>
  type === TYPES.group && [1, 7, 14, 15].includes(form);
const isCurve = ({ type, form }: IgesEntity): boolean =>
  isOneOf(CURVES, type) && (type !== TYPES.points || POLYLINE_FORMS.includes(form));
const isOneOf = (types: readonly number[], type: number): boolean => types.includes(type);

/** Reads the faces and curves of an IGES file, with each instance in its place. */
export const iges: Reader = {
  name: "iges",
  label: "IGES (.igs, .iges)",
  claim: ({ text }) => (isIges(text) ? CLAIM.signature : CLAIM.none),

  read({ text }, options) {
    const { entities, unit, scale: factor } = igesRecords(text);
    const shapes = new Shapes(options);
    const geometry = new IgesGeometry(entities, shapes);
    const all = [...entities.values()];
    const members = new Set(all.flatMap(membersOf));
    const roots = all
      .filter(
        ({ id, type, isPart }) =>
          ORDER.includes(type) && (!isPart || isOneOf(BODIES, type)) && !members.has(id),
      )
      .sort((a, b) => ORDER.indexOf(a.type) - ORDER.indexOf(b.type));
    const place = { placement: IN_PLACE, isReversed: false, seen: new Set<number>() };
    // Not every writer marks the parts of another entity, so whatever an earlier shape has used is none of its own.
    for (const entity of roots)
      if (!geometry.used.has(entity)) addEntity({ shapes, geometry }, entity.id, place);
    return shapes.findings(unit, factor === 1 ? [] : [`The file's scale of ${factor} was not applied.`]);
  },
};

/** What a definition or a group lists. The list follows its count, which is value 2 or value 0. */
function membersOf(entity: IgesEntity): readonly number[] {
  if (entity.type === TYPES.definition) return entity.values().slice(3, 3 + entity.values()[2]);
  return isGroup(entity) ? entity.values().slice(1, 1 + entity.values()[0]) : [];
}

interface Reading {
  readonly shapes: Shapes;
  readonly geometry: IgesGeometry;
}

/** Where an entity is used. One that several groups list is still there once, but each instance has its own. */
interface Place {
  readonly placement: Placement;
  readonly isReversed: boolean;
  readonly seen: Set<number>;
}

function addEntity(reading: Reading, id: number, place: Place): void {
  const { shapes, geometry } = reading;
  const entity = geometry.entityAt(id);
  if (!isOneOf(USES, entity.type) && entity.type !== TYPES.definition) {
    if (place.seen.has(entity.id)) return;
    place.seen.add(entity.id);
  }
  shapes.hiddenIf(entity.isBlanked, () =>
    shapes.attempt(() => {
      geometry.read(id, IN_PLACE, (_, values, own) =>
        addMembers(reading, entity, values, { ...place, placement: composed(place.placement, own) }),
      );
      if (isCurve(entity)) shapes.addPath(geometry.path(id), place.placement);
      if (!isOneOf(SURFACES, entity.type)) return;
      const { carrier, border } = geometry.carrier(id);
      // A plane without a border is a datum.
      if (entity.type !== TYPES.plane || border)
        shapes.addFace(
          within(`entity ${id}`, () => openFace({ carrier, edges: border?.() })),
          place.placement,
        );
    }),
  );
}

/**
 * Adds what an entity holds. Its values are, by type:
 * - instance: a definition, the x, y and z to move it by, and a scale
 * - assembly: a count, that many items, and a matrix for each
 * - solid: its outer shell and whether its faces agree with it, a count of voids, and such a pair for each
 * - shell: a count of faces, and such a pair for each
 */
function addMembers(reading: Reading, entity: IgesEntity, values: readonly number[], place: Place): void {
  const { shapes, geometry } = reading;
  const { type } = entity;
  const { placement, isReversed } = place;
  const addTurned = (pairs: readonly number[]): void =>
    chunk(pairs, 2).forEach(([each, agrees]) =>
      addEntity(reading, each, { ...place, isReversed: isReversed === Boolean(agrees) }),
    );
  const addCopy = (id: number, where: Placement): void =>
    addEntity(reading, id, { placement: composed(placement, where), isReversed, seen: new Set() });
  if (isGroup(entity)) for (const id of runOf(values, 1, values[0])) addEntity(reading, id, place);
  else if (type === TYPES.definition)
    for (const id of runOf(values, 3, values[2])) addEntity(reading, id, place);
  else if (type === TYPES.instance)
    addCopy(values[0], { ...scaling(values[4] || 1), origin: vectorAt(values, 1) });
  else if (type === TYPES.solidInstance) addCopy(values[0], IN_PLACE);
  else if (type === TYPES.array) for (const where of placesInArray(values)) addCopy(values[0], where);
  else if (type === TYPES.assembly)
    runOf(values, 1, values[0]).forEach((id, k) =>
      addCopy(id, geometry.matrix(values[1 + values[0] + k] ?? 0)),
    );
  else if (type === TYPES.solid)
    addTurned([...values.slice(0, 2), ...runOf(values, 3, 2 * (values[2] ?? 0))]);
  else if (type === TYPES.shell) addTurned(runOf(values, 1, 2 * values[0]));
  else if (isOneOf(FACES, type))
    shapes.addFace(openFace(faceOf(geometry, type, values)), placement, isReversed);
  else if (type === TYPES.circularArray) throw new NotRead("a circular array");
  else if (CONSTRUCTED.includes(type)) throw new NotRead("a solid without faces");
}

/** The places are numbered up each column in turn. A list may name the only ones that are filled, or those that are not. */
function placesInArray(values: readonly number[]): Placement[] {
  const [factor, x, y, z, columns, rows, stepX, stepY, angle, listLength, isListLeftOut] = runOf(
    values,
    1,
    11,
  );
  checkPatchCount(columns * rows);
  const listed = new Set(runOf(values, 12, listLength));
  const frame = frameAt([x, y, z], [0, 0, 1], [Math.cos(angle), Math.sin(angle), 0]);
  return Array.from({ length: columns * rows }, (_, k) => k)
    .filter((k) => listLength === 0 || listed.has(k + 1) !== Boolean(isListLeftOut))
    .map((k) =>
      composed(frame, {
        ...scaling(factor || 1),
        origin: [Math.floor(k / rows) * stepX, (k % rows) * stepY, 0],
      }),
    );
}

/** One edge or loop, as far as the file has it in space and in the surface's parameters. */
interface Bound {
  readonly edges: readonly Polygon[];
  readonly uvEdges: readonly Polygon[];
}

/**
 * Reads any of the three kinds of face. Its values are, by type:
 * - trimmed: the surface, 0 if its own border is the outer one, a count of holes, the outer curve, and the holes
 * - bounded: a flag, the surface, a count of boundaries, and those
 * - face: the surface, a count of loops, a flag, and the loops
 */
function faceOf(geometry: IgesGeometry, type: number, values: readonly number[]): Face {
  const { carrier, keepsParameters } = geometry.carrier(values[type === TYPES.bounded ? 1 : 0]);
  const pointers =
    type === TYPES.trimmed
      ? [...(values[1] ? [values[3]] : []), ...runOf(values, 4, values[2])]
      : runOf(values, 3, values[type === TYPES.bounded ? 2 : 1]);
  const bounds = pointers.flatMap((pointer) => boundsAt(geometry, pointer));
  const hasSpace = bounds.every(
    ({ edges, uvEdges }) => edges.length > 0 || uvEdges.length === 0 || type === TYPES.face,
  );
  const hasUv = keepsParameters && bounds.every(({ uvEdges }) => uvEdges.length > 0);
  if (!hasUv && !hasSpace)
    throw new NotRead("a face whose edges are only in the parameters of a surface that is no spline");
  const edges = new Set(hasSpace ? bounds.flatMap((bound) => bound.edges) : []);
  return {
    carrier,
    // An edge that is run both ways is a cut through the face, and does not bound it.
    edges: [...edges].filter((piece) => !edges.has(reversalOf(piece))),
    uvEdges: hasUv ? bounds.flatMap((bound) => bound.uvEdges) : [],
    isOriented: type === TYPES.face,
    hasOnlyHoles: type === TYPES.trimmed && !values[1],
  };
}

/**
 * Reads one closed bound of a face. A curve on a surface has its curve in uv as value 2, and that in space as value
 * 3.
 */
function boundsAt(geometry: IgesGeometry, id: number): Bound[] {
  return geometry.read(id, IN_PLACE, ({ type }, values, placement) => {
    if (type === TYPES.curveOnSurface)
      return [{ uvEdges: piecesAt(geometry, values[2]), edges: piecesAt(geometry, values[3], placement) }];
    if (type === TYPES.boundary) return boundsOfBoundary(geometry, values, placement);
    if (type === TYPES.loop) return boundsOfLoop(geometry, values);
    throw new LupasError("it is no boundary of a face");
  });
}

/** A pointer of 0 stands for no curve. */
const piecesAt = (geometry: IgesGeometry, pointer: number, placement = IN_PLACE): Polygon[] =>
  pointer ? piecesOf(geometry.path(pointer, placement)) : [];

/** Value 3 of a boundary counts its edges. Each has a curve in space, a sense, a count of curves in uv, and those. */
function boundsOfBoundary(geometry: IgesGeometry, values: readonly number[], placement: Placement): Bound[] {
  const bounds: Bound[] = [];
  let at = 4;
  for (let left = values[3]; left > 0; left--) {
    const [curve, , count] = runOf(values, at, 3);
    bounds.push({
      edges: piecesAt(geometry, curve, placement),
      uvEdges: runOf(values, at + 3, count).flatMap((each) => piecesAt(geometry, each)),
    });
    at += 3 + count;
  }
  return bounds;
}

/** Value 0 of a loop counts its edges. Each has five values, and then a flag and a pointer for each of its curves in uv. */
function boundsOfLoop(geometry: IgesGeometry, values: readonly number[]): Bound[] {
  const bounds: Bound[] = [];
  let at = 1;
  for (let left = values[0]; left > 0; left--) {
    const [isVertex, list, index, agrees, count] = runOf(values, at, 5);
    const edges = isVertex ? [] : geometry.edge(list, index);
    // The curves in the parameters already follow the loop.
    const uvEdges = chunk(runOf(values, at + 5, 2 * count), 2).flatMap(([, each]) =>
      piecesAt(geometry, each),
    );
    if (!isVertex || count > 0) bounds.push({ edges: agrees ? edges : backwards(edges), uvEdges });
    at += 5 + 2 * count;
  }
  return bounds;
}
