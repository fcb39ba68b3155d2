using CaLang.Geometry.Tests.Meshing;
using CaLang.Runtime;

namespace CaLang.Geometry.Tests.Rendering;

public sealed class ExampleModelTests
{
    [Theory]
    [InlineData("arch", new[] { "stone" })]
    [InlineData("knot", new[] { "bronze" })]
    [InlineData("crate", new[] { "wood", "iron" })]
    [InlineData("vase", new[] { "porcelain" })]
    [InlineData("well", new[] { "stone", "wood", "slate", "iron" })]
    [InlineData("hydrant", new[] { "paint", "brass", "steel" }, false)]
    public void An_example_model_is_closed_has_its_materials_and_stands_on_the_floor(string name, string[] materials, bool textured = true)
    {
        Mesh mesh = Model.Read(Repository.PathOf($"examples/models/{name}.obj"), new WorkContext { Warning = Assert.Fail }).Mesh!;

        mesh.AssertClosedManifold();
        Assert.True(mesh.EnclosedVolume() > 0);
        Assert.Equal(materials, mesh.Materials.Select(material => material.Name));
        Assert.All(mesh.Materials, material => Assert.Equal(textured, material.Texture is not null));
        Assert.Equal(0, mesh.Positions.Min(position => position.Y) + mesh.Offset.Y, 0.02);
    }
}
