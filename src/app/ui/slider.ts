import { between, clamp, type Interval } from "../../basis/numbers.ts";

export interface Slider {
  readonly range: Interval;
  readonly log?: boolean;
  /** A value that a drag snaps to, such as q = 1. */
  readonly detent?: number;
  /** Where the slider stops short of its range. Typed values are never clamped. */
  readonly stops?: Interval;
  /** Why it stops there. */
  readonly stopNote?: string;
}

/** Enough for a step to be less than a pixel. */
export const SLIDER_STEPS = 600;
/** A drag snaps to the detent from this many steps away, which is about a pixel and a half. */
const DETENT_REACH = 5;

/**
 * Round its detent, a logarithmic slider is magnified: it runs evenly within about this far of it, in the logarithm. That
 * gives q from 0.5 to 1, where the papers work, over a fifth of the track and not a twentieth.
 */
const MAGNIFIED = 0.25;

/** A measure that runs evenly along the track, and its inverse. */
function trackOf({ log, detent }: Slider): [(value: number) => number, (place: number) => number] {
  if (!log) return [(value) => value, (place) => place];
  if (!detent) return [Math.log, Math.exp];
  return [
    (value) => Math.asinh(Math.log(value / detent) / MAGNIFIED),
    (place) => detent * Math.exp(MAGNIFIED * Math.sinh(place)),
  ];
}

/** Where a value stands on the slider, from 0 to {@link SLIDER_STEPS}. */
export function stepOf(value: number, slider: Slider): number {
  const [place, start, end] = [value, ...slider.range].map((each) => trackOf(slider)[0](each));
  return (SLIDER_STEPS * (place - start)) / (end - start);
}

/** Whether a stop holds the value back from this step. */
export function isStopped(step: number, slider: Slider): boolean {
  return valueAt(step, slider) !== valueAt(step, { ...slider, stops: undefined });
}

export function draggedValue(step: number, slider: Slider, whole?: boolean): number {
  const detent = detentStep(slider);
  return valueAt(Math.abs(step - detent) <= DETENT_REACH ? detent : step, slider, whole);
}

/** The value after so many presses of an arrow key. It stops at the detent on its way past it. */
export function steppedValue(value: number, presses: number, slider: Slider, whole?: boolean): number {
  const now = stepOf(value, slider);
  const next = whole
    ? stepOf(Math.max(value + presses, slider.range[0]), slider)
    : Math.round(now) + 2 * presses;
  const detent = detentStep(slider);
  return valueAt((now - detent) * (next - detent) < -1e-9 ? detent : next, slider, whole);
}

const detentStep = (slider: Slider): number => stepOf(slider.detent ?? NaN, slider);

/** With no more digits than a step can tell apart. */
function valueAt(step: number, slider: Slider, whole?: boolean): number {
  const { range, log, detent, stops = range } = slider;
  const [min, max] = range;
  const [placeOf, valueOf] = trackOf(slider);
  const exact = valueOf(between([placeOf(min), placeOf(max)], step / SLIDER_STEPS));
  const decimals = clamp(Math.ceil(Math.log10(SLIDER_STEPS / (max - min))), 0, 100);
  const rounded = whole
    ? Math.round(exact)
    : Number(log ? exact.toPrecision(detent && exact > 1 && exact < 2 ? 4 : 3) : exact.toFixed(decimals));
  const isOnDetent = detent !== undefined && Math.abs(step - detentStep(slider)) < 1e-6;
  return clamp(isOnDetent ? detent : rounded, Math.max(min, stops[0]), Math.min(max, stops[1]));
}
