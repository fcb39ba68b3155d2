import { Box3, Box3Helper, MathUtils } from "three";
import { byId, chosen } from "./dom.js";

/** The cutting plane. Its place is kept as a share of the bounds, so that it survives a new resolution. */
export class Cut {
  #stage;
  #outline = Object.assign(new Box3Helper(new Box3(), 0xb5e061), { visible: false });
  #keepsHigh = false;

  constructor(stage, onChange) {
    this.#stage = stage;
    stage.scene.add(this.#outline);
    Object.assign(byId("cut-at"), { min: 0, max: 1, step: 0.002, value: 0.5, oninput: onChange });
    byId("cut-axes").onchange = () => {
      const axis = chosen("cut-axes");
      byId("cut-at").hidden = byId("cut-flip").hidden = axis === "";
      this.#keepsHigh = stage.backwards.getComponent(Number(axis)) < 0;
      onChange();
    };
    byId("cut-flip").onclick = () => {
      this.#keepsHigh = !this.#keepsHigh;
      onChange();
    };
  }

  /** For the server; null when there is no cut. */
  planeIn({ min, size }) {
    if (chosen("cut-axes") === "") return null;
    const axis = Number(chosen("cut-axes"));
    const [first, length] = [min["xyz"[axis]], size["xyz"[axis]]];
    return { axis, at: Math.round(MathUtils.lerp(first, first + length, byId("cut-at").valueAsNumber)), keepsHigh: this.#keepsHigh };
  }

  show(plane) {
    this.#outline.visible = plane !== null;
    if (!plane) return;
    const { min, max } = this.#outline.box.copy(this.#stage.bounds).expandByScalar(2);
    min.setComponent(plane.axis, plane.at);
    max.setComponent(plane.axis, plane.at + 0.001);
  }
}
