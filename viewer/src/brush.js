import { Group, Mesh, MeshBasicMaterial, SphereGeometry } from "three";
import { byId } from "./dom.js";
import { latestOnly } from "./server.js";

const SAMPLE_PIXELS = 8;

// In radii. Closer dabs would make a smoother edge and a longer command.
const DAB_SPACING = 0.6;

const distance = (one, other) => Math.hypot(one.x - other.x, one.y - other.y, one.z - other.z);

/** Paints `selected` with spheres around the cells under the pointer (Mazzolini 2016, section 5.2.3). */
export class Brush {
  #stage;
  #bench;
  #shape = new SphereGeometry(1, 24, 12);
  #ink = new MeshBasicMaterial({ transparent: true, opacity: 0.3, depthWrite: false });
  #cursor = Object.assign(new Mesh(this.#shape, this.#ink), { visible: false });
  #trail = new Group();
  #tool = "inspect";
  #stroke = null;
  #undone = [];

  // Touches and strokes reach the server in the order they were made.
  #queue = Promise.resolve();

  /** `bench` has the `status` and the `run`, finds cells with `pick`, and takes an `edit`. */
  constructor(stage, bench) {
    this.#stage = stage;
    this.#bench = bench;
    stage.scene.add(this.#cursor, this.#trail);
    stage.canvas.addEventListener("pointerdown", (event) => this.#press(event));
    stage.canvas.addEventListener("pointermove", (event) => this.#move(event));
    stage.canvas.addEventListener("pointerleave", () => this.#hover(null));
    stage.canvas.addEventListener("lostpointercapture", () => this.#release());
    byId("brush-undo").onclick = () => this.#then(() => this.#undone.length > 0 && bench.edit({ dabs: this.#undone.pop() }));
    byId("brush-clear").onclick = () => this.#then(() => this.#replaceDabs([]));
    byId("only-selected").onchange = ({ target }) => bench.edit({ onlySelected: target.checked });
    byId("brush-size").oninput = () => {
      this.#cursor.scale.setScalar(this.#radius);
      stage.draw();
    };
  }

  /** In cells. The slider is a share of the model, whatever the resolution. */
  get #radius() {
    return Math.max(0.75, (byId("brush-size").valueAsNumber * Math.max(...Object.values(this.#bench.run.bounds.size))) / 150);
  }

  set tool(tool) {
    this.#tool = tool;
    const isInHand = tool !== "inspect";
    byId("brush").hidden = !isInHand;
    this.#ink.color.set(tool === "erase" ? 0x6cc4ff : 0xff7326);
    this.#cursor.visible = false;
    this.#stage.isToolInHand = this.#stage.cells.uniforms.showsSelected.value = isInHand;
  }

  #hover = latestOnly(async (pointer) => {
    const found = pointer && (await this.#bench.pick(this.#stage.rayThrough(pointer)));
    if (!found && !this.#cursor.visible) return;
    this.#cursor.visible = Boolean(found) && this.#tool !== "inspect";
    if (found) this.#place(this.#cursor, found);
    await this.#stage.draw();
  });

  #place(sphere, { cell }) {
    sphere.position.copy(cell).addScalar(0.5);
    sphere.scale.setScalar(this.#radius);
    return sphere;
  }

  #then(work) {
    this.#queue = this.#queue.then(work).catch(reportError);
  }

  #press(event) {
    if (this.#tool === "inspect" || event.button !== 0 || !this.#bench.run) return;
    this.#stage.canvas.setPointerCapture(event.pointerId);
    this.#stroke = { dabs: [], last: event, erases: this.#tool === "erase" };
    this.#touch(event);
  }

  #move(event) {
    if (this.#tool !== "inspect") this.#hover(event);
    if (!this.#stroke) return;
    const { clientX, clientY } = this.#stroke.last;
    const [across, down] = [event.clientX - clientX, event.clientY - clientY];
    const samples = Math.floor(Math.hypot(across, down) / SAMPLE_PIXELS);
    for (let sample = 1; sample <= samples; sample++) {
      this.#touch({ clientX: clientX + (across * sample) / samples, clientY: clientY + (down * sample) / samples });
      this.#stroke.last = event;
    }
  }

  #touch(pointer) {
    const [{ dabs }, ray] = [this.#stroke, this.#stage.rayThrough(pointer)];
    this.#then(async () => {
      const found = await this.#bench.pick(ray);
      const { cellSize } = this.#bench.run;
      if (!found || dabs.some((dab) => distance(dab, found.point) < DAB_SPACING * dab.radius)) return;

      // A tenth of a cell is exact enough, and keeps the command short.
      const round = (length) => Number(length.toFixed(Math.max(0, Math.ceil(1 - Math.log10(cellSize)))));
      const { x, y, z } = found.point;
      dabs.push({ x: round(x), y: round(y), z: round(z), radius: round(this.#radius * cellSize) });
      this.#trail.add(this.#place(new Mesh(this.#shape, this.#ink), found));
      this.#stage.draw();
    });
  }

  #release() {
    if (!this.#stroke) return;
    const { dabs, erases } = this.#stroke;
    this.#stroke = null;
    this.#then(async () => {
      const before = this.#bench.status.dabs;
      const isSpared = (old) => dabs.every((dab) => distance(dab, old) > Math.max(dab.radius, old.radius));
      await this.#replaceDabs(erases ? before.filter(isSpared) : [...before, ...dabs]);
      this.#trail.clear();
      this.#stage.draw();
    });
  }

  async #replaceDabs(dabs) {
    if (dabs.length === this.#bench.status.dabs.length) return;
    this.#undone.push(this.#bench.status.dabs);
    await this.#bench.edit({ dabs });
  }
}
