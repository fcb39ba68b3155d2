uniform mat4 sunMatrix;

out vec2 fromCentre;
out vec3 fromSun;

void main() {
  fromCentre = position.xy;
  fromSun = (sunMatrix * modelMatrix * vec4(position, 1)).xyz;
  gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1);
}
