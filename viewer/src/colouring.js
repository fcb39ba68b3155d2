import { Colouring } from "./cells.js";
import { brief, byId, make, row, swatch } from "./dom.js";

const ZERO = [150, 150, 146];
const RAMP = [
  [62, 62, 168],
  [40, 150, 200],
  [70, 205, 140],
  [245, 220, 70],
  [245, 110, 50],
];
const DISTINCT = [
  [158, 214, 72],
  [72, 168, 240],
  [246, 156, 56],
  [226, 98, 170],
  [64, 208, 190],
  [160, 126, 244],
  [242, 216, 76],
  [236, 88, 78],
];

const css = (colour) => `rgb(${colour.join()})`;

/** A colour for each of many things, which neighbours do not share. */
export const distinctColour = (index) => css(DISTINCT[index % DISTINCT.length]);

function rampAt(share) {
  const place = share * (RAMP.length - 1);
  const below = Math.min(Math.floor(place), RAMP.length - 2);
  return RAMP[below].map((level, channel) => Math.round(level + (RAMP[below + 1][channel] - level) * (place - below)));
}

/** What cells are coloured by, and the legend that explains it. */
export class ColourChoice {
  #menu = byId("colouring");
  #states = [];

  // It only widens as the timeline moves, so that a value keeps its colour.
  #seen = { key: "" };

  constructor(onChange) {
    this.#menu.onchange = onChange;
  }

  /** Null unless a state is chosen. */
  get state() {
    return this.#states.find(({ name }) => `state ${name}` === this.#menu.value) ?? null;
  }

  setRun({ states }) {
    const before = this.#menu.value;
    this.#states = states;
    const options = states.map(({ name }) => new Option(name, `state ${name}`));
    this.#menu.replaceChildren(new Option("Colour", "colour"), new Option("Slope", "slope"));
    if (options.length > 0) this.#menu.append(make("optgroup", { label: "States" }, ...options));
    this.#menu.value = before;
    this.#menu.value ||= "colour";
  }

  /** Colours the faces that were fetched for this run and state. */
  apply(cells, run, state, words) {
    cells.uniforms.colouring.value = state ? Colouring.BY_STATE : this.#menu.value === "slope" ? Colouring.BY_NORMAL : Colouring.BY_COLOUR;
    byId("legend").hidden = !state;
    if (!state) return;
    const { low, high, isWhole } = this.#survey(`${run.id} ${state.name}`, new Float32Array(words.buffer));
    const legend = [make("h2", {}, state.name), row([swatch(css(ZERO)), state.members?.[0] ?? "0"])];
    if (state.members || low > high || (isWhole && low > 0 && high <= DISTINCT.length)) {
      const names = state.members?.slice(1) ?? Array.from({ length: Math.max(high, 1) }, (_, index) => String(index + 1));
      cells.setPalette({ colours: [ZERO, ...names.map((_, index) => DISTINCT[index % DISTINCT.length])], low: 1, high: names.length });
      legend.push(...names.map((name, index) => row([swatch(distinctColour(index)), name])));
    } else {
      cells.setPalette({ colours: [ZERO, ...Array.from({ length: 256 }, (_, index) => rampAt(index / 255))], low, high });
      const ramp = make("div", { className: "ramp" });
      ramp.style.background = `linear-gradient(to right, ${RAMP.map(css)})`;
      legend.push(ramp, row(brief(low), brief(high)));
    }
    byId("legend").replaceChildren(...legend);
  }

  #survey(key, values) {
    let { low, high, isWhole } = this.#seen.key === key ? this.#seen : { low: Infinity, high: -Infinity, isWhole: true };
    for (let at = 3; at < values.length; at += 4) {
      if (values[at] === 0) continue;
      low = Math.min(low, values[at]);
      high = Math.max(high, values[at]);
      isWhole &&= Number.isInteger(values[at]);
    }
    this.#seen = { key, low, high, isWhole };
    return this.#seen;
  }
}
