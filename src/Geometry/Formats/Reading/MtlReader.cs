using System.Numerics;
using System.Text;
using CaLang.Geometry.Formats.Files;
using CaLang.Text;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>A material, and the scale and offset of its texture, with v running up.</summary>
internal sealed record MtlMaterial(Material Material, Vector2 Scale, Vector2 Offset);

/// <summary>Reads the colours and textures in an OBJ's MTL files. Whatever is wrong in them is a warning.</summary>
internal sealed class MtlReader(ModelFile file)
{
    private const long LargestFile = 64 << 20;

    private readonly Dictionary<string, Definition> exact = [], loose = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The material for each name. Only these materials' textures are loaded.</summary>
    public static List<MtlMaterial> Resolve(ModelFile file, List<string> libraries, IReadOnlyCollection<string> names)
    {
        var reader = new MtlReader(file);
        bool complete = true;
        foreach (string library in libraries.Distinct())
            complete &= reader.ReadLibraries(library);

        // A renamed model often still names its old MTL file, or none.
        bool wanted = libraries.Count > 0 || names.Any(name => name != "");
        if (wanted && reader.exact.Count == 0 && file.Find(Path.GetFileNameWithoutExtension(file.Path) + ".mtl", file.Path) is { } namesake)
            reader.Read(namesake);
        return [.. names.Select(name => reader.Load(name, warnIfUnknown: complete))];
    }

    // One line may name several files, or one file with spaces in its name.
    private bool ReadLibraries(string line)
    {
        string?[] paths = file.Find(line, file.Path) is { } whole ? [whole]
            : [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Take(64).Select(name => file.Find(name, file.Path))];
        foreach (string path in paths.OfType<string>())
            Read(path);
        if (paths.Contains(null))
            file.Warn($"the MTL file {TextScanner.Quote(line)} was not found, or is empty.");
        return !paths.Contains(null);
    }

    private void Read(string path)
    {
        try
        {
            var text = new TextScanner(TextFile.ToUtf8(TextFile.ReadBytes(path, LargestFile), path), path);
            for (var current = new Definition(path); !text.AtEnd; text.SkipLine())
                current = ReadLine(ref text, current);
        }
        catch (InputException fault)
        {
            file.Warn($"its materials are left out. {fault.Message}");
        }
    }

    private Definition ReadLine(ref TextScanner text, Definition current)
    {
        switch (Encoding.UTF8.GetString(text.Word()).ToLowerInvariant())
        {
            case "newmtl":
                string name = text.Rest();
                return exact[name] = loose[name] = new Definition(current.Library);
            case "kd" when text.TryNumber(out double red):
                var colour = new Vector3((float)red);
                if (text.TryNumber(out double green) && text.TryNumber(out double blue))
                    colour = new Vector3((float)red, (float)green, (float)blue);
                current.Colour = Vector3.Clamp(Vectors.Largest(colour) >= 2 ? colour / 255 : colour, Vector3.Zero, Vector3.One);
                break;
            case "kd":
                file.Warn($"a colour is left out. {text.Fault("Kd must be followed by three numbers.").Message}");
                break;
            case "map_kd":
                while (ReadOption(ref text, current))
                    continue;
                current.Texture = text.Rest();
                break;
        }

        return current;
    }

    private static bool ReadOption(ref TextScanner text, Definition current)
    {
        int before = text.Position;
        switch (Encoding.UTF8.GetString(text.Word()))
        {
            case "-s":
                current.Scale = ReadNumbers(ref text, 1);
                return true;
            case "-o":
                current.Offset = ReadNumbers(ref text, 0);
                return true;
            case "-t" or "-mm":
                ReadNumbers(ref text, 0);
                return true;
            case "-blendu" or "-blendv" or "-boost" or "-bm" or "-cc" or "-clamp" or "-colorspace" or "-imfchan" or "-texres" or "-type":
                text.Word();
                return true;
            default:
                text.Position = before;
                return false;
        }
    }

    /// <summary>Takes up to three numbers, and gives the first two.</summary>
    private static Vector2 ReadNumbers(ref TextScanner text, float missing)
    {
        var numbers = new Vector3(missing);
        for (int index = 0; index < 3 && text.TryNumber(out double number); index++)
            numbers[index] = (float)number;
        return new Vector2(numbers.X, numbers.Y);
    }

    private MtlMaterial Load(string name, bool warnIfUnknown)
    {
        // Faces with no material at all take the only one there is.
        Definition? found = exact.GetValueOrDefault(name) ?? loose.GetValueOrDefault(name)
            ?? (name == "" && exact.Count == 1 ? exact.Values.First() : null);
        if (found is null && name != "" && warnIfUnknown)
            file.Warn($"no MTL file defines the material {TextScanner.Quote(name)}, so it is white.");
        found ??= new Definition(file.Path);

        // Beside a texture, exporters write any Kd: black, or the grey that the texture replaced.
        return found.Texture != "" && file.Texture(found.Texture, found.Library) is { } texture
            ? new MtlMaterial(new Material(name) { Texture = texture }, found.Scale, found.Offset)
            : new MtlMaterial(new Material(name) { Colour = found.Colour }, Vector2.One, Vector2.Zero);
    }

    private sealed record Definition(string Library)
    {
        public Vector3 Colour { get; set; } = Vector3.One;

        public string Texture { get; set; } = "";

        public Vector2 Scale { get; set; } = Vector2.One;

        public Vector2 Offset { get; set; }
    }
}
