using CaLang.Runtime.Engines.Gpu;
using CaLang.Runtime.Engines.Gpu.Devices;
using CaLang.Runtime.Engines.Gpu.Vulkan;

namespace CaLang.Runtime;

/// <summary>What runs the rules. Every engine gives the same cells.</summary>
public enum EngineKind
{
    /// <summary><see cref="Simd"/>, moving to a hardware GPU if the job proves long and the GPU faster.</summary>
    Auto,

    /// <summary>The processor's vector units, on every thread.</summary>
    Simd,

    /// <summary>One cell at a time: slow, and the definition of the language.</summary>
    Reference,

    /// <summary>Compute shaders, through Vulkan. If they cannot be run, an <see cref="InputException"/> says why.</summary>
    Gpu,
}

/// <summary>How a program is run.</summary>
public sealed record RunOptions
{
    /// <summary>Decides every random draw.</summary>
    public long Seed { get; init; }

    /// <summary>What runs the rules.</summary>
    public EngineKind Engine { get; init; }

    /// <summary>Drops every write outside the selection.</summary>
    public bool OnlySelected { get; init; }

    internal Func<IGpuDevice> OpenGpu { get; init; } = () => new VulkanDevice();

    internal Func<List<ShaderCompiler>> FindCompilers { get; init; } = ShaderCompiler.FindAll;

    /// <summary>The bytes past which a rule is refused.</summary>
    internal long Memory { get; init; } = SystemMemory.Limit;

    /// <summary>What <see cref="EngineKind.Auto"/> times the engines by.</summary>
    internal TimeProvider Clock { get; init; } = TimeProvider.System;
}
