#include <colorspace_pars_fragment>

uniform int colouring;
uniform sampler2D palette;
uniform vec2 range;
uniform bool showsSelected;
uniform vec3 toSun;
uniform mat4 sunMatrix;

flat out vec3 skyLit;
flat out vec3 sunLit;
flat out vec3 emitted;
flat out vec4 openness;
out vec2 corner;
out vec3 fromSun;

vec3 colourOf(uint word, vec3 normal) {
  if (colouring == BY_NORMAL) return 0.5 + 0.5 * normal;
  if (colouring == BY_COLOUR) return vec3((uvec3(word) >> uvec3(0, 10, 20)) & 1023u) / 1023.0;
  float value = uintBitsToFloat(word);
  float share = clamp((value - range.x) / max(range.y - range.x, 1e-20), 0.0, 1.0);
  int last = textureSize(palette, 0).x - 1;
  return texelFetch(palette, ivec2(value == 0.0 ? 0 : 1 + int(round(share * float(last - 1))), 0), 0).rgb;
}

// Ambient occlusion at each corner, from the three cells that touch it in front of the face.
vec4 opennessOf(uint ring) {
  vec4 alongU = vec4((uvec4(ring) >> uvec4(3, 4, 3, 4)) & 1u);
  vec4 alongV = vec4((uvec4(ring) >> uvec4(1, 1, 6, 6)) & 1u);
  vec4 across = vec4((uvec4(ring) >> uvec4(0, 2, 5, 7)) & 1u);
  return 1.0 - 0.15 * (alongU + alongV + max(across, alongU * alongV));
}

void main() {
  Face face = readFace();
  vec3 slope = vec3((uvec3(face.words.z) >> uvec3(20, 24, 28)) & 15u) - 8.0;
  vec3 normal = normalize(face.outwards + 0.7 * slope / max(length(slope), 3.0));
  vec3 colour = colourOf(face.words.w, normal);
  if (showsSelected && (face.words.x & (1u << 23)) != 0u) colour = mix(colour, vec3(1.0, 0.45, 0.15), 0.5);
  colour = sRGBTransferEOTF(vec4(colour, 1)).rgb;

  // A lamp at the eye keeps the far side readable.
  float lamp = max((normalMatrix * normal).z, 0.0);
  vec3 ambient = mix(vec3(0.20, 0.19, 0.18), vec3(0.42, 0.46, 0.54), 0.5 + 0.5 * normal.y) + 0.22 * lamp;

  Finish finish = MATT;
  if (colouring == BY_COLOUR) finish = finishOf(face.words);
  vec3 toEye = normalize(cameraPosition - vec3(face.words.xyz & 0xFFFFFu) - 0.5);
  vec3 diffuse = colour * (1.0 - finish.metallic);
  vec3 mirror = reflectance(finish, colour, dot(normal, toEye));
  float shine = highlight(finish, max(dot(normal, normalize(toEye + toSun)), 0.0));
  skyLit = diffuse * ambient + mirror * (mirroredSky(finish, reflect(-toEye, normal)) + 0.1 * lamp);
  sunLit = (diffuse + mirror * shine) * vec3(0.85, 0.79, 0.68) * max(dot(normal, toSun), 0.0);
  emitted = colour * finish.glow;
  openness = opennessOf(face.words.y >> 20);
  corner = face.corner;
  fromSun = (sunMatrix * vec4(face.point + 0.9 * normal + 0.5 * toSun, 1)).xyz;
  gl_Position = projectionMatrix * modelViewMatrix * vec4(face.point, 1);
}
