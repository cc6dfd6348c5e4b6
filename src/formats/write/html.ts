import { LupasError } from "../../basis/errors.ts";
import { toXml } from "../../figures/markup.ts";
import { isEmpty } from "../../geometry/model.ts";
import { PAGE_MODEL_START } from "../model-file.ts";
import { encodeText, type Writer } from "./writer.ts";

/** The page may run its own script and show its own styles, and can ask no server for anything. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; style-src 'unsafe-inline'; img-src data:";

/** One page with the model live in it. Its script is built from src/page. */
export const html: Writer = {
  name: "html",
  extensions: ["html", "htm"],
  label: "Live page",
  mediaType: "text/html",
  options: [],
  async write(model) {
    if (isEmpty(model)) throw new LupasError("there is nothing to export: the model is empty");
    const { PAGE_SCRIPT } = await import("./page-script.ts");
    const parts = [
      '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n',
      // The model comes first, where a reader looks for it. With < escaped, no text in it can end the element.
      PAGE_MODEL_START,
      JSON.stringify(model).replaceAll("<", "\\u003c"),
      `</script>\n<meta http-equiv="Content-Security-Policy" content="${POLICY}">\n`,
      '<meta name="viewport" content="width=device-width, initial-scale=1">\n<link rel="icon" href="data:,">\n',
      toXml({ tag: "title", children: [model.name ?? "Surface"] }),
      `\n<body><noscript>This page needs JavaScript.</noscript>\n<script>${PAGE_SCRIPT}</script>\n</html>\n`,
    ];
    return { chunks: encodeText(parts), notes: ["It opens in any browser, and in Lupas again."] };
  },
};
