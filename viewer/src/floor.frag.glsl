in vec2 fromCentre;
in vec3 fromSun;

void main() {
  vec2 squares = 8.0 * fromCentre;
  vec2 fromLine = abs(fract(squares + 0.5) - 0.5) / fwidth(squares);
  float line = 0.1 * max(1.0 - min(fromLine.x, fromLine.y), 0.0);
  float shadow = 0.35 * (1.0 - sunlightAt(fromSun));
  gl_FragColor = vec4(vec3(line), line + shadow) * (1.0 - smoothstep(0.45, 1.0, length(fromCentre)));
}
