import { tell } from "./terminal.ts";

/** Shows an address in the user's browser, or says that none could be started. */
export async function openBrowser(address: string): Promise<void> {
  const { default: open } = await import("open");
  const failed = (): void => tell("no browser could be started; open the address yourself");
  await open(address).then((launcher) => {
    // The launcher is a small program that starts well, and tells of a missing browser by its exit code.
    if (launcher.exitCode) failed();
    launcher.on("error", failed).on("exit", (code) => code && failed());
  }, failed);
}
