using System.Numerics;
using System.Text;
using static CaLang.Geometry.Tests.Reading.FbxEntry;

namespace CaLang.Geometry.Tests.Reading;

/// <summary>Shapes and places, on files whose right results were worked out by hand.</summary>
public sealed class FbxTests : MaterialTest
{
    /// <summary>A textured square with a bone, a blend shape and an animation, for damaging.</summary>
    internal static FbxEntry Rigged(byte[] image) => FbxEntry.File(
    [
        .. Shown(Square, "Lcl Rotation=10 20 30"), .. Bone("Lcl Translation=0 2 0"), .. Channel(50, [100], [[0, 0, 1]]), .. Slide(8),
        new("Material", 3, "Material::paint", "", Settings("DiffuseColor=1 0 0")), Link(3, 1), Link(4, 3, "DiffuseColor"), Link(5, 4),
        new("Texture", 4, "Texture::t", "", new FbxEntry("RelativeFilename", "a.png")),
        new("Video", 5, "Video::v", "Clip", new FbxEntry("Content", image)),
    ]);

    [Theory]
    [InlineData(7400, "text")]
    [InlineData(7400, "binary")]
    [InlineData(7700, "binary")]
    [InlineData(7500, "big-endian")]
    [InlineData(6100, "text")]
    [InlineData(6100, "binary")]
    [InlineData(6100, "big-endian")]
    public void Every_version_and_encoding_gives_the_same_textured_square(int version, string encoding)
    {
        Folder.Write("a.png", Quarters());
        FbxEntry place = Settings("Lcl Translation=5 0 0", version), image = new("RelativeFilename", "maps\\a.png");
        FbxEntry file = FbxEntry.File(version < 7000
            ?
            [
                new("Model", ["Model::sign", "Mesh", place, .. Square, Layer("Texture", "AllSame", new FbxEntry("TextureId", (int[])[0]))]),
                new("Material", "Material::sign", ""), new("Texture", "Texture::sign", "TextureVideoClip", image),
                Link("Model::sign", "Model::Scene"), Link("Material::sign", "Model::sign"), Link("Texture::sign", "Model::sign"),
            ]
            :
            [
                new("Model", 1, "Model::sign", "Mesh", place), new("Geometry", [2, "Geometry::", "Mesh", .. Square]),
                Link(1, 0), Link(2, 1),
                new("Material", 3, "Material::sign", ""), new("Texture", 4, "Texture::", "", image), Link(3, 1), Link(4, 3, "DiffuseColor"),
            ], version: version);

        Model model = Read("a.fbx", encoding == "text" ? file.ToText(version) : file.ToBinary(version, encoding == "big-endian"));

        AssertShowsQuarters(model);
        AssertSpans(model, "5 0 0", "6 1 0");
        Assert.Equal(("sign", "sign"), (model.Scene!.Nodes.Single().Name, OnlyMaterial(model).Name));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("Lcl Scaling=3 1 1; PostRotation=0 0 90", "0 -3 0", "1 0 1")]
    [InlineData("Lcl Scaling=3 1 1; PreRotation=0 0 90", "-1 0 0", "0 3 1")]
    [InlineData("Lcl Scaling=3 1 1; PreRotation=0 0 90; RotationActive=0", "0 0 0", "3 1 1")]
    [InlineData("Lcl Scaling=3 2 1; PostRotation=90 90 0", "-1 0 -2", "0 3 0")]
    [InlineData("Lcl Scaling=3 2 1; Lcl Rotation=90 90 0", "0 -1 -3", "2 0 0")]
    [InlineData("Lcl Scaling=3 2 1; Lcl Rotation=90 90 0; RotationOrder=3", "0 0 0", "1 3 2")]
    [InlineData("Lcl Rotation=0 0 180; RotationPivot=2 0 0; RotationOffset=0 0 5", "3 -1 5", "4 0 6")]
    [InlineData("Lcl Scaling=2 2 2; ScalingPivot=1 1 1; ScalingOffset=10 0 0", "9 -1 -1", "11 1 1")]
    [InlineData("GeometricScaling=2 1 1; GeometricRotation=0 0 90; GeometricTranslation=5 0 0; Lcl Scaling=1 1 4", "4 0 0", "5 2 4")]
    public void A_node_stands_where_the_whole_chain_puts_it(string settings, string least, string most) =>
        AssertSpans(ReadFbx(Shown(Cube, settings)), least, most);

    [Theory]
    [InlineData("Lcl Scaling=2 1 1", 1, "0 0 0", "2 1 1")]
    [InlineData("Lcl Scaling=2 1 1", 0, "1 0 0", "2 2 1")]
    [InlineData("Lcl Scaling=2 1 1", 2, "1 0 0", "2 1 1")]
    [InlineData("GeometricTranslation=7 7 7", 1, "0 0 0", "1 1 1")]
    public void A_child_inherits_as_it_says(string parent, int inheritance, string least, string most) => AssertSpans(
        ReadFbx(
        [
            .. Shown(Cube, $"Lcl Translation=1 0 0; Lcl Rotation=0 0 90; InheritType={inheritance}"),
            new("Model", 9, "Model::parent", "Null", Settings(parent)), Link(1, 9),
        ]), least, most);

    [Fact]
    public void A_mirroring_geometric_transform_leaves_faces_turned_outwards()
    {
        Mesh mesh = ReadFbx(Shown(Square, "GeometricScaling=-1 1 1")).Mesh!;

        Assert.Equal(Vector3.UnitZ, Vectors.AreaNormal(mesh.Positions, mesh.Triangles, 0));
    }

    [Fact]
    public void Points_follow_their_bones_and_loose_ones_stay_with_the_mesh()
    {
        Model model = ReadFbx([.. Shown(Square, "Lcl Translation=0 0 3"), .. Bone("Lcl Translation=0 2 0")]);

        Assert.Equal([new(0, 0, 3), new(1, 0, 3), new(1, 3, 0), new(0, 3, 0)], model.Mesh!.Positions.ToHashSet());
    }

    [Theory]
    [InlineData(25, 0.5f)]
    [InlineData(50, 1)]
    [InlineData(75, 3)]
    [InlineData(-50, -1)]
    public void A_channel_passes_through_its_shapes(double percent, float depth)
    {
        Model model = ReadFbx([.. Shown(Square), .. Channel(percent, [50, 100], [[0, 0, 1], [0, 0, 5]])]);

        Assert.Contains(new Vector3(1, 1, depth), model.Mesh!.Positions);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(4, 2)]
    [InlineData(8, 1.25f)]
    public void A_curve_is_constant_straight_or_cubic(int kind, float quarterWay)
    {
        Clip clip = ReadFbx([.. Shown(Cube, "Lcl Translation=0 7 0"), .. Slide(kind)]).Scene!.Clips.Single();

        ClipFrames frames = clip.Play(CancellationToken.None);

        Assert.Equal(("slide", 61, 0.5f), (clip.Name, frames.Times.Length, frames.Times[15]));
        Pose[] poses = frames.Places.Single().Poses;
        Assert.Equal((new Vector3(quarterWay, 7, 0), new Vector3(8, 7, 0)), (poses[15].Shift, poses[60].Shift));
    }

    [Theory]
    [InlineData("UpAxis=2; FrontAxis=1; FrontAxisSign=-1", null, 1, 0)]
    [InlineData("UpAxis=2", UpAxis.Z, 1, 0)]
    [InlineData("UpAxis=2", UpAxis.Y, 2, 0)]
    [InlineData("UpAxis=1", UpAxis.Z, 1, 0)]
    [InlineData("UpAxis=2; UpAxisSign=-1; FrontAxis=1", null, 1, 1)]
    public void The_files_up_axis_counts_unless_another_is_given(string axes, UpAxis? given, int longest, int warnings)
    {
        Model model = Read("a.fbx", FbxEntry.File(Shown(Cube, "Lcl Scaling=1 1 2"), axes).ToText());
        LoadOptions options = given is { } up ? new() { Up = up } : new();

        Int3 size = model.ToVolume(options with { Resolution = 8 }).Layout.Start.Size;

        Assert.Equal((8, 128, warnings), (size[longest], (int)size.Product, Warnings.Count));
    }

    [Fact]
    public void A_scene_outlives_the_token_that_it_was_read_under()
    {
        using var reading = new CancellationTokenSource();
        Model model = Model.Read(Folder.Write("a.fbx", Rigged(Quarters()).ToText()), new() { Cancellation = reading.Token });

        reading.Cancel();

        Assert.Single(model.Scene!.Clips.Single().Play(CancellationToken.None).Places);
    }

    [Fact]
    public void A_hidden_mesh_is_left_out_by_name_and_copies_share_their_mesh()
    {
        Model model = ReadFbx(
        [
            .. Shown(Cube), new("Model", 7, "Model::twin", "Mesh", Settings("Lcl Translation=2 0 0")), Link(2, 7),
            new("Model", 8, "Model::proxy", "Mesh", Settings("Lcl Scaling=9 9 9; Visibility=0")), Link(2, 8),
        ]);

        AssertSpans(model, "0 0 0", "3 1 1");
        Assert.Same(model.Scene!.Nodes[0].Mesh, model.Scene.Nodes[1].Mesh);
        Assert.Contains("'proxy'", Assert.Single(Warnings));
    }

    [Fact]
    public void Colours_and_materials_follow_their_layers()
    {
        FbxEntry colours =
            Layer("Color", "ByPolygon", new("Colors", (double[])[1, 1, 1, 1, 0, 1, 0, 1]), new("ColorIndex", (int[])[0, 0, 0, 1, 0, 0]));
        FbxEntry choices = Layer("Material", "ByPolygon", new FbxEntry("Materials", (int[])[1, 0, 0, 0, 0, 0]));
        Model model = ReadFbx(
        [
            .. Shown([.. Cube, colours, choices]), new("Material", 3, "Material::white", ""), Link(3, 1),
            new("Material", 4, "Material::red", "", Settings("DiffuseColor=2 0 0; DiffuseFactor=0.5")), Link(4, 1),
        ]);

        Assert.Equal([Red, Vector3.One, Green], new Int3[] { new(0, 4, 4), new(7, 4, 4), new(4, 7, 4) }.Select(At(8, model).GetColour));
    }

    [Theory]
    [InlineData("Vertices: *24", "Vertices: *23", "Vertices has 24 numbers, and says that it has '23'.")]
    [InlineData("a: 0,1,3", "a: 0,1,8", "a face of a mesh uses vertex 8, and it has only 8.")]
    [InlineData("a: 0,0,0", "a: 0,x,0", "Vertices must hold numbers, not 'x'.")]
    [InlineData("1, 2, 3", "1,5, 2,5, 3,5", "'Lcl Scaling' of 'box' must be three numbers.")]
    [InlineData("Connections", "Other", "it has no Connections.")]
    [InlineData("\"OO\", 1, 0", "\"OO\", 1, 1", "'box' is among nodes that are inside each other.")]
    [InlineData("7400", "5000", "this is FBX version 5000, and the oldest that is read is 6000. Export it again.")]
    public void Damage_is_named(string sound, string damaged, string cause) => Assert.EndsWith(cause, Refusal(
        "a.fbx", Encoding.UTF8.GetString(FbxEntry.File(Shown(Cube, "Lcl Scaling=1 2 3")).ToText()).Replace(sound, damaged)));

    [Fact]
    public void Deep_nesting_is_refused_in_both_encodings()
    {
        FbxEntry deep = Enumerable.Range(0, 100).Aggregate(new FbxEntry("a"), (inner, _) => new FbxEntry("a", inner));

        Assert.All([deep.ToText(), deep.ToBinary()], bytes => Assert.Contains("nested more than 64 deep", Refusal("a.fbx", bytes)));
    }

    [Fact]
    public void A_layer_that_is_too_short_is_a_warning()
    {
        Model model = ReadFbx(Shown([.. Cube, Layer("Normal", "ByPolygonVertex", new FbxEntry("Normals", (double[])[0, 0, 1]))]));

        Assert.Null(model.Mesh!.Normals);
        Assert.EndsWith("the Normals of a mesh do not fit its faces, and are left out.", Assert.Single(Warnings));
    }

    /// <summary>Model 1, which shows geometry 2.</summary>
    internal static FbxEntry[] Shown(object[] geometry, string settings = "") =>
    [
        new("Model", 1, "Model::box", "Mesh", Settings(settings)), new("Geometry", [2, "Geometry::", "Mesh", .. geometry]), Link(1, 0),
        Link(2, 1),
    ];

    /// <summary>It was bound at the origin, and pulls on the upper two points of a square.</summary>
    private static FbxEntry[] Bone(string settings) =>
    [
        new("Model", 20, "Model::bone", "LimbNode", Settings(settings)), new("Deformer", 21, "Deformer::", "Skin"),
        new("Deformer", 22, "SubDeformer::", "Cluster", new FbxEntry("Indexes", (int[])[2, 3]), new FbxEntry("Weights", (double[])[1, 0.5]),
            new FbxEntry("Transform", (double[])[1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1])),
        Link(20, 0), Link(21, 2), Link(22, 21), Link(20, 22),
    ];

    /// <summary>Moves model 1 from 0 to 8 along x in two seconds, with level slopes.</summary>
    private static FbxEntry[] Slide(int kind) =>
    [
        new("AnimationStack", 40, "AnimStack::slide", ""), new("AnimationLayer", 41, "", ""), new("AnimationCurveNode", 42, "", ""),
        new("AnimationCurve", 43, "", "", new FbxEntry("KeyTime", (double[])[0, 2 * 46_186_158_000]),
            new FbxEntry("KeyValueFloat", (double[])[0, 8]), new FbxEntry("KeyAttrFlags", (int[])[kind]),
            new FbxEntry("KeyAttrDataFloat", new double[4]), new FbxEntry("KeyAttrRefCount", (int[])[2])),
        Link(41, 40), Link(42, 41), Link(42, 1, "Lcl Translation"), Link(43, 42, "d|X"),
    ];

    /// <summary>Its shapes move point 2.</summary>
    private static FbxEntry[] Channel(double percent, double[] full, double[][] moves) =>
    [
        new("Deformer", 30, "Deformer::", "BlendShape"), Link(30, 2), Link(31, 30),
        new("Deformer", 31, "SubDeformer::dent", "BlendShapeChannel", new FbxEntry("DeformPercent", percent),
            new FbxEntry("FullWeights", full)),
        .. moves.SelectMany((move, index) => new[]
        {
            new("Geometry", 32 + index, "Geometry::", "Shape", new FbxEntry("Indexes", (int[])[2]), new FbxEntry("Vertices", move)),
            Link(32 + index, 31),
        }),
    ];

    private static void AssertSpans(Model model, string least, string most)
    {
        Vector3[] points = model.Mesh!.Positions;
        Assert.Equal((least, most), (Words(points.Aggregate(Vector3.Min)), Words(points.Aggregate(Vector3.Max))));

        static string Words(Vector3 point) => FormattableString.Invariant($"{point.X + 0} {point.Y + 0} {point.Z + 0}");
    }

    private Model ReadFbx(FbxEntry[] parts) => Read("a.fbx", FbxEntry.File(parts).ToText());
}
