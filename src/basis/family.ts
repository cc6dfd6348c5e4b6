import type { Kernel } from "./kernel.ts";
import type { Interval } from "./numbers.ts";

/** One numeric field of a basis. The panel, the file schema and the command line are built from these. */
export interface Parameter<Key extends string = string> {
  readonly key: Key;
  /** How it is written in labels and legends. */
  readonly symbol: string;
  /** The value that gives the classical Bézier basis, or in a typed family the start. */
  readonly neutral: number;
  /** A positive parameter must be above 0, and gets a logarithmic slider. */
  readonly positive: boolean;
  /** The slider's reach. Typed values may go beyond it. */
  readonly slider: Interval;
  /** Where a sweep from the neutral value usually ends: far enough to show, and with the basis still non-negative. */
  readonly sweepTo: number;
  /** Its place in the family's ratio, if it has one. The ratio is carried over when the family changes. */
  readonly inRatio?: "numerator" | "denominator";
}

/** A basis or operator written in the family language, with values for its parameters. A vector takes a list, or one number for all. */
export interface TypedBasis {
  readonly family: "formula";
  readonly text: string;
  readonly values?: Readonly<Record<string, number | readonly number[]>>;
}

/** A kind of basis, from which its controls and its kernels are made. `B` is the type of its bases. */
export interface Family<B extends { readonly family: string }, Own extends Kernel = Kernel> {
  /** Files and the command line use the name, and menus use the label. */
  readonly name: B["family"];
  readonly label: string;
  readonly parameters: readonly Parameter[];
  /** Whether the basis takes an `interval`; otherwise it lives on [0, 1]. */
  readonly hasInterval: boolean;
  /** Why these parameters, each valid alone, are refused together. */
  fault?(basis: B): string | undefined;
  /** The degree matters only to a typed family whose interval depends on it. */
  kernel(basis: B, degree?: number): Own;
  /** The basis whose functions are these, reflected and in reverse order, if the family has it. */
  mirror?(basis: B): B;
}

/** For the families in which only q/p matters. */
export const P_AND_Q: readonly Parameter[] = [
  {
    key: "p",
    symbol: "p",
    neutral: 1,
    positive: true,
    slider: [0.001, 1000],
    sweepTo: 20,
    inRatio: "denominator",
  },
  {
    key: "q",
    symbol: "q",
    neutral: 1,
    positive: true,
    slider: [0.001, 1000],
    sweepTo: 0.05,
    inRatio: "numerator",
  },
];
