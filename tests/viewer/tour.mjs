// Uses every part of the viewer's page on a cube, and judges by the pixels and the text that a user would see.
// Usage: node tour.mjs CALANG FOLDER, where FOLDER holds cube.obj.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { commandFor } from "../tool.mjs";
import { withSession } from "./session.mjs";

const [tool, folder] = process.argv.slice(2);
const MARKUP = "<img src=x onerror=alert(1)>";
const RULES = `param layers = 2 // ${MARKUP}
param tint = "#00c000"
state age
Rule: /* ${MARKUP} */ selected # -> colour(0, 0, 1);
repeat layers {
    Rule: # +y{off} -> +y{ on };
    Rule: posY > 15 # -> colour(tint) state(age, age + 1);
}
`;
const save = (text) => writeFileSync(path.join(folder, "grow.ca"), text);
save(RULES);

const [requests, faults] = [[], []];
function prepare(page) {
  page.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", (fault) => faults.push(fault.message));
  page.on(
    "console",
    (message) => message.type() === "error" && !/Failed to load resource/.test(message.text()) && faults.push(message.text()),
  );
}

/** Takes a screenshot, and counts the pixels of the stage in which red, green or blue stands out. */
async function look(page, name) {
  const kept = process.env.CALANG_SCREENSHOTS;
  if (kept) await page.screenshot({ path: path.join(kept, `${name}.png`) });
  const picture = await page.screenshot({ clip: { x: 430, y: 110, width: 390, height: 330 } });
  return page.evaluate(async (base64) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]));
    const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
    pen.drawImage(image, 0, 0);
    const { data } = pen.getImageData(0, 0, image.width, image.height);
    const counts = [0, 0, 0];
    for (let at = 0; at < data.length; at += 4) {
      const channel = [0, 1, 2].find((one) => data[at + one] > 40 + Math.max(data[at + ((one + 1) % 3)], data[at + ((one + 2) % 3)]));
      if (channel !== undefined) counts[channel]++;
    }
    return { red: counts[0], green: counts[1], blue: counts[2] };
  }, picture.toString("base64"));
}

async function drag(page, [x, y], [toX, toY]) {
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(toX, toY, { steps: 2 });
  await page.mouse.up();
}

const text = (page, selector) => page.innerText(selector).then((found) => found.replace(/\s+/g, " "));
const cells = async (page) => Number((await text(page, "#summary")).split(" ")[0].replace(",", ""));
const choose = (page, label) => page.locator(".choices").getByText(label, { exact: true }).click();

async function timeline({ page, redrawn }) {
  assert.ok((await look(page, "start")).green > 3000);
  assert.equal(await text(page, "#moment"), "Round 2 of 2 · step 5 of 5 · line 7 changed 512 cells");
  assert.deepEqual(await page.locator(".rule .row > :last-child").allInnerTexts(), ["0", "512", "768"]);
  await redrawn(() => page.click("#back"), "step");
  assert.equal(await text(page, "#moment"), "Round 1 of 2 · step 3 of 5 · line 7 changed 256 cells");
  await choose(page, "By rule");
  await redrawn(() => page.click("#back"), "step");
  assert.deepEqual([await cells(page), (await look(page, "stepped-back")).green], [4096 + 256, 0]);
  await page.click("#play");
  await page.waitForSelector("#stage[data-step='5']");
}

async function inspecting({ page, redrawn, shown }) {
  await page.mouse.click(600, 340);
  await page.waitForSelector("#inspector .row");
  assert.match(await text(page, "#inspector"), /^Cell \d+, \d+, 15 .*colour #ffffff .*age 0 .*sdf -0\.50 .*normal -?0\.00, -?0\.00, 1\.00/);
  await page.selectOption("#colouring", { label: "age" });
  await page.waitForSelector("#legend .row");
  assert.equal(await text(page, "#legend"), "age 0 1 2");
  assert.ok((await look(page, "by-state")).blue > 500);
  await page.selectOption("#colouring", { label: "Colour" });

  await redrawn(() => choose(page, "Z"), "faces");
  assert.equal(Number((await shown()).faces), 2 * (16 * 18 + 8 * 18 + 16 * 8));
  await page.mouse.click(620, 300);
  await page.getByText(/^Cell \d+, \d+, 7\b/).waitFor();
  await look(page, "cut");
  await redrawn(() => choose(page, "Off"), "faces");
  await page.keyboard.press("Escape");
}

async function editing({ page, redrawn, describeRun }) {
  await redrawn(() => page.getByLabel("layers slider").fill("3"));
  assert.equal(await cells(page), 4096 + 768);
  await redrawn(() => page.fill("#param-tint", "#d00000"));
  await redrawn(() => page.fill("#seed", "42").then(() => page.keyboard.press("Enter")));

  save(`${RULES}Rule: agee # -> off; // ${MARKUP}`);
  await page.waitForSelector("#errors pre");
  assert.match(await text(page, "#errors"), /grow\.ca\(9,7\): error CA0201: .*<img src=x/);
  assert.ok((await look(page, "error")).red > 3000);
  await redrawn(() => save(`${RULES}Rule: posY == 0 # -> off;`));
  assert.deepEqual([await cells(page), await page.isVisible("#errors"), (await describeRun()).voxelised], [4096 + 512, false, 1]);
  assert.deepEqual([await text(page, ".param p"), await page.locator("img[src=x]").count()], [MARKUP, 0]);
}

async function painting({ page, redrawn }) {
  const painted = async () => Number(await text(page, ".rule .row > :last-child"));
  await choose(page, "Paint");
  await page.fill("#brush-size", "20");
  await redrawn(() => drag(page, [560, 300], [640, 350]));
  const count = await painted();
  assert.ok(count > 20);
  await choose(page, "Erase");
  await redrawn(() => page.mouse.click(560, 300));
  assert.ok((await painted()) < count);
  await redrawn(() => page.keyboard.press("Control+z"));
  assert.equal(await painted(), count);
  await choose(page, "Inspect");
  assert.ok((await look(page, "painted")).blue > 1000);
  await drag(page, [480, 420], [720, 420]);
  assert.ok((await look(page, "from-behind")).blue < 100);
}

async function exporting({ page }) {
  await page.click("#export");
  await page.waitForSelector("#command:not(:empty)");
  const command = await text(page, "#command");
  assert.match(command, /^calang run grow.ca cube.obj --set layers=3 .*--resolution 16 --select '?sphere:.* --seed 42 .*-o cube-grow.glb$/);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  execFileSync(...commandFor(tool, command.replaceAll("'", "").split(" ").slice(1)), { cwd: folder });
  assert.ok(readFileSync(await download.path()).equals(readFileSync(path.join(folder, download.suggestedFilename()))));
  const isKept = (request) => request.url().endsWith("/command") && request.postDataJSON().keep;
  await Promise.all([page.waitForRequest(isKept), page.check("#keep")]);
  assert.equal(await page.isVisible("#surface"), false);
  await look(page, "export");
  await page.click("#close");
  await page.click("#halve");
  await page.getByText(/^576 cells/).waitFor();
}

async function glowing({ page, redrawn }) {
  await redrawn(() => save("Rule: # -> colour(0.1, 0, 0) metallic(1);"));
  assert.equal((await look(page, "dark")).red, 0);
  await redrawn(() => save("Rule: # -> colour(0.1, 0, 0) metallic(1) glow(40);"));
  assert.ok((await look(page, "glowing")).red > 3000);
  await page.mouse.click(620, 300);
  await page.waitForSelector("#inspector .row");
  assert.match(await text(page, "#inspector"), /metallic 1 glow 40 /);
}

const words = ["grow.ca", "cube.obj", "--resolution", "16"];
await withSession({ tool, folder, words, prepare, viewport: { width: 960, height: 600 } }, async (session) => {
  for (const part of [timeline, inspecting, editing, painting, exporting, glowing]) await part(session);
  assert.deepEqual(faults, []);
  assert.deepEqual(
    requests.filter((url) => !url.replace("blob:", "").startsWith(session.address)),
    [],
  );
});
