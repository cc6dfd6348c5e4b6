import type { Settings } from "./inputs.ts";
import type { Reply } from "./worker.ts";

/** How long an outdated figure may keep a newer one waiting. Starting a new worker costs about as much. */
const PATIENCE_MS = 400;

export interface Plotter {
  plot(settings: Settings): void;
  stop(): void;
}

/** Plots in a worker, since degree 1,000 can take seconds. Of requests that pile up, only the last is answered. */
export function createPlotter(deliver: (settings: Settings, reply: Reply) => void): Plotter {
  let worker: Worker | undefined;
  let running: Settings | undefined;
  let next: Settings | undefined;
  let timer: number | undefined;

  const stop = (): void => {
    clearTimeout(timer);
    worker?.terminate();
    worker = running = timer = undefined;
  };
  const finish = (reply: Reply): void => {
    clearTimeout(timer);
    if (running) deliver(running, reply);
    running = timer = undefined;
    startNext();
  };
  const startNext = (): void => {
    if (!next) return;
    [running, next] = [next, undefined];
    if (!worker) {
      worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
      worker.onmessage = ({ data }: MessageEvent<Reply>) => finish(data);
      worker.onerror = (event) => {
        event.preventDefault();
        worker?.terminate();
        worker = undefined;
        finish({ fault: { message: event.message ?? "the plotting code could not be loaded" } });
      };
    }
    worker.postMessage(running);
  };
  return {
    stop,
    plot(settings) {
      next = settings;
      if (!running) startNext();
      else timer ??= window.setTimeout(() => (stop(), startNext()), PATIENCE_MS);
    },
  };
}
