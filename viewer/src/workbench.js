import { Brush } from "./brush.js";
import { ColourChoice } from "./colouring.js";
import { Cut } from "./cut.js";
import { byId, chosen, counted } from "./dom.js";
import { Exporter } from "./export.js";
import { Inspector } from "./inspector.js";
import { showFaults, showWarnings } from "./messages.js";
import { ask, latestOnly, post, Refusal } from "./server.js";
import { Settings } from "./settings.js";
import { Timeline } from "./timeline.js";

const RETRY_MS = 1000;
const HINTS = {
  inspect: "Drag to orbit · right-drag to pan · scroll to zoom · click a cell",
  paint: "Drag to paint · right-drag to orbit · [ and ] for size",
  erase: "Drag to rub out · right-drag to orbit · [ and ] for size",
};

/** Keeps the parts of the page in step with the server and with each other. */
export class Workbench {
  #edits = Promise.resolve();
  #summary = "";

  /** The server's latest news, and the last run that went well. */
  status = null;
  run = null;

  constructor(stage) {
    this.stage = stage;
    this.timeline = new Timeline(this.#refresh);
    this.colouring = new ColourChoice(this.#refresh);
    this.cut = new Cut(stage, this.#refresh);
    this.settings = new Settings(this);
    this.exporter = new Exporter(stage);
    this.brush = new Brush(stage, this);
    this.inspector = new Inspector(stage, async (pointer) => {
      if (chosen("tools") !== "inspect") return;
      this.inspector.show(await this.pick(stage.rayThrough(pointer)), this.run);
      stage.draw();
    });
    byId("frame").onclick = () => stage.frame();
    byId("tools").onchange = () => {
      this.#takeTool();
      stage.draw();
    };
    this.#takeTool();
  }

  /** Follows the server for as long as the page is open. */
  async listen() {
    for (let seen = -1; ; ) {
      const status = await ask("status", { seen }).catch(() => null);
      showFaults("server", status ? [] : ["calang view has stopped."], "Start it again on this port, and this page will carry on.");
      seen = status?.version ?? -1;
      if (status) this.#hear(status);
      else await new Promise((wake) => setTimeout(wake, RETRY_MS));
    }
  }

  /** Changes a setting. Changes reach the server in the order they were made. */
  edit(change) {
    this.#edits = this.#edits.then(async () => {
      try {
        this.#hear(await ask("edit", change));
        showFaults("edit", []);
      } catch (fault) {
        if (fault instanceof Refusal) showFaults("edit", [fault.message]);
      }
    });
    return this.#edits;
  }

  /** Describes the cell that is named, or that a ray meets; null if there is none. */
  async pick(where) {
    if (!this.run) return null;
    return ask("cell", { step: this.timeline.position, cut: this.cut.planeIn(this.run.bounds), ...where }).catch(() => null);
  }

  #takeTool() {
    this.brush.tool = chosen("tools");
    byId("hint").textContent = HINTS[chosen("tools")];
  }

  #hear(status) {
    if (this.status && status.session !== this.status.session) return location.reload();
    if (status.version <= this.status?.version) return;
    this.status = status;
    byId("rule-files").textContent = status.rules.join(", ");
    byId("model").textContent = status.model ? `on ${status.model}` : "on its own grid";
    document.title = `${status.rules.join(", ")} · CaLang`;
    showFaults("rules", status.errors, status.run === null ? "Mend it and save." : "Behind this is the last result that worked.");
    showWarnings(status.warnings);
    this.settings.show(status);
    this.exporter.show(status);
    this.#showProgress();
    if (status.run !== null && status.run !== this.run?.id) this.#refresh();
  }

  #showProgress() {
    const { busy } = this.status;
    byId("progress").style.width = busy ? `${Math.max(2, 100 * busy.fraction)}%` : "0";
    byId("summary").textContent = busy ? `${busy.stage}…` : this.#summary;
  }

  #refresh = latestOnly(async () => {
    if (!this.status?.run) return;
    try {
      if (this.status.run !== this.run?.id) this.#adopt(await ask("run", { run: this.status.run }));
      await this.#drawMoment();
      showFaults("picture", []);
    } catch (fault) {
      if (!(fault instanceof Refusal)) throw fault;
      if (!fault.isOutOfDate) showFaults("picture", [fault.message]);
    }
  });

  #adopt(run) {
    if (JSON.stringify(run.space) !== JSON.stringify(this.run?.space)) this.inspector.show(null);
    this.run = run;
    this.timeline.setRun(run);
    this.colouring.setRun(run);
  }

  async #drawMoment() {
    const { run, stage, inspector } = this;
    const [step, cut, state] = [this.timeline.position, this.cut.planeIn(run.bounds), this.colouring.state];
    const response = await post("faces", { run: run.id, step, cut, state: state?.name });
    const words = new Uint32Array(await response.arrayBuffer());
    if (inspector.cell) inspector.show(await this.pick({ step, cell: inspector.cell }), run);
    stage.setRun(run);
    stage.setFaces(words);
    this.cut.show(cut);
    this.colouring.apply(stage.cells, run, state, words);
    this.#summary = `${counted(Number(response.headers.get("Cells")), "cell")} in ${run.seconds.toFixed(2)} s`;
    this.#showProgress();
    await stage.draw();

    // Says what is on screen, for scripts that drive the page.
    Object.assign(stage.canvas.dataset, { run: run.id, step, faces: words.length / 4 });
  }
}
