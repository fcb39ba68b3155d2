using CaLang.Geometry.Export;

namespace CaLang.Geometry.Keeping.Parts;

/// <summary>How a model is to be given back.</summary>
/// <param name="Reshapes">Whether growth and erosion become triangles. If not, they are painted on.</param>
/// <param name="Unwrap">When parts get new UVs.</param>
/// <param name="TextureSize">The side that the user asked for.</param>
/// <param name="Triangles">The most that may be added.</param>
internal sealed record KeepSettings(bool Reshapes, Unwrap Unwrap, int? TextureSize, int Triangles);
