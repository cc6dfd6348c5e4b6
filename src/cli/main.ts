// The command line. Each command has a file of its own, which declares its options and then does its work through
// the library: input.ts reads, shape-options.ts changes the bases, and output.ts writes. A failure ends here, as one
// line on standard error and the exit status 1.

import { Command } from "commander";
import { version } from "../../package.json";
import { convertCommand } from "./convert.ts";
import { evalCommand } from "./eval.ts";
import { fitCommand } from "./fit.ts";
import { infoCommand } from "./info.ts";
import { causeOf, tell } from "./terminal.ts";
import { viewCommand } from "./view.ts";
import { checkCommand } from "./check.ts";
import { plotCommand } from "./plot.ts";
import { tableCommand } from "./table.ts";
import { allowTypedBases } from "../basis/language/family.ts";

allowTypedBases();

const program = new Command("lupas")
  .description(
    "Lupaş (p,q)-Bézier curves and surfaces: view, convert, fit and evaluate them, and study bases and operators.",
  )
  .version(version)
  .configureOutput({ outputError: (message) => tell(message.replace(/^error: /, "")) })
  .addHelpText("after", "\nRun lupas <command> --help for a command's options and examples.");
for (const command of [
  viewCommand(),
  convertCommand(),
  fitCommand(),
  evalCommand(),
  infoCommand(),
  plotCommand(),
  tableCommand(),
  checkCommand(),
]) {
  program.addCommand(command.copyInheritedSettings(program));
}

// A reader such as `head` may stop listening; that is no error of ours.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") process.exit();
  tell(`standard output: ${causeOf(error)}`);
  process.exit(1);
});

program.parseAsync().catch((error: unknown) => {
  tell(causeOf(error));
  process.exitCode = 1;
});
