#!/usr/bin/env node
// The `lupas` executable. It runs main.ts from the bytecode that the build has stored, because compiling the source
// would take a sixth of a small job's time. Another version of Node rejects that bytecode, and compiles the source.

import { existsSync, readFileSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

const folder = dirname(fileURLToPath(import.meta.url));
const file = join(folder, "command.cjs");
const cachedData = existsSync(`${file}.bytecode`) ? readFileSync(`${file}.bytecode`) : undefined;
/** Exported for build.js, which stores its bytecode. */
export const script = new Script(Module.wrap(readFileSync(file, "utf8")), { filename: file, cachedData });

// The parts that load on demand require this file too, and must get the copy that is running.
const requireBeside = createRequire(file);
const command = (requireBeside.cache[file] = new Module(file));
script.runInThisContext()(command.exports, requireBeside, command, file, folder);
command.loaded = true;

// Node 20 optimises hundreds of functions that a short job has finished with by then, and the work slows the job.
// Waiting six times as long saves a sixth of its time on two cores, and costs a long job nothing measurable.
// Later versions have no such flag, and a user's own flags come first.
if (process.versions.node.startsWith("20.") && process.execArgv.length === 0)
  setFlagsFromString("--interrupt-budget=400000");
