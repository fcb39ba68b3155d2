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
    public void An_example_model_is_closed_textured_and_stands_on_the_floor(string name, string[] materials)
    {
        Mesh mesh = Model.Read(Repository.PathOf($"examples/models/{name}.obj"), new WorkContext { Warning = Assert.Fail }).Mesh!;

        mesh.AssertClosedManifold();
        Assert.True(mesh.EnclosedVolume() > 0);
        Assert.Equal(materials, mesh.Materials.Where(material => material.Texture is not null).Select(material => material.Name));
        Assert.Equal(0, mesh.Positions.Min(position => position.Y) + mesh.Offset.Y, 0.02);
    }
}
