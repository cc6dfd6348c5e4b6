// The colour scales of the analysis shadings, with their legends.

import { clamp } from "../basis/numbers.ts";
import { formatNumber } from "../basis/phrases.ts";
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

/** The channels of a colour "#rrggbb", from 0 to 1. */
export const channelsOf = (hex: string): number[] =>
  [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255);
/** The reverse of {@link channelsOf}. */
export const hexOf = (channels: readonly number[]): string =>
  `#${channels
    .map((channel) =>
      Math.round(255 * channel)
        .toString(16)
        .padStart(2, "0"),
    )
    .join("")}`;

const [SIGNED, UNSIGNED] = [DIVERGING, SEQUENTIAL].map((stops): ColorScale => ({
  stops,
  channels: stops.map(channelsOf),
}));

/** The diverging scale for values of both signs, or else the sequential one. */
export const colorScale = (signed: boolean): ColorScale => (signed ? SIGNED : UNSIGNED);

/** Where a value stands on the scale, from 0 to 1. `range` is the magnitude at its end. */
export const shareOfScale = (value: number, range: number, signed: boolean): number =>
  signed ? 0.5 + value / range / 2 : value / range;

/** The sRGB channels at a share of the way along the scale. */
export function scaleChannels(share: number, signed: boolean): number[] {
  const stops = colorScale(signed).channels;
  const at = clamp(share, 0, 1) * (stops.length - 1) || 0;
  const low = Math.min(Math.floor(at), stops.length - 2);
  return stops[low].map((from, c) => from + (at - low) * (stops[low + 1][c] - from));
}

/** The linear-light colour of a value. */
export function colorOf(value: number, range: number, signed: boolean): Vec3 {
  const [red, green, blue] = scaleChannels(shareOfScale(value, range, signed), signed).map((encoded) =>
    encoded <= 0.04045 ? encoded / 12.92 : ((encoded + 0.055) / 1.055) ** 2.4,
  );
  return [red, green, blue];
}

/** What a legend shows. The ticks label its start, middle and end. */
export interface ColorLegend {
  readonly title: string;
  readonly stops: readonly string[];
  readonly ticks: readonly string[];
}

/** The legend of a scale that ends at `range`. */
export function scaleFor(title: string, range: number, signed: boolean): ColorLegend {
  const [half, end] = [range / 2, range].map((value) => formatNumber(value, 2));
  return {
    title,
    stops: colorScale(signed).stops,
    ticks: signed ? [`≤ −${end}`, "0", `≥ ${end}`] : ["0", half, end],
  };
}

/** The default colour of a surface. */
export const SURFACE_COLOR = "#27b0c9";
