namespace CaLang.Ir;

/// <summary>Functions built from the IR's few operations, so that no engine depends on its platform's mathematics library.</summary>
internal static class IrMath
{
    extension(IrBuilder ir)
    {
        public Expr Add(Expr a, float b) => ir.Add(a, ir.Number(b));

        public Expr Multiply(Expr a, float b) => ir.Multiply(a, ir.Number(b));

        public Expr Negate(Expr a) => ir.Subtract(ir.False, a);

        public Expr Clamp(Expr value, Expr low, Expr high) => ir.Min(ir.Max(value, low), high);

        public Expr Saturate(Expr value) => ir.Clamp(value, ir.False, ir.True);

        public Expr Round(Expr value) => ir.Floor(ir.Add(value, 0.5f));

        public Expr Fraction(Expr value) => ir.Subtract(value, ir.Floor(value));

        public Expr Mix(Expr from, Expr to, Expr amount) => ir.Add(from, ir.Multiply(ir.Subtract(to, from), amount));

        /// <summary>Has the sign of the divisor, and is 0 for a divisor of 0.</summary>
        public Expr Mod(Expr value, Expr divisor) =>
            ir.Select(ir.Equal(divisor, ir.False), ir.False, ir.Subtract(value, ir.Multiply(divisor, ir.Floor(ir.Divide(value, divisor)))));

        public Expr Length(IEnumerable<Expr> parts) => ir.Apply(Op.Sqrt, parts.Select(part => ir.Multiply(part, part)).Aggregate(ir.Add));

        public Expr Sin(Expr radians) => ir.SinOfTurns(ir.Multiply(radians, 1 / MathF.Tau));

        public Expr Cos(Expr radians) => ir.SinOfTurns(ir.Add(ir.Multiply(radians, 1 / MathF.Tau), 0.25f));

        /// <summary>
        /// Exact for whole numbers while the result stays under about 500,000. A negative base needs a whole exponent, or gives 0.
        /// </summary>
        public Expr Pow(Expr value, Expr exponent)
        {
            if (exponent is Constant { Value: >= 0 and <= 64 and var times } && float.IsInteger(times))
                return ir.WholePower(value, (int)times);
            Expr wholeExponent = ir.IsWhole(exponent);
            Expr size = ir.Exp2(ir.Multiply(exponent, ir.Log2(ir.Abs(value))));
            size = ir.Select(ir.And(wholeExponent, ir.IsWhole(value), ir.LessOrEqual(ir.False, exponent)), ir.Round(size), size);
            Expr ofNegative = ir.Select(wholeExponent, ir.Select(ir.IsWhole(ir.Multiply(exponent, 0.5f)), size, ir.Negate(size)), ir.False);
            return ir.Select(ir.Less(ir.False, value), size, ir.Select(ir.Less(value, ir.False), ofNegative, ir.Equal(exponent, ir.False)));
        }

        public Expr Exp(Expr power) => ir.Exp2(ir.Clamp(ir.Multiply(power, 1.44269504f), ir.Number(-120), ir.Number(120)));

        public Expr Log(Expr value) => ir.Select(ir.Less(ir.False, value), ir.Multiply(ir.Log2(value), 0.69314718f), ir.False);

        /// <summary>With equal ends it is a step.</summary>
        public Expr SmoothStep(Expr from, Expr to, Expr value)
        {
            Expr t = ir.Saturate(ir.Divide(ir.Subtract(value, from), ir.Subtract(to, from)));
            return ir.Select(
                ir.Equal(from, to), ir.LessOrEqual(from, value), ir.Multiply(ir.Multiply(t, t), ir.Add(ir.Multiply(t, -2), 3)));
        }

        // Folds the angle into an eighth of a turn and halves it, which leaves a short series.
        public Expr Atan2(Expr y, Expr x)
        {
            Expr ratio = ir.Divide(ir.Min(ir.Abs(x), ir.Abs(y)), ir.Max(ir.Abs(x), ir.Abs(y)));
            Expr t = ir.Divide(ratio, ir.Add(ir.Length([ratio, ir.True]), 1));
            Expr angle = ir.Multiply(
                ir.Multiply(t, 2), ir.Polynomial(ir.Multiply(t, t), 1, -1f / 3, 1f / 5, -1f / 7, 1f / 9, -1f / 11, 1f / 13, -1f / 15));
            angle = ir.Select(ir.Less(ir.Abs(x), ir.Abs(y)), ir.Subtract(ir.Number(MathF.PI / 2), angle), angle);
            angle = ir.Select(ir.Less(x, ir.False), ir.Subtract(ir.Number(MathF.PI), angle), angle);
            return ir.Select(ir.Less(y, ir.False), ir.Negate(angle), angle);
        }

        private Expr IsWhole(Expr value) => ir.Equal(ir.Floor(value), value);

        private Expr WholePower(Expr value, int times) =>
            times == 0 ? ir.True
            : ir.Multiply(ir.WholePower(times > 1 ? ir.Multiply(value, value) : value, times / 2), times % 2 == 1 ? value : ir.True);

        // Horner's rule, from the constant term up.
        private Expr Polynomial(Expr x, params float[] coefficients) =>
            Enumerable.Reverse(coefficients).Aggregate(ir.False, (sum, coefficient) => ir.Add(ir.Multiply(sum, x), coefficient));

        // Folds the angle into a quarter turn either way, where Taylor's series is good to a float's precision.
        private Expr SinOfTurns(Expr turns)
        {
            Expr centred = ir.Subtract(turns, ir.Round(turns));
            Expr folded = ir.Max(ir.Min(centred, ir.Subtract(ir.Number(0.5f), centred)), ir.Subtract(ir.Number(-0.5f), centred));
            Expr x = ir.Multiply(folded, MathF.Tau);
            Expr sine = ir.Multiply(x, ir.Polynomial(ir.Multiply(x, x), 1, -1f / 6, 1f / 120, -1f / 5040, 1f / 362880, -1f / 39916800));
            return ir.Clamp(sine, ir.Number(-1), ir.True);
        }

        // The exponent, plus the series of 2 artanh((m − 1) / (m + 1)) for the mantissa m between √½ and √2.
        private Expr Log2(Expr value)
        {
            Expr exponent = ir.Apply(Op.Exponent, ir.Multiply(value, 1.41421356f));
            Expr mantissa = ir.Divide(value, ir.Apply(Op.PowerOfTwo, exponent));
            Expr t = ir.Divide(ir.Add(mantissa, -1), ir.Add(mantissa, 1));
            return ir.Add(
                exponent, ir.Multiply(ir.Multiply(t, 2.88539008f), ir.Polynomial(ir.Multiply(t, t), 1, 1f / 3, 1f / 5, 1f / 7, 1f / 9)));
        }

        private Expr Exp2(Expr power)
        {
            Expr whole = ir.Round(power);
            Expr x = ir.Multiply(ir.Subtract(power, whole), 0.69314718f);
            return ir.Multiply(
                ir.Apply(Op.PowerOfTwo, whole), ir.Polynomial(x, 1, 1, 1f / 2, 1f / 6, 1f / 24, 1f / 120, 1f / 720, 1f / 5040));
        }
    }
}
