// Times `calang view` from the save of a rule file, run on the arch, to the new picture, and prints the seconds as JSON.
// Usage: node tests/viewer/measure-save.mjs CALANG RULES.ca [RESOLUTION] [SAVES]
import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { withSession } from "./session.mjs";

const [tool, source, resolution = "128", saves = "7"] = process.argv.slice(2);
const folder = mkdtempSync(path.join(tmpdir(), "calang-view-"));
cpSync(fileURLToPath(new URL("../../examples", import.meta.url)), folder, { recursive: true });
const rules = path.join(folder, "moss.ca");
const original = readFileSync(source, "utf8");
writeFileSync(rules, original);

// Drawing only queues work. Reading a pixel waits for it, and the next frame for the picture to be shown.
const finishDrawing = (page) =>
  page.$eval("#stage", async (stage) => {
    const gl = stage.getContext("webgl2");
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    await new Promise(requestAnimationFrame);
    return gl.getParameter(gl.getExtension("WEBGL_debug_renderer_info").UNMASKED_RENDERER_WEBGL);
  });

try {
  const words = ["moss.ca", "models/arch.obj", "--resolution", resolution];
  await withSession({ tool, folder, words, viewport: { width: 1280, height: 800 } }, async ({ page, redrawn, describeRun }) => {
    const renderer = await finishDrawing(page);
    const [seconds, rulesSeconds] = [[], []];
    for (let save = 1; save <= Number(saves); save++) {
      const edited = original.replace(/(?<=param \w+ = |amount: )\d+\.\d+/, (value) => (value * (1 + save / 50)).toFixed(6));
      assert.notEqual(edited, original);
      await setTimeout(500);
      const began = performance.now();
      await redrawn(() => writeFileSync(rules, edited));
      await finishDrawing(page);
      seconds.push(Math.round(performance.now() - began) / 1000);
      const run = await describeRun();
      assert.equal(run.voxelised, 1);
      rulesSeconds.push(Number(run.seconds.toFixed(3)));
    }
    const sorted = seconds.toSorted((one, other) => one - other);
    console.log(JSON.stringify({ median: sorted[sorted.length >> 1], worst: sorted.at(-1), seconds, rulesSeconds, renderer }));
  });
} finally {
  rmSync(folder, { recursive: true });
}
