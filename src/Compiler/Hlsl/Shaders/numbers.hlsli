// Arithmetic that gives the same bits on every device. A number is never infinite, NaN, subnormal or -0.
// Devices round sums and products correctly, but only estimate quotients and roots, which are put right in integers.

static const uint SIGN = 0x80000000u;
static const uint HIDDEN_BIT = 0x00800000u;
static const uint SMALLEST = 0x0DA24260u; // 1e-30
static const uint LARGEST = 0x7149F2CAu; // 1e30

float Tame(float value)
{
    uint size = asuint(value) & ~SIGN;
    return asfloat(size < SMALLEST ? 0u : (asuint(value) & SIGN) | min(size, LARGEST));
}

float Add(float a, float b)
{
    precise float sum = a + b;
    return Tame(sum);
}

float Subtract(float a, float b)
{
    precise float difference = a - b;
    return Tame(difference);
}

float Multiply(float a, float b)
{
    precise float product = a * b;
    return Tame(product);
}

int ExponentOf(float value) { return int((asuint(value) >> 23) & 255) - 127; }

uint MantissaOf(float value) { return (asuint(value) & (HIDDEN_BIT - 1)) | HIDDEN_BIT; }

// The mantissa may have been rounded up to the next power of two.
uint Compose(int exponent, uint mantissa) { return (uint(clamp(exponent, -126, 126) + 126) << 23) + mantissa; }

// How far a device's estimate may be out, in units of the last place. Vulkan and Direct3D allow it about 5.
static const uint SLACK = 16;

float Divide(float a, float b)
{
    uint divisor = MantissaOf(b);
    uint shift = MantissaOf(a) < divisor ? 1u : 0u;
    uint dividend = MantissaOf(a) << shift;
    uint quotient = uint(float(dividend) / float(divisor) * float(HIDDEN_BIT)) - SLACK;

    // Both terms overflow, but their difference does not. A quotient never lies half-way between two floats.
    uint rest = (dividend << 23) - quotient * divisor;
    quotient += (2 * rest + divisor) / (2 * divisor);
    uint size = Compose(ExponentOf(a) - ExponentOf(b) - int(shift), quotient);
    return a == 0 || b == 0 ? 0.0 : Tame(asfloat(((asuint(a) ^ asuint(b)) & SIGN) | size));
}

float Sqrt(float value)
{
    uint square = MantissaOf(value) << (uint(ExponentOf(value)) & 1);
    uint root = uint(sqrt(float(square) * float(HIDDEN_BIT))) - SLACK;

    // One step of Newton's method gives the nearest root or the one below it.
    root += ((square << 23) - root * root) / (2 * root);
    root += asint((square << 23) - root * root) > asint(root) ? 1u : 0u;
    return value > 0 ? asfloat(Compose(ExponentOf(value) >> 1, root)) : 0.0;
}

float Exponent(float value) { return float(ExponentOf(value)); }

float PowerOfTwo(float power) { return Tame(asfloat(Compose(int(floor(clamp(power, -126.0, 126.0))), HIDDEN_BIT))); }

// floor(value * scale + 1/2), with each step rounded.
int Quantise(float value, float scale) { return int(floor(Add(Multiply(value, scale), 0.5))); }

static const uint HASH_START = 0x9E3779B9u;

// Chris Wellons' lowbias32.
uint Mix(uint word)
{
    word = (word ^ (word >> 16)) * 0x7FEB352Du;
    word = (word ^ (word >> 15)) * 0x846CA68Bu;
    return word ^ (word >> 16);
}

uint Absorb(uint key, uint word) { return Mix(key + HASH_START + Mix(word)); }

float Fraction(uint hash) { return float(hash >> 8) * asfloat(0x33800000u); } // 2^-24
