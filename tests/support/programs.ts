import { execFileSync } from "node:child_process";

export const outputOf = (program, args, options = {}) =>
  execFileSync(program, args, { encoding: "utf8", stdio: "pipe", timeout: 100_000, ...options });
