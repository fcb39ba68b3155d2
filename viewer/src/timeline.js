import { distinctColour } from "./colouring.js";
import { byId, chosen, counted, make, row, swatch, whole } from "./dom.js";

const PLAY_SECONDS = 5;
const SLOWEST_STEP_MS = 250;
const MOST_RULES_LISTED = 500;

/** Steps through a run, and charts how many cells each rule changed. Position n is the moment after n rules. */
export class Timeline {
  #slider = byId("position");
  #run = { rules: [], stepRules: [], stepChanges: [], roundEnds: [] };
  #ruleRows = [];
  #player = null;
  #onMove;

  constructor(onMove) {
    this.#onMove = onMove;
    const stopAnd = (find) => () => {
      this.#pause();
      this.#go(find());
    };
    this.#slider.oninput = stopAnd(() => this.position);
    byId("to-start").onclick = stopAnd(() => 0);
    byId("to-end").onclick = stopAnd(() => this.#end);
    byId("back").onclick = stopAnd(() => this.#stops.findLast((stop) => stop < this.position) ?? 0);
    byId("forward").onclick = stopAnd(() => this.#stops.find((stop) => stop > this.position) ?? this.#end);
    byId("play").onclick = () => (this.#player ? this.#pause() : this.#play());
    new ResizeObserver(() => this.#drawChart()).observe(byId("chart"));
  }

  get position() {
    return this.#slider.valueAsNumber;
  }

  get #end() {
    return this.#run.stepRules.length;
  }

  get #stops() {
    return chosen("strides") === "round" ? this.#run.roundEnds : this.#run.stepRules.map((_, step) => step + 1);
  }

  /** A new run opens at its end, unless the last one was being looked at part way. */
  setRun(run) {
    const position = this.position === this.#end ? Infinity : this.position;
    this.#run = run;
    Object.assign(this.#slider, { max: this.#end, value: Math.min(position, this.#end) });
    const hasOneFile = run.rules.every(({ file }) => file === run.rules[0].file);
    this.#ruleRows = run.rules.slice(0, MOST_RULES_LISTED).map(({ file, line, text }, rule) => {
      const heading = row([swatch(distinctColour(rule)), hasOneFile ? `Line ${line}` : `${file}, line ${line}`], "");
      const properties = { type: "button", className: "rule", title: text, onclick: () => this.#goToNext(rule) };
      return make("button", properties, heading, make("code", {}, text));
    });
    byId("rules").replaceChildren(...this.#ruleRows);
    this.#describe();
  }

  #go(position) {
    this.#slider.value = position;
    this.#describe();
    this.#onMove();
  }

  #goToNext(rule) {
    const { stepRules } = this.#run;
    const step = [this.position, 0].map((from) => stepRules.indexOf(rule, from)).find((found) => found >= 0);
    this.#pause();
    if (step !== undefined) this.#go(step + 1);
  }

  #play() {
    const from = this.position === this.#end ? 0 : this.position;
    const all = this.#stops;
    const stops = [from, ...all.filter((stop) => stop > from)];
    const stepTime = Math.min(SLOWEST_STEP_MS, (1000 * PLAY_SECONDS) / all.length);
    const began = performance.now();
    byId("play").ariaPressed = "true";
    this.#player = setInterval(() => {
      const reached = Math.min(Math.floor((performance.now() - began) / stepTime), stops.length - 1);
      if (stops[reached] !== this.position) this.#go(stops[reached]);
      if (reached === stops.length - 1) this.#pause();
    }, 16);
  }

  #pause() {
    clearInterval(this.#player);
    this.#player = null;
    byId("play").ariaPressed = "false";
  }

  #describe() {
    const { rules, stepRules, stepChanges, roundEnds } = this.#run;
    const last = this.position - 1;
    const totals = rules.map(() => 0);
    for (let step = 0; step <= last; step++) totals[stepRules[step]] += stepChanges[step];
    for (const [rule, button] of this.#ruleRows.entries()) {
      button.firstChild.lastChild.textContent = whole(totals[rule]);
      button.ariaCurrent = String(rule === stepRules[last]);
    }

    const round = roundEnds.findIndex((end) => end > last) + 1;
    byId("moment").textContent =
      last < 0
        ? "Before any rule"
        : `Round ${whole(round)} of ${whole(roundEnds.length)} · step ${whole(last + 1)} of ${whole(this.#end)}` +
          ` · line ${rules[stepRules[last]].line} changed ${counted(stepChanges[last], "cell")}`;
    this.#drawChart();
  }

  #drawChart() {
    const chart = byId("chart");
    const [width, height] = [chart.clientWidth, chart.clientHeight];
    Object.assign(chart, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    const pen = chart.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    const { stepRules, stepChanges, roundEnds } = this.#run;
    pen.fillStyle = "#ffffff14";
    if (roundEnds.length < width / 8) for (const end of roundEnds) pen.fillRect(Math.round((end / this.#end) * width) - 1, 0, 1, height);

    // Where steps outnumber pixels, a bar stands for the largest of several. Square roots keep small ones in sight.
    const most = stepChanges.reduce((largest, count) => Math.max(largest, count), 1);
    const stride = Math.ceil(this.#end / width);
    const barWidth = (stride * width) / this.#end;
    for (let first = 0; first < this.#end; first += stride) {
      const counts = stepChanges.slice(first, first + stride);
      const count = Math.max(...counts);
      const barHeight = count > 0 ? Math.max(2, (height - 6) * Math.sqrt(count / most)) : 0;
      pen.globalAlpha = first < this.position ? 0.9 : 0.25;
      pen.fillStyle = distinctColour(stepRules[first + counts.indexOf(count)]);
      pen.fillRect((first / stride) * barWidth, height - barHeight, barWidth > 4 ? barWidth - 2 : barWidth, barHeight);
    }
  }
}
