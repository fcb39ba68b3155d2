import { byId, make, showValue } from "./dom.js";

/** Ends for a slider, from the value that the rules give. The field beside it takes any value. */
function rangeAround(usual, declared) {
  const size = Math.abs(usual);
  const isWhole = Number.isInteger(usual) && !declared.includes(".");
  const max = isWhole ? Math.max(10, 3 * size) : size === 0 || (size >= 0.1 && size <= 1) ? 1 : Number((4 * size).toPrecision(1));
  return { min: usual < 0 ? -max : 0, max, step: isWhole ? 1 : 10 ** Math.floor(Math.log10(max / 100)) };
}

/** Ends for a slider, from the range that the rules give. */
function rangeBetween(min, max, declared) {
  const isCount = [min, max, Number(declared)].every(Number.isInteger) && !declared.includes(".") && max - min > 4;
  return { min, max, step: isCount || max === min ? 1 : 10 ** Math.floor(Math.log10((max - min) / 50)) };
}

/** The inputs for a param: the one beside its name, and perhaps a slider. */
function inputsFor({ kind, value, declared, choices, name, low, high }) {
  const field = () => make("input", { className: "value", spellcheck: false });
  switch (kind) {
    case "number": {
      const range = typeof low === "number" ? rangeBetween(low, high, declared) : rangeAround(Number(declared) || Number(value), declared);
      return [field(), make("input", { type: "range", ariaLabel: `${name} slider`, ...range })];
    }
    case "colour":
      return [make("input", { type: "color" })];
    case "switch":
      return [make("input", { type: "checkbox" })];
    case "choice":
      return [make("select", {}, ...choices.map((choice) => new Option(choice)))];
    default:
      return [field()];
  }
}

/** The controls for the params, the seed and the resolution. */
export class Settings {
  #bench;
  #params = [];
  #layout = null;

  // What a slider was dragged to while a run was under way. Sending it at once would cancel every run.
  #held = null;
  #dragged = null;

  constructor(bench) {
    this.#bench = bench;
    const scale = (factor) => bench.edit({ resolution: String(Math.ceil(bench.status.resolution * factor)) });
    byId("seed").onchange = ({ target }) => bench.edit({ seed: target.value.trim() });
    byId("resolution").onchange = ({ target }) => bench.edit({ resolution: target.value.trim() });
    byId("shuffle").onclick = () => bench.edit({ seed: String(Math.floor(Math.random() * 100000)) });
    byId("halve").onclick = () => scale(0.5);
    byId("double").onclick = () => scale(2);
  }

  show(status) {
    showValue(byId("seed"), status.seed);
    showValue(byId("resolution"), String(status.resolution));
    byId("resolution-row").hidden = !status.model;
    byId("only-selected").checked = status.onlySelected;

    const layout = JSON.stringify(status.controls.map(({ value, ...rest }) => rest));
    if (layout !== this.#layout) {
      this.#layout = layout;
      this.#params = status.controls.map((control) => this.#build(control));
      const advice = make("p", {}, "Write param growth = 0.4 in the rules, and it gets a control here.");
      byId("params").replaceChildren(...(this.#params.length > 0 ? this.#params.map(({ box }) => box) : [advice]));
    }
    for (const [index, { box, inputs }] of this.#params.entries()) {
      const control = status.controls[index];
      const set = status.set.find(({ name }) => name === control.name);
      const value = set && (status.busy || status.errors.length > 0) ? set.value : control.value;
      box.classList.toggle("set", set !== undefined);
      if (this.#dragged === box) continue;
      for (const input of inputs) {
        if (input.type === "checkbox") input.checked = value === "true";
        else showValue(input, value);
      }
    }
    if (!status.busy) this.#sendHeld();
  }

  #sendHeld() {
    if (this.#held) this.#bench.edit(this.#held);
    this.#held = null;
  }

  #build(control) {
    const { name, note, declared } = control;
    const inputs = inputsFor(control);
    const [main, ...sliders] = inputs;
    main.id = `param-${name}`;
    const onclick = () => this.#bench.edit({ param: name });
    const reset = make("button", { type: "button", title: `Back to ${declared}`, onclick }, "Reset");
    const line = make("div", { className: "row" }, make("label", { htmlFor: main.id }, name), reset, main);
    const box = make("div", { className: "param" }, line, ...sliders, make("p", {}, note));
    const editOf = (input) => ({ param: name, value: input.type === "checkbox" ? String(input.checked) : input.value });
    box.onchange = ({ target }) => {
      [this.#held, this.#dragged] = [editOf(target), null];
      target.dataset.shown = target.value;
      this.#sendHeld();
    };
    box.oninput = ({ target }) => {
      if (target.type !== "range" && target.type !== "color") return;
      [this.#held, this.#dragged] = [editOf(target), box];
      main.value = target.value;
      if (!this.#bench.status.busy) this.#sendHeld();
    };
    return { box, inputs };
  }
}
