export const byId = (id) => document.getElementById(id);

/** Strings among the children become text, never markup. */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const row = (...children) => make("div", { className: "row" }, ...children.map((child) => make("span", {}, ...[child].flat())));

export function swatch(colour) {
  const element = make("i", { className: "swatch" });
  element.style.background = colour;
  return element;
}

/** The value of the radio button that is on in a group. */
export const chosen = (id) => byId(id).querySelector(":checked").value;

/** Leaves alone a field that is being typed in. */
export function showValue(input, value) {
  if (input !== document.activeElement || input.value === input.dataset.shown) input.value = value;
  input.dataset.shown = value;
}

export const whole = (number) => number.toLocaleString("en");

export const counted = (number, noun) => `${whole(number)} ${noun}${number === 1 ? "" : "s"}`;

export const brief = (number) => String(Number.isInteger(number) ? number : Number(number.toPrecision(4)));
