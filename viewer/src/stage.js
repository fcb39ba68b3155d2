import {
  Box3,
  CircleGeometry,
  MathUtils,
  Mesh,
  MOUSE,
  PerspectiveCamera,
  Raycaster,
  Scene,
  ShaderMaterial,
  Sphere,
  TOUCH,
  Vector2,
  Vector3,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { Cells } from "./cells.js";
import floorFragment from "./floor.frag.glsl";
import floorVertex from "./floor.vert.glsl";
import { Sun } from "./sun.js";
import sunlight from "./sunlight.glsl";

const FIELD_OF_VIEW = 28;
const FILLED = 0.9;

/** The 3D view, measured in cells from the corner of space. It draws only when something has changed. */
export class Stage {
  #renderer;
  #orbit;
  #floor;
  #sun = new Sun();
  #camera = new PerspectiveCamera(FIELD_OF_VIEW);
  #areShadowsStale = true;
  #drawn = null;
  #space = null;

  scene = new Scene();
  cells = new Cells(this.#sun);
  bounds = new Box3();

  constructor(canvas) {
    this.canvas = canvas;
    this.#renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.#orbit = Object.assign(new OrbitControls(this.#camera, canvas), { zoomToCursor: true });
    this.#orbit.addEventListener("change", () => this.draw());
    const shaders = { vertexShader: floorVertex, fragmentShader: sunlight + floorFragment, uniforms: this.#sun.uniforms };
    const material = new ShaderMaterial({ ...shaders, transparent: true, premultipliedAlpha: true, depthWrite: false });
    this.#floor = Object.assign(new Mesh(new CircleGeometry(1, 24), material), { visible: false, renderOrder: -1 }).rotateX(-Math.PI / 2);
    this.scene.add(this.cells.lit, this.#floor);
    new ResizeObserver(() => this.#resize()).observe(canvas);
    canvas.addEventListener("webglcontextrestored", () => {
      this.#areShadowsStale = true;
      this.draw();
    });
    this.#resize();
  }

  /** From the subject towards the eye. */
  get backwards() {
    return this.#camera.getWorldDirection(new Vector3()).negate();
  }

  /** As `--view` takes it. */
  get angles() {
    const angles = [this.#orbit.getAzimuthalAngle(), Math.PI / 2 - this.#orbit.getPolarAngle()];
    return angles.map((angle) => Math.round(MathUtils.radToDeg(angle))).join();
  }

  /** Whether the left button and one finger are left to a tool, so that the right button orbits. */
  set isToolInHand(isInHand) {
    this.#orbit.mouseButtons = { LEFT: isInHand ? null : MOUSE.ROTATE, MIDDLE: MOUSE.PAN, RIGHT: isInHand ? MOUSE.ROTATE : MOUSE.PAN };
    this.#orbit.touches.ONE = isInHand ? null : TOUCH.ROTATE;
  }

  /** Sets the scene for a run. The camera stays put unless space has changed size. */
  setRun({ bounds, space }) {
    this.bounds.min.copy(bounds.min);
    this.bounds.max.copy(bounds.min).add(bounds.size);
    const sphere = this.bounds.getBoundingSphere(new Sphere());
    this.#sun.shineOn(sphere);
    this.#floor.position.copy(sphere.center).setY(this.bounds.min.y - 0.02);
    this.#floor.scale.setScalar(1.5 * sphere.radius);
    this.#floor.visible = true;
    if (!this.#space) {
      const flatAxis = [2, 1, 0].find((axis) => space.size["xyz"[axis]] === 1);
      const [azimuth, elevation] = [
        [90, 0],
        [0, 89.9],
        [0, 0],
      ][flatAxis] ?? [32, 22];
      this.frame(new Vector3().setFromSphericalCoords(1, MathUtils.degToRad(90 - elevation), MathUtils.degToRad(azimuth)));
    } else if (!this.#space.equals(space.size)) {
      this.frame();
    }
    this.#space = new Vector3().copy(space.size);
  }

  setFaces(words) {
    this.cells.setFaces(words);
    this.#areShadowsStale = true;
  }

  frame(backwards = this.backwards) {
    if (this.bounds.isEmpty()) return;
    const { center, radius } = this.bounds.getBoundingSphere(new Sphere());
    const slope = FILLED * Math.tan(MathUtils.degToRad(FIELD_OF_VIEW / 2));
    const half = this.bounds.getSize(new Vector3()).divideScalar(2);
    const right = new Vector3().crossVectors(this.#camera.up, backwards).normalize();
    const up = new Vector3().crossVectors(backwards, right);

    // How far back the eye must be for one side of the view to clear the box.
    const clear = (outwards) => {
      const { x, y, z } = outwards.add(backwards).multiply(half);
      return Math.abs(x) + Math.abs(y) + Math.abs(z);
    };
    const sides = [up.divideScalar(slope), right.divideScalar(slope * this.#camera.aspect)];
    const distance = Math.max(...sides.flatMap((side) => [clear(side.clone()), clear(side.clone().negate())]));
    this.#orbit.target.copy(center);
    this.#camera.position.copy(center).addScaledVector(backwards, distance);
    Object.assign(this.#camera, { near: Math.min(1, radius / 50), far: 40 * radius }).updateProjectionMatrix();
    this.#orbit.maxDistance = 30 * radius;
    this.#orbit.update();
    this.draw();
  }

  rayThrough({ clientX, clientY }) {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const caster = new Raycaster();
    this.#camera.updateMatrixWorld();
    caster.setFromCamera(new Vector2((2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height), this.#camera);
    return { origin: caster.ray.origin.toArray(), direction: caster.ray.direction.toArray() };
  }

  /** Resolves once the next frame has been drawn. */
  draw() {
    this.#drawn ??= new Promise(requestAnimationFrame).then(() => {
      this.#drawn = null;
      if (this.#areShadowsStale) this.#sun.castShadows(this.#renderer, this.cells.caster);
      this.#areShadowsStale = false;
      this.#renderer.render(this.scene, this.#camera);
    });
    return this.#drawn;
  }

  #resize() {
    const [width, height] = [this.canvas.clientWidth || 1, this.canvas.clientHeight || 1];
    this.#renderer.setDrawingBufferSize(width, height, Math.min(devicePixelRatio, 2));
    Object.assign(this.#camera, { aspect: width / height }).updateProjectionMatrix();
    if (this.#space) this.draw();
  }
}
