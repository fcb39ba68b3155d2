using System.Numerics;

namespace CaLang.Geometry.Texturing;

/// <summary>Moves a mesh's materials into its vertices, for formats that have no others.</summary>
internal static class VertexColours
{
    public static Vector3[] Of(Mesh mesh)
    {
        var colours = new Vector3[mesh.Positions.Length];
        foreach ((_, Material material, List<int> triangles) in MaterialGroups.Of(mesh))
        {
            foreach (int corner in triangles.SelectMany(triangle => Enumerable.Range(triangle * 3, 3)))
            {
                Vector3 colour = Srgb.Multiply(material.Colour, mesh.Colours?[mesh.Triangles[corner]] ?? Vector3.One);
                if (material[Slot.Colour] is { Image.Pixels: { } texture } map)
                {
                    Vector2 uv = mesh.Uvs![corner];
                    int texel = Place(uv.Y, texture.Height, map.Wraps.V) * texture.Width + Place(uv.X, texture.Width, map.Wraps.U);
                    colour = Srgb.Multiply(colour, Texel.Unpack(texture.Words[texel]));
                }

                colours[mesh.Triangles[corner]] = colour;
            }
        }

        return colours;
    }

    // Exactly 1 is the far edge, not the start of the next repeat.
    private static int Place(float share, int size, Wrap wrap) =>
        share == 1 ? size - 1 : MapReader.Place((int)Math.Floor(share * size), size, wrap);
}
