using System.Numerics;
using CaLang.Geometry.Meshing;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Keeping.Parts;

/// <summary>One showing of a primitive, where it stands among the cells.</summary>
internal sealed class Placed
{
    private readonly Affine toCells;
    private readonly Affine[]? joints;

    private Placed(Instance instance, Affine modelToCells)
    {
        (Instance, ModelToCells, toCells) = (instance, modelToCells, instance.Place.Then(modelToCells));
        joints = instance.Joints?.Select(joint => joint.Then(modelToCells)).ToArray();
        Positions = toCells.Points(instance.Posed());
    }

    public Instance Instance { get; }

    public Affine ModelToCells { get; }

    public Primitive Primitive => Instance.Primitive;

    /// <summary>In cells, one for each of the primitive's vertices.</summary>
    public Vector3[] Positions { get; }

    /// <summary>Whether its triangles run clockwise among the cells.</summary>
    public bool Mirrors => toCells.Mirrors;

    public static Placed[] AllOf(Scene scene, VolumeLayout layout)
    {
        Affine modelToCells = CellSpace.FromModel(layout);
        return [.. Instance.AllOf(scene).Select(instance => new Placed(instance, modelToCells))];
    }

    /// <summary>Another primitive in the same place and pose.</summary>
    public Placed With(Primitive primitive) =>
        ReferenceEquals(primitive, Primitive) ? this : new Placed(Instance with { Primitive = primitive }, ModelToCells);

    /// <summary>From the primitive's coordinates to cells, for a vertex that these joints pull on.</summary>
    public Affine PoseOf(IReadOnlyCollection<(int Joint, float Weight)> pulls) =>
        joints is null || pulls.Count == 0 ? toCells : Affine.Blend(pulls.Select(pull => (joints[pull.Joint], pull.Weight)));

    /// <summary>At each vertex, in cells. The primitive must have normals and tangents.</summary>
    public TangentFrame[] Frames()
    {
        Vector3[] normals = Primitive[VertexAttribute.Normal]!.As<Vector3>();
        Vector4[] tangents = Primitive[VertexAttribute.Tangent]!.As<Vector4>();
        Matrix4x4 rigid = toCells.Turn();
        return [.. Enumerable.Range(0, Positions.Length).Select(vertex => TangentFrame.Of(normals[vertex], tangents[vertex])
            .Turned(joints is null ? rigid : PoseOf([.. Primitive.PullsOn(vertex)]).Turn()))];
    }
}
