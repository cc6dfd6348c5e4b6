import { createElement, type ReactNode } from "react";
import type { Interval } from "../../basis/numbers.ts";
import type { Slider } from "./slider.ts";

export interface NumberSettings {
  readonly slider?: Slider;
  readonly whole?: boolean;
  /** Typed values outside this are refused, with a message. */
  readonly limits?: Interval;
}

export interface NumberControl extends NumberSettings {
  readonly kind: "number";
  readonly label: string;
  readonly value: number;
  /** May throw, or return false, to refuse the value. */
  onChange(value: number): unknown;
}

export interface ToggleControl {
  readonly kind: "toggle";
  readonly label: string;
  readonly value: boolean;
  onChange(value: boolean): unknown;
}

export interface ChoiceControl<Value extends string = string> {
  readonly kind: "choice";
  readonly label: string;
  readonly value: Value;
  /** Labels by value. */
  readonly options: Readonly<Record<Value, string>>;
  onChange(value: Value): unknown;
}

export interface Action {
  readonly label: string;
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

/** Anything else. */
export interface ContentControl {
  readonly kind: "content";
  readonly content: ReactNode;
}

export type Control =
  NumberControl | ToggleControl | ChoiceControl | ButtonControl | ActionsControl | ContentControl;

/** Controls by a stable name without dots, in order. Those that are false are left out. */
export type Controls = Readonly<Record<string, Control | false | null | undefined>>;

export const toggle = (label: string, value: boolean, onChange: ToggleControl["onChange"]): Control => ({
  kind: "toggle",
  label,
  value,
  onChange,
});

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

export const button = (action: Action): Control => ({ kind: "button", ...action });

export const actions = (list: readonly Action[], label?: string): Control => ({
  kind: "actions",
  actions: list,
  label,
});
export const content = (node: ReactNode): Control => ({ kind: "content", content: node });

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
