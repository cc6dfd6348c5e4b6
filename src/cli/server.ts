// The web server behind `lupas view`. It holds the viewer's files in memory, and listens on this computer only.

import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { LupasError } from "../basis/errors.ts";

const HOST = "127.0.0.1";
const MODEL_PATH = "opened.lupas.json";
const MEDIA_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".png": "image/png",
};

/** Contents by URL path. Requests are answered from this table alone, so no path can reach the disk. */
export type Site = ReadonlyMap<string, Buffer | string>;

/** The built viewer in `folder`, and a model for it to open. */
export function siteOf(folder: string, model?: string): Site {
  if (!existsSync(join(folder, "index.html")))
    throw new LupasError("the viewer is not built; run npm run build");
  const site = new Map<string, Buffer | string>();
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const file = join(folder, name);
    if (statSync(file).isFile()) site.set(`/${name.replaceAll("\\", "/")}`, readFileSync(file));
  }
  if (model === undefined) return site;
  const pointer = `<meta name="lupas-model" content="${MODEL_PATH}" />`;
  return site
    .set(`/${MODEL_PATH}`, model)
    .set("/index.html", String(site.get("/index.html")).replace("</head>", `${pointer}</head>`));
}

/** Serves on loopback, and returns the address. */
export async function serve(site: Site, port: number): Promise<string> {
  const server = createServer(({ method, url = "/", headers }, response) => {
    const path = url.split("?")[0].replace(/^\/$/, "/index.html");
    const body = site.get(path);
    // A page elsewhere can point its own name at this address; it must not get to read the model.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? ""))
      return response.writeHead(403).end("Forbidden\n");
    if (method !== "GET" && method !== "HEAD") return response.writeHead(405, { Allow: "GET, HEAD" }).end();
    if (body === undefined) return response.writeHead(404).end("Not found\n");
    return response
      .writeHead(200, {
        "Content-Type": MEDIA_TYPES[extname(path)] ?? "application/octet-stream",
        "Cache-Control": "no-cache",
        "X-Content-Type-Options": "nosniff",
      })
      .end(body);
  });
  await once(server.listen(port, HOST), "listening");
  return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
}
