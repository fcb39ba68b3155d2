namespace CaLang.Geometry.Formats.Fbx;

/// <summary>The axes that an FBX file declares.</summary>
/// <param name="IsZUp">Whether z points up.</param>
/// <param name="Turn">Null where y or z points up and the axes are right-handed. For any others, the way to glTF's.</param>
internal sealed record FbxAxes(bool IsZUp, Affine? Turn)
{
    public static FbxAxes Of(FbxObject? settings)
    {
        (int Axis, int Sign)[] axes = [Read("CoordAxis", 0), Read("UpAxis", 1), Read("FrontAxis", 2)];

        // A file may give only its up axis.
        if (axes.DistinctBy(each => each.Axis).Count() < 3)
            (axes[0], axes[2]) = (((axes[1].Axis + 2) % 3, axes[1].Sign), ((axes[1].Axis + 1) % 3, 1));
        double[] rows = new double[12];
        foreach ((int to, (int from, int sign)) in axes.Index())
            rows[3 * from + to] = sign;
        var turn = new Affine(rows);
        return axes[1] is (1 or 2, 1) && !turn.Mirrors ? new FbxAxes(axes[1].Axis == 2, null) : new FbxAxes(IsZUp: false, turn);

        (int, int) Read(string name, int usual) =>
            (settings?.Number(name) is (0 or 1 or 2) and double axis ? (int)axis : usual, settings?.Number(name + "Sign") < 0 ? -1 : 1);
    }
}
