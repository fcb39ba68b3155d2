// Writes FILE.rgba beside each KTX2 file, with Binomial's own transcoder, which the viewer's three.js carries.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const folder = path.join(path.dirname(process.argv[1]), "../viewer/node_modules/three/examples/jsm/libs/basis");
const source = fs.readFileSync(path.join(folder, "basis_transcoder.js"), "utf8");
const load = new Function("require", "__dirname", `${source}; return BASIS;`)(createRequire(import.meta.url), folder);
const basis = await load({ wasmBinary: fs.readFileSync(path.join(folder, "basis_transcoder.wasm")) });
basis.initializeBasis();

const rgba32 = 13;
for (const name of process.argv.slice(2)) {
  const file = new basis.KTX2File(new Uint8Array(fs.readFileSync(name)));
  const pixels = new Uint8Array(file.getWidth() * file.getHeight() * 4);
  if (!file.isValid() || !file.startTranscoding() || !file.transcodeImage(pixels, 0, 0, 0, rgba32, 0, -1, -1)) {
    throw new Error(`${name} was refused.`);
  }
  fs.writeFileSync(`${name}.rgba`, pixels);
}
