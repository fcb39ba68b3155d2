import { DepthTexture, LessEqualCompare, LinearFilter, Matrix4, OrthographicCamera, RedFormat, Vector3, WebGLRenderTarget } from "three";

const TEXELS_PER_CELL = 3;
const LARGEST_MAP = 2048;

/** The light that casts shadows. Its map is drawn again only when the cells change. */
export class Sun {
  #camera = new OrthographicCamera();
  #depths = Object.assign(new DepthTexture(1, 1), { compareFunction: LessEqualCompare, minFilter: LinearFilter, magFilter: LinearFilter });
  #target = new WebGLRenderTarget(1, 1, { depthTexture: this.#depths, format: RedFormat });

  uniforms = {
    toSun: { value: new Vector3(-0.4, 0.8, 0.55).normalize() },
    sunMatrix: { value: new Matrix4() },
    sunDepths: { value: this.#depths },
  };

  shineOn({ center, radius }) {
    const camera = Object.assign(this.#camera, { left: -radius, right: radius, top: radius, bottom: -radius, near: 0, far: 2 * radius });
    camera.position.copy(center).addScaledVector(this.uniforms.toSun.value, radius);
    camera.lookAt(center);
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
    this.uniforms.sunMatrix.value.multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse);
    const side = Math.min(LARGEST_MAP, 512 * Math.ceil((2 * radius * TEXELS_PER_CELL) / 512));
    this.#target.setSize(side, side);
  }

  castShadows(renderer, caster) {
    renderer.setRenderTarget(this.#target);
    renderer.render(caster, this.#camera);
    renderer.setRenderTarget(null);
  }
}
