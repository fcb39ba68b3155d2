import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  Mesh,
  RGBAIntegerFormat,
  ShaderMaterial,
  Sphere,
  UnsignedIntType,
  Vector2,
} from "three";
import fragment from "./cells.frag.glsl";
import vertex from "./cells.vert.glsl";
import face from "./face.glsl";
import finish from "./finish.glsl";
import sunlight from "./sunlight.glsl";

const FACES_IN_ROW = 2048;
const CORNERS = [0, 1, 2, 2, 1, 3];
export const Colouring = { BY_COLOUR: 0, BY_NORMAL: 1, BY_STATE: 2 };

/** The visible faces of the cells. The shader reads them from a texture just as the server sent them. */
export class Cells {
  #geometry = Object.assign(new BufferGeometry(), { boundingSphere: new Sphere() });

  uniforms = {
    faces: { value: null },
    colouring: { value: Colouring.BY_COLOUR },
    palette: { value: null },
    range: { value: new Vector2() },
    showsSelected: { value: false },
  };

  constructor(sun) {
    const mesh = (main, properties) => {
      const material = new ShaderMaterial({
        defines: { FACES_IN_ROW, ...Colouring },
        uniforms: { ...this.uniforms, ...sun.uniforms },
        vertexShader: face + main,
        ...properties,
      });
      return Object.assign(new Mesh(this.#geometry, material), { frustumCulled: false });
    };
    this.lit = mesh(finish + vertex, { fragmentShader: sunlight + fragment });
    this.caster = mesh("void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(readFace().point, 1); }", {
      colorWrite: false,
    });
    this.setFaces(new Uint32Array());
  }

  setFaces(words) {
    const count = words.length / 4;
    const rows = Math.floor(count / FACES_IN_ROW) + 1;
    const padded = new Uint32Array(4 * rows * FACES_IN_ROW);
    padded.set(words);
    this.#replace("faces", new DataTexture(padded, FACES_IN_ROW, rows, RGBAIntegerFormat, UnsignedIntType));
    if ((this.#geometry.index?.count ?? -1) < 6 * count) {
      const indices = new Uint32Array(6 * Math.ceil(1.25 * count + 1));
      for (let at = 0; at < indices.length; at++) indices[at] = 4 * Math.floor(at / 6) + CORNERS[at % 6];
      this.#geometry.dispose();
      this.#geometry.setIndex(new BufferAttribute(indices, 1));
    }
    this.#geometry.setDrawRange(0, 6 * count);
  }

  /** The first of the colours is for 0, and the rest are spread from low to high. */
  setPalette({ colours, low, high }) {
    this.#replace("palette", new DataTexture(new Uint8Array(colours.flatMap((colour) => [...colour, 255])), colours.length, 1));
    this.uniforms.range.value.set(low, high);
  }

  #replace(name, texture) {
    this.uniforms[name].value?.dispose();
    this.uniforms[name].value = Object.assign(texture, { needsUpdate: true });
  }
}
