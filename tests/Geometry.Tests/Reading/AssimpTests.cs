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
    public void The_alpha_of_a_collada_colour_is_not_its_red() => Assert.Equal(Green, At(4, Read("a.dae", """
        <COLLADA version="1.4.1"><library_geometries><geometry id="g"><mesh>
          <source id="p"><float_array id="pa" count="9">0 0 0 1 0 0 0 1 0</float_array>
            <technique_common><accessor source="#pa" count="3" stride="3"><param name="X"/><param name="Y"/><param name="Z"/></accessor>
          </technique_common></source>
          <source id="c"><float_array id="ca" count="8">1 0 0 1 0 1 0 1</float_array><technique_common>
            <accessor source="#ca" count="2" stride="4"><param name="R" type="float"/><param name="G" type="float"/>
              <param name="B" type="float"/><param name="A" type="float"/></accessor>
          </technique_common></source>
          <vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
          <triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><input semantic="COLOR" source="#c" offset="1" set="0"/>
            <p>0 1 1 1 2 1</p></triangles></mesh></geometry></library_geometries>
        <library_visual_scenes><visual_scene id="s"><node id="n"><instance_geometry url="#g"/></node></visual_scene></library_visual_scenes>
        <scene><instance_visual_scene url="#s"/></scene></COLLADA>
        """)).GetColour(default));

    [SkippableFact]
    public void A_refusal_gives_assimps_reason() =>
        Assert.StartsWith("a.md2: Assimp, which reads this format, says 'MD2", Refusal("a.md2", "this is no model"));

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
            "crashed on the file", Refusal("a.x3d", File.ReadAllBytes(Path.Combine(TestModels, "X3D/HelloX3dTrademark.x3d"))));
    }
}
