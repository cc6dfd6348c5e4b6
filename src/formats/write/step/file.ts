// The text of a STEP file (ISO 10303-21): numbered entities such as `#7=DIRECTION('',(0.,0.,1.));`, which refer to
// one another by their numbers. The empty string that most start with is a name.

import type { JoinedCurve, JoinedSurface } from "../../../geometry/operations/joining.ts";
import { frameAt } from "../../../geometry/placement.ts";
import type { Plane } from "../../../geometry/plane.ts";
import { MILLIMETRES, type Unit } from "../../../geometry/units.ts";
import type { Vec3 } from "../../../geometry/vector.ts";

const SI_PREFIXES: Partial<Record<Unit, string>> = {
  um: ".MICRO.",
  mm: ".MILLI.",
  cm: ".CENTI.",
  dm: ".DECI.",
  m: "$",
  km: ".KILO.",
};
/** These are not SI units, so the file defines each as a number of millimetres. */
const OTHER_UNITS: Partial<Record<Unit, string>> = {
  mil: "MIL",
  in: "INCH",
  ft: "FOOT",
  yd: "YARD",
  mi: "MILE",
};

/** The entities of a STEP file. Each method adds one and returns its reference. */
export class StepFile {
  private readonly entities: string[] = [];

  add(entity: string): string {
    const reference = `#${this.entities.length + 1}`;
    this.entities.push(`${reference}=${entity};\n`);
    return reference;
  }

  point(point: Vec3): string {
    return this.add(`CARTESIAN_POINT('',${list(point.map(real))})`);
  }

  plane({ point, normal }: Plane): string {
    const [across] = frameAt(point, normal).axes;
    const directions = [normal, across].map((way) => this.add(`DIRECTION('',${list(way.map(real))})`));
    return this.add(
      `PLANE('',${this.add(`AXIS2_PLACEMENT_3D('',${this.point(point)},${directions.join(",")})`)})`,
    );
  }

  /**
   * A B-spline curve. STEP has no single type for one with knots and weights, so that is written in several parts.
   */
  curve({ points, weights, degree, ...knotted }: JoinedCurve): string {
    const shape = `${degree},${list(points.map((point) => this.point(point)))},.UNSPECIFIED.,.F.,.F.`;
    const knots = `${list(knotted.repeats.map(String))},${list(knotted.knots.map(real))},.UNSPECIFIED.`;
    if (!weights) return this.add(`B_SPLINE_CURVE_WITH_KNOTS('',${shape},${knots})`);
    return this.add(
      `(BOUNDED_CURVE()B_SPLINE_CURVE(${shape})B_SPLINE_CURVE_WITH_KNOTS(${knots})CURVE()GEOMETRIC_REPRESENTATION_ITEM()` +
        `\nRATIONAL_B_SPLINE_CURVE(${list(weights.map(real))})REPRESENTATION_ITEM(''))`,
    );
  }

  /** A B-spline surface, in several parts if it has weights. */
  surface({ points, weights, u, v }: JoinedSurface): string {
    const net = list(points.map((row) => `\n${list(row.map((point) => this.point(point)))}`));
    const shape = `${u.degree},${v.degree},${net},.UNSPECIFIED.,.F.,.F.,.F.`;
    const lists = [u.repeats.map(String), v.repeats.map(String), u.knots.map(real), v.knots.map(real)];
    const knots = `${lists.map(list).join(",")},.UNSPECIFIED.`;
    if (!weights) return this.add(`B_SPLINE_SURFACE_WITH_KNOTS('',${shape},${knots})`);
    return this.add(
      `(BOUNDED_SURFACE()B_SPLINE_SURFACE(${shape})\nB_SPLINE_SURFACE_WITH_KNOTS(${knots})GEOMETRIC_REPRESENTATION_ITEM()` +
        `RATIONAL_B_SPLINE_SURFACE(${list(weights.map((row) => `\n${list(row.map(real))}`))})REPRESENTATION_ITEM('')SURFACE())`,
    );
  }

  /** The units, and the distance below which points are one. */
  context(unit: Unit, uncertainty: number): string {
    let length = this.add(
      `(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(${SI_PREFIXES[unit] ?? SI_PREFIXES.mm},.METRE.))`,
    );
    if (OTHER_UNITS[unit]) {
      const size = this.add(`LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(${real(MILLIMETRES[unit])}),${length})`);
      const dimensions = this.add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)");
      length = this.add(
        `(CONVERSION_BASED_UNIT('${OTHER_UNITS[unit]}',${size})LENGTH_UNIT()NAMED_UNIT(${dimensions}))`,
      );
    }
    const angle = this.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
    const solidAngle = this.add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())");
    const accuracy = this.add(
      `UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(${real(uncertainty)}),${length},'distance_accuracy_value','')`,
    );
    return this.add(
      `(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((${accuracy}))` +
        `GLOBAL_UNIT_ASSIGNED_CONTEXT(${list([length, angle, solidAngle])})REPRESENTATION_CONTEXT('',''))`,
    );
  }

  /** One shape of several kinds of item. Each kind needs a representation of its own, tied to a common root. */
  shape(context: string, itemsByKind: Readonly<Record<string, readonly string[]>>): string {
    const axes = [
      this.point([0, 0, 0]),
      this.add("DIRECTION('',(0.,0.,1.))"),
      this.add("DIRECTION('',(1.,0.,0.))"),
    ];
    const placement = this.add(`AXIS2_PLACEMENT_3D('',${axes.join(",")})`);
    const root = this.add(`SHAPE_REPRESENTATION('',(${placement}),${context})`);
    for (const [kind, items] of Object.entries(itemsByKind)) {
      if (items.length === 0) continue;
      const representation = this.add(`${kind}_SHAPE_REPRESENTATION('',${list(items)},${context})`);
      this.add(`SHAPE_REPRESENTATION_RELATIONSHIP('','',${root},${representation})`);
    }
    return root;
  }

  /** The product that a shape must belong to before any reader will show it. */
  product(name: string, representation: string): void {
    const application = this.add(
      "APPLICATION_CONTEXT('core data for automotive mechanical design processes')",
    );
    this.add(
      `APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,${application})`,
    );
    const context = this.add(`PRODUCT_CONTEXT('',${application},'mechanical')`);
    const product = this.add(`PRODUCT(${text(name)},${text(name)},'',(${context}))`);
    this.add(`PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(${product}))`);
    const formation = this.add(`PRODUCT_DEFINITION_FORMATION('','',${product})`);
    const stage = this.add(`PRODUCT_DEFINITION_CONTEXT('part definition',${application},'design')`);
    const definition = this.add(`PRODUCT_DEFINITION('design','',${formation},${stage})`);
    this.add(
      `SHAPE_DEFINITION_REPRESENTATION(${this.add(`PRODUCT_DEFINITION_SHAPE('','',${definition})`)},${representation})`,
    );
  }

  /** The whole file, with its header. */
  *lines(name: string): Generator<string> {
    yield "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('Exact rational B-spline surfaces'),'2;1');\n";
    yield `FILE_NAME(${text(name)},'${new Date().toISOString().slice(0, 19)}',(''),(''),'Lupas','Lupas','');\n`;
    yield "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;\n";
    yield* this.entities;
    yield "ENDSEC;\nEND-ISO-10303-21;\n";
  }
}

/** Items as a STEP list. */
export const list = (items: readonly string[]): string => `(${items.join(",")})`;
/** STEP's true or false. */
export const logical = (value: boolean): string => (value ? ".T." : ".F.");

/** A STEP real always has a decimal point. */
function real(value: number): string {
  const [digits, exponent] = String(value).split("e");
  return `${digits}${digits.includes(".") ? "" : "."}${exponent ? `E${exponent}` : ""}`;
}

/** All but letters, digits and plain punctuation is written by its code, so no reader can take it for syntax. */
function text(value: string): string {
  const coded = [...value].slice(0, 200).map((character) => {
    if (/[\w .,+-]/.test(character)) return character;
    const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
    return code.length > 4 ? `\\X4\\${code.padStart(8, "0")}\\X0\\` : `\\X2\\${code.padStart(4, "0")}\\X0\\`;
  });
  return `'${coded.join("")}'`;
}
