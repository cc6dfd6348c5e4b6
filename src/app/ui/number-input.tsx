import { flushSync } from "react-dom";
import { createPlugin, useInputContext, useStoreContext, type LevaInputProps } from "leva/plugin";
import {
  useEffect,
  useReducer,
  useRef,
  useState,
  type PointerEvent,
  type CSSProperties,
  type KeyboardEvent,
  type ReactNode,
} from "react";
import { LupasError } from "../../basis/errors.ts";
import { clamp } from "../../basis/numbers.ts";
import { formatNumber, quote } from "../../basis/phrases.ts";
import { parseTyped } from "../../formats/text/number.ts";
import { attempt, notify } from "../state/notices.ts";
import { KEY_STEPS, type NumberSettings, SHIFT_FACTOR } from "./control.ts";
import {
  draggedValue,
  isStopped,
  type Slider,
  SLIDER_STEPS,
  stepOf,
  steppedValue,
  STEPS_PER_PRESS,
} from "./slider.ts";

/** Enough to show what was typed, and few enough to hide the rounding of 0.1 + 0.2. */
const SHOWN_DIGITS = 12;
/** A finger that taps still wanders by about this many pixels. */
const TAP_REACH = 6;

/**
 * A leva input for an exact number: a text field with an optional slider, which may be logarithmic.
 * Leva's own rounds what it shows and writes that back on blur, reads "0,5" as 0 and "3abc" as 3,
 * takes Infinity, clamps without a word, and has a slider that can miss 1 and has no role.
 */
export const numberInput = createPlugin<NumberSettings & { initial: number }, number, NumberSettings>({
  normalize: ({ initial, slider, whole, limits }) => ({
    value: initial,
    settings: { slider, whole, limits },
  }),
  format: (value: number) => formatNumber(value, SHOWN_DIGITS),
  component: NumberField,
});

const useNumberInput = () => useInputContext<LevaInputProps<number, NumberSettings, string>>();

/**
 * Leva follows each value with a lazy update of its own. Under a held key on a slow machine those would never
 * get their turn, and after fifty React would take them for a loop. So each value is followed by a render.
 */
function useFlushAfter(value: number): void {
  const [, renderAgain] = useReducer((renders: number) => renders + 1, 0);
  useEffect(() => queueMicrotask(() => flushSync(renderAgain)), [value]);
}

/** The text being typed. Only that is ever written back, so tabbing through the fields rounds nothing. */
function useDraft() {
  const { path, label, value, settings, onUpdate } = useNumberInput();
  const store = useStoreContext();
  const [draft, setDraft] = useState<string | null>(null);
  const [refused, setRefused] = useState(false);
  // Returns false if the typed text was refused.
  const commit = (): boolean => {
    if (draft === null) return true;
    let accepted = false;
    attempt(() => {
      const typed = typedNumber(draft, String(label), settings);
      if (typed !== value) onUpdate(typed);
      accepted = store.get(path) === typed;
    });
    setDraft(null);
    setRefused(!accepted);
    return accepted;
  };
  return { draft, setDraft, refused, setRefused, commit };
}

function NumberField(): ReactNode {
  const { id, label, value, displayValue, settings, emitOnEditEnd } = useNumberInput();
  const stepByKey = useKeySteps();
  const { draft, setDraft, refused, setRefused, commit } = useDraft();
  useFlushAfter(value);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Enter") {
      const accepted = commit();
      // A refused value must not submit the dialog that the field is in.
      if (!accepted) event.preventDefault();
    }
    if (event.key === "Escape") setDraft(null);
    if (draft === null && (event.key === "ArrowUp" || event.key === "ArrowDown")) stepByKey(event);
  };

  return (
    <div className={settings.slider ? "field with-slider" : "field"}>
      <label htmlFor={id}>{label}</label>
      {settings.slider && <SliderInput slider={settings.slider} />}
      <input
        id={id}
        type="text"
        className="number"
        autoComplete="off"
        spellCheck={false}
        enterKeyHint="done"
        aria-invalid={refused}
        data-edited={draft === null ? undefined : ""}
        value={draft ?? displayValue}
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
        onKeyUp={(event) => event.key in KEY_STEPS && emitOnEditEnd()}
      />
    </div>
  );
}

function SliderInput({ slider }: { slider: Slider }): ReactNode {
  const { label, value, emitOnEditEnd } = useNumberInput();
  const stepByKey = useKeySteps();
  const { startDrag, dragTo } = useSliderDrag(slider);
  const at = clamp(stepOf(value, slider), 0, SLIDER_STEPS);
  // The track is coloured from the detent, or else from its start, to the thumb.
  const from = slider.detent === undefined ? 0 : stepOf(slider.detent, slider);
  const fill = {
    "--from": Math.min(at, from) / SLIDER_STEPS,
    "--to": Math.max(at, from) / SLIDER_STEPS,
  } as CSSProperties;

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
      onChange={({ target }) => dragTo(target.valueAsNumber)}
      onKeyDown={stepByKey}
      onKeyUp={() => emitOnEditEnd()}
      onBlur={() => emitOnEditEnd()}
    />
  );
}

/**
 * Makes one edit of a drag along the slider. A browser moves the slider as soon as a finger lands, before it
 * knows whether the finger is scrolling the panel. So a touch changes nothing until it has gone sideways, or
 * has ended as a tap.
 */
function useSliderDrag(slider: Slider): { startDrag(down: PointerEvent): void; dragTo(step: number): void } {
  const { settings, onUpdate, emitOnEditStart, emitOnEditEnd } = useNumberInput();
  const moveTo = (step: number): void => {
    onUpdate(draggedValue(step, slider, settings.whole));
    if (slider.stopNote && isStopped(step, slider)) notify(slider.stopNote);
  };

  const undecidedTouch = useRef<{ step?: number } | null>(null);
  const settleTouch = (shouldApply: boolean): void => {
    const step = undecidedTouch.current?.step;
    undecidedTouch.current = null;
    if (shouldApply && step !== undefined) moveTo(step);
  };

  const startDrag = (down: PointerEvent): void => {
    emitOnEditStart();
    undecidedTouch.current = down.pointerType === "mouse" ? null : {};
    // The pointer may be let go anywhere.
    const release = new AbortController();
    const listen = (
      type: "pointermove" | "pointerup" | "pointercancel",
      onTravel: (sideways: number, vertical: number) => void,
    ) =>
      window.addEventListener(
        type,
        ({ clientX, clientY }) =>
          onTravel(Math.abs(clientX - down.clientX), Math.abs(clientY - down.clientY)),
        { signal: release.signal },
      );
    const end = (isTap: boolean): void => {
      release.abort();
      // The slider's last change may come after the pointer is up.
      setTimeout(() => {
        settleTouch(isTap);
        emitOnEditEnd();
      });
    };
    listen("pointermove", (sideways, vertical) => {
      if (sideways > Math.max(vertical, TAP_REACH)) settleTouch(true);
    });
    listen("pointerup", (_, vertical) => end(vertical <= TAP_REACH));
    listen("pointercancel", () => end(false));
  };

  const dragTo = (step: number): void => {
    if (undecidedTouch.current) undecidedTouch.current.step = step;
    else moveTo(step);
  };
  return { startDrag, dragTo };
}

/** Returns a key handler that steps the value. A held key is one edit. */
function useKeySteps(): (event: KeyboardEvent) => void {
  const { value, settings, onUpdate, emitOnEditStart } = useNumberInput();
  return (event) => {
    const presses = (KEY_STEPS[event.key] ?? 0) * (event.shiftKey ? SHIFT_FACTOR : 1);
    if (presses === 0 || !settings.slider) return;
    event.preventDefault();
    emitOnEditStart();
    onUpdate(steppedValue(value, presses, settings.slider, settings.whole));
    const wantedStep = stepOf(value, settings.slider) + STEPS_PER_PRESS * presses;
    if (settings.slider.stopNote && isStopped(wantedStep, settings.slider)) notify(settings.slider.stopNote);
  };
}

/** Reads typed text as a number, or throws an error that names the field. */
function typedNumber(text: string, label: string, { whole, limits }: NumberSettings): number {
  const value = parseTyped(text);
  if (value === undefined) throw new LupasError(`${label}: ${quote(text)} is not a number`);
  if (whole && !Number.isInteger(value))
    throw new LupasError(`${label} must be a whole number, not ${value}`);
  if (limits && !(value >= limits[0] && value <= limits[1])) {
    throw new LupasError(`${label}: ${value} is past the limit of ${limits[0]} to ${limits[1]}`);
  }
  return value;
}
