// Runs every part of the benchmark, or those named on the command line.
import { cpus } from "node:os";

const PARTS = [
  "speed",
  "tolerance",
  "frames",
  "accuracy",
  "dragging",
  "exports",
  "fitting",
  "fit-times",
  "reading",
  "cad",
  "typed",
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
const unknown = chosen.find((part) => !PARTS.includes(part));
if (unknown) throw new Error(`there is no part "${unknown}"; the parts are ${PARTS.join(", ")}`);

console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}`);
for (const part of chosen) await (await import(`./${part}.js`)).run();
