import { useId, useState, type CSSProperties, type KeyboardEvent, type ReactNode } from "react";
import { LupasError } from "../../basis/errors.ts";
import { clamp } from "../../basis/numbers.ts";
import { formatNumber, quote } from "../../basis/phrases.ts";
import { parseTyped } from "../../formats/text/number.ts";
import { beginGesture, endGesture } from "../state/history.ts";
import { attempt } from "../state/notices.ts";
import { KEY_STEPS, type NumberControl, type Slider } from "./control.ts";

const SLIDER_STEPS = 600;
/** In slider steps. */
const DETENT_REACH = 5;

/**
 * A text field with an optional slider. It stands in for leva's own, which rounds what it shows and
 * writes that back on blur, reads "0,5" as 0 and "3abc" as 3, and has no logarithmic scale.
 */
export function NumberField({ control }: { control: NumberControl }): ReactNode {
  const { label, value, slider } = control;
  const id = useId();
  const [draft, setDraft] = useState<string | null>(null);
  const [refused, setRefused] = useState(false);

  const commit = (): boolean => {
    if (draft === null) return true;
    let accepted = false;
    attempt(() => {
      const typed = checked(draft, control);
      accepted = typed === value || control.onChange(typed) !== false;
    });
    setDraft(null);
    setRefused(!accepted);
    return accepted;
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Enter" && !commit()) event.preventDefault();
    if (event.key === "Escape") setDraft(null);
    if (slider && draft === null && (event.key === "ArrowUp" || event.key === "ArrowDown"))
      stepByKey(event, control, slider);
  };

  return (
    <div className={slider ? "field with-slider" : "field"}>
      <label htmlFor={id}>{label}</label>
      {slider && <SliderInput control={control} slider={slider} />}
      <input
        id={id}
        type="text"
        className="number"
        autoComplete="off"
        spellCheck={false}
        enterKeyHint="done"
        aria-invalid={refused}
        data-edited={draft === null ? undefined : ""}
        value={draft ?? formatNumber(value, 12)}
        onChange={(event) => setDraft(event.target.value)}
        onFocus={(event) => {
          setRefused(false);
          event.target.select();
        }}
        onBlur={() => {
          commit();
          setRefused(false);
        }}
        onKeyDown={onKeyDown}
        onKeyUp={(event) => event.key in KEY_STEPS && endGesture()}
      />
    </div>
  );
}

function SliderInput({ control, slider }: { control: NumberControl; slider: Slider }): ReactNode {
  const { label, value } = control;
  const at = clamp(stepOf(value, slider), 0, SLIDER_STEPS);
  const from = slider.detent === undefined ? 0 : stepOf(slider.detent, slider);
  const fill = {
    "--from": Math.min(at, from) / SLIDER_STEPS,
    "--to": Math.max(at, from) / SLIDER_STEPS,
  } as CSSProperties;
  const startDrag = (): void => {
    beginGesture();
    // The pointer may be let go anywhere.
    const release = new AbortController();
    for (const type of ["pointerup", "pointercancel"]) {
      window.addEventListener(type, () => setTimeout(() => (release.abort(), endGesture())), {
        signal: release.signal,
      });
    }
  };
  return (
    <input
      type="range"
      aria-label={`${label} slider`}
      aria-valuetext={formatNumber(value, 6)}
      min={0}
      max={SLIDER_STEPS}
      value={Math.round(at)}
      style={fill}
      onPointerDown={startDrag}
      onChange={(event) => {
        const step = event.target.valueAsNumber;
        const snaps = slider.detent !== undefined && Math.abs(step - from) <= DETENT_REACH;
        slideTo(snaps ? from : step, control, slider);
      }}
      onKeyDown={(event) => stepByKey(event, control, slider)}
      onKeyUp={endGesture}
      onBlur={endGesture}
    />
  );
}

function stepOf(value: number, { range: [min, max], log }: Slider): number {
  return SLIDER_STEPS * (log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min));
}

function slideTo(step: number, control: NumberControl, slider: Slider): void {
  const { range, log, detent, stops = range } = slider;
  const [min, max] = range;
  const share = step / SLIDER_STEPS;
  const exact = log ? min * (max / min) ** share : min + share * (max - min);
  const decimals = Math.max(0, Math.ceil(Math.log10(SLIDER_STEPS / (max - min))));
  const rounded = control.whole
    ? Math.round(exact)
    : Number(log ? exact.toPrecision(3) : exact.toFixed(Math.min(decimals, 100)));
  const isOnDetent = detent !== undefined && Math.abs(step - stepOf(detent, slider)) < 1e-6;
  const value = clamp(isOnDetent ? detent : rounded, Math.max(min, stops[0]), Math.min(max, stops[1]));
  if (value !== control.value) attempt(() => control.onChange(value));
}

/** A held key is one gesture. Steps stop at the detent on their way past it. */
function stepByKey(event: KeyboardEvent, control: NumberControl, slider: Slider): void {
  const steps = (KEY_STEPS[event.key] ?? 0) * (event.shiftKey ? 10 : 1);
  if (steps === 0) return;
  event.preventDefault();
  beginGesture();
  const now = stepOf(control.value, slider);
  const next = control.whole
    ? stepOf(Math.max(control.value + steps, slider.range[0]), slider)
    : Math.round(now) + 2 * steps;
  const detent = slider.detent === undefined ? NaN : stepOf(slider.detent, slider);
  slideTo((now - detent) * (next - detent) < -1e-9 ? detent : next, control, slider);
}

function checked(text: string, { label, whole, limits }: NumberControl): number {
  const value = parseTyped(text);
  if (value === undefined) throw new LupasError(`${label}: ${quote(text)} is not a number`);
  if (whole && !Number.isInteger(value))
    throw new LupasError(`${label} must be a whole number, not ${value}`);
  if (limits && !(value >= limits[0] && value <= limits[1])) {
    throw new LupasError(`${label}: ${value} is past the limit of ${limits[0]} to ${limits[1]}`);
  }
  return value;
}
