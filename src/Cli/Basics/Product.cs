namespace CaLang.Cli;

/// <summary>What the tool tells other programs about itself.</summary>
internal static class Product
{
    public static string Version => typeof(Product).Assembly.GetName().Version!.ToString(3);
}
