using System.IO.Compression;
using System.Numerics;
using System.Text;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Reading;

public sealed class ThreeMfTests : MaterialTest
{
    private const string Looks = """
        <basematerials id="10"><base name="red" displaycolor="#FF0000"/><base name="blue" displaycolor="#0000ffFF"/></basematerials>
        <m:colorgroup id="11"><m:color color="#00FF00"/><m:color color="#0000FF00"/></m:colorgroup>
        <m:compositematerials id="12" matid="10" matindices="0 1"><m:composite values="0 2"/></m:compositematerials>
        <m:multiproperties id="13" pids="10 11"><m:multi pindices="0 1"/><m:multi pindices="0"/></m:multiproperties>
        """;

    /// <summary>A main part with a little of everything, for damaging.</summary>
    internal static string Sample { get; } = Part(
        Looks + Cube("pid='11' pindex='0'") + "<object id='2'><components><component objectid='1'/></components></object>",
        "<item objectid='2' transform='1 0 0 0 2 0 0 0 1 5 0 0'/>");

    [Fact]
    public void Items_and_components_are_placed_and_may_lie_in_other_parts()
    {
        string main = Part("""
            <object id="1" name="pair"><components>
              <component objectid="1" p:path="/3D/Objects/a%20cube.model"/>
              <component objectid="1" p:path="/3D/Objects/a%20cube.model" transform="1 0 0 0 1 0 0 0 1 2 0 0"/>
            </components></object>
            """, "<item objectid='1' transform='0 1 0 -1 0 0 0 0 1 10 0 0'/>");

        Model model = Read("a.3mf", Zip(main, ("3D/Objects/A cube.model", Encoding.UTF8.GetBytes(Part(Cube(), "")))));

        Volume volume = At(24, model);
        Assert.Equal((new Int3(8, 24, 8), 1024, 9), (volume.Layout.Start.Size, volume.CountCells(), volume.Layout.Placement.OriginX));
        Assert.Equal("pair", model.Scene!.Nodes[model.Scene.Roots.Single()].Name);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("pid='10' pindex='0'", "", 1, 0, 0)]
    [InlineData("pid='10' pindex='0'", "p1='1'", 0, 0, 1)]
    [InlineData("pid='10' pindex='0'", "pid='11' p1='0'", 0, 1, 0)]
    [InlineData("pid='12' pindex='0'", "", 0, 0, 1)]
    [InlineData("pid='13' pindex='0'", "", 1, 0, 0)]
    [InlineData("pid='13' pindex='1'", "", 0, 1, 0)]
    public void Each_kind_of_property_colours_the_cells(string ofObject, string ofTriangles, float red, float green, float blue) =>
        Assert.Equal(new Vector3(red, green, blue),
            At(4, Read("a.3mf", Zip(Part(Looks + Cube(ofObject, ofTriangles))))).GetColour(default));

    [Fact]
    public void A_texture_is_the_right_way_up() => AssertShowsQuarters(Read("a.3mf", Zip(Part("""
        <m:texture2d id="5" path="/3D/a.png"/>
        <m:texture2dgroup id="6" texid="5">
          <m:tex2coord u="0" v="0"/><m:tex2coord u="1" v="0"/><m:tex2coord u="1" v="1"/><m:tex2coord u="0" v="1"/>
        </m:texture2dgroup>
        <object id="1"><mesh>
          <vertices><vertex x="0" y="0" z="0"/><vertex x="1" y="0" z="0"/><vertex x="1" y="1" z="0"/><vertex x="0" y="1" z="0"/></vertices>
          <triangles>
            <triangle v1="0" v2="1" v3="2" pid="6" p1="0" p2="1" p3="2"/><triangle v1="0" v2="2" v3="3" pid="6" p1="0" p2="2" p3="3"/>
          </triangles>
        </mesh></object>
        """), ("3D/a.png", Quarters()))));

    [Theory]
    [InlineData("unit='centimeter'", 0.01)]
    [InlineData("", 0.001)]
    public void It_is_in_millimetres_unless_it_says(string attribute, double metres) =>
        Assert.Equal(metres, Read("a.3mf", Zip(Part(Cube()).Replace("<model", "<model " + attribute))).Mesh!.Unit.Metres);

    [Theory]
    [InlineData("x='1'", "x='1,5'", "the x of <vertex> must be a number, not '1,5'.")]
    [InlineData("v3='7'", "v3='8'", "the v3 of <triangle> must be a whole number under 8, not '8'.")]
    [InlineData("pindex='0'", "pindex='2'", "its group has only 2.")]
    [InlineData("component objectid='1'", "component objectid='2'", "an object is inside itself")]
    [InlineData("item objectid='2'", "item objectid='3'", "it lacks its object 3.")]
    [InlineData("requiredextensions='p'", "xmlns:b='beams' requiredextensions='p b'", "it needs the extension 'beams'")]
    public void Damage_is_named(string sound, string damaged, string cause) =>
        Assert.Contains(cause, Refusal("a.3mf", Zip(Sample.Replace(sound, damaged))));

    [Fact]
    public void A_part_that_unpacks_out_of_all_measure_is_refused() =>
        Assert.Contains("unpacks to more than 200 times its size", Refusal("a.3mf", Zip(Sample + new string(' ', 30 << 20))));

    internal static byte[] Zip(string main, params (string Name, byte[] Bytes)[] others)
    {
        byte[] links = [.. "<Relationships><Relationship Type='x/3dmodel' Target='/3D/main.model'/></Relationships>"u8];
        (string, byte[])[] parts = [("_rels/.rels", links), ("3D/main.model", Encoding.UTF8.GetBytes(main)), .. others];
        var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] bytes) in parts)
            {
                ZipArchiveEntry entry = archive.CreateEntry(name);
                entry.LastWriteTime = new DateTime(2000, 1, 1);
                using Stream stream = entry.Open();
                stream.Write(bytes);
            }
        }

        return file.ToArray();
    }

    private static string Part(string resources, string build = "<item objectid='1'/>") => $"""
        <model xmlns:m='/material/' xmlns:p='/production/' requiredextensions='p'>
        <resources>{resources}</resources><build>{build}</build></model>
        """;

    private static string Cube(string ofObject = "", string ofTriangles = "") =>
        $"<object id='1' {ofObject}><mesh><vertices>"
        + string.Concat(Enumerable.Range(0, 8).Select(corner => $"<vertex x='{corner / 4}' y='{corner / 2 % 2}' z='{corner % 2}'/>"))
        + "</vertices><triangles>"
        + string.Concat("013 032 467 475 045 051 237 276 026 064 157 173".Split(' ')
            .Select(face => $"<triangle v1='{face[0]}' v2='{face[1]}' v3='{face[2]}' {ofTriangles}/>"))
        + "</triangles></mesh></object>";
}
