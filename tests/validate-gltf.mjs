// Prints what Khronos's validator finds in each glTF file named, and fails on any error or warning.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import validator from "gltf-validator";

for (const path of process.argv.slice(2)) {
    const externalResourceFunction = async (uri) => new Uint8Array(readFileSync(join(dirname(path), decodeURIComponent(uri))));
    const { issues } = await validator.validateBytes(new Uint8Array(readFileSync(path)), { externalResourceFunction });
    console.log(`${path}: ${issues.numErrors} errors, ${issues.numWarnings} warnings`);
    for (const { code, pointer, message } of issues.messages.toSorted((a, b) => a.severity - b.severity).slice(0, 20))
        console.log(`  ${code} at ${pointer}: ${message}`);
    if (issues.numErrors + issues.numWarnings > 0)
        process.exitCode = 1;
}
