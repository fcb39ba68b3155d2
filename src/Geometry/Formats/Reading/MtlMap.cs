using System.Numerics;
using System.Text;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>An MTL statement that names an image. Its scale and offset have v running up.</summary>
internal sealed record MtlMap
{
    public string File { get; private init; } = "";

    public Vector2 Scale { get; private init; } = Vector2.One;

    public Vector2 Offset { get; private init; }

    /// <summary>All but the scale, the offset and the clamp.</summary>
    public IReadOnlyList<(string Option, string Value)> Options { get; private init; } = [];

    /// <summary>The scale and offset with v running down.</summary>
    public UvTransform Placing => float.IsFinite(Scale.LengthSquared() + Offset.LengthSquared())
        ? new UvTransform(Scale, 0, new Vector2(Offset.X, 1 - Scale.Y - Offset.Y))
        : UvTransform.None;

    private bool Clamps { get; init; }

    /// <summary>This map with the options and the file that follow on the line.</summary>
    public MtlMap Read(ref TextScanner text)
    {
        for (MtlMap map = this; ;)
        {
            int before = text.Position;
            switch (Word(ref text))
            {
                case "-s":
                    map = map with { Scale = ReadNumbers(ref text, 1).AsVector2() };
                    break;
                case "-o":
                    map = map with { Offset = ReadNumbers(ref text, 0).AsVector2() };
                    break;
                case "-clamp":
                    map = map with { Clamps = Word(ref text).ToLowerInvariant() is "on" or "1" };
                    break;
                case ("-t" or "-mm") and string option:
                    map = map.With(option, string.Join(' ', MtlDefinition.ReadNumbers(ref text).Select(Invariant)));
                    break;
                case ("-bm" or "-boost" or "-texres") and string option:
                    map = map.With(option, TextScanner.TryParse(text.Word(), out double number) ? Invariant((float)number) : "");
                    break;
                case ("-blendu" or "-blendv" or "-cc" or "-colorspace" or "-imfchan" or "-type") and string option:
                    map = map.With(option, string.Concat(Word(ref text).Where(MtlWords.IsWordLetter)));
                    break;
                default:
                    text.Position = before;
                    return map with { File = text.Rest() };
            }
        }
    }

    /// <summary>Null, with a warning, if its image cannot be had. <paramref name="uvs"/> are those of the faces that show it.</summary>
    public TextureMap? Load(ModelFile file, Slot slot, string library, IEnumerable<Vector2> uvs)
    {
        UvTransform placing = Placing;
        return UdimTiles.MapOf(file, slot, File, library, uvs.Select(uv => uv * placing.Scale + placing.Offset)) is { } map
            ? map with { Transform = placing.Then(map.Transform), Wraps = Clamps ? (Wrap.Clamp, Wrap.Clamp) : default }
            : null;
    }

    private static string Word(ref TextScanner text) => Encoding.UTF8.GetString(text.Word());

    private static string Invariant(float number) => FormattableString.Invariant($"{number}");

    private static Vector4 ReadNumbers(ref TextScanner text, float missing) =>
        new([.. MtlDefinition.ReadNumbers(ref text), missing, missing, missing, missing]);

    private MtlMap With(string option, string value) =>
        value == "" ? this : this with { Options = [.. Options.Where(each => each.Option != option), (option, value)] };
}
