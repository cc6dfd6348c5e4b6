import { LupasError } from "../../basis/errors.ts";
import type { Model } from "../../geometry/model.ts";
import { Source } from "./source.ts";

/** A table's grid: so many rows, one after another in the file, of so many points each. */
export type GridSize = readonly [rows: number, columns: number];

export interface ReadOptions {
  /** A format's name, to override what the content suggests. */
  readonly format?: string;
  readonly size?: GridSize;
  readonly up?: "y" | "z";
}

/** A table whose points fit several grids. Read it again with one of `sizes`; the likeliest is first. */
export class AmbiguousSizeError extends LupasError {
  readonly sizes: readonly GridSize[];

  constructor(message: string, sizes: readonly GridSize[]) {
    super(message);
    this.sizes = sizes;
  }
}

export interface Findings {
  readonly model: Model;
  /** Whether the file itself says which axis is up. */
  readonly statesUp?: boolean;
  readonly assumptions?: readonly string[];
  readonly warnings?: readonly string[];
  readonly size?: GridSize;
}

export const CLAIM = { none: 0, possible: 1, layout: 2, signature: 3 } as const;
export type Claim = (typeof CLAIM)[keyof typeof CLAIM];

export interface Reader {
  readonly name: string;
  readonly label: string;
  /** How sure it is that the content is in its format. Only the surest readers get to try. */
  claim(source: Source): Claim;
  read(source: Source, options: ReadOptions): Findings;
}
