import type { Figure } from "../../plot/drawing/figure.ts";
import { approximationFigure } from "./approximation-figure.ts";
import { faultOf, type Fault, type Settings } from "./inputs.ts";

export interface Reply {
  readonly figure?: Figure;
  readonly fault?: Fault;
}

function replyTo(settings: Settings): Reply {
  try {
    return { figure: approximationFigure(settings) };
  } catch (error) {
    return { fault: faultOf(error) };
  }
}

addEventListener("message", ({ data }: MessageEvent<Settings>) => postMessage(replyTo(data)));
