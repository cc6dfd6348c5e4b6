import { CLAIM, type Reader } from "../reader.ts";
import { readPatchList } from "./bpt.ts";

/** A patch count, then four lines of four points for each bicubic patch. */
export const cs184: Reader = {
  name: "cs184",
  label: "CS184 patch file (.bez)",
  claim: ({ shape: [first, second, third] }) =>
    first === 1 && second !== 2 && (second === 12 || third === 12) ? CLAIM.layout : CLAIM.none,
  read: (source) => readPatchList(source, "absent"),
};
