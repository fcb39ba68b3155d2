using System.Numerics;
using System.Runtime.InteropServices;
using CaLang.Geometry.Export;
using CaLang.Geometry.Formats.Reading;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Reading;

public sealed class LengthUnitTests : MaterialTest
{
    private const string TestModels = "/usr/share/assimp/models";

    public LengthUnitTests() => OutsideTool.Require(RuntimeInformation.ProcessArchitecture == Architecture.X64, "Assimp, which needs x64,");

    private static string VersionThree => Repository.PathOf("tests/Geometry.Tests/Reading/version3.cav");

    [SkippableFact]
    public void A_format_with_no_unit_counts_in_metres() =>
        Assert.Equal(ModelUnit.Metre, Read("a.obj", Samples.SquareObj).Mesh!.Unit);

    [SkippableTheory]
    [InlineData(null, false, 1)]
    [InlineData(null, true, 1)]
    [InlineData(UpAxis.Y, false, 2)]
    public void A_gltf_is_in_metres_with_y_up_and_other_outputs_are_as_the_file_was(UpAxis? given, bool throughCav, int longest)
    {
        Model model = Read("a.fbx", FbxEntry.File(FbxTests.Shown(FbxEntry.Cube, "Lcl Scaling=100 100 200"), "UpAxis=2").ToText());
        Volume volume = model.ToVolume((given is { } up ? new LoadOptions { Up = up } : new()) with { Resolution = 8 });
        new Exporter(volume).Save(Folder.PathOf("a.cav"));

        new Exporter(throughCav ? Model.Read(Folder.PathOf("a.cav")).ToVolume() : volume, new() { Surface = SurfaceStyle.Cubes })
            .Save(Folder.PathOf("a.glb"), Folder.PathOf("a.ply"));

        Assert.Equal((2, 200), (FarCorner("a.glb")[longest], FarCorner("a.ply").Z));

        Vector3 FarCorner(string name) => Model.Read(Folder.PathOf(name)).Mesh!.Positions.Aggregate(Vector3.Max);
    }

    [SkippableFact]
    public void A_cav_of_version_three_has_its_unit() =>
        Assert.Equal(new ModelUnit(0.01, IsZUp: true), Model.Read(VersionThree).ToVolume().Layout.Unit);

    [SkippableTheory]
    [InlineData("Collada/duck.dae", "meter=\"0.01\"", "meter=\"0.0254\"", 1, 2.54)]
    [InlineData("IFC/AC14-FZK-Haus.ifc", ".LENGTHUNIT.,$", ".LENGTHUNIT.,.MILLI.", 1, 0.001)]
    [InlineData("AMF/test1.amf", "<amf>", "<amf unit=\"inch\">", 0.0254, 25.4)]
    [InlineData("OpenGEX/Example.ogex", "\"distance\") {float {1}}", "\"distance\") {float {0.01}}", 0.01, 0.01)]
    public void Another_unit_changes_the_length_once(string name, string old, string changed, double unit, double ratio)
    {
        string path = TestModel(name);

        Model model = Read(Path.GetFileName(name), File.ReadAllText(path).Replace(old, changed));

        Assert.Equal(unit, model.Mesh!.Unit.Metres);
        Assert.Equal(1, WidthInMetres(model) / WidthInMetres(Model.Read(path)) / ratio, 1e-4);
    }

    [SkippableTheory]
    [InlineData("", 2, 0)]
    [InlineData("<unit category='angle' name='a' conversionFactor='9'/><unit category='length' name='b' conversionFactor='.25'/>", 0.5, 0)]
    [InlineData("<unit category='length' name='b' conversionFactor='0'/>", 2, 1)]
    [InlineData("<unit category='length' name='b' conversionFactor='long'/>", 2, 1)]
    public void An_x3d_has_its_length_unit_or_a_warning(string units, double width, int warnings)
    {
        Model model = Read(
            "a.x3d", $"<?xml version='1.0'?><X3D><head>{units}</head><Scene><Shape><Box size='2 2 2'/></Shape></Scene></X3D>");

        Assert.Equal((width, warnings), (WidthInMetres(model), Warnings.Count(warning => warning.Contains("unit of length"))));
    }

    [SkippableTheory]
    [InlineData(0, 1)]
    [InlineData(2, 0.3048)]
    [InlineData(4, 0.001)]
    public void A_dxf_has_its_insertion_units(int code, double width)
    {
        string words = $"0 SECTION 2 HEADER 9 $INSUNITS 70 {code} 0 ENDSEC 0 SECTION 2 ENTITIES 0 3DFACE 8 0 "
            + "10 0 20 0 30 0 11 1 21 0 31 0 12 1 22 1 32 0 13 0 23 1 33 0 0 ENDSEC 0 EOF ";

        Assert.Equal(width, WidthInMetres(Read("a.dxf", words.Replace(" ", "\r\n"))), 1e-9);
    }

    [SkippableFact]
    public void A_blend_has_its_unit_scale_while_units_are_on()
    {
        RunBlender("""
            bpy.context.scene.unit_settings.scale_length = 0.25
            bpy.ops.wm.save_as_mainfile(filepath=path('on.blend'), compress=False)
            bpy.context.scene.unit_settings.system = 'NONE'
            bpy.ops.wm.save_as_mainfile(filepath=path('off.blend'), compress=False)
            """);
        byte[] on = File.ReadAllBytes(Folder.PathOf("on.blend"));

        Assert.Equal((0.25, 1), (BlendUnit.Of(on), BlendUnit.Of(File.ReadAllBytes(Folder.PathOf("off.blend")))));
        Assert.All(Enumerable.Range(0, 50), part => Assert.Null(BlendUnit.Of(on[..(on.Length / 50 * part)])));
    }

    [SkippableTheory]
    [InlineData("248")]
    [InlineData("250_Compressed")]
    [InlineData("271")]
    public void The_default_cube_of_an_old_blender_is_two_metres(string version)
    {
        Model model = Read("a.blend", File.ReadAllBytes(TestModel($"BLEND/BlenderDefault_{version}.blend")));

        Assert.Equal(2, WidthInMetres(model), 1e-5);
        Assert.Empty(Warnings);
    }

    [SkippableFact]
    public void A_big_endian_blend_is_read_too() => Assert.Equal(1, BlendUnit.Of(File.ReadAllBytes(TestModel("BLEND/yxa_1.blend"))));

    private static string TestModel(string name)
    {
        OutsideTool.Require(Directory.Exists(TestModels), "assimp-testmodels");
        return Path.Combine(TestModels, name);
    }

    private static double WidthInMetres(Model model) =>
        (model.Mesh!.Positions.Max(point => point.X) - model.Mesh.Positions.Min(point => point.X)) * model.Mesh.Unit.Metres;
}
