import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { CLI, lupasCommand, start, startViewer } from "../../support/command.ts";
import { scratchFolders } from "../../support/judges.ts";
import { LAYOUTS, netRows, uFastest } from "../../support/nets.ts";
import { lupas } from "../../support/shapes.ts";

const folder = scratchFolders();
const textAt = async (url) => (await fetch(url)).text();

/** Sends the path as it is written, where `fetch` would tidy it. */
async function statusOf({ hostname, port }, path, options = {}) {
  const [response] = await once(
    request({ hostname, port, path, agent: false, ...options }).end(),
    "response",
  );
  response.resume();
  return response.statusCode;
}

function netFile() {
  const cwd = folder();
  writeFileSync(join(cwd, "my net.bpt"), LAYOUTS.bpt([netRows()]));
  writeFileSync(join(cwd, "beside.json"), "{}");
  return { cwd, file: join(cwd, "my net.bpt") };
}

describe("lupas view", () => {
  it("serves the viewer with its scripts and examples, on loopback", async () => {
    const address = await startViewer([]);
    expect(address.hostname).toBe("127.0.0.1");
    const page = await textAt(address);
    expect(page).not.toContain('name="lupas-model"');
    const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)[1], address));
    expect([script.status, script.headers.get("content-type")]).toEqual([200, "text/javascript"]);
    expect(JSON.parse(await textAt(new URL("examples/wave.lupas.json", address))).format).toBe("lupas");
  });

  it("points the page at the named file, with the options applied", async () => {
    const address = await startViewer([netFile().file, "--q1", "0.4"]);
    const [, path] = /<meta name="lupas-model" content="([^"]+)"/.exec(await textAt(address));
    expect(JSON.parse(await textAt(new URL(path, address)))).toMatchObject({
      name: "my net",
      u: lupas(0.4),
      patches: [{ points: uFastest(netRows()) }],
    });
  });

  it("serves nothing else, and to no other name", async () => {
    const { cwd, file } = netFile();
    const address = await startViewer([file]);
    const paths = [
      "/beside.json",
      join(cwd, "beside.json"),
      "/../lib/cli.js",
      "/%2e%2e/%2e%2e/package.json",
      "/examples/",
      "/%",
    ];
    for (const path of paths) expect(await statusOf(address, path), path).toBe(404);
    expect(await statusOf(address, "/", { method: "PUT" })).toBe(405);
    expect(await statusOf(address, "/", { headers: { host: "elsewhere.test" } })).toBe(403);
    expect(await statusOf(address, "/?x", { headers: { host: `localhost:${address.port}` } })).toBe(200);
  });

  // There the launcher tries the program that BROWSER names.
  it.runIf(process.platform === "linux")("says when no browser starts", async () => {
    const env = { PATH: process.env.PATH, BROWSER: "false" };
    const { child } = start(process.execPath, [CLI, "view", "--port", "0"], { env });
    expect(String(await once(child.stderr, "data"))).toContain("no browser could be started");
  });

  it("says when the port is taken", async () => {
    const { port } = await startViewer([]);
    expect(lupasCommand(["view", "--no-open", "--port", port])).toEqual({
      status: 1,
      stdout: "",
      stderr: `lupas: port ${port}: address already in use\n`,
    });
  });
});
