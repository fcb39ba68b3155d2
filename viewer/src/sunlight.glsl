uniform highp sampler2DShadow sunDepths;

// From 0 in full shadow to 1, for a point as the sun sees it.
float sunlightAt(vec3 point) {
  if (any(greaterThan(abs(point.xy), vec2(1)))) return 1.0;
  return textureLod(sunDepths, vec3(0.5 + 0.5 * point.xy, min(0.5 + 0.5 * point.z, 1.0)), 0.0);
}
