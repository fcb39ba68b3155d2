namespace CaLang;

/// <summary>The sizes past which CaLang refuses at once, so that a slip never becomes a hang or a crash.</summary>
internal static class Limits
{
    public const int SourceBytes = 4 << 20;
    public const int TableBytes = 256 << 20;
    public const int Nesting = 256;
    public const int IrNodes = 1_000_000;
    public const int IrDepth = 1000;
    public const int TableEntries = 1 << 24;
    public const int ShapeRadius = 32;
    public const int MoveLength = 4096;
    public const int States = 64;
    public const int SkinDepth = 120;
    public const int Resolution = 4096;
    public const int UsualResolution = 256;
    public const long SpaceCells = 1L << 36;
    public const int SpaceSide = 1 << 20;
    public const int ImageSide = 16_384;
    public const int SmallestTexture = 16;
    public const int TerrainTiles = 2048;
    public const int EvolvedSteps = 1000;
    public const int FewestGenomes = 4;
    public const int MostGenomes = 10_000;
}
