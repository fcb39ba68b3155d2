using System.Numerics;
using System.Runtime.InteropServices;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>The filters of KHR_meshopt_compression, each of which turns decoded elements into what accessors read, in place.</summary>
internal static class MeshoptFilters
{
    public static void Apply(string filter, Span<byte> elements, int stride)
    {
        switch (filter, stride)
        {
            case ("NONE", _):
                break;
            case ("OCTAHEDRAL", 4):
                Octahedral(MemoryMarshal.Cast<byte, sbyte>(elements));
                break;
            case ("OCTAHEDRAL", 8):
                Octahedral(MemoryMarshal.Cast<byte, short>(elements));
                break;
            case ("QUATERNION", 8):
                Rotations(MemoryMarshal.Cast<byte, short>(elements));
                break;
            case ("EXPONENTIAL", _):
                foreach (ref int word in MemoryMarshal.Cast<byte, int>(elements))
                    word = BitConverter.SingleToInt32Bits(MathF.ScaleB((word << 8) >> 8, word >> 24));
                break;
            case ("COLOR", 4):
                Colours<byte, sbyte>(elements);
                break;
            case ("COLOR", 8):
                Colours<ushort, short>(MemoryMarshal.Cast<byte, ushort>(elements));
                break;
            default:
                throw new InvalidDataException("its filter is unknown, or does not suit its stride");
        }
    }

    private static void Octahedral<T>(Span<T> parts) where T : IBinaryInteger<T>, IMinMaxValue<T>
    {
        for (; !parts.IsEmpty; parts = parts[4..])
        {
            float one = float.CreateChecked(parts[2]), x = float.CreateChecked(parts[0]) / one, y = float.CreateChecked(parts[1]) / one;
            float z = 1 - MathF.Abs(x) - MathF.Abs(y), below = MathF.Min(z, 0);
            (x, y) = (x - MathF.CopySign(below, x), y - MathF.CopySign(below, y));
            float length = MathF.Sqrt(x * x + y * y + z * z);
            (parts[0], parts[1], parts[2]) = (Share<T>(x / length), Share<T>(y / length), Share<T>(z / length));
        }
    }

    /// <summary>The largest part of each quaternion was left out. The fourth number says which, and what stands for 1.</summary>
    private static void Rotations(Span<short> parts)
    {
        for (; !parts.IsEmpty; parts = parts[4..])
        {
            (float scale, int largest) = (MathF.Sqrt(0.5f) / (parts[3] | 3), parts[3] & 3);
            (float x, float y, float z) = (parts[0] * scale, parts[1] * scale, parts[2] * scale);
            ReadOnlySpan<float> whole = [MathF.Sqrt(MathF.Max(0, 1 - x * x - y * y - z * z)), x, y, z];
            for (int part = 0; part < 4; part++)
                parts[(largest + part) % 4] = Share<short>(whole[part]);
        }
    }

    /// <summary>From YCoCg. The highest bit that is set in alpha says how many bits all four have.</summary>
    private static void Colours<T, TSigned>(Span<T> parts)
        where T : IBinaryInteger<T>, IMinMaxValue<T> where TSigned : IBinaryInteger<TSigned>
    {
        for (; !parts.IsEmpty; parts = parts[4..])
        {
            (int luma, int orange, int green) = (int.CreateChecked(parts[0]), Signed(parts[1]), Signed(parts[2]));
            int one = (2 << int.CreateChecked(T.Log2(parts[3]))) - 1, alpha = int.CreateChecked(parts[3]) & (one >> 1);
            ReadOnlySpan<float> whole = [luma + orange - green, luma + green, luma - orange - green, (alpha << 1) | (alpha & 1)];
            for (int part = 0; part < 4; part++)
                parts[part] = Share<T>(whole[part] / one);
        }

        static int Signed(T part) => int.CreateChecked(TSigned.CreateTruncating(part));
    }

    private static T Share<T>(float share) where T : IBinaryInteger<T>, IMinMaxValue<T> =>
        T.CreateSaturating(MathF.Round(share * float.CreateChecked(T.MaxValue), MidpointRounding.AwayFromZero));
}
