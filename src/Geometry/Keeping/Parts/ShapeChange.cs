using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Keeping.Parts;

/// <summary>Sorts the cells that rules switched by what is to become of them.</summary>
/// <param name="Grown">Those that were switched on.</param>
/// <param name="Carved">Those that were switched off, and are to be cut out of the model.</param>
/// <param name="Scuffed">The others that were switched off, which only the normal map will show.</param>
/// <param name="Film">The grown cells that are to be painted on: all, or those that lie too thin for triangles to be sure of.</param>
internal sealed record ShapeChange(BitChannel Grown, BitChannel Carved, BitChannel Scuffed, BitChannel Film)
{
    // The first layer of cells lies up to one cell deep, and on a slope a little more.
    private const float Shallow = 1.4f;

    // A deep pit takes this many cells of its shallow rim with it, and so does thick growth.
    private const int Rim = 3;

    public bool IsEmpty => CellSets.IsEmpty(Grown) && CellSets.IsEmpty(Carved) && CellSets.IsEmpty(Scuffed);

    public static ShapeChange Between(Volume start, Volume now, bool reshapes, WorkContext context)
    {
        var sets = new CellSets(context);
        BitChannel eroded = sets.Except(start.On, now.On), carved = new(start.Grid);
        BitChannel grown = sets.Except(now.On, start.On), film = grown;
        if (reshapes)
        {
            // A thin part has no deep cells, but can still be eaten right through.
            BitChannel survivors = sets.Both(sets.Both(sets.Around(eroded, 2), start.On), now.On);
            carved = sets.Either(sets.Below(eroded, start, Shallow), sets.Except(eroded, sets.Around(survivors, 2)));
            for (int step = 0; step < Rim; step++)
                carved = sets.Both(eroded, sets.Around(carved));
            BitChannel thick = sets.Except(grown, sets.Around(sets.Both(sets.Around(grown), start.On)));
            film = sets.Except(grown, sets.Around(thick, Rim));
        }

        return new ShapeChange(grown, carved, sets.Except(eroded, carved), film);
    }
}
