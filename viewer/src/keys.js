import { byId } from "./dom.js";

const click = (selector) => () => document.querySelector(selector).click();

function resizeBrush(steps) {
  byId("brush-size").stepUp(steps);
  byId("brush-size").dispatchEvent(new Event("input"));
}

// A focused control has a use of its own for these.
const MOVING = { ArrowLeft: click("#back"), ArrowRight: click("#forward"), Home: click("#to-start"), End: click("#to-end") };
const ANYWHERE = {
  " ": click("#play"),
  v: click("[value=inspect]"),
  b: click("[value=paint]"),
  e: click("[value=erase]"),
  f: click("#frame"),
  n: click("#shuffle"),
  "[": () => resizeBrush(-1),
  "]": () => resizeBrush(1),
  Escape: () => document.querySelector("#inspector button")?.click(),
};

export function listenForKeys() {
  addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (byId("exporter").open || event.altKey || target.matches(".value, select")) return;
    if (key === " " && target.matches("button, input, summary")) return;
    const undo = key === "z" && click("#brush-undo");
    const action = event.ctrlKey || event.metaKey ? undo : (ANYWHERE[key] ?? (!target.matches("input") && MOVING[key]));
    if (!action) return;
    event.preventDefault();
    action();
  });

  // After a click the keys go back to the timeline. Someone who tabs to a control keeps them.
  addEventListener("click", ({ detail }) => {
    if (detail > 0)
      setTimeout(() => document.activeElement.matches("button, [type=radio], [type=checkbox], #position") && document.activeElement.blur());
  });
}
