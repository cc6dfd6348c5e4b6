import { closeSync, fchmod, openSync, rmSync, writeFile } from "node:fs";
import { realpath, rename, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { LupasError } from "../basis/errors.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Writes beside the target and renames at the end, so that a failure or an interrupt leaves an existing file as it was. */
export async function writeWhole(file: string, chunks: Iterable<Uint8Array>): Promise<void> {
  const target = await realpath(file).catch(() => file);
  const existing = await stat(target).catch(() => undefined);
  if (existing && !existing.isFile()) throw new LupasError("it exists and is not a regular file");
  const draft = join(dirname(target), `.lupas-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const interrupted = (signal: NodeJS.Signals): void => {
    rmSync(draft, { force: true });
    // This handler has been removed by now, so the signal ends the process as it would have done.
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupted);
  try {
    // Opened at once, so that no signal can come between asking for the draft and its appearing.
    const descriptor = openSync(draft, "wx", existing?.mode);
    try {
      // The mask of the process narrows the mode of a new file. Some file systems have no modes to set.
      if (existing) await promisify(fchmod)(descriptor, existing.mode).catch(() => undefined);
      for (const chunk of chunks) await promisify(writeFile)(descriptor, chunk);
    } finally {
      closeSync(descriptor);
    }
    await rename(draft, target);
  } finally {
    rmSync(draft, { force: true });
    for (const signal of SIGNALS) process.off(signal, interrupted);
  }
}
