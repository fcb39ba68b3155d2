// A cell's roughness, metalness and glow, and the light that they add.
struct Finish {
  float roughness;
  float metallic;
  float glow;
};

const Finish MATT = Finish(1.0, 0.0, 0.0);

Finish finishOf(uvec4 words) {
  float glow = float((words.y >> 28) | ((words.w >> 30) << 4));
  return Finish(float((words.x >> 24) & 31u) / 31.0, float(words.x >> 29) / 7.0, glow / (64.0 - glow));
}

// How much a face mirrors, by Schlick's curve. A rough surface that is not metal mirrors nothing, which keeps plain cells plain.
vec3 reflectance(Finish finish, vec3 colour, float facing) {
  float gloss = 1.0 - smoothstep(0.3, 0.8, finish.roughness);
  vec3 headOn = mix(vec3(0.04 * gloss), colour, finish.metallic);
  return headOn + (1.0 - headOn) * 0.5 * gloss * pow(1.0 - clamp(facing, 0.0, 1.0), 5.0);
}

// Dark ground, a bright horizon and a dimmer zenith: the contrast is what reads as metal. It blurs as the mirror roughens.
vec3 mirroredSky(Finish finish, vec3 ray) {
  float blur = 0.08 + 1.4 * finish.roughness * finish.roughness;
  vec3 sky = mix(vec3(0.95, 0.97, 1.0), vec3(0.14, 0.17, 0.24), smoothstep(-0.1 - blur, 0.55 + blur, ray.y));
  return mix(vec3(0.07, 0.065, 0.06), sky, smoothstep(-blur, blur, ray.y + 0.25));
}

// The GGX lobe. Cells have few normals, so it stays wide enough for some of them to catch the sun.
float highlight(Finish finish, float alignment) {
  float width = pow(max(finish.roughness, 0.35), 4.0);
  float falloff = alignment * alignment * (width - 1.0) + 1.0;
  return 0.25 * width / (falloff * falloff);
}
