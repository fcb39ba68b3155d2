// Starts `calang view`, and opens it in a headless Chromium: the one that CHROMIUM names, or else the first on the PATH.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";
import { commandFor } from "../tool.mjs";

const PATIENCE_MS = 60_000;

function findChromium() {
  const places = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, "chromium"));
  const found = process.env.CHROMIUM ?? places.find(existsSync);
  if (!found) throw new Error("There is no chromium on the PATH. Install it, or name one in CHROMIUM.");
  return found;
}

/** Hands `use` a session once its first picture is drawn, and closes it afterwards. */
export async function withSession({ tool, folder, words, viewport, prepare }, use) {
  const server = spawn(...commandFor(tool, ["view", ...words, "--no-browser"]), { cwd: folder, stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "exit");
  let browser;
  try {
    browser = await chromium.launch({
      executablePath: findChromium(),
      chromiumSandbox: process.getuid?.() !== 0,
      args: ["--enable-unsafe-swiftshader", "--disable-quic"],
    });
    const { value: greeting } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    if (!greeting) throw new Error("calang view did not start.");
    const address = greeting.match(/http:\S+/)[0];
    const page = await browser.newPage({ viewport });
    page.setDefaultTimeout(PATIENCE_MS);
    await prepare?.(page);
    await page.goto(address);
    await page.waitForSelector("#stage[data-run]");

    const shown = () => page.$eval("#stage", (stage) => ({ ...stage.dataset }));
    return await use({
      page,
      address,
      shown,

      /** Does something, and waits for the picture that follows: a new run, unless another of the stage's data is named. */
      async redrawn(act, datum = "run") {
        const before = (await shown())[datum];
        await act();
        await page.waitForFunction(([name, old]) => document.getElementById("stage").dataset[name] !== old, [datum, before], {
          polling: 5,
        });
      },

      describeRun: async () => (await page.request.post(`${address}run`, { data: { run: Number((await shown()).run) } })).json(),
    });
  } finally {
    await browser?.close();
    server.kill();
    await ended;
  }
}
