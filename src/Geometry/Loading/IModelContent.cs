using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Loading;

/// <summary>What a file held, ready to become a volume any number of times.</summary>
internal interface IModelContent
{
    /// <summary>With <paramref name="like"/>, the volume has that layout and whatever lies outside it is left out.</summary>
    Volume ToVolume(LoadOptions options, VolumeLayout? like, WorkContext context);

    /// <summary>The layout that <see cref="ToVolume"/> would choose.</summary>
    VolumeLayout LayoutFor(LoadOptions options, WorkContext context) =>
        ToVolume(options, null, context with { Warning = null, Progress = null }).Layout;
}
