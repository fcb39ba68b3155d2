// Starts `calang lsp` for rule files. The server does everything but the highlighting.
import { window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

/** @type {LanguageClient | undefined} */
let client;

/** @param {import("vscode").ExtensionContext} context */
export async function activate(context) {
    const ruleFiles = workspace.createFileSystemWatcher("**/*.ca");
    const onSetting = workspace.onDidChangeConfiguration(async (change) => {
        if (!change.affectsConfiguration("calang.path")) return;
        await deactivate();
        await start(ruleFiles);
    });
    context.subscriptions.push(ruleFiles, onSetting);
    await start(ruleFiles);
}

export async function deactivate() {
    if (client?.isRunning()) await client.dispose();
}

/** @param {import("vscode").FileSystemWatcher} fileEvents */
async function start(fileEvents) {
    const command = workspace.getConfiguration("calang").get("path") || "calang";
    const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "calang" }));
    client = new LanguageClient("calang", "CaLang", { command, args: ["lsp"] }, { documentSelector, synchronize: { fileEvents } });
    try {
        await client.start();
    } catch {
        window.showErrorMessage(`Could not run '${command} lsp'. Install CaLang, or give its path in the setting calang.path.`);
    }
}
