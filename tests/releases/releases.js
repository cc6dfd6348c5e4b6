import { tmpdir } from "node:os";
import { join } from "node:path";

/** Every release, by its commit. Add each new one here. */
export const RELEASES = [
  { number: 1, commit: "d27c840" },
  { number: 2, commit: "7b595cd" },
].map((release) => ({ ...release, folder: join(tmpdir(), "lupas-releases", release.commit) }));
