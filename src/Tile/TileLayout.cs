namespace CaLang.Geometry.Tiling;

/// <summary>A tile for each quad, row by row from the north-west, with the state of its cell if there was an automaton.</summary>
internal sealed record TileLayout(int Columns, int Rows, Tile[] Tiles, int[]? States)
{
    /// <summary>Each pair of neighbours, by index, whose shared edge has two colours.</summary>
    public IEnumerable<(int First, int Second)> Mismatches()
    {
        for (int index = 0; index < Tiles.Length; index++)
        {
            if (index % Columns > 0 && Tiles[index - 1].Edges?.East != Tiles[index].Edges?.West)
                yield return (index - 1, index);
            if (index >= Columns && Tiles[index - Columns].Edges?.South != Tiles[index].Edges?.North)
                yield return (index - Columns, index);
        }
    }
}
