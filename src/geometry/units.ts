/** The units of length that a model can name, in millimetres. */
export const MILLIMETRES = {
  mm: 1,
  cm: 10,
  m: 1000,
  in: 25.4,
  ft: 304.8,
  um: 0.001,
  dm: 100,
  km: 1e6,
  mil: 0.0254,
  yd: 914.4,
  mi: 1_609_344,
} as const;

export type Unit = keyof typeof MILLIMETRES;
export const UNITS = Object.keys(MILLIMETRES) as Unit[];

/** The model's unit. Release 1 left the field free for people's own use, so anything else in it means no unit. */
export const unitOf = ({ unit }: { readonly unit?: unknown }): Unit | undefined =>
  UNITS.find((each) => each === unit);

/** A file may give the length of its unit to only a few digits. */
const UNIT_ROUNDING = 1e-5;

/** The unit that is this many millimetres long, if there is one. */
export const unitOfLength = (millimetres: number): Unit | undefined =>
  UNITS.find((unit) => Math.abs(millimetres / MILLIMETRES[unit] - 1) < UNIT_ROUNDING);
