namespace CaLang.Runtime.Tests.Library;

/// <summary>The rules of chapter 2 of Mikedakis's thesis, one cell at a time.</summary>
internal static class Pseudocode
{
    public static Func<Site, int> Cave(int r, float connectedness) => site =>
        site.Within(r, site.Cell) / Cube(r) < connectedness ? Bit(site.Within(r, 1) > site.Within(r, 0)) : site.Cell;

    public static Func<Site, int> Cull(int r, int threshold) => site => site.Within(r) > threshold ? site.Cell : 0;

    public static Func<Site, int> Elevation(int r, int expandValue) => Growth(site => site.Bottom == 1 || site.Around(r) == expandValue);

    public static Func<Site, int> Displacement(int r, float threshold) =>
        Growth(site => site.Bottom == 1 && site.Under(r) > Half(r) * threshold);

    public static Func<Site, int> Variation(int r, float threshold) =>
        Growth(site => site.Under(r) > site.Over(r) + 2 * Half(r) * threshold);

    public static Func<Site, int> Sediment(int r, int slopeThreshold) =>
        Growth(site => site.Bottom == 1 && site.Under(r) - site.Around(r) < site.Over(r) - slopeThreshold);

    // The thesis prints the divisor as r(r + 1)², but counts r(2r + 1)² cells below in section 2.2.2.
    public static Func<Site, int> Colonisation(int r, float threshold, float limit) =>
        Growth(site => site.Under(r) / Half(r) is var ratio && ratio >= threshold && ratio <= limit);

    public static Func<Site, int> OrganicColonisation(int r, float threshold, float limit) =>
        Growth(site => site.Under(r) / Half(r) >= threshold && site.Within(r) / Cube(r) <= limit);

    public static float Cube(int r) => (2 * r + 1) * (2 * r + 1) * (2 * r + 1);

    private static float Half(int r) => r * (2 * r + 1) * (2 * r + 1);

    private static int Bit(bool truth) => truth ? 1 : 0;

    private static Func<Site, int> Growth(Func<Site, bool> becomesSolid) => site => Bit(site.Cell == 1 || becomesSolid(site));
}
