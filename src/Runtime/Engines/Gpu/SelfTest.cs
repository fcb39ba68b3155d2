using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.InteropServices;
using CaLang.Hlsl;
using CaLang.Ir;
using CaLang.Runtime.Engines.Gpu.Devices;

namespace CaLang.Runtime.Engines.Gpu;

/// <summary>
/// Checks that a device, with one compiler's shaders, does arithmetic to the bit as <see cref="Numerics"/> does. A driver may round
/// towards zero, fuse a product with a sum, or estimate quotients too loosely, and then its cells would differ.
/// </summary>
internal static class SelfTest
{
    private const string Kernel = "selftest.hlsl";
    private const int ConstantsBuffer = 0, CasesBuffer = 1;
    private const int Cases = 8 * HlslProgram.GroupSize;
    private const int Operands = 3;
    private const int ConstantWords = 4;

    // The ends of the range, and numbers whose sums and products fall half-way between two floats.
    private static readonly float[] Awkward =
    [
        0, 1, -1, 3, -0.5f, 0.1f, 1f / (1 << 24), 3f / (1 << 24), 1 + 1f / (1 << 12), 1 + 1f / (1 << 23), (1 << 24) - 1, 1 << 24,
        Numerics.Smallest, -1.5f * Numerics.Smallest, Numerics.Largest, -Numerics.Largest,
    ];

    // In the order of the kernel's results.
    private static readonly (string Formula, Func<float, float, float, float> Value)[] Checks =
    [
        ("{0} + {1}", (a, b, _) => Do(Op.Add, a, b)),
        ("{0} - {1}", (a, b, _) => Do(Op.Subtract, a, b)),
        ("{0} * {1}", (a, b, _) => Do(Op.Multiply, a, b)),
        ("{0} * {1} + {2}", (a, b, c) => Do(Op.Add, Do(Op.Multiply, a, b), c)),
        ("({0} + {2}) - {0}", (a, _, c) => Do(Op.Subtract, Do(Op.Add, a, c), a)),
        ("{0} / {1}", (a, b, _) => Do(Op.Divide, a, b)),
        ("sqrt(abs({0}))", (a, _, _) => Do(Op.Sqrt, Do(Op.Abs, a))),
        ("floor({0})", (a, _, _) => Do(Op.Floor, a)),
        ("max(min({0}, {1}), {2})", (a, b, c) => Do(Op.Max, Do(Op.Min, a, b), c)),
        ("{0} < {1}", (a, b, _) => Do(Op.Less, a, b)),
        ("the power of two in {0}", (a, _, _) => Do(Op.PowerOfTwo, Do(Op.Exponent, a))),
        ("the number in the top 24 bits of {0}", (a, _, _) => BitConverter.SingleToInt32Bits(a) >> 8),
        ("hash({0})", (a, _, _) => Do(Op.Hash, a)),
    ];

    // A search or a viewer opens the device for every run.
    private static readonly ConcurrentDictionary<(string Device, string Compiler), bool> Passed = [];

    private static int Stride => Operands + Checks.Length;

    /// <summary>Fails with a <see cref="GpuFault"/> that gives the first wrong result. It overwrites the buffer of arguments.</summary>
    public static void Require(IGpuDevice device, ShaderCompiler compiler, WorkContext context)
    {
        if (Passed.ContainsKey((device.Info.Name, compiler.Program)))
            return;
        byte[] spirv = compiler.Compile(
            HlslProgram.Embedded([Kernel]), HlslProgram.Embedded(["numbers.hlsli"]), ShaderCache.OfUser(), context)[Kernel];
        float[] given = MakeCases(), found = new float[given.Length];
        device.Resize(ConstantsBuffer, ConstantWords);
        device.Resize(CasesBuffer, given.Length);
        device.Write(CasesBuffer, 0, MemoryMarshal.Cast<float, uint>(given.AsSpan()));
        device.Run([new Dispatch(device.Load(spirv), 0, (Cases / HlslProgram.GroupSize, 1), null)], ConstantWords);
        device.Read(CasesBuffer, 0, MemoryMarshal.Cast<float, uint>(found.AsSpan()));
        if (FirstMistake(given, found) is { } mistake)
        {
            throw GpuFault.Of(
                $"{device.Info.Name} failed the arithmetic self-test with {compiler.Program}: {mistake}.",
                "Update your GPU's driver", GpuCure.OtherCompiler);
        }

        Passed[(device.Info.Name, compiler.Program)] = true;
    }

    private static float Do(Op op, params ReadOnlySpan<float> operands) => Numerics.Evaluate(op, operands);

    /// <summary>Every pair of awkward numbers, and then by turns numbers of any size and of much the same size.</summary>
    private static float[] MakeCases()
    {
        float[] cases = new float[Cases * Stride];
        for (int i = 0; i < Cases; i++)
        {
            (float a, float b) = i < Awkward.Length * Awkward.Length
                ? (Awkward[i / Awkward.Length], Awkward[i % Awkward.Length])
                : (Arbitrary(i, 0), Arbitrary(i, 1));

            // Taking the rounded product away again leaves just what fusing would add.
            float c = i % 3 == 0 ? Numerics.Tame(-a * b) : Arbitrary(i, 2);
            (cases[i * Stride], cases[i * Stride + 1], cases[i * Stride + 2]) = (a, b, c);
        }

        return cases;

        static float Arbitrary(int i, int operand)
        {
            uint bits = Numerics.Mix((uint)(Operands * i + operand));
            return Numerics.Tame(BitConverter.UInt32BitsToSingle(i % 2 == 0 ? bits : (bits & 0x81FFFFFF) | 0x40000000));
        }
    }

    private static string? FirstMistake(float[] given, float[] found)
    {
        for (int at = 0; at < given.Length; at += Stride)
        {
            (float a, float b, float c) = (given[at], given[at + 1], given[at + 2]);
            for (int check = 0; check < Checks.Length; check++)
            {
                (float right, float gave) = (Checks[check].Value(a, b, c), found[at + Operands + check]);
                if (BitConverter.SingleToUInt32Bits(right) != BitConverter.SingleToUInt32Bits(gave))
                {
                    return string.Format(
                        CultureInfo.InvariantCulture, Checks[check].Formula + " gave {3}, not {4}", a, b, c, gave, right);
                }
            }
        }

        return null;
    }
}
