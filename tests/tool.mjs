import path from "node:path";

/** The program and arguments that run `tool`, which is calang itself or its .dll. */
export function commandFor(tool, words) {
  const file = path.resolve(tool);
  return file.endsWith(".dll") ? [process.env.DOTNET_HOST_PATH ?? "dotnet", [file, ...words]] : [file, words];
}
