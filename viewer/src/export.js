import { byId, make } from "./dom.js";
import { ask, latestOnly, post } from "./server.js";

const MESHES = [".glb", ".gltf", ".obj", ".ply", ".stl"];
const FORMAT_NAMES = {
  ".glb": "glTF, textured",
  ".gltf": "glTF and its files, zipped",
  ".obj": "OBJ and its textures, zipped",
  ".ply": "PLY, with vertex colours",
  ".stl": "STL, for printing",
  ".png": "A render from this angle",
  ".vox": "MagicaVoxel",
  ".csv": "A row for each cell",
  ".cav": "CaLang volume",
};

/** The export dialog. */
export class Exporter {
  #stage;

  constructor(stage) {
    this.#stage = stage;
    const dialog = byId("exporter");
    byId("export").onclick = () => {
      dialog.showModal();
      this.#refresh();
    };
    dialog.oninput = () => this.#refresh();
    byId("close").onclick = () => dialog.close();
    byId("download").onclick = () => this.#download();
    byId("copy").onclick = async () => {
      await navigator.clipboard.writeText(byId("command").textContent);
      byId("copy").textContent = "Copied";
    };
  }

  show({ formats, errors, run }) {
    byId("export").disabled = errors.length > 0 || run === null;
    if (byId("format").length === 0) {
      byId("format").append(...formats.map((format) => new Option(`${FORMAT_NAMES[format] ?? "Other"} (${format})`, format)));
    }
    if (byId("exporter").open) this.#refresh();
  }

  #choices() {
    const format = byId("format").value;
    const hasSurface = MESHES.includes(format) || format === ".png";
    const keep = hasSurface && byId("keep").checked;
    const surface = hasSurface && !keep ? byId("surface").value : null;
    const hasBudget = MESHES.includes(format) && (keep || surface === "smooth");
    byId("keep-row").hidden = !hasSurface;
    byId("surface-row").hidden = surface === null;
    byId("triangles-row").hidden = !hasBudget;
    return {
      format,
      surface: surface === "cubes" ? surface : null,
      bake: surface === "bake",
      keep,
      triangles: (hasBudget && byId("triangles").value.trim()) || null,
      view: format === ".png" ? this.#stage.angles : null,
    };
  }

  #refresh = latestOnly(async () => {
    byId("export-fault").hidden = true;
    byId("copy").textContent = "Copy command";
    byId("command").textContent = await ask("command", this.#choices());
  });

  async #download() {
    const button = Object.assign(byId("download"), { disabled: true, textContent: "Working…" });
    try {
      const response = await post("export", this.#choices());
      const href = URL.createObjectURL(await response.blob());
      make("a", { href, download: decodeURIComponent(response.headers.get("File-Name")) }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (fault) {
      Object.assign(byId("export-fault"), { hidden: false, textContent: fault.message });
    } finally {
      Object.assign(button, { disabled: false, textContent: "Download" });
    }
  }
}
