// Prints what Khronos's validator finds in each glTF file named, and fails on any error or warning.
import { readFileSync } from "node:fs";
import validator from "gltf-validator";

for (const path of process.argv.slice(2)) {
    const { issues } = await validator.validateBytes(new Uint8Array(readFileSync(path)), { maxIssues: 20 });
    console.log(`${path}: ${issues.numErrors} errors, ${issues.numWarnings} warnings`);
    for (const { code, pointer, message } of issues.messages)
        console.log(`  ${code} at ${pointer}: ${message}`);
    if (issues.numErrors + issues.numWarnings > 0)
        process.exitCode = 1;
}
