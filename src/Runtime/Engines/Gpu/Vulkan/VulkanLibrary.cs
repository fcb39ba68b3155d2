using System.Runtime.InteropServices;
using Silk.NET.Core.Contexts;
using Silk.NET.Vulkan;

namespace CaLang.Runtime.Engines.Gpu.Vulkan;

/// <summary>Where Vulkan is to be found on each system.</summary>
internal static class VulkanLibrary
{
    public static string HowToInstall =>
        OperatingSystem.IsWindows() ? "Install your GPU's driver from its maker"
        : OperatingSystem.IsMacOS() ? "Install MoltenVK (brew install molten-vk)"
        : "Install your GPU's Vulkan driver (on Debian and Ubuntu, libvulkan1 and mesa-vulkan-drivers)";

    /// <summary>Those that load, in the order to try them. Only Vulkan 1.0 is used, all of which a library exports.</summary>
    public static IEnumerable<Vk> Installed()
    {
        IEnumerable<string> names = OperatingSystem.IsMacOS()
            ? OnMacOS(Environment.GetEnvironmentVariable("VULKAN_SDK"))
            : [OperatingSystem.IsWindows() ? "vulkan-1.dll" : "libvulkan.so.1"];
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint library))
                yield return new Vk(new LamdaNativeContext(function => NativeLibrary.GetExport(library, function)));
        }
    }

    /// <summary>The loader, and then MoltenVK, which works without one. macOS does not search the folders of package managers.</summary>
    public static IEnumerable<string> OnMacOS(string? sdk)
    {
        string[] ofSdk = sdk is ['/', ..] ? [$"{sdk.TrimEnd('/')}/lib/"] : [];
        string[] folders = ["", .. ofSdk, "/opt/homebrew/lib/", "/usr/local/lib/", "/opt/local/lib/"];
        return ((string[])["libvulkan.1.dylib", "libMoltenVK.dylib"]).SelectMany(name => folders.Select(folder => folder + name));
    }
}
