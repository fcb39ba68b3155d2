import { byId, counted, make } from "./dom.js";

const faults = new Map();
const blocks = (texts) => texts.map((text) => make("pre", {}, text));

/** Shows what is wrong with one part of the work, in place of what was wrong with it before. */
export function showFaults(part, texts, footnote = "") {
  if (String(faults.get(part)?.texts ?? []) === String(texts)) return;
  faults.set(part, { texts, footnote });
  const shown = [...faults.values()].filter((fault) => fault.texts.length > 0);
  byId("errors").replaceChildren(...shown.flatMap((fault) => [...blocks(fault.texts), make("p", {}, fault.footnote)]));
  byId("errors").hidden = shown.length === 0;
}

export function showWarnings(texts) {
  const box = byId("warnings");
  box.hidden = texts.length === 0;
  box.querySelector("summary").textContent = counted(texts.length, "warning");
  box.querySelector("div").replaceChildren(...blocks(texts));
}
