using System.Numerics;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Writing;
using CaLang.Geometry.Tests.Reading;
using CaLang.Runtime;

namespace CaLang.Geometry.Tests.Export;

public sealed class ObjWriterTests : MaterialTest
{
    private static readonly Vector2[] Corners = [new(0, 0), new(1, 0), new(0, 1)];

    private static readonly Material Full = new Material("full")
    {
        Colour = new Vector3(1, 0.4f, 0),
        Opacity = 0.5f,
        AlphaMode = AlphaMode.Blend,
        Roughness = 0.5f,
        Metallic = 1,
        Emission = new Vector3(4, 0, 4),
        NormalScale = 2,
        Texture = Row(200, 255, 255, 100),
    }.With(Slot.MetalRough, Row(0, 102, 30, 255)).With(Slot.Emission, Row(9, 9, 9, 255)).With(Slot.Normal, Row(128, 128, 255, 255));

    [Fact]
    public void Factors_go_into_the_maps()
    {
        string[] mtl = Write(Triangles(Full));

        Assert.Subset(mtl.ToHashSet(),
            new HashSet<string> { "Kd 1 1 1", "Pr 1", "Pm 1", "Ns 640", "Ke 4 4 4", "norm -bm 2 out_normal.png" });
        Assert.Equal([200, 102, 0, 100], TexelsOf(FileOf(mtl, "map_Kd")));
        Assert.Equal([50, 50, 50, 50], TexelsOf(FileOf(mtl, "map_d")));
        Assert.Equal([51, 51, 51, 255], TexelsOf(FileOf(mtl, "map_Pr")));
        Assert.Equal([30, 30, 30, 255], TexelsOf(FileOf(mtl, "map_Pm")));
        Assert.Equal([9, 0, 9, 255], TexelsOf(FileOf(mtl, "map_Ke")));
    }

    [Fact]
    public void A_cut_out_is_all_or_nothing_and_an_opaque_material_has_no_opacity()
    {
        var leaf = new Material("leaf") { Texture = Row(1, 1, 1, 50, 1, 1, 1, 60), AlphaMode = AlphaMode.Mask, AlphaCutoff = 0.22f };

        Assert.Equal([0, 0, 0, 0, 255, 255, 255, 255], TexelsOf(FileOf(Write(Triangles(leaf)), "map_d")));
        Assert.DoesNotContain(Write(Triangles(Full with { AlphaMode = AlphaMode.Opaque })), line => line.Split(' ')[0] is "d" or "map_d");
    }

    [Fact]
    public void An_obj_comes_back_with_its_statements_and_the_bytes_of_its_maps()
    {
        string[] words =
            ["map_Kd", "map_d", "map_Pr", "map_Pm", "map_Ke", "norm", "bump", "map_Ks", "disp", "map_ao", "refl -type cube_top"];
        string[] numbers = ["Ka 0.1 0.2 0.3", "Ks 0.25 0.25 0.25", "Ni 1.45", "illum 2", "d 0.5", "Pc 0.5"];
        foreach (int index in Enumerable.Range(0, words.Length))
            Folder.Write($"{index}.png", Grey((byte)index));
        IEnumerable<string> maps =
            words.Select((word, index) => $"{word}{(word == "bump" ? " -s 3 2 1 -o 0.5 0 0 -clamp on -bm 0.1" : "")} {index}.png");

        Mesh mesh = Flatten(ReadMtl(string.Join('\n', numbers.Concat(maps))).Scene!);
        string[] mtl = Write(mesh);

        Assert.All(words.Index(), each => Assert.Equal(BytesOf($"{each.Index}.png"), BytesOf(FileOf(mtl, each.Item))));
        Assert.Subset(mtl.ToHashSet(), numbers.Append("bump -s 3 2 1 -o 0.5 0 0 -clamp on -bm 0.1 out_map_bump.png").ToHashSet());
        Assert.Equal(["the spaces and signs in the materials' names"], ObjWriter.Losses(mesh));
    }

    [Theory]
    [InlineData("", 0.5f)]
    [InlineData("# Blender 4.0.2 MTL File: 'None'\n", 0.7354f)]
    public void A_colour_is_written_as_its_file_had_it_and_reads_back(string header, float grey)
    {
        string[] mtl = Write(Flatten(ReadMtl("Kd 0.5 0.5 0.5", header).Scene!));

        Assert.Contains("Kd 0.5 0.5 0.5", mtl);
        Assert.Equal(grey, Model.Read(Folder.PathOf("out.obj")).Mesh!.Materials[0].Colour.X, 1e-4);
    }

    [Fact]
    public void A_packed_map_that_was_painted_is_unpacked_afresh()
    {
        Folder.Write("rough.png", Grey(10));

        Material painted = OnlyMaterial(ReadMtl("map_Pr rough.png")).With(Slot.MetalRough, Row(0, 77, 0, 255));

        Assert.Equal([77, 77, 77, 255], TexelsOf(FileOf(Write(Triangles(painted)), "map_Pr")));
    }

    [Fact]
    public void A_shared_jpeg_is_copied_once()
    {
        var neverDecoded = new TextureImage(() => throw new InvalidOperationException()) { Bytes = [0xFF, 0xD8, 0xFF, 7] };
        var photo = new TextureMap(Slot.Colour, neverDecoded);
        Mesh mesh = Triangles(new Material("a").With(photo), new Material("b").With(photo));

        Assert.Equal(2, Write(mesh).Count(line => line == "map_Kd out_colour.jpg"));
        Assert.Equal(photo.Image.Bytes, BytesOf("out_colour.jpg"));
        Assert.Equal(3, Directory.GetFiles(Folder.Root).Length);
    }

    [Fact]
    public void The_companions_cover_what_is_written_and_spare_likely_names()
    {
        Mesh mesh = Triangles(Full, Full with { Roughness = 0.1f });
        string path = Folder.PathOf("out.obj");

        Write(mesh);

        Assert.Equal(Directory.GetFiles(Folder.Root).Order(), ObjWriter.Companions(path, mesh).Append(path).Order());
        Assert.Empty(ObjWriter.Companions(path, mesh).Except(ObjWriter.Companions(path, 2)));
        Assert.DoesNotContain(Folder.PathOf("out_height.png"), ObjWriter.Companions(path, 2));
    }

    [Fact]
    public void Objects_and_groups_come_back_and_their_names_stay_text()
    {
        Mesh mesh = Triangles(Full, Full, Full, Full) with
        {
            Objects = [("my chair / leg", 0), ("my chair / seat", 1), ("my chair", 2), ("x\nf 1 2 3 #\\", 3)],
        };

        Write(mesh);

        Assert.Equal([.. mesh.Objects.Take(3), ("x_f 1 2 3 __", 3)], Model.Read(Folder.PathOf("out.obj")).Mesh!.Objects);
        Assert.Equal(["some signs in the objects' names"], ObjWriter.Losses(mesh));
    }

    [Fact]
    public void Vertices_that_a_seam_split_are_joined_but_not_those_of_a_back_or_of_another_object()
    {
        const string Faces = "vt 0 0\nvt 1 1\no a\nf 1/1 2/1 3/1\nf 2/2 4/2 3/2\nf 3/1 2/1 1/1\no b\nf 1/1 2/1 3/1";

        Write(Flatten(Read("a.obj", Samples.CubeVertices + Faces).Scene!));

        Assert.Equal([0, 1, 2, 1, 3, 2, 4, 5, 6, 7, 8, 9], Model.Read(Folder.PathOf("out.obj")).Mesh!.Triangles);
    }

    [Fact]
    public void What_obj_cannot_hold_is_named_and_left_out()
    {
        Material material = Full.With(Slot.Occlusion, Row(1, 1, 1, 1)).With(new Slot("extensions/KHR_x/clearcoatTexture"), Row(1, 1, 1, 1));
        Mesh mesh = Triangles(material with { DoubleSided = true }) with
        {
            OtherUvs = new Dictionary<Slot, CornerAttribute<Vector2>> { [Slot.Emission] = new(Corners, [1, 2, 0]) },
        };

        Assert.Equal(
            ["the emission maps on a second or turned set of UVs", "the occlusion maps", "the clearcoat maps",
                "the two-sidedness of materials"],
            ObjWriter.Losses(mesh));
        Assert.DoesNotContain(Write(mesh), line => line.Split(' ')[0] is "map_Ke" or "Ke");
        Assert.Empty(ObjWriter.Losses(Triangles(Full)));
    }

    [SkippableFact]
    public void Blender_finds_the_objects_the_factors_and_the_maps()
    {
        var plain = new Material("plain") { Roughness = 0.25f, Metallic = 0.75f, Opacity = 0.5f, AlphaMode = AlphaMode.Blend };
        Write(Triangles(Full, plain with { Colour = new Vector3(0.5f, 0.2f, 1) }) with { Objects = [("my lid", 0), ("box", 1)] });

        string output = RunBlender("""
            import mathutils
            bpy.ops.wm.obj_import(filepath=path('out.obj'))
            for each in bpy.data.objects:
                inputs = each.active_material.node_tree.nodes['Principled BSDF'].inputs
                print(each.name, len(each.data.polygons), sorted(socket.name.split()[0] for socket in inputs if socket.is_linked),
                      [inputs[name].default_value for name in ('Roughness', 'Metallic', 'Alpha')],
                      [round(level, 3) for level in mathutils.Color(inputs['Base Color'].default_value[:3]).from_scene_linear_to_srgb()])
            """);

        Assert.Contains("my lid 1 ['Alpha', 'Base', 'Emission', 'Metallic', 'Normal', 'Roughness']", output);
        Assert.Contains("box 1 [] [0.25, 0.75, 0.5] [0.5, 0.2, 1.0]", output);
    }

    /// <summary>One for each material.</summary>
    private static Mesh Triangles(params Material[] materials)
    {
        int[] corners = [.. Enumerable.Range(0, 3 * materials.Length)];
        return new Mesh
        {
            Positions = Array.ConvertAll(corners, corner => new Vector3(Corners[corner % 3], corner / 3)),
            Triangles = corners,
            Uvs = new(Corners, Array.ConvertAll(corners, corner => corner % 3)),
            Materials = materials,
            TriangleMaterials = corners[..materials.Length],
        };
    }

    private static string FileOf(string[] mtl, string word) =>
        mtl.Single(line => line.StartsWith(word + " ", StringComparison.Ordinal)).Split(' ')[^1];

    /// <summary>Gives the lines of the MTL file.</summary>
    private string[] Write(Mesh mesh)
    {
        using var files = new OutputSet();
        ObjWriter.Write(mesh, Folder.PathOf("out.obj"), files, WorkContext.Default);
        files.Commit();
        return File.ReadAllLines(Folder.PathOf("out.mtl"));
    }
}
