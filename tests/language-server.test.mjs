// Talks to `calang lsp` through the library that VS Code uses. CALANG_TOOL is the path of calang, or of its .dll.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { commandFor } from "./tool.mjs";

const folder = mkdtempSync(join(tmpdir(), "calang é #"));
const uriOf = (name) => pathToFileURL(join(folder, name)).href;
const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });
const listeners = new Set();
let server;

function start() {
    const env = { ...process.env, XDG_DATA_HOME: join(folder, ".data") };
    const child = spawn(...commandFor(process.env.CALANG_TOOL, ["lsp", "--stdio"]), { env });
    const started = { child, rpc: createMessageConnection(child.stdout, child.stdin), log: "", closed: once(child, "close") };
    child.stderr.on("data", (text) => (started.log += text));
    started.rpc.listen();
    return started;
}

function save(name, text) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
}

/** Opens a document in which ‸ marks the cursor, and gives a function that asks about that place. */
function open(name, marked, uri = uriOf(name)) {
    const lines = marked.split("‸")[0].split("\n");
    const position = { line: lines.length - 1, character: lines.at(-1).length };
    const text = marked.replace("‸", "");
    server.rpc.sendNotification("textDocument/didOpen", { textDocument: { uri, languageId: "calang", version: 1, text } });
    return (method, more) => server.rpc.sendRequest(`textDocument/${method}`, { textDocument: { uri }, position, ...more });
}

function change(name, text) {
    server.rpc.sendNotification("textDocument/didChange", { textDocument: { uri: uriOf(name), version: 2 }, contentChanges: [{ text }] });
}

function diagnosticsOf(name, count) {
    return new Promise((resolve) => {
        listeners.add(({ uri, diagnostics }) => uri === uriOf(name) && diagnostics.length === count && resolve(diagnostics));
    });
}

before(async () => {
    server = start();
    server.rpc.onNotification("textDocument/publishDiagnostics", (published) => {
        for (const listener of listeners) listener(published);
    });
    await assert.rejects(server.rpc.sendRequest("shutdown"), { code: -32002 });
    const { capabilities } = await server.rpc.sendRequest("initialize", { processId: null, rootUri: uriOf("."), capabilities: {} });
    assert.equal(capabilities.renameProvider.prepareProvider, true);
    await server.rpc.sendNotification("initialized", {});
});

after(() => {
    server.child.kill();
    rmSync(folder, { recursive: true });
});

test("diagnostics follow the typing, in UTF-16 columns", async () => {
    open("typing.ca", "state moss\r\n/* 🌱 */ Rule: mos # -> off;");
    const [found] = await diagnosticsOf("typing.ca", 1);
    assert.deepEqual([found.code, found.severity, found.range], ["CA0201", 1, range(1, 15, 18)]);
    change("typing.ca", "Rule: # -> off;");
    await diagnosticsOf("typing.ca", 0);
});

test("an unsaved mistake in a used file shows at the use until it is closed", async () => {
    save("used.ca", "up: +y{off};");
    open("user.ca", 'use "used.ca"\nRule: up # -> off;');
    open("used.ca", "\nup: +y{of};");
    const [found] = await diagnosticsOf("user.ca", 1);
    assert.deepEqual(found.range, range(0, 4, 13));
    assert.deepEqual(found.relatedInformation[0].location, { uri: uriOf("used.ca"), range: range(1, 7, 9) });
    server.rpc.sendNotification("textDocument/didClose", { textDocument: { uri: uriOf("used.ca") } });
    await diagnosticsOf("user.ca", 0);
});

test("hover shows a comment as text", async () => {
    const { contents } = await open("a.ca", "// <b>*Open*</b> to `+y`.\nup: +y{off};\nRule: u‸p # ->")("hover");
    assert.equal(contents.value, "```calang\nup: +y{off};\n```\n\\<b\\>\\*Open\\*\\</b\\> to `+y`.");
    assert.equal(await open("a.ca", "// ‸on")("hover"), null);
});

test("completion and signature help work in a document that was never saved", async () => {
    const items = await open("", "Rule: # -> ‸", "untitled:Untitled-1")("completion");
    assert.match(items.find((item) => item.label === "off").documentation.value, /Switches the cell off/);
    const help = await open("", "Rule: # -> colour(%, ‸", "untitled:Untitled-1")("signatureHelp");
    const { label, parameters } = help.signatures[help.activeSignature];
    assert.deepEqual([label, parameters[help.activeParameter].label], ["colour(%, r, g, b, pr, pg, pb)", [10, 11]]);
});

test("definition leads into a used file", async () => {
    save("lib/shapes.ca", "\nstage grow {}");
    const uri = uriOf("lib/shapes.ca");
    assert.deepEqual(await open("a.ca", 'use "lib/shapes.ca" ‸grow();')("definition"), { uri, range: range(1, 6, 10) });
    assert.deepEqual(await open("a.ca", 'use "lib/‸shapes.ca"')("definition"), { uri, range: range(0, 0, 0) });
});

const library = new URL("../src/Compiler/Library/", import.meta.url);
test("hover and definition reach the standard library, which cannot be renamed", async () => {
    const [module, [, comment, name]] = readdirSync(library)
        .filter((file) => file.endsWith(".ca"))
        .map((file) => [file.replace(".ca", ""), /^\/\/ ([\w ,.]+)\nstage ([a-z]\w*)/m.exec(readFileSync(new URL(file, library), "utf8"))])
        .find(([, match]) => match);
    const ask = open("a.ca", `use std.${module}\n‸${name}();`);
    assert.ok((await ask("hover")).contents.value.endsWith(comment));
    const { uri, range } = await ask("definition");
    assert.ok(readFileSync(fileURLToPath(uri), "utf8").split("\n")[range.start.line].slice(range.start.character).startsWith(name));
    await assert.rejects(ask("prepareRename"), { code: -32803, message: /belongs to std\./ });
});

test("rename reaches files of the workspace that are not open", async () => {
    save("deep/er/closed.ca", 'use "../../damp.ca"\r\nRule: wet # -> off;');
    save("unrelated.ca", 'use "used.ca" state wet');
    const ask = open("damp.ca", "state w‸et");
    assert.deepEqual(await ask("prepareRename"), range(0, 6, 9));
    assert.deepEqual((await ask("rename", { newName: "damp" })).changes, {
        [uriOf("damp.ca")]: [{ range: range(0, 6, 9), newText: "damp" }],
        [uriOf("deep/er/closed.ca")]: [{ range: range(1, 6, 9), newText: "damp" }],
    });
    const uses = await ask("references", { context: { includeDeclaration: false } });
    assert.deepEqual(uses, [{ uri: uriOf("deep/er/closed.ca"), range: range(1, 6, 9) }]);
    await assert.rejects(ask("rename", { newName: "off" }), { code: -32803, message: /closed\.ca, line 2/ });
});

test("the outline nests, however deep the blocks go", async () => {
    const [stage] = await open("a.ca", "stage grow(n) {\n  near: on;\n}")("documentSymbol");
    assert.deepEqual(stage, {
        name: "grow",
        detail: "(n)",
        kind: 6,
        range: { start: { line: 0, character: 0 }, end: { line: 2, character: 1 } },
        selectionRange: range(0, 6, 10),
        children: [{ name: "near", detail: "", kind: 12, range: range(1, 2, 11), selectionRange: range(1, 2, 6), children: [] }],
    });
    const [block] = await open("a.ca", "repeat 2 {".repeat(200) + "}".repeat(200))("documentSymbol");
    assert.equal(block.children[0].name, "repeat 2");
});

test("quick fixes are those of the diagnostics at the cursor", async () => {
    const ask = open("fix.ca", "state moss\r\n/* 🌱 */ Rule: mos # -> of;\r\nRule: # -> on");
    const [misspelt] = await diagnosticsOf("fix.ca", 3);
    const at = (place, only) => ask("codeAction", { range: place, context: { diagnostics: [], only } });
    const edit = (place, newText) => ({ changes: { [uriOf("fix.ca")]: [{ range: place, newText }] } });
    assert.deepEqual(await at(range(1, 16, 16), ["quickfix"]), [
        { title: "Change to 'moss'", kind: "quickfix", diagnostics: [misspelt], isPreferred: true, edit: edit(range(1, 15, 18), "moss") },
    ]);
    const [end] = await at(range(2, 0, 0));
    assert.deepEqual(end.edit, edit(range(2, 13, 13), ";"));
    assert.deepEqual([await at(range(0, 0, 3)), await at(range(1, 16, 16), ["refactor"])], [[], []]);
});

test("a picked colour is written in the notation that was there", async () => {
    const ask = open("a.ca", "Rule: # -> colourHSV(0.5, 1, 1);");
    const [swatch] = await ask("documentColor");
    assert.deepEqual(swatch, { range: range(0, 21, 30), color: { red: 0, green: 1, blue: 1, alpha: 1 } });
    const [picked] = await ask("colorPresentation", { range: swatch.range, color: { red: 0, green: 0, blue: 0.5, alpha: 1 } });
    assert.deepEqual(picked.textEdit, { range: swatch.range, newText: "0.667, 1, 0.5" });
});

test("formatting edits a sound file, and leaves a broken one", async () => {
    const options = { tabSize: 4, insertSpaces: true };
    const edits = await open("a.ca", "state a\r\nRule:a#->off;")("formatting", { options });
    assert.deepEqual(edits, [{ range: range(1, 0, 13), newText: "Rule: a # -> off;\r\n" }]);
    assert.deepEqual(await open("a.ca", "Rule:a#->")("formatting", { options }), []);
});

test("bad requests and huge files fail alone", async () => {
    const ask = open("a.ca", "state a");
    assert.equal((await ask("hover", { position: { line: 2147483647, character: 2147483647 } })).range.start.character, 6);
    await assert.rejects(ask("hover", { position: "top" }), { message: /position/ });
    await assert.rejects(ask("hover", { textDocument: { uri: uriOf("missing.ca") } }), { message: /no such file/ });
    await assert.rejects(ask("unknown"), { code: -32601 });
    await server.rpc.sendNotification("$/cancelRequest", { id: 9999 });
    open("huge.ca", " ".repeat(5e6));
    assert.match((await diagnosticsOf("huge.ca", 1))[0].message, /limit of 4 MB/);
    open("deep.ca", `m: ${"+x{".repeat(255)}of${"}".repeat(255)};`);
    await diagnosticsOf("deep.ca", 1);
});

test("it exits with 0 after a shutdown, having logged nothing", async () => {
    assert.equal(await server.rpc.sendRequest("shutdown"), null);
    await server.rpc.sendNotification("exit");
    assert.deepEqual([(await server.closed)[0], server.log], [0, ""]);
});

test("it ends when the editor goes away", async () => {
    const orphan = start();
    orphan.child.stdin.end();
    assert.deepEqual([(await orphan.closed)[0], orphan.log], [1, ""]);
});
