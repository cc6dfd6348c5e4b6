// The controls that every panel and dialog is made of.
//
// A panel describes its controls as plain data, using the types and short constructors in this file, and
// passes them to `ControlPanel` (ControlPanel.tsx), which shows them with the leva library. Numbers have an
// input of their own (number-input.tsx), whose slider arithmetic is in slider.ts. basis-controls.tsx
// describes the controls of a basis. The other files of the folder are the frames and messages that all views
// share.

import { createElement, type ReactNode } from "react";
import type { Interval } from "../../basis/numbers.ts";
import type { Slider } from "./slider.ts";

/** How a number may be entered. */
export interface NumberSettings {
  readonly slider?: Slider;
  /** Only whole numbers are accepted. */
  readonly whole?: boolean;
  /** Typed values outside this are refused, with a message. */
  readonly limits?: Interval;
}

/** A field for a number, with a slider if its settings have one. */
export interface NumberControl extends NumberSettings {
  readonly kind: "number";
  readonly label: string;
  readonly value: number;
  /** May throw, or return false, to refuse the value. */
  onChange(value: number): unknown;
}

/** A checkbox. */
export interface ToggleControl {
  readonly kind: "toggle";
  readonly label: string;
  readonly value: boolean;
  onChange(value: boolean): unknown;
}

/** A menu from which one value is chosen. */
export interface ChoiceControl<Value extends string = string> {
  readonly kind: "choice";
  readonly label: string;
  readonly value: Value;
  /** Labels by value. */
  readonly options: Readonly<Record<Value, string>>;
  onChange(value: Value): unknown;
}

/** What a button says and does. */
export interface Action {
  readonly label: string;
  /** The tooltip. */
  readonly title?: string;
  readonly disabled?: boolean;
  run(): unknown;
}

/** One button across the panel. Not for dialogs, whose form it would submit. */
export interface ButtonControl extends Action {
  readonly kind: "button";
}

/** A row of buttons. */
export interface ActionsControl {
  readonly kind: "actions";
  readonly label?: string;
  readonly actions: readonly Action[];
}

/** A row that shows any React content, such as a note or a table. */
export interface ContentControl {
  readonly kind: "content";
  readonly content: ReactNode;
}

/** One row of a panel. Every `onChange` may throw, or return false, to refuse the new value. */
export type Control =
  NumberControl | ToggleControl | ChoiceControl | ButtonControl | ActionsControl | ContentControl;

/** Controls by a stable name without dots, in order. Those that are false are left out. */
export type Controls = Readonly<Record<string, Control | false | null | undefined>>;

/** Describes a checkbox. */
export const toggle = (label: string, value: boolean, onChange: ToggleControl["onChange"]): Control => ({
  kind: "toggle",
  label,
  value,
  onChange,
});

/** Describes a menu. `options` gives the label of each value. */
export const choice = <Value extends string>(
  label: string,
  value: Value,
  options: Readonly<Record<Value, string>>,
  onChange: (value: Value) => unknown,
): Control => ({
  kind: "choice",
  label,
  value,
  options,
  onChange,
});

/**
 * Describes a whole number with a slider. Values between `sliderMax` and the upper limit can only be typed.
 */
export const count = (
  label: string,
  value: number,
  limits: Interval,
  onChange: NumberControl["onChange"],
  sliderMax = limits[1],
): Control => ({
  kind: "number",
  label,
  value,
  whole: true,
  limits,
  slider: { range: [limits[0], sliderMax] },
  onChange,
});

/** Describes one button across the panel. */
export const button = (action: Action): Control => ({ kind: "button", ...action });

/** Describes a row of buttons, with an optional label in front. */
export const actions = (list: readonly Action[], label?: string): Control => ({
  kind: "actions",
  actions: list,
  label,
});

/** Describes a row that shows `node` as it is. */
export const content = (node: ReactNode): Control => ({ kind: "content", content: node });

/** Describes a line of explanatory text. */
export const note = (text: string): Control => content(createElement("p", { className: "note" }, text));

/** How many steps a key moves a slider or a cursor. */
export const KEY_STEPS: Readonly<Record<string, number>> = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
  PageUp: 10,
  PageDown: -10,
};

/** Holding Shift makes a key go this many times as far. */
export const SHIFT_FACTOR = 10;

/** Describes the weight of a control point. Its slider snaps to 1, the weight of an unweighted point. */
export const weightControl = (
  label: string,
  value: number,
  onChange: (value: number) => unknown,
): Control => ({
  kind: "number",
  label,
  value,
  slider: { range: [0.01, 100], log: true, detent: 1 },
  onChange,
});
