using System.Numerics;

namespace CaLang.Geometry.Tests.Keeping;

public sealed class KeptCutoutTests : KeepTest
{
    [Theory]
    [InlineData(Uvs.Apart)]
    [InlineData(Uvs.Stacked)]
    public void Paint_covers_the_bars_of_a_cage_and_leaves_its_gaps(Uvs uvs)
    {
        Asset cage = Asset.Cube(uvs, asset => $$"""
            { "alphaMode": "MASK", "pbrMetallicRoughness":
              { "baseColorTexture": {{asset.Texture(192, (x, _) => x / 24 % 2 == 0 ? new Vector4(1, 0, 0, 1) : default)}} } }
            """);

        (GltfProbe before, GltfProbe after) = Run(cage, "Rule: posY >= sizeY / 2 # -> colour(green);");

        (Spot Old, Spot Now)[] spots = [.. Face.Spots(before.Faces()).Zip(Face.Spots(after.Faces()))];
        Assert.Equal("MASK", (string?)after.Faces()[0].Material["alphaMode"]);
        Assert.InRange(spots.Count(spot => spot.Old.Colour.W > 0.5f != spot.Now.Colour.W > 0.5f), 0, spots.Length / 50);
        Assert.All(
            spots.Where(spot => spot.Now.Colour.W == 1 && MathF.Abs(spot.Now.Position.Y - 0.5f) > 0.05f),
            spot => Assert.InRange(spot.Now.Position.Y > 0.5f ? spot.Now.Colour.Y : spot.Now.Colour.X, 0.98f, 1));
        Assert.Empty(Warnings);
    }
}
