using System.Numerics;
using CaLang.Geometry.Export;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Reading;

/// <summary>Blender writes one scene in several formats, and so is the judge of what each means.</summary>
public sealed class BlenderExportTests : MaterialTest
{
    [SkippableFact]
    public void One_scene_gives_the_same_cells_and_colours_in_every_format()
    {
        Folder.Write("a.png", Quarters());
        RunBlender("""
            def box(x, colour, node=None):
                bpy.ops.mesh.primitive_cube_add(size=1, location=(x, 0, 0), scale=(1, 1, 2 + x % 4))
                material = bpy.data.materials.new('m')
                material.use_nodes = True
                bpy.context.object.data.materials.append(material)
                base = material.node_tree.nodes['Principled BSDF'].inputs['Base Color']
                base.default_value = colour
                if node:
                    node = material.node_tree.nodes.new(node)
                    material.node_tree.links.new(node.outputs[0], base)
                return node
            box(0, (0.2, 0.03, 0.5, 1))
            box(2, (0.8, 0.8, 0.8, 1), 'ShaderNodeTexImage').image = bpy.data.images.load(path('a.png'))
            box(4, (0.8, 0.8, 0.8, 1), 'ShaderNodeVertexColor')
            for corner in bpy.context.object.data.vertex_colors.new().data:
                corner.color = (0.2, 0.6, 0.4, 1)
            bpy.ops.export_scene.gltf(filepath=path('a.glb'))
            bpy.ops.export_scene.fbx(filepath=path('a.fbx'))
            bpy.ops.export_scene.fbx(filepath=path('z.fbx'), axis_up='Z', axis_forward='Y', apply_scale_options='FBX_SCALE_ALL')
            bpy.ops.wm.obj_export(filepath=path('a.obj'), export_colors=True)
            bpy.ops.wm.collada_export(filepath=path('a.dae'))
            """);
        Volume expected = At(20, Model.Read(Folder.PathOf("a.glb")));

        Assert.All(["a.fbx", "z.fbx", "a.obj", "a.dae"], name =>
        {
            Volume volume = At(20, Model.Read(Folder.PathOf(name)));
            Assert.Equal(expected.Cells(), volume.Cells());
            Assert.Equal(expected.Scale.Metre, volume.Scale.Metre, 1e-4);

            // The middles of faces, since a cell at an edge may take either side's texels.
            Assert.All([new(1, 8, 3), new(9, 13, 3), new(10, 2, 3), new Int3(17, 8, 3)], cell =>
                Assert.Equal(0, Vector3.Distance(expected.GetColour(cell), volume.GetColour(cell)), 0.01));
        });
    }

    [SkippableFact]
    public void A_posed_fbx_has_blenders_shape_and_is_kept_in_metres_with_its_rig_and_animation()
    {
        RunBlender("""
            bpy.ops.object.armature_add(location=(1, 0, 0))
            rig = bpy.context.object
            bpy.ops.mesh.primitive_cylinder_add(vertices=8, radius=0.5, location=(1, 0, 1))
            arm = bpy.context.object
            arm.parent = rig
            arm.modifiers.new('', 'ARMATURE').object = rig
            arm.vertex_groups.new(name='Bone').add([each.index for each in arm.data.vertices if each.co.z > 0], 1, 'REPLACE')
            arm.shape_key_add()
            key = arm.shape_key_add(name='bulge')
            key.data[0].co.y += 1
            for frame, lean, bulge in ((25, 0.6, 1), (1, 0.2, 0.5)):
                rig.pose.bones[0].rotation_quaternion, key.value = (1, lean, 0, 0), bulge
                rig.pose.bones[0].keyframe_insert('rotation_quaternion', frame=frame)
                key.keyframe_insert('value', frame=frame)
            bpy.context.scene.frame_end = 25
            bpy.ops.export_scene.fbx(filepath=path('a.fbx'), axis_up='Z', axis_forward='Y',
                bake_anim_use_all_actions=False, bake_anim_use_nla_strips=False, bake_anim_simplify_factor=0)
            bpy.ops.wm.obj_export(filepath=path('posed.obj'))
            bpy.context.scene.frame_set(13)
            bpy.ops.wm.obj_export(filepath=path('midway.obj'))
            """);
        Model model = Model.Read(Folder.PathOf("a.fbx"));
        Volume volume = At(16, model);

        new Exporter(volume, new() { Keep = true, Original = new OriginalModel(model, volume) }).Save(Folder.PathOf("kept.glb"));

        Model kept = Model.Read(Folder.PathOf("kept.glb"));
        AssertHasPointsOf("posed.obj", kept.Mesh!.Positions);
        AssertHasPointsOf("midway.obj", Played("kept.glb", seconds: 0.5f));
        Instance arm = Instance.AllOf(kept.Scene!).Single();
        Assert.Equal("bulge", $"{kept.Scene!.Document!.Json["meshes"]![0]!["extras"]!["targetNames"]![0]}");
        Assert.Contains("Bone", kept.Scene.Nodes[arm.Node].Skin!.Joints.Select(joint => kept.Scene.Nodes[joint].Name));

        // The mesh stays under its armature, of which the validator warns, as it does with Blender's own files.
        (_, string report) = GltfValidator.Run(Folder.PathOf("kept.glb"));
        Assert.Contains(": 0 errors", report);
    }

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
        SceneNode box = scene.Nodes.Single(node => node.Name == "box");
        SceneNode lid = box.Children.Select(child => scene.Nodes[child]).Single(node => node.Name == "lid");
        Assert.Same(box.Mesh, lid.Mesh);
        Assert.Equal(0, Vector3.Distance(new Vector3(0, 2, 0), lid.Local.ToMatrix().Translation), 1e-5);
        Assert.Equal(["the cameras", "the lights"], scene.Losses);

        Primitive square = Assert.Single(box.Mesh!.Primitives);
        Assert.Equal(["COLOR_0", "NORMAL", "POSITION", "TEXCOORD_0", "TEXCOORD_1"], square.Attributes.Keys.Order(StringComparer.Ordinal));
        Assert.Equal([255, 0, 0, 90], square.Material!.Texture!.Pixels[..4]);
        Assert.Equal([255, 70, 180, 255], square.Material.PixelsOf(Slot.MetalRough)!.Pixels);
        Assert.Equal(images[^1].Bytes, square.Material[Slot.Normal]!.Image.Bytes);
    }

    private void AssertHasPointsOf(string name, Vector3[] points) => Assert.All(
        Model.Read(Folder.PathOf(name)).Mesh!.Positions, point => Assert.Contains(points, other => Vector3.Distance(point, other) < 1e-4));

    /// <summary>Where SharpGLTF's player puts the vertices.</summary>
    private Vector3[] Played(string name, float seconds)
    {
        var root = SharpGLTF.Schema2.ModelRoot.Load(Folder.PathOf(name));
        SceneNode[] nodes = [.. Model.Read(Folder.PathOf(name)).Scene!.Nodes.Zip(root.LogicalNodes, (node, played) => node with
        {
            Local = new Affine(played.GetLocalTransform(root.LogicalAnimations.Single(), seconds).Matrix),
            MorphWeights = played.GetCurveSamplers(root.LogicalAnimations[0]).GetMorphingSampler<float[]>()?.CreateCurveSampler()
                .GetPoint(seconds) ?? [],
        })];
        return Flatten(new Scene(nodes, [.. root.DefaultScene.VisualChildren.Select(node => node.LogicalIndex)])).Positions;
    }
}
