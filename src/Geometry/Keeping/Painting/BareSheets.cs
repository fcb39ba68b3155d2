using System.Collections;
using System.Numerics;
using CaLang.Geometry.Keeping.Parts;
using CaLang.Geometry.Texturing;

namespace CaLang.Geometry.Keeping.Painting;

/// <summary>
/// Plans new maps for a model with many materials that have none. Materials whose UVs keep well apart share images, and each image is
/// only as large as its cells need, so that all of them cost about as much as one of the usual size.
/// </summary>
internal static class BareSheets
{
    /// <summary>Up to this many materials each get maps of their own, at the usual size.</summary>
    public const int Few = 4;

    // UVs are compared at this size, with this many texels round them.
    private const int Coarse = 128;
    private const float Margin = 1.5f;

    // At twice the coarse size, the margins are as wide as a gutter.
    private const int SmallestAlone = 32, SmallestShared = 2 * Coarse;

    private const float TexelsPerCell = 1.5f;

    /// <summary>Sorts the parts of each material into sets that can share images.</summary>
    public static IEnumerable<List<Placed[]>> Share(IEnumerable<Placed[]> materials, CancellationToken cancellation)
    {
        var sheets = new List<(BitArray Taken, List<Placed[]> Members)>();
        var map = new TexelMap();
        foreach (Placed[] parts in materials)
        {
            BitArray wanted = Cover(new Patchwork(parts), map, cancellation);
            int index = sheets.FindIndex(sheet => !new BitArray(sheet.Taken).And(wanted).HasAnySet());
            if (index < 0)
                sheets.Add((wanted, []));
            sheets[index < 0 ? ^1 : index].Taken.Or(wanted);
            sheets[index < 0 ? ^1 : index].Members.Add(parts);
        }

        return sheets.Select(sheet => sheet.Members);
    }

    public static int SideFor(List<Placed[]> sheet)
    {
        float least = sheet.Select(parts => new Patchwork(parts)).Min(surface => surface.TexelsPerCell(UvsOf(surface), 1, 1));
        int side = sheet.Count == 1 ? SmallestAlone : SmallestShared;
        while (side < UvSheet.UsualSide && side * least < TexelsPerCell)
            side *= 2;
        return side;
    }

    private static Vector2[] UvsOf(Patchwork surface) => surface.Join(part => part.Primitive.UvsOf(null));

    private static BitArray Cover(Patchwork surface, TexelMap map, CancellationToken cancellation)
    {
        UvSheet.Draw(map, surface, UvsOf(surface), (Coarse, Coarse), Margin, cancellation);
        var covered = new BitArray(Coarse * Coarse);
        for (int texel = 0; texel < covered.Length; texel++)
            covered[texel] = map[texel].Exists;
        return covered;
    }
}
