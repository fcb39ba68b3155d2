namespace CaLang.Geometry.Export;

/// <summary>How textures that are written as loose files are packed.</summary>
public enum MapLayout
{
    /// <summary>
    /// As a glTF file holds them: roughness in green and metalness in blue, occlusion in the red of a map of its own, and normals with
    /// green up. The material's factors are not part of them.
    /// </summary>
    Gltf,

    /// <summary>For Unity's Lit shaders: metalness in red, occlusion in green and smoothness in alpha, and normals with green up.</summary>
    Unity,

    /// <summary>For Unreal: occlusion in red, roughness in green and metalness in blue, and normals with green down.</summary>
    Unreal,

    /// <summary>For Godot's ORM material: occlusion in red, roughness in green and metalness in blue, and normals with green up.</summary>
    Godot,
}
