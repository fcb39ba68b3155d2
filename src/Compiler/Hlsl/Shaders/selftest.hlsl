// Does each kind of arithmetic on numbers that the host gives, for it to compare with its own. One thread a case.
// Only CaLang's own host uses it.

#include "numbers.hlsli"

// For each case, three operands and then room for the results, in the order that SelfTest lists them.
RWByteAddressBuffer Cases : register(u1);

[numthreads(128, 1, 1)]
void main(uint3 thread : SV_DispatchThreadID)
{
    uint at = 64 * thread.x;
    float a = asfloat(Cases.Load(at));
    float b = asfloat(Cases.Load(at + 4));
    float c = asfloat(Cases.Load(at + 8));
    Cases.Store(at + 12, asuint(Add(a, b)));
    Cases.Store(at + 16, asuint(Subtract(a, b)));
    Cases.Store(at + 20, asuint(Multiply(a, b)));
    Cases.Store(at + 24, asuint(Add(Multiply(a, b), c)));
    Cases.Store(at + 28, asuint(Subtract(Add(a, c), a)));
    Cases.Store(at + 32, asuint(Divide(a, b)));
    Cases.Store(at + 36, asuint(Sqrt(abs(a))));
    Cases.Store(at + 40, asuint(floor(a)));
    Cases.Store(at + 44, asuint(max(min(a, b), c)));
    Cases.Store(at + 48, asuint(float(a < b)));
    Cases.Store(at + 52, asuint(PowerOfTwo(Exponent(a))));
    Cases.Store(at + 56, asuint(float(asint(a) >> 8)));
    Cases.Store(at + 60, asuint(Fraction(Absorb(HASH_START, asuint(a)))));
}
