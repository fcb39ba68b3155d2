using System.Numerics;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Voxelising;

/// <summary>The roughness, metalness and glow that cells start with.</summary>
public sealed class SourceFinishTests
{
    private static readonly Material Steel = new("steel") { Roughness = 0.25f, Metallic = 1 };

    [Fact]
    public void Every_on_cell_has_its_materials_numbers_and_no_off_cell_has()
    {
        // A tilted block that is deep enough for whole tiles, with a fin, whose root is filled in afterwards.
        Vector3[][] fin = Soup.Quad(new(0.2f, 1, 0.5f), new(0.8f, 1, 0.5f), new(0.8f, 1.2f, 0.5f), new(0.2f, 1.2f, 0.5f));
        Volume volume = Voxelise(Soup.Cube(0, 1).Concat(fin).Tilted().ToModel().Mesh! with { Materials = [Steel] }, 100);

        Assert.Equal([Channel.Roughness, Channel.Metallic], volume.StoredFinishes);
        Assert.Empty(volume.WrittenFinishes);
        Assert.DoesNotContain(volume.AllCells(), at => volume.FinishAt(Channel.Metallic, at.Cell) != (volume.On[at.Cell] ? 16384 : 0));
        Assert.Equal(0.25f, volume.GetChannel(volume.Cells().First(), MaterialChannel.Roughness));
    }

    [Fact]
    public void A_fine_map_is_averaged_as_plain_numbers_and_times_its_factor()
    {
        // Roughness is a chequer of single texels. Only the right half is metal.
        RgbaImage map = Image((x, y) => new Vector3(0, (x + y) % 2, x < 128 ? 0 : 1));

        Volume volume = Voxelise(Sheet((Steel with { Roughness = 0.8f, Metallic = 0.5f }).With(Slot.MetalRough, map)), 37);

        Assert.All(volume.Cells(), position => Assert.Equal(0.4, volume.GetChannel(position, MaterialChannel.Roughness), 0.005));
        Assert.Equal((0, 0.5f), (Along(volume, 5, MaterialChannel.Metallic), Along(volume, 30, MaterialChannel.Metallic)));
    }

    [Fact]
    public void A_map_follows_its_own_uvs()
    {
        Mesh sheet = Sheet(Steel.With(Slot.MetalRough, Image((x, _) => new Vector3(x < 128 ? 0 : 1))));
        CornerAttribute<Vector2> mirrored = sheet.Uvs! with { Values = [.. sheet.Uvs.Values.Select(uv => Vector2.One - uv)] };

        Volume volume = Voxelise(sheet with { OtherUvs = new Dictionary<Slot, CornerAttribute<Vector2>> { [Slot.MetalRough] = mirrored } });

        Assert.Equal((1, 0), (Along(volume, 2, MaterialChannel.Metallic), Along(volume, 13, MaterialChannel.Metallic)));
    }

    // An sRGB half is 0.214 of white's light.
    [Theory]
    [InlineData(1, 1, 1, 1, 2)]
    [InlineData(1, 1, 1, 0.5f, 2 * 0.214f / 3)]
    [InlineData(0.5f, 0, 0, 1, 2 / 0.214f)]
    [InlineData(1, 0, 0, 0.5f, 2 * 0.214f)]
    [InlineData(0, 0, 0, 1, 2)]
    [InlineData(0, 0, 1, 0.25f, 1f / 512)]
    public void Glow_brings_the_colour_nearest_the_emission(float red, float green, float blue, float texel, float glow)
    {
        var lamp = new Material("lamp") { Colour = new Vector3(red, green, blue), Emission = new Vector3(2, 0, 0) };

        Volume volume = Voxelise(Sheet(lamp.With(Slot.Emission, Image((x, _) => new Vector3(x < 128 ? 0 : texel)))));

        Assert.Equal([Channel.Glow], volume.StoredFinishes);
        Assert.Equal(0, Along(volume, 2, MaterialChannel.Glow));
        Assert.Equal(glow, Along(volume, 13, MaterialChannel.Glow), 0.015 * glow);
    }

    [Fact]
    public void Channels_that_are_blank_or_unwanted_take_no_storage_and_none_changes_the_hash()
    {
        Material dull = new Material("dull") { Metallic = 1 }.With(Slot.MetalRough, Image((_, _) => new Vector3(0, 1, 0)));
        Volume without = Voxelise(Sheet(Steel), finishes: false);

        Assert.Empty(Voxelise(Sheet(dull)).StoredFinishes);
        Assert.Empty(without.StoredFinishes);
        Assert.Equal(without.ComputeHash(), Voxelise(Sheet(Steel)).ComputeHash());
    }

    private static float Along(Volume volume, int x, MaterialChannel channel) => volume.GetChannel(new Int3(x, 0, 8), channel);

    private static Mesh Sheet(Material material)
    {
        Model floor = Soup.Cube(0, 1).Skip(4).Take(2).ToModel(uv: point => new Vector2(point.X, point.Z));
        return floor.Mesh! with { Materials = [material] };
    }

    private static RgbaImage Image(Func<int, int, Vector3> colourAt) => Card.Image(256, 256, (x, y) => new Vector4(colourAt(x, y), 1));

    private static Volume Voxelise(Mesh mesh, int resolution = 16, bool finishes = true) => mesh.Voxelise(resolution, finishes);
}
