// `lupas view` serves the built viewer (server.ts), with a model for it to open if one is named.

import { Command } from "commander";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { checkWhole } from "../basis/arguments.ts";
import { modelText, nameFromFile } from "../formats/model-file.ts";
import { wholeArgument } from "./arguments.ts";
import { addInputOptions, loadInput, tellAbout, type InputOptions } from "./input.ts";
import { concerning } from "./terminal.ts";

type ViewOptions = InputOptions & { readonly port?: number; readonly open: boolean };

/** A steady port keeps the browser's autosave, which belongs to the address. */
const USUAL_PORT = 5873;
const VIEWER = join(dirname(fileURLToPath(import.meta.url)), "../app");

/** Declares `lupas view`. */
export function viewCommand(): Command {
  const command = new Command("view")
    .summary("open the viewer in a browser")
    .description("Serve the viewer on this computer only, until Ctrl-C.")
    .argument("[file]", "a model, a control net or an exported glTF to open")
    .option(
      "--port <number>",
      `the port; 0 picks a free one (default: ${USUAL_PORT} if it is free)`,
      wholeArgument,
    )
    .option("--no-open", "print the address without opening a browser")
    .addHelpText("after", "\nExamples:\n  lupas view\n  lupas view teapot.bpt --q1 0.4 --q2 0.4")
    .action(view);
  return addInputOptions(command);
}

async function view(file: string | undefined, options: ViewOptions): Promise<void> {
  const { port, open, ...shape } = options;
  checkWhole("--port", port ?? 0, 0, 65_535);
  // Shape options without a file apply to the start-up model.
  const input =
    file ?? (Object.keys(shape).length > 0 ? join(VIEWER, "examples/wave.lupas.json") : undefined);
  const reading = input === undefined ? undefined : await loadInput(input, options);
  const model = reading && modelText({ name: nameFromFile(basename(input ?? "")), ...reading.model });
  // Node takes a while to load its web server, which no other command needs.
  const { serve, siteOf } = await import("./server.ts");
  const site = siteOf(VIEWER, model);
  const address = await concerning(`port ${port ?? USUAL_PORT}`, () =>
    port === undefined ? serve(site, USUAL_PORT).catch(() => serve(site, 0)) : serve(site, port),
  );
  if (file && reading) tellAbout(file, reading);
  process.stdout.write(`Lupas is at ${address} (Ctrl-C stops it)\n`);
  if (open) await (await import("./open-browser.ts")).openBrowser(address);
}
