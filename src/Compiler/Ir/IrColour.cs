namespace CaLang.Ir;

/// <summary>Conversions between RGB and HSV, each three expressions from 0 to 1. Hue wraps.</summary>
internal static class IrColour
{
    extension(IrBuilder ir)
    {
        public Expr[] HsvToRgb(Expr[] hsv)
        {
            Expr saturation = ir.Saturate(hsv[1]);
            Expr value = ir.Saturate(hsv[2]);
            return [Channel(0), Channel(2f / 3), Channel(1f / 3)];

            // Each channel is a trapezium over the hue, a third of a turn from the next.
            Expr Channel(float phase)
            {
                Expr pure = ir.Saturate(ir.Add(ir.Abs(ir.Add(ir.Multiply(ir.Fraction(ir.Add(hsv[0], phase)), 6), -3)), -1));
                return ir.Multiply(value, ir.Mix(ir.True, pure, saturation));
            }
        }

        public Expr[] RgbToHsv(Expr[] rgb)
        {
            (Expr red, Expr green, Expr blue) = (rgb[0], rgb[1], rgb[2]);
            Expr value = ir.Max(red, ir.Max(green, blue));
            Expr chroma = ir.Subtract(value, ir.Min(red, ir.Min(green, blue)));
            Expr sixths = ir.Select(
                ir.Equal(value, red), Sector(green, blue, 0),
                ir.Select(ir.Equal(value, green), Sector(blue, red, 2), Sector(red, green, 4)));
            return [ir.Fraction(ir.Multiply(sixths, 1f / 6)), ir.Divide(chroma, value), value];

            Expr Sector(Expr rising, Expr falling, float centre) => ir.Add(ir.Divide(ir.Subtract(rising, falling), chroma), centre);
        }

        /// <summary>The short way from one hue to another, from −½ to ½.</summary>
        public Expr HueStep(Expr from, Expr to)
        {
            Expr difference = ir.Subtract(to, from);
            return ir.Subtract(difference, ir.Round(difference));
        }

        public Expr Intensity(Expr[] rgb) => ir.Multiply(rgb.Aggregate(ir.Add), 1f / 3);
    }
}
