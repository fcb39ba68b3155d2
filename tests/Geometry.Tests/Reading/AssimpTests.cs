using System.Runtime.InteropServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Reading;

public sealed class AssimpTests : ReaderTest
{
    private const string TestModels = "/usr/share/assimp/models";

    public AssimpTests() => OutsideTool.Require(RuntimeInformation.ProcessArchitecture == Architecture.X64, "Assimp, which needs x64,");

    [SkippableFact]
    public void Collada_has_its_texture_and_its_nodes_transforms()
    {
        Folder.Write("a.png", Quarters());

        Model model = Read("my model.dae", """
            <?xml version="1.0"?>
            <COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
            <library_images><image id="i"><init_from>a.png</init_from></image></library_images>
            <library_effects><effect id="e"><profile_COMMON><technique sid="t"><lambert>
              <diffuse><texture texture="i" texcoord="uv"/></diffuse></lambert></technique></profile_COMMON></effect></library_effects>
            <library_materials><material id="paint" name="paint"><instance_effect url="#e"/></material></library_materials>
            <library_geometries><geometry id="g"><mesh>
              <source id="p"><float_array id="pa" count="12">0 0 0 2 0 0 2 1 0 0 1 0</float_array><technique_common><accessor source="#pa" count="4" stride="3">
                <param name="X" type="float"/><param name="Y" type="float"/><param name="Z" type="float"/></accessor></technique_common></source>
              <source id="u"><float_array id="ua" count="8">0 0 1 0 1 1 0 1</float_array><technique_common><accessor source="#ua" count="4" stride="2">
                <param name="S" type="float"/><param name="T" type="float"/></accessor></technique_common></source>
              <vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
              <polylist count="1" material="m"><input semantic="VERTEX" source="#v" offset="0"/><input semantic="TEXCOORD" source="#u" offset="0"/>
                <vcount>4</vcount><p>0 1 2 3</p></polylist></mesh></geometry></library_geometries>
            <library_visual_scenes><visual_scene id="s"><node id="a"><translate>3 0 0</translate><node id="b"><scale>0.5 1 1</scale>
              <instance_geometry url="#g"><bind_material><technique_common><instance_material symbol="m" target="#paint"/></technique_common></bind_material>
              </instance_geometry></node></node></visual_scene></library_visual_scenes>
            <scene><instance_visual_scene url="#s"/></scene></COLLADA>
            """);

        AssertShowsQuarters(model);
        Assert.Equal(3, At(8, model).Layout.Placement.OriginX);
    }

    [SkippableFact]
    public void An_fbx_from_blender_has_its_embedded_texture()
    {
        string image = Folder.Write("a.png", Quarters()), fbx = Folder.PathOf("a.fbx");
        Folder.Write("a.mtl", "newmtl old paint\nmap_Kd a.png\n");
        string script = Folder.Write("export.py", """
            import bpy, sys
            bpy.ops.wm.read_factory_settings(use_empty=True)
            bpy.ops.wm.obj_import(filepath=sys.argv[-2])
            bpy.ops.export_scene.fbx(filepath=sys.argv[-1], path_mode='COPY', embed_textures=True)
            """);
        OutsideTool.Run("blender", "--background", "--python", script, "--", Folder.Write("a.obj", Samples.SquareObj), fbx);
        File.Delete(image);

        AssertShowsQuarters(Model.Read(fbx));
    }

    [SkippableFact]
    public void A_refusal_gives_assimps_reason() =>
        Assert.StartsWith("a.fbx: Assimp, which reads this format, says 'FBX", Refusal("a.fbx", "this is { not FBX"));

    [SkippableTheory]
    [InlineData("FBX/phong_cube.fbx", 8, 8, 8)]
    [InlineData("3DS/cube_with_diffuse_texture.3DS", 8, 8, 8)]
    [InlineData("OFF/Cube.off", 8, 8, 8)]
    [InlineData("3MF/box.3mf", 3, 6, 9)]
    public void Other_programs_boxes_are_solid(string name, int x, int y, int z)
    {
        OutsideTool.Require(Directory.Exists(TestModels), "assimp-testmodels");

        Volume volume = At(z, Model.Read(Path.Combine(TestModels, name)));

        Assert.Equal((new Int3(x, y, z), x * y * z), (volume.Layout.Start.Size, volume.CountCells()));
    }

    [SkippableFact]
    public void A_crash_is_a_message()
    {
        OutsideTool.Require(Directory.Exists(TestModels), "assimp-testmodels");

        Assert.Contains(
            "crashed on the file", Refusal("a.fbx", File.ReadAllBytes(Path.Combine(TestModels, "FBX/cubes_with_outofrange_float.fbx"))));
    }
}
