using System.Runtime.InteropServices;
using Silk.NET.Core.Native;
using Silk.NET.Vulkan;

namespace CaLang.Runtime.Engines.Gpu.Vulkan;

/// <summary>
/// Opens instances and devices in the way that Vulkan on top of another API, such as MoltenVK, asks for. The loader hides such a driver
/// unless it is told not to, and a device that offers the portability subset must have it enabled. The shaders need nothing outside it.
/// </summary>
internal static unsafe class Portability
{
    private const string Enumeration = "VK_KHR_portability_enumeration";
    private const string Subset = "VK_KHR_portability_subset";
    private const string NeededBySubset = "VK_KHR_get_physical_device_properties2";
    private const string Settings = "VK_EXT_layer_settings";

    private delegate Result Lister(uint* count, ExtensionProperties* extensions);

    public static Result CreateInstance(Vk api, out Instance instance)
    {
        string[] wanted = [.. Offered((count, found) => api.EnumerateInstanceExtensionProperties((byte*)null, count, found))
            .Intersect([Enumeration, NeededBySubset, Settings])];
        using GlobalMemory names = SilkMarshal.StringArrayToMemory(wanted);

        // Metal's fast mathematics would change the cells, and MoltenVK's greeting would spoil our output.
        (int never, int onlyErrors) = (0, 1);
        fixed (byte* layer = "MoltenVK\0"u8, fastMath = "MVK_CONFIG_FAST_MATH_ENABLED\0"u8, logLevel = "MVK_CONFIG_LOG_LEVEL\0"u8)
        {
            LayerSettingEXT* each = stackalloc LayerSettingEXT[]
            {
                new(layer, fastMath, LayerSettingTypeEXT.Int32Ext, 1, &never),
                new(layer, logLevel, LayerSettingTypeEXT.Int32Ext, 1, &onlyErrors),
            };
            var settings = new LayerSettingsCreateInfoEXT
            {
                SType = StructureType.LayerSettingsCreateInfoExt,
                SettingCount = 2,
                PSettings = each,
            };
            var about = new InstanceCreateInfo
            {
                SType = StructureType.InstanceCreateInfo,
                PNext = wanted.Contains(Settings) ? &settings : null,
                Flags = wanted.Contains(Enumeration) ? InstanceCreateFlags.EnumeratePortabilityBitKhr : 0,
                EnabledExtensionCount = (uint)wanted.Length,
                PpEnabledExtensionNames = (byte**)names.Handle,
            };
            return api.CreateInstance(in about, null, out instance);
        }
    }

    public static Result CreateDevice(Vk api, PhysicalDevice physical, DeviceCreateInfo about, out Device device)
    {
        using GlobalMemory names = SilkMarshal.StringArrayToMemory([Subset]);
        if (Offered((count, found) => api.EnumerateDeviceExtensionProperties(physical, (byte*)null, count, found)).Contains(Subset))
            about = about with { EnabledExtensionCount = 1, PpEnabledExtensionNames = (byte**)names.Handle };
        return api.CreateDevice(physical, in about, null, out device);
    }

    private static List<string> Offered(Lister list)
    {
        uint count = 0;
        var names = new List<string>();
        fixed (ExtensionProperties* found = new ExtensionProperties[list(&count, null) < 0 ? 0 : count])
        {
            if (found != null && list(&count, found) >= 0)
            {
                for (int i = 0; i < count; i++)
                    names.Add(Marshal.PtrToStringUTF8((nint)found[i].ExtensionName)!);
            }
        }

        return names;
    }
}
