// A STEP file's entities. They are indexed in one pass, and each is parsed only when it is asked for.

import { isList, isRecord } from "../../../../basis/arguments.ts";
import { LupasError, within } from "../../../../basis/errors.ts";
import { quote } from "../../../../basis/phrases.ts";
import { parseNumber } from "../../../text/number.ts";

/** A reference is its number in a box. An enumeration keeps its dots, and `$` and `*` are null. */
export type Value = number | string | null | { readonly id: number } | readonly Value[];

/** An entity, or a typed value such as PARAMETER_VALUE(1.), by the fields of each of its parts. */
export class Entity {
  readonly id: number;
  readonly parts: ReadonlyMap<string, readonly Value[]>;
  private readonly file: Entities;

  constructor(file: Entities, id: number, parts: ReadonlyMap<string, readonly Value[]>) {
    this.file = file;
    this.id = id;
    this.parts = parts;
  }

  get type(): string {
    return [...this.parts.keys()].join(" ");
  }

  /** The fields of a simple entity. */
  get fields(): readonly Value[] {
    return [...this.parts.values()][0] ?? [];
  }

  refuse(cause: string): never {
    throw new LupasError(`#${this.id} (${this.type.slice(0, 60)}): ${cause}`);
  }

  /** Each of these takes a field of a simple entity by its place, or any value. */
  at(field: Field): Entity {
    const value = this.value(field);
    return isRecord(value) && !isList(value)
      ? this.file.get(value.id)
      : this.refuse("a reference is missing");
  }

  has(field: Field): boolean {
    return (this.value(field) ?? null) !== null;
  }

  number(field: Field): number {
    const value = this.value(field);
    const [plain] = [value].flat(1) as Value[];
    const number = typeof plain === "string" ? (value as Value[])[1] : plain;
    return typeof number === "number" && Number.isFinite(number)
      ? number
      : this.refuse("a number is missing");
  }

  list(field: Field): readonly Value[] {
    const value = this.value(field);
    return Array.isArray(value) ? (value as Value[]) : this.refuse("a list is missing");
  }

  numbers = (field: Field): number[] => this.list(field).map((value) => this.number({ value }));
  all = (field: Field): Entity[] => this.list(field).map((value) => this.at({ value }));
  isFalse = (field: Field): boolean => this.value(field) === ".F.";

  private value(field: Field): Value | undefined {
    return typeof field === "number" ? this.fields[field] : field.value;
  }
}

export type Field = number | { readonly value: Value | undefined };

/** Strings and comments are matched so that what is inside them is passed over. */
const STATEMENT = /#(\d{1,15}) *= *|'[^']*'|\/\*[^]*?(?:\*\/|$)/g;
const TOKEN =
  /\s*(?:\/\*[^]*?\*\/\s*)*([A-Za-z_!][\w-]*|[-+\d.][-+\w.]*|#\d+|'(?:[^']*'')*[^']*'|"[^"]*"|[^])/y;

/** Real files nest lists three deep. */
const DEEPEST = 12;

export class Entities {
  private readonly text: string;
  private readonly offsets = new Map<number, number>();
  private readonly parsed = new Map<number, Entity>();
  private at = 0;

  constructor(text: string) {
    if (!text.includes("END-ISO-10303-21"))
      throw new LupasError("the STEP file is cut off: it has no END-ISO-10303-21");
    // Writers break lines anywhere, even inside a number.
    this.text = text.replaceAll("\n", "");
    for (const { 0: whole, 1: id, index } of this.text.matchAll(STATEMENT))
      if (id) this.offsets.set(Number(id), index + whole.length);
  }

  /** The entities of which some part has a name like this. */
  matching(pattern: RegExp): Entity[] {
    const found: Entity[] = [];
    const name = /\w+|\([^;]{0,600}/y;
    for (const [id, offset] of this.offsets) {
      name.lastIndex = offset;
      if (
        pattern.test(name.exec(this.text)?.[0] ?? "") &&
        [...this.get(id).parts.keys()].some((each) => pattern.test(each))
      )
        found.push(this.get(id));
    }
    return found;
  }

  get(id: number): Entity {
    const known = this.parsed.get(id);
    if (known) return known;
    this.at = this.offsets.get(id) ?? fail(`#${id} is referred to, but is not in the file`);
    const parts = new Map<string, readonly Value[]>();
    within(`#${id}`, () => {
      const first = this.next();
      if (first !== "(") return parts.set(first.toUpperCase(), this.listAfterName());
      for (let name = this.next(); name !== ")"; name = this.next())
        parts.set(name.toUpperCase(), this.listAfterName());
      return parts;
    });
    const entity = new Entity(this, id, parts);
    // Points are most of a file, and are seldom asked for twice.
    if (!parts.has("CARTESIAN_POINT")) this.parsed.set(id, entity);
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
