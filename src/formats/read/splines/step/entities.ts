// A STEP file's entities. They are indexed in one pass, and each is parsed only when it is asked for.
//
// A simple entity is written `#7=CIRCLE('',#6,2.5);`. A complex one is of several types at once, and has a part for
// each, with that type's own fields: `#8=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));`.

import { isList, isRecord } from "../../../../basis/arguments.ts";
import { LupasError, within } from "../../../../basis/errors.ts";
import { quote } from "../../../../basis/phrases.ts";
import { addTo } from "../../../../geometry/collections.ts";
import { parseNumber } from "../../../text/number.ts";

/**
 * A field's value. A reference is `{ id }`, an enumeration keeps its dots, a string keeps its quotes, and `$` and `*`
 * are null. A typed value such as PARAMETER_VALUE(1.) is a list of its name and its content.
 */
export type Value = number | string | null | { readonly id: number } | readonly Value[];

type Parts = ReadonlyMap<string, readonly Value[]>;

/** One entity. Its methods read a field as the kind of value expected, and refuse the file if it is not. */
export class Entity {
  readonly id: number;
  /** Its type's name, or the names of all its parts with spaces between them. */
  readonly type: string;
  /** The fields of a simple entity. */
  readonly fields: readonly Value[];
  private readonly file: Entities;
  private readonly several?: Parts;

  constructor(file: Entities, id: number, type: string, fields: readonly Value[], several?: Parts) {
    this.file = file;
    this.id = id;
    this.type = type;
    this.fields = fields;
    this.several = several;
  }

  /** The fields of each part, by its name. A simple entity has one part. */
  get parts(): Parts {
    return this.several ?? new Map([[this.type, this.fields]]);
  }

  refuse(cause: string): never {
    throw new LupasError(`#${this.id} (${this.type.slice(0, 60)}): ${cause}`);
  }

  /** The entity that a field refers to. */
  at(field: FieldRef): Entity {
    const value = this.value(field);
    return isRecord(value) && !isList(value)
      ? this.file.get(value.id)
      : this.refuse("a reference is missing");
  }

  has(field: FieldRef): boolean {
    return (this.value(field) ?? null) !== null;
  }

  /** A number, bare or typed. */
  number(field: FieldRef): number {
    const value = this.value(field);
    const number = Array.isArray(value) && typeof value[0] === "string" ? (value as Value[])[1] : value;
    return typeof number === "number" && Number.isFinite(number)
      ? number
      : this.refuse("a number is missing");
  }

  list(field: FieldRef): readonly Value[] {
    const value = this.value(field);
    return Array.isArray(value) ? (value as Value[]) : this.refuse("a list is missing");
  }

  numbers(field: FieldRef): number[] {
    return this.list(field).map((value) => this.number({ value }));
  }

  /** The entities that a list refers to. */
  all(field: FieldRef): Entity[] {
    return this.list(field).map((value) => this.at({ value }));
  }

  isFalse(field: FieldRef): boolean {
    return this.value(field) === ".F.";
  }

  private value(field: FieldRef): Value | undefined {
    return typeof field === "number" ? this.fields[field] : field.value;
  }
}

/** A field of a simple entity by its place, or a value taken from a list or from a part. */
export type FieldRef = number | { readonly value: Value | undefined };

/** Strings and comments are matched so that what is inside them is passed over. */
const STATEMENT = /#(\d{1,15}) *= *(?=(\w*))|'[^']*'|\/\*[^]*?(?:\*\/|$)/g;
/**
 * After any space and comments: a name, a number or enumeration, a reference, a string, a binary, or one character.
 */
const TOKEN =
  /\s*(?:\/\*[^]*?\*\/\s*)*([A-Za-z_!][\w-]*|[-+\d.][-+\w.]*|#\d+|'(?:[^']*'')*[^']*'|"[^"]*"|[^])/y;

/** A point as most programs write it, which is read without the general parser. */
const POINT =
  /CARTESIAN_POINT *\( *'[^']{0,80}' *, *\( *([-+.\dE]{1,40}) *, *([-+.\dE]{1,40}) *, *([-+.\dE]{1,40}) *\) *\)/y;

/** Real files nest lists three deep. */
const DEEPEST = 12;

/** The names of a complex entity's parts are looked for in this many characters, to spare parsing it. */
const HEAD_LENGTH = 600;

/** All the entities of a file, by their numbers and by their types. */
export class Entities {
  private readonly text: string;
  private readonly offsets = new Map<number, number>();
  /** By the name that they start with, which is empty for those of several parts. */
  private readonly named = new Map<string, number[]>();
  private readonly parsed = new Map<number, Entity>();
  private at = 0;

  constructor(text: string) {
    if (!text.includes("END-ISO-10303-21"))
      throw new LupasError("the STEP file is cut off: it has no END-ISO-10303-21");
    // Writers break lines anywhere, even inside a number.
    this.text = text.replaceAll("\n", "");
    for (const { 0: whole, 1: id, 2: name, index } of this.text.matchAll(STATEMENT)) {
      if (!id) continue;
      this.offsets.set(Number(id), index + whole.length);
      addTo(this.named, name.toUpperCase(), Number(id));
    }
  }

  /** The entities of which some part has a name like this. */
  matching(pattern: RegExp): Entity[] {
    const head = (id: number): string => this.text.slice(this.offsets.get(id)).slice(0, HEAD_LENGTH);
    return [...this.named]
      .flatMap(([name, ids]) => {
        if (name === "") return ids.filter((id) => pattern.test(head(id)));
        return pattern.test(name) ? ids : [];
      })
      .sort((a, b) => a - b)
      .map((id) => this.get(id))
      .filter(({ parts }) => [...parts.keys()].some((each) => pattern.test(each)));
  }

  /** The entity with this number. It is the same object each time, unless it is a point. */
  get(id: number): Entity {
    const known = this.parsed.get(id);
    if (known) return known;
    this.at = this.offsets.get(id) ?? fail(`#${id} is referred to, but is not in the file`);
    // Points are most of a file, and are seldom asked for twice.
    POINT.lastIndex = this.at;
    const point = POINT.exec(this.text)?.slice(1).map(Number);
    if (point?.every(Number.isFinite)) return new Entity(this, id, "CARTESIAN_POINT", ["''", point]);
    const parts = new Map<string, readonly Value[]>();
    within(`#${id}`, () => {
      const first = this.next();
      if (first !== "(") return parts.set(first.toUpperCase(), this.listAfterName());
      for (let name = this.next(); name !== ")"; name = this.next())
        parts.set(name.toUpperCase(), this.listAfterName());
      return parts;
    });
    const [type = "", fields = []] = [...parts][0] ?? [];
    const entity =
      parts.size === 1
        ? new Entity(this, id, type, fields)
        : new Entity(this, id, [...parts.keys()].join(" "), fields, parts);
    this.parsed.set(id, entity);
    return entity;
  }

  private next(): string {
    TOKEN.lastIndex = this.at;
    const token = TOKEN.exec(this.text)?.[1] ?? ";";
    this.at = TOKEN.lastIndex;
    return token === ";" ? fail("it ends before its closing bracket") : token;
  }

  private listAfterName(depth = 0): Value[] {
    return this.next() === "(" ? this.list(depth) : fail("a bracket is missing");
  }

  private list(depth: number): Value[] {
    if (depth > DEEPEST) fail("it is nested too deeply");
    const values: Value[] = [];
    for (let token = this.next(); token !== ")"; token = this.next()) {
      if (token === ",") continue;
      if (token === "(") values.push(this.list(depth + 1));
      else if (token[0] === "#") values.push({ id: Number(token.slice(1)) });
      else if (token === "$" || token === "*") values.push(null);
      else if (Number.isFinite(Number(token))) values.push(Number(token));
      else if (/^(['"]|\.[A-Za-z])/.test(token)) values.push(token);
      else if (/^[A-Za-z_]/.test(token)) values.push([token, ...this.listAfterName(depth + 1)]);
      else values.push(parseNumber(token) ?? fail(`${quote(token)} is not a finite number`));
    }
    return values;
  }
}

function fail(cause: string): never {
  throw new LupasError(cause);
}
