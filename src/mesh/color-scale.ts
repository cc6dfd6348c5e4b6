import { clamp } from "../basis/numbers.ts";
import type { Vec3 } from "../geometry/vector.ts";

/** Blue through grey to orange: the two ends stay apart under every common colour blindness. */
const DIVERGING = ["#1c4f9c", "#6fa8d6", "#eeeeea", "#f3a65a", "#b0400a"] as const;
/** Lightness falls steadily, so the order also reads in grey. */
const SEQUENTIAL = ["#f3f1e4", "#a9d8b8", "#45a9b5", "#2a62a8", "#2a1a66"] as const;

/** A scale's stops, as CSS colours and as sRGB channels from 0 to 1. */
export interface ColorScale {
  readonly stops: readonly string[];
  readonly channels: readonly (readonly number[])[];
}

const [SIGNED, UNSIGNED] = [DIVERGING, SEQUENTIAL].map((stops): ColorScale => ({
  stops,
  channels: stops.map((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255)),
}));

export const colorScale = (signed: boolean): ColorScale => (signed ? SIGNED : UNSIGNED);

/** The linear-light colour of a value. `range` is the magnitude at the end of the scale. */
export function colorOf(value: number, range: number, signed: boolean): Vec3 {
  const stops = colorScale(signed).channels;
  const at = clamp(signed ? 0.5 + value / range / 2 : value / range, 0, 1) * (stops.length - 1) || 0;
  const low = Math.min(Math.floor(at), stops.length - 2);
  const channel = (c: number): number => {
    const [from, to] = [stops[low][c], stops[low + 1][c]];
    const encoded = from + (at - low) * (to - from);
    return encoded <= 0.04045 ? encoded / 12.92 : ((encoded + 0.055) / 1.055) ** 2.4;
  };
  return [channel(0), channel(1), channel(2)];
}
