using System.Numerics;
using System.Runtime.InteropServices;

namespace CaLang.Geometry.Tests.Reading;

public sealed class AssimpSceneTests : MaterialTest
{
    public AssimpSceneTests() =>
        OutsideTool.Require(RuntimeInformation.ProcessArchitecture == Architecture.X64, "Assimp, which needs x64,");

    [SkippableFact]
    public void An_fbx_from_blender_keeps_its_nodes_attributes_and_embedded_maps()
    {
        (string Name, byte[] Bytes)[] images =
            [("colour", Quarters()), ("rough", Grey(70)), ("metal", Grey(180)), ("holes", Grey(90)), ("dents", Png(128, 128, 255, 255))];
        string[] files = [.. images.Select(image => Folder.Write(image.Name + ".png", image.Bytes))];
        Folder.Write("a.mtl",
            "newmtl old paint\nmap_Kd colour.png\nmap_Pr rough.png\nmap_Pm metal.png\nmap_d holes.png\nmap_Bump dents.png");
        Folder.Write("a.obj", "o box\n" + Samples.SquareObj);
        RunBlender("""
            bpy.ops.wm.obj_import(filepath=path('a.obj'))
            box = bpy.data.objects['box']
            box.data.uv_layers.new(name='second')
            box.data.vertex_colors.new()
            for name, place in (('lid', (0, 2, 0)), ('latch', (3, 0, 0))):
                child = bpy.data.objects.new(name, box.data)
                child.parent, child.location = box, place
                bpy.context.collection.objects.link(child)
            box.shape_key_add()
            box.shape_key_add().data[0].co.z = 1
            box.keyframe_insert('location', frame=1)
            bpy.ops.object.camera_add()
            bpy.ops.object.light_add()
            bpy.ops.export_scene.fbx(filepath=path('a.fbx'), path_mode='COPY', embed_textures=True, apply_scale_options='FBX_SCALE_ALL')
            """);
        Array.ForEach(files, File.Delete);

        Model model = Model.Read(Folder.PathOf("a.fbx"));

        Scene scene = model.Scene!;
        SceneNode box = scene.Roots.Select(root => scene.Nodes[root]).Single(node => node.Name == "box");
        SceneNode lid = box.Children.Select(child => scene.Nodes[child]).Single(node => node.Name == "lid");
        Assert.Same(box.Mesh, lid.Mesh);
        Assert.Equal(0, Vector3.Distance(new Vector3(0, 2, 0), lid.Local.ToMatrix().Translation), 1e-5);
        Assert.Equal(["the animations", "the blend shapes", "the cameras", "the lights"], scene.Losses);
        Assert.Equal(CornersOf(model.Mesh!), CornersOf(Flatten(scene)));

        Primitive square = Assert.Single(box.Mesh!.Primitives);
        Assert.Equal(["COLOR_0", "NORMAL", "POSITION", "TEXCOORD_0", "TEXCOORD_1"], square.Attributes.Keys.Order(StringComparer.Ordinal));
        Assert.Equal([255, 0, 0, 90], square.Material!.Texture!.Pixels[..4]);
        Assert.Equal([255, 70, 180, 255], square.Material.PixelsOf(Slot.MetalRough)!.Pixels);
        Assert.Equal(images[^1].Bytes, square.Material[Slot.Normal]!.Image.Bytes);
    }

    [SkippableTheory]
    [InlineData("baseColor", "colour", 1)]
    [InlineData("emissionColor", "emission", 0)]
    public void A_text_fbx_keeps_what_assimp_passes_over_and_its_cells_stay_white(string property, string slot, float green)
    {
        Folder.Write("coat.png", Grey(3));

        Model model = Read("a.fbx", $$"""
            ; FBX 7.4.0 project file
            FBXHeaderExtension:  {
                FBXVersion: 7400
            }
            GlobalSettings:  {
                Properties70:  {
                    P: "UnitScaleFactor", "double", "Number", "",2.54
                }
            }
            Objects:  {
                Geometry: 1, "Geometry::", "Mesh" {
                    Vertices: *12 {
                        a: 0,0,0,1,0,0,1,1,0,0,1,0
                    }
                    PolygonVertexIndex: *6 {
                        a: 0,1,-3,0,2,-4
                    }
                    LayerElementUV: 0 {
                        MappingInformationType: "ByVertice"
                        ReferenceInformationType: "Direct"
                        UV: *8 {
                            a: 0,0,1,0,1,1,0,1
                        }
                    }
                    LayerElementMaterial: 0 {
                        MappingInformationType: "AllSame"
                        ReferenceInformationType: "IndexToDirect"
                        Materials: *1 {
                            a: 0
                        }
                    }
                    Layer: 0 {
                        LayerElement:  {
                            Type: "LayerElementUV"
                            TypedIndex: 0
                        }
                        LayerElement:  {
                            Type: "LayerElementMaterial"
                            TypedIndex: 0
                        }
                    }
                }
                Model: 2, "Model::sign", "Mesh" {
                }
                Material: 3, "Material::enamel", "" {
                    Properties70:  {
                        P: "Maya|specularRoughness", "Float", "", "",0.25
                        P: "Maya|baseColor", "Vector3D", "", "",1,0,0
                    }
                }
                Video: 4, "Video::file", "Clip" {
                    RelativeFilename: "art\gone.png"
                    Content: ,
                    "{{Convert.ToBase64String(Quarters())}}"
                }
                Texture: 5, "Texture::a", "" {
                    RelativeFilename: "art\gone.png"
                }
                Texture: 6, "Texture::b", "" {
                    RelativeFilename: "coat.png"
                }
            }
            Connections:  {
                C: "OO",2,0
                C: "OO",1,2
                C: "OO",3,2
                C: "OO",4,5
                C: "OP",5,3, "Maya|{{property}}"
                C: "OP",6,3, "Maya|coatColor"
            }

            """);

        Material material = OnlyMaterial(model);
        Assert.Equal(("enamel", 0.25f, green), (material.Name, material.Roughness, material.Colour.Y));
        Assert.Equal(Quarters(), material.Maps.Single(map => map.Slot.Word == slot).Image.Bytes);
        Assert.Equal(Grey(3), material[new Slot("coatcolor")]!.Image.Bytes);
        Assert.Equal(["the finer settings of Maya's and 3ds Max's own shaders", "the unit of length (2.54 cm)"], model.Scene!.Losses);
        Assert.Equal(4, Instance.AllOf(model.Scene).Single().Posed().Length);
        Assert.Equal(Vector3.One, At(8, model).GetColour(default));
    }

    private static IEnumerable<Vector3> CornersOf(Mesh mesh) => mesh.Triangles.Select(vertex => mesh.Positions[vertex]);
}
