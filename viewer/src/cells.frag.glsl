flat in vec3 skyLit;
flat in vec3 sunLit;
flat in vec3 emitted;
flat in vec4 openness;
in vec2 corner;
in vec3 fromSun;

void main() {
  vec2 at = clamp(corner, 0.0, 1.0);
  float open = mix(mix(openness.x, openness.y, at.x), mix(openness.z, openness.w, at.x), at.y);
  vec3 light = emitted + skyLit * open + sunLit * sunlightAt(fromSun) * (0.5 + 0.5 * open);

  // Cells show their edges once they are large enough to count.
  vec2 pixel = fwidth(corner);
  vec2 fromEdge = min(at, 1.0 - at) / max(pixel, 1e-6);
  light *= 1.0 - 0.3 * max(1.0 - min(fromEdge.x, fromEdge.y), 0.0) * (1.0 - smoothstep(0.05, 0.15, max(pixel.x, pixel.y)));

  // White keeps its shading, where it would clip.
  light /= pow(1.0 + pow(max(light.r, max(light.g, light.b)), 4.0), 0.25);
  gl_FragColor = linearToOutputTexel(vec4(light, 1));
}
