using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CaLang.Runtime.Engines.Simd.Pages;

/// <summary>Arithmetic on single bits. AVX-512 does any function of three in one instruction, which .NET does not always find.</summary>
internal static class Logic
{
    // An instruction's table is its function applied to these.
    private const int A = 0xF0, B = 0xCC, C = 0xAA;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Rows Sum, Rows Carry) Add(Rows a, Rows b, Rows c)
    {
        if (!Avx512F.IsSupported)
            return (a ^ b ^ c, Vector512.ConditionalSelect(a ^ b, c, a));

        // The carry comes from the sum, so that each instruction can overwrite an input that is no longer needed.
        Rows sum = Avx512F.TernaryLogic(a, b, c, A ^ B ^ C);
        return (sum, Avx512F.TernaryLogic(b, c, sum, (B & A) | ((A ^ B) & ~C)));
    }
}
