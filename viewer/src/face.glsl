// Unpacks the face that this vertex belongs to. src/Geometry/Inspecting/Faces.cs draws the layout.
uniform highp usampler2D faces;

struct Face {
  uvec4 words;
  vec3 outwards;
  vec2 corner;
  vec3 point;
};

Face readFace() {
  int index = gl_VertexID >> 2;
  uvec4 words = texelFetch(faces, ivec2(index % FACES_IN_ROW, index / FACES_IN_ROW), 0);
  uint side = (words.x >> 20) & 7u;
  vec3 axis = vec3(equal(uvec3(side >> 1), uvec3(0, 1, 2)));
  bool isHigh = (side & 1u) == 0u;

  // Swapping the corners turns the face round.
  vec2 corner = vec2(gl_VertexID & 1, (gl_VertexID >> 1) & 1);
  corner = isHigh ? corner : corner.yx;
  vec3 point = vec3(words.xyz & 0xFFFFFu) + (isHigh ? axis : vec3(0)) + corner.x * axis.zxy + corner.y * axis.yzx;
  return Face(words, isHigh ? axis : -axis, corner, point);
}
