// Reads STEP: entities.ts parses the file, geometry.ts converts its curves and faces, and this walks its structure.
//
// A file's shapes are items of representations, each a SHAPE_REPRESENTATION(name, items, context). An assembly places
// one representation in another, once for each use, by a relationship or by a mapped item. Representations that are
// related without a move form a group, known by the number of one of them, its leader.
//
// Reading finds the groups that nothing places, and walks down from each, composing the placements on the way.

import { LupasError } from "../../../../basis/errors.ts";
import { formatCount } from "../../../../basis/phrases.ts";
import { addTo, cached, Groups, remembered } from "../../../../geometry/collections.ts";
import {
  composed,
  IN_PLACE,
  inverted,
  placedBy,
  type Placement,
  scaling,
} from "../../../../geometry/placement.ts";
import { MILLIMETRES, unitOfLength } from "../../../../geometry/units.ts";
import { CLAIM, type Reader } from "../../reader.ts";
import { cycleGuard, Shapes } from "../shapes.ts";
import { Entities, Entity } from "./entities.ts";
import { frameOf, Geometry } from "./geometry.ts";

/** Reads the faces and curves of a STEP file, with each part where its assembly puts it. */
export const step: Reader = {
  name: "step",
  label: "STEP (.step, .stp)",
  claim: ({ text }) =>
    /^[ \t]*ISO-10303-21[ \t]*;/m.test(text.slice(0, 10_000)) ? CLAIM.signature : CLAIM.none,

  read({ text }, options) {
    const file = new Entities(text);
    const shapes = new Shapes(options);
    const representations = file.matching(SHAPE_REPRESENTATION).filter(({ parts }) => parts.size === 1);
    const assembly = assemblyOf(file, representations);
    const placed = placedGroupsOf(file, representations, assembly);
    const hidden = hiddenIn(file);
    const roots = representations.filter(({ id }) => assembly.groups.leaderOf(id) === id && !placed.has(id));
    if (roots.length === 0 && representations.length > 0)
      throw new LupasError(`#${representations[0].id}: the assembly refers to itself`);

    const own = roots.map((root) => unitsOf(root).millimetres).find(Boolean);
    const unit = own ? (unitOfLength(own) ?? "mm") : undefined;
    const scaleOf = remembered((representation: Entity): Placement => {
      const factor = (unitsOf(representation).millimetres ?? own ?? 1) / MILLIMETRES[unit ?? "mm"];
      return Math.abs(factor - 1) < SAME_UNIT ? IN_PLACE : scaling(factor);
    });
    const geometryFor = cached((radians) => new Geometry(radians, shapes));
    addAssembly(roots, representations, assembly, { shapes, hidden, scaleOf, geometryFor });

    // Small programs write surfaces with no product round them.
    if (representations.length === 0) {
      const faces = file.matching(/^ADVANCED_FACE$/);
      const context = {
        shapes,
        geometry: geometryFor(1),
        placement: IN_PLACE,
        seen: new Set<Entity>(),
        hidden,
      };
      for (const item of faces.length > 0 ? faces : file.matching(/B_SPLINE_(SURFACE|CURVE)/))
        addItem(item, context);
    }
    return shapes.findings(unit, unit ? [] : ["The file names no unit."]);
  },
};

const SHAPE_REPRESENTATION = /^(\w+_)?SHAPE_REPRESENTATION(?<!CONTEXT_DEPENDENT_SHAPE_REPRESENTATION)$/;

/** An assembly can double its parts at each level, so uses are counted as they are met. */
const MOST_USES = 100_000;
/** Units whose ratio is this near to 1 are the same unit, rounded differently. */
const SAME_UNIT = 1e-5;
/** A degree is often given to four or five digits. A unit is one if 180 of it are this near to π. */
const DEGREE_ROUNDING = 1e-3;
/** A unit that is defined through more others than this is taken for a cycle. */
const MOST_CONVERSIONS = 9;

/** Places `child` in `parent`, by taking the first side's frame to the second's. */
interface Link {
  readonly child: number;
  readonly parent: number;
  readonly sides: readonly (readonly [representation: Entity, frame: Entity])[];
}

interface Assembly {
  readonly groups: Groups;
  readonly links: readonly Link[];
  /** The leaders of the groups that are a product's shape. */
  readonly products: ReadonlySet<number>;
}

/** What stays the same throughout the walk down an assembly. */
interface Walk extends Pick<Context, "shapes" | "hidden"> {
  /** From a representation's unit to the model's. */
  readonly scaleOf: (representation: Entity) => Placement;
  /** Takes the size of the file's unit of angle, in radians. */
  readonly geometryFor: (radians: number) => Geometry;
}

/** The leaders of the groups that are placed in another, by a link or as a mapped item. */
function placedGroupsOf(
  file: Entities,
  representations: readonly Entity[],
  { groups, links }: Assembly,
): Set<number> {
  // Styles and saved views map shapes too, but only a use in another shape makes one a part.
  const uses =
    file.matching(/^MAPPED_ITEM$/).length > 0 ? representations.flatMap((each) => each.all(1)) : [];
  const mapped = uses
    .filter(({ type }) => type === "MAPPED_ITEM")
    .map((item) => groups.leaderOf(mappedShapeOf(item).id));
  return new Set([...links.map(({ child }) => child), ...mapped]);
}

/** MAPPED_ITEM(name, map, target frame) uses the shape of a REPRESENTATION_MAP(source frame, representation). */
const mappedShapeOf = (item: Entity): Entity => item.at(1).at(1);
const sourceFrameOf = (item: Entity): Entity => item.at(1).at(0);

/** Adds the items of each root, and of all that is placed in it. */
function addAssembly(
  roots: readonly Entity[],
  representations: readonly Entity[],
  { groups, links, products }: Assembly,
  { shapes, hidden, scaleOf, geometryFor }: Walk,
): void {
  const members = new Map<number, Entity[]>();
  const children = new Map<number, Link[]>();
  for (const each of representations) addTo(members, groups.leaderOf(each.id), each);
  for (const link of links) addTo(children, link.parent, link);
  const guard = cycleGuard();
  let visits = 0;

  const added = new Set<Entity>();
  const addGroup = (leader: number, placement: Placement, seen = new Set<Entity>()): void =>
    guard(`the assembly #${leader}`, () => {
      visits++;
      if (visits > MOST_USES)
        throw new LupasError(`the assembly is past the limit of ${formatCount(MOST_USES)} parts`);
      for (const representation of members.get(leader) ?? []) {
        const scaled = composed(placement, scaleOf(representation));
        for (const item of representation.all(1)) {
          if (item.type !== "MAPPED_ITEM")
            addItem(item, {
              shapes,
              geometry: geometryFor(unitsOf(representation).radians),
              placement: scaled,
              seen,
              hidden,
              isHidden: hidden.has(representation),
            });
          else
            shapes.hiddenIf(hidden.has(item) || hidden.has(representation), () =>
              addPlaced(
                groups.leaderOf(mappedShapeOf(item).id),
                placement,
                frameIn(scaleOf, mappedShapeOf(item), sourceFrameOf(item)),
                frameIn(scaleOf, representation, item.at(2)),
              ),
            );
        }
      }
      if (seen !== added) for (const item of seen) added.add(item);
      for (const { child, sides } of children.get(leader) ?? [])
        addPlaced(child, placement, frameIn(scaleOf, ...sides[0]), frameIn(scaleOf, ...sides[1]));
    });
  const addPlaced = (child: number, outer: Placement, from: Placement, to: Placement): void =>
    addGroup(child, composed(outer, composed(to, inverted(from))));
  for (const { id } of roots) if (products.has(id)) addGroup(id, IN_PLACE);
  // What is no product's shape often lists a product's solid again, to say something about it.
  for (const { id } of roots) if (!products.has(id)) addGroup(id, IN_PLACE, added);
}

/** A frame in the model's unit. */
function frameIn(scaleOf: Walk["scaleOf"], representation: Entity, entity: Entity): Placement {
  if (!entity.type.startsWith("AXIS2"))
    throw new LupasError(
      `#${entity.id}: a part placed by ${entity.type.slice(0, 60)} is not read; export the parts in place`,
    );
  const frame = frameOf(entity);
  return { ...frame, origin: placedBy(scaleOf(representation), frame.origin) };
}

/**
 * Sorts the REPRESENTATION_RELATIONSHIP(name, description, first, second) entities. One that has an
 * ITEM_DEFINED_TRANSFORMATION(name, description, first frame, second frame) is a link, and any other joins two
 * groups.
 */
function assemblyOf(file: Entities, representations: readonly Entity[]): Assembly {
  const known = new Set(representations);
  const groups = new Groups();
  const placing = file.matching(/REPRESENTATION_RELATIONSHIP/).flatMap((relation) => {
    const fields =
      relation.parts.size === 1 ? relation.fields : (relation.parts.get("REPRESENTATION_RELATIONSHIP") ?? []);
    const [first, second] = [2, 3].map((k) => relation.at({ value: fields[k] }));
    const [value = fields[4]] = relation.parts.get("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION") ?? [];
    if (!known.has(first) || !known.has(second)) return [];
    if (value !== undefined) return [{ relation, first, second, move: relation.at({ value }) }];
    groups.unite(first.id, second.id);
    return [];
  });
  // Some programs name the parent first. The products say which is which.
  // A SHAPE_DEFINITION_REPRESENTATION ties a PRODUCT_DEFINITION_SHAPE(name, description, product) to a
  // representation.
  const shapeOfProduct = new Map(
    file
      .matching(/^SHAPE_DEFINITION_REPRESENTATION$/)
      .flatMap((each) =>
        each.at(0).type === "PRODUCT_DEFINITION_SHAPE" && each.at(0).has(2) && each.has(1)
          ? [[each.at(0).at(2), groups.leaderOf(each.at(1).id)] as const]
          : [],
      ),
  );
  // This ties a relationship to the shape of a part's use in an assembly, and field 3 of that use is the parent
  // product.
  const parents = new Map(
    file
      .matching(/^CONTEXT_DEPENDENT_SHAPE_REPRESENTATION$/)
      .map((each) => [each.at(0), shapeOfProduct.get(each.at(1).at(2).at(3))]),
  );
  const links = placing.map(({ relation, first, second, move }): Link => {
    // Others name the two frames in the wrong order. Each belongs to the representation that lists it.
    const lists = (representation: Entity, field: number): boolean =>
      itemsOf(representation).has(move.at(field));
    const isSwapped = !lists(first, 2) && !lists(second, 3) && (lists(first, 3) || lists(second, 2));
    const sides = [
      [first, move.at(isSwapped ? 3 : 2)],
      [second, move.at(isSwapped ? 2 : 3)],
    ] as const;
    const [child, parent] = parents.get(relation) === groups.leaderOf(first.id) ? sides.toReversed() : sides;
    return {
      child: groups.leaderOf(child[0].id),
      parent: groups.leaderOf(parent[0].id),
      sides: [child, parent],
    };
  });
  const products = [...shapeOfProduct].filter(([{ type }]) => type.startsWith("PRODUCT_DEFINITION"));
  return { groups, links, products: new Set(products.map(([, leader]) => leader)) };
}

const itemsOf = remembered((representation: Entity) => new Set(representation.all(1)));

/** The shapes that are invisible in every view: by themselves, by their style or by their layer. */
function hiddenIn(file: Entities): Set<Entity> {
  const hidden = new Set(file.matching(/^INVISIBILITY$/).flatMap((each) => each.all(0)));
  // A style or a layer names what it applies to in field 2. The loop also visits what it adds.
  for (const entity of hidden) {
    if (/^(OVER_RIDING_)?STYLED_ITEM$/.test(entity.type) && entity.has(2)) hidden.add(entity.at(2));
    if (entity.type === "PRESENTATION_LAYER_ASSIGNMENT") for (const item of entity.all(2)) hidden.add(item);
  }
  return hidden;
}

const PREFIXES: Readonly<Record<string, number>> = {
  ".MICRO.": 1e-6,
  ".MILLI.": 1e-3,
  ".CENTI.": 0.01,
  ".DECI.": 0.1,
  ".KILO.": 1e3,
  ".NANO.": 1e-9,
};

/**
 * The sizes of a representation's units of length and angle. They come from its own context, since a file in inches
 * also defines the millimetre. A unit is SI_UNIT(prefix, name), or CONVERSION_BASED_UNIT(name, measure), where the
 * measure is an amount of another unit.
 */
const unitsOf = remembered((representation: Entity): { millimetres?: number; radians: number } => {
  const context = representation.has(2) ? representation.at(2) : undefined;
  const [value] = context?.parts.get("GLOBAL_UNIT_ASSIGNED_CONTEXT")?.slice(-1) ?? [];
  const units = context && value ? context.all({ value }) : [];
  const sizeOf = (unit: Entity, depth = 0): number => {
    const [, factor] = unit.parts.get("CONVERSION_BASED_UNIT") ?? [];
    if (!factor) return PREFIXES[String(unit.parts.get("SI_UNIT")?.at(-2))] ?? 1;
    const measure = unit.at({ value: factor });
    const [amount, base] = measure.parts.get("MEASURE_WITH_UNIT") ?? measure.fields;
    return depth > MOST_CONVERSIONS
      ? unit.refuse("it refers to itself")
      : measure.number({ value: amount }) * sizeOf(measure.at({ value: base }), depth + 1);
  };
  const [metres, radians = 1] = ["LENGTH_UNIT", "PLANE_ANGLE_UNIT"]
    .map((kind) => units.find(({ parts }) => parts.has(kind)))
    .map((unit) => unit && sizeOf(unit));
  return {
    millimetres: metres && 1000 * metres,
    radians: Math.abs(radians * 180 - Math.PI) < DEGREE_ROUNDING ? Math.PI / 180 : radians,
  };
});

/** What is needed to add the items of one use of a representation. */
interface Context {
  readonly shapes: Shapes;
  readonly geometry: Geometry;
  readonly placement: Placement;
  /** An item that is listed twice is there once, which also ends any cycle. */
  readonly seen: Set<Entity>;
  readonly hidden: ReadonlySet<Entity>;
  readonly isHidden?: boolean;
}

/** The items that list their shells, faces or curves in field 1. */
const COLLECTION = /^(\w+_SURFACE_MODEL|(OPEN|CLOSED)_SHELL|CONNECTED_FACE_SET|GEOMETRIC_(CURVE_)?SET)$/;
const CURVE = /CURVE$|CURVE |CURVE_WITH|^(CIRCLE|ELLIPSE|HYPERBOLA|PARABOLA|POLYLINE)$/;
/** The items that are nothing to show. An endless surface without edges is a datum. */
const NO_SHAPE =
  /^(PLANE|CYLINDRICAL_SURFACE|CONICAL_SURFACE|LINE|AXIS\w+|\w*POINT|DIRECTION|\w*(REPRESENTATION|STYLED)_ITEM)$/;

/**
 * Adds an item's faces and curves, going down through solids and shells. A solid is (name, outer shell), and then its
 * voids if it has any. An oriented face or shell is (name, *, original, sense).
 */
function addItem(
  root: Entity,
  { shapes, geometry, placement, seen, hidden, isHidden: inHidden = false }: Context,
): void {
  const queue = [{ item: root, isReversed: false, isHidden: inHidden || hidden.has(root) }];
  for (const { item, isReversed, isHidden } of queue) {
    if (seen.has(item)) continue;
    seen.add(item);
    const { type } = item;
    const open = (items: readonly Entity[], turns = false): void =>
      items.forEach((each) =>
        queue.push({ item: each, isReversed: isReversed !== turns, isHidden: isHidden || hidden.has(each) }),
      );
    const attempt = (add: () => void): void => shapes.hiddenIf(isHidden, () => shapes.attempt(add));
    if (/^(MANIFOLD_SOLID_BREP|FACETED_BREP)$/.test(type)) open([item.at(1)]);
    else if (type === "BREP_WITH_VOIDS") open([item.at(1), ...item.all(2)]);
    else if (/^ORIENTED_(FACE|\w+_SHELL)$/.test(type)) open([item.at(2)], item.isFalse(3));
    else if (COLLECTION.test(type)) open(item.all(1));
    else if (CURVE.test(type)) attempt(() => shapes.addPath(geometry.path(item), placement));
    else if (!NO_SHAPE.test(type)) attempt(() => shapes.addFace(geometry.face(item), placement, isReversed));
  }
}
