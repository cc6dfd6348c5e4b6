// Turns the labels of a table's rows or columns into numbers along an axis.

import { LupasError } from "../../../../basis/errors.ts";
import { isMonotone } from "../../../../basis/numbers.ts";
import { quote } from "../../../../basis/phrases.ts";
import { parseTyped } from "../../../text/number.ts";

/** The places along an axis that a list of labels stands for. */
export interface Scale {
  readonly values: readonly number[];
  /** What the numbers count, such as "rpm" or "days since 2027-01-15". */
  readonly unit?: string;
  /** Whether the labels only number the columns, as V1, V2, V3 do, and so give no distances. */
  readonly isNumbering?: boolean;
  readonly isTime?: boolean;
}

/**
 * Reads labels as dates, months, times of day, terms such as 6M, or numbers with a unit. It gives undefined if they
 * are just words, and refuses dates whose day and month cannot be told apart.
 */
export function scaleOf(labels: readonly string[]): Scale | undefined {
  if (labels.length === 0) return undefined;
  return datesOf(labels) ?? monthsOf(labels) ?? timesOf(labels) ?? termsOf(labels) ?? quantitiesOf(labels);
}

const MS_PER_DAY = 86_400_000;

/** The start of each month's name in English, German, French, Spanish and Italian. */
const MONTHS = [
  "jan|jän|ene|gen",
  "feb|f[eé]v",
  "mar|mär|mrz",
  "apr|avr|abr",
  "ma[iyg]",
  "jun|juin|giu",
  "jul|juil|lug",
  "aug|ao[uû]|ago",
  "se[pt]",
  "o[ckt]t",
  "nov",
  "d[eéi][cz]",
].map((starts) => new RegExp(`^(${starts})\\p{L}{0,7}\\.?$`, "iu"));
/** The month from 1 to 12 that a word names, or 0. */
const monthOf = (word: string): number => MONTHS.findIndex((pattern) => pattern.test(word)) + 1;

function monthsOf(labels: readonly string[]): Scale | undefined {
  if (!labels.every(monthOf)) return undefined;
  // A year of months may start in July.
  let years = 0;
  const values = labels.map(monthOf).map((month, k, all) => {
    if (month <= all[k - 1]) years++;
    return month + 12 * years;
  });
  return { values, unit: "month", isTime: true };
}

const CLOCK = /(?:^|[T ]+)(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?\s*([ap]m)?(Z|[-+]\d\d:?\d\d)?$/i;

/** Hours since midnight, in UTC if the time gives its zone. */
function hoursOf([, hours, minutes, seconds = "0", amOrPm, zone = ""]: RegExpExecArray): number {
  const whole = amOrPm ? (Number(hours) % 12) + (/p/i.test(amOrPm) ? 12 : 0) : Number(hours);
  const offset =
    zone.length > 1 ? Number(`${zone[0]}1`) * (Number(zone.slice(1, 3)) + Number(zone.slice(-2)) / 60) : 0;
  return whole + Number(minutes) / 60 + Number(seconds) / 3600 - offset;
}

function timesOf(labels: readonly string[]): Scale | undefined {
  const values = labels
    .map((label) => CLOCK.exec(label))
    .map((clock) => (clock?.index === 0 ? hoursOf(clock) : NaN));
  return values.some(Number.isNaN) ? undefined : { values, unit: "hours", isTime: true };
}

/** Milliseconds since 1970, or NaN if the label is no date with its day and month in this order. */
function dateOf(label: string, isDayFirst: boolean): number {
  const clock = CLOCK.exec(label);
  const day = label.slice(0, clock?.index);
  const parts = day
    .replace(/^(\d{4})[- ]?Q([1-4])$/, (_, year, quarter) => `${year}-${3 * Number(quarter) - 2}-1`)
    .split(/[-/., ]+/);
  const named = parts.findIndex(monthOf);
  const numbers = parts
    .filter((_, k) => k !== named)
    .map((part) => (/^\d{1,4}$/.test(part) ? Number(part) : NaN));
  const isYearFirst = parts[0].length === 4 && named !== 0;
  let date: number[] = [];
  if (named >= 0 && parts.length === 2) date = [numbers[0], monthOf(parts[named]), 1];
  else if (named >= 0 && parts.length === 3)
    date = [numbers[isYearFirst ? 0 : 1], monthOf(parts[named]), numbers[isYearFirst ? 1 : 0]];
  else if (isYearFirst && (parts.length === 3 || /^\d{4}[-/]\d\d$/.test(day)))
    date = [numbers[0], numbers[1], numbers[2] ?? 1];
  else if (parts.length === 3 && !day.includes(" "))
    date = [numbers[2], numbers[isDayFirst ? 1 : 0], numbers[isDayFirst ? 0 : 1]];
  const [year, month, dayOfMonth] = date;
  // Spreadsheets take 00 to 29 for this century.
  const time = Date.UTC(year < 30 ? 2000 + year : year, month - 1, dayOfMonth);
  const isReal = month <= 12 && new Date(time).getUTCDate() === dayOfMonth;
  return isReal ? time + (clock ? (hoursOf(clock) * MS_PER_DAY) / 24 : 0) : NaN;
}

/** In days since the earliest. Dots are only written with the day first; with slashes, the dates themselves must tell. */
function datesOf(labels: readonly string[]): Scale | undefined {
  const orders = /^\d+\.\d/.test(labels[0]) ? [true] : [true, false];
  const valid = orders
    .filter((isDayFirst) => !Number.isNaN(dateOf(labels[0], isDayFirst)))
    .map((isDayFirst) => labels.map((label) => dateOf(label, isDayFirst)))
    .filter((times) => !times.some(Number.isNaN));
  const ordered = valid.filter((times) => isMonotone([...new Set(times)]));
  const [times, other] = ordered.length > 0 ? ordered : valid;
  if (!times) return undefined;
  const unsure = other?.findIndex((time, k) => time !== times[k]) ?? -1;
  if (unsure >= 0)
    throw new LupasError(
      `the date ${quote(labels[unsure])} could have its day or its month first; write the dates as year-month-day`,
    );
  const start = Math.floor(times.reduce((a, b) => Math.min(a, b)) / MS_PER_DAY) * MS_PER_DAY;
  const unit = `days since ${new Date(start).toISOString().slice(0, 10)}`;
  return { values: times.map((time) => (time - start) / MS_PER_DAY), unit, isTime: true };
}

const TERMS_A_YEAR: Readonly<Record<string, number>> = { d: 365, w: 52, m: 12, y: 1 };

/** Terms such as 1M, 6M and 2Y, in years. All of one unit are plain quantities, since "1 m" may be a metre. */
function termsOf(labels: readonly string[]): Scale | undefined {
  const terms = labels.map((label) =>
    /^(\d+(?:\.\d+)?) ?(d|w|m|y)(?:ays?|ks?|eeks?|o|onths?|rs?|ears?)?$/i.exec(label),
  );
  const units = terms.map((term) => term?.[2].toLowerCase() ?? "");
  if (units.includes("") || new Set(units).size < 2) return undefined;
  return {
    values: terms.map((term, k) => Number(term?.[1]) / TERMS_A_YEAR[units[k]]),
    unit: "years",
    isTime: true,
  };
}

/** What programs call columns that have no names. */
const PLACEHOLDER = /^(v|x|c|r|col|column|row|var|unnamed:?|field)$/i;

/** Numbers with the same words round each, such as "WL 0.5" or "800 rpm". */
function quantitiesOf(labels: readonly string[]): Scale | undefined {
  const parts = labels.map((label) =>
    /^(\D*?)((?:(?<![\p{L}])[-+−])?\d*[.,]?\d+(?:\/\d+)?)(\D*\d?\D?)$/u.exec(label),
  );
  const wordsOf = (part: RegExpExecArray | null): string =>
    `${part?.[1]} ${part?.[3]}`.replace(/[_=\s]+/g, " ").trim();
  const unit = wordsOf(parts[0]);
  const values = parts.map((part) =>
    part && wordsOf(part) === unit ? (parseTyped(withoutThousandsComma(part[2], labels)) ?? NaN) : NaN,
  );
  if (values.some(Number.isNaN)) return undefined;
  const counts = values[0] <= 1 && values.every((value, k) => value === values[0] + k);
  const isPlaceholder = PLACEHOLDER.test(unit);
  return {
    values,
    unit: isPlaceholder ? undefined : unit || undefined,
    isNumbering: counts && isPlaceholder,
  };
}

/** "1,500 rpm" has a thousands comma unless some label has one that cannot be. */
function withoutThousandsComma(number: string, labels: readonly string[]): string {
  const hasGrouping =
    /^[1-9]\d{0,2},\d{3}$/.test(number) && !labels.some((label) => /,(?!\d{3}(?!\d))|\b0,/.test(label));
  return hasGrouping ? number.replace(",", "") : number;
}
