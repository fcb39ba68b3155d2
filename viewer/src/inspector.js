import { Box3, Box3Helper, Color, Group, LatheGeometry, Mesh, MeshBasicMaterial, Object3D, SRGBColorSpace, Vector2, Vector3 } from "three";
import { brief, byId, make, row, swatch } from "./dom.js";

const AXES = { tangent: "#f0665c", normal: "#9ed648", bitangent: "#48a8f0" };
const ARROW = new LatheGeometry([new Vector2(0.022, 0), new Vector2(0.022, 0.75), new Vector2(0.085, 0.75), new Vector2(0, 1)]);
const CLICK_PIXELS = 4;

/** Shows the values and the frame of the cell that was clicked, and follows it along the timeline. */
export class Inspector {
  #stage;
  #marker = Object.assign(new Group(), { visible: false });
  #arrows = {};

  /** Null when none is chosen. */
  cell = null;

  constructor(stage, onClick) {
    this.#stage = stage;
    for (const [name, color] of Object.entries(AXES)) this.#arrows[name] = new Mesh(ARROW, new MeshBasicMaterial({ color }));
    const outline = new Box3Helper(new Box3(new Vector3().setScalar(-0.5), new Vector3().setScalar(0.5)), 0xffffff);
    this.#marker.add(outline, ...Object.values(this.#arrows));
    this.#marker.traverse(({ material }) => material && Object.assign(material, { depthTest: false, transparent: true }));
    stage.scene.add(this.#marker);

    let pressed = null;
    stage.canvas.addEventListener("pointerdown", (event) => {
      pressed = event;
    });
    stage.canvas.addEventListener("click", (event) => {
      if (Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) < CLICK_PIXELS) onClick(event);
    });
  }

  /** Takes what the server says of a cell, or null. */
  show(found, run) {
    this.cell = found?.cell ?? null;
    this.#marker.visible = found !== null;
    byId("inspector").hidden = found === null;
    if (!found) return;

    const length = Math.max(2.5, this.#stage.bounds.getSize(new Vector3()).length() / 14);
    this.#marker.position.copy(found.cell).addScalar(0.5);
    for (const [name, arrow] of Object.entries(this.#arrows)) {
      arrow.quaternion.setFromUnitVectors(Object3D.DEFAULT_UP, new Vector3(...found[name]));
      arrow.scale.setScalar(length);
    }

    const close = make("button", { type: "button", ariaLabel: "Close", onclick: () => this.close() }, "×");
    const rows = [make("h2", {}, `Cell ${Object.values(found.position).join(", ")}`, close)];
    if (found.isOn) {
      const hex = `#${new Color().setRGB(...found.colour, SRGBColorSpace).getHexString()}`;
      const memberOf = (name, value) => run.states.find((state) => state.name === name)?.members?.[value];
      rows.push(
        row("colour", [swatch(hex), hex]),
        ...found.channels.map(({ name, value }) => row(name, brief(value))),
        ...found.states.map(({ name, value }) => row(name, memberOf(name, value) ?? brief(value))),
      );
    } else {
      rows.push(make("p", {}, "It is off at this step."));
    }
    if (found.sdf !== null) rows.push(row("sdf", found.sdf.toFixed(2)));
    if (found.material) rows.push(row("material", found.material));
    rows.push(
      ...Object.entries(AXES).map(([name, colour]) => row([swatch(colour), name], found[name].map((part) => part.toFixed(2)).join(", "))),
    );
    byId("inspector").replaceChildren(...rows);
  }

  close() {
    this.show(null);
    this.#stage.draw();
  }
}
