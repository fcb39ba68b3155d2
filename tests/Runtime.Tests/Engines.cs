namespace CaLang.Runtime.Tests;

// Every engine runs the whole suite. A new one joins with a line here.

public class OnReferenceEngine() : LanguageSuite(EngineKind.Reference);

public class OnSimdEngine() : LanguageSuite(EngineKind.Simd);

public class OnGpuEngine : LanguageSuite
{
    public OnGpuEngine() : base(EngineKind.Gpu) => TestGpu.Require();
}
