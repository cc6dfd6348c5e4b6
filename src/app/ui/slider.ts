// The arithmetic of sliders. The browser's range input only knows whole steps from 0 to SLIDER_STEPS. These
// functions convert between those steps and values, on a linear or a logarithmic track.

import { between, clamp, type Interval } from "../../basis/numbers.ts";

/** How a slider's track maps to values. */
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
/** One press of an arrow key moves the slider by this many steps. */
export const STEPS_PER_PRESS = 2;
/** `toFixed` refuses more decimals than this. */
const MOST_DECIMALS = 100;

/**
 * Round its detent, a logarithmic slider is magnified: it runs evenly within about this far of it, in the logarithm. That
 * gives q from 0.5 to 1, where the papers work, over a fifth of the track and not a twentieth.
 */
const MAGNIFIED_REACH = 0.25;

/** Converts between a value and its position, a measure that grows evenly along the track. */
interface Track {
  positionOf(value: number): number;
  valueFrom(position: number): number;
}

function trackOf({ log, detent }: Slider): Track {
  if (!log) return { positionOf: (value) => value, valueFrom: (position) => position };
  if (!detent) return { positionOf: Math.log, valueFrom: Math.exp };
  return {
    positionOf: (value) => Math.asinh(Math.log(value / detent) / MAGNIFIED_REACH),
    valueFrom: (position) => detent * Math.exp(MAGNIFIED_REACH * Math.sinh(position)),
  };
}

/** Where a value stands on the slider, from 0 to {@link SLIDER_STEPS}. */
export function stepOf(value: number, slider: Slider): number {
  const { positionOf } = trackOf(slider);
  const [start, end] = slider.range.map(positionOf);
  return (SLIDER_STEPS * (positionOf(value) - start)) / (end - start);
}

/** Whether a stop holds the value back from this step. */
export function isStopped(step: number, slider: Slider): boolean {
  return valueAt(step, slider) !== valueAt(step, { ...slider, stops: undefined });
}

/** The value for a drag to this step. Near the detent, it snaps to the detent. */
export function draggedValue(step: number, slider: Slider, whole?: boolean): number {
  const detent = detentStep(slider);
  return valueAt(Math.abs(step - detent) <= DETENT_REACH ? detent : step, slider, whole);
}

/** The value after so many presses of an arrow key. It stops at the detent on its way past it. */
export function steppedValue(value: number, presses: number, slider: Slider, whole?: boolean): number {
  const now = stepOf(value, slider);
  const next = whole
    ? stepOf(Math.max(value + presses, slider.range[0]), slider)
    : Math.round(now) + STEPS_PER_PRESS * presses;
  const detent = detentStep(slider);
  // The margin lets a value that is on the detent, but for rounding, leave it.
  const passesDetent = (now - detent) * (next - detent) < -1e-9;
  return valueAt(passesDetent ? detent : next, slider, whole);
}

/** Without a detent this is NaN, so that every comparison with it is false. */
const detentStep = (slider: Slider): number => stepOf(slider.detent ?? NaN, slider);

/** The value at a step, rounded for display and kept within the range and the stops. */
function valueAt(step: number, slider: Slider, whole?: boolean): number {
  const { range, detent, stops = range } = slider;
  const [min, max] = range;
  const { positionOf, valueFrom } = trackOf(slider);
  const exact = valueFrom(between([positionOf(min), positionOf(max)], step / SLIDER_STEPS));
  const rounded = whole ? Math.round(exact) : roundToStep(exact, slider);
  const isOnDetent = detent !== undefined && Math.abs(step - detentStep(slider)) < 1e-6;
  return clamp(isOnDetent ? detent : rounded, Math.max(min, stops[0]), Math.min(max, stops[1]));
}

/** Keeps no more digits than a step can tell apart. */
function roundToStep(value: number, { range: [min, max], log, detent }: Slider): number {
  if (log) {
    // Just above 1, three digits are too coarse for the magnified part of the track.
    const digits = detent && value > 1 && value < 2 ? 4 : 3;
    return Number(value.toPrecision(digits));
  }
  const decimals = clamp(Math.ceil(Math.log10(SLIDER_STEPS / (max - min))), 0, MOST_DECIMALS);
  return Number(value.toFixed(decimals));
}
