using CaLang.Ir;

namespace CaLang.Runtime.Voxels;

/// <summary>Between a finish as it is stored and as rules read it. They differ for <c>coat</c>, stored as what is bare.</summary>
internal static class PackedFinish
{
    public static Channel RowOf(MaterialChannel channel) => channel switch
    {
        MaterialChannel.Roughness => Channel.Roughness,
        MaterialChannel.Metallic => Channel.Metallic,
        MaterialChannel.Glow => Channel.Glow,
        MaterialChannel.Bump => Channel.Bump,
        MaterialChannel.Coat => Channel.Bare,
        _ => throw new ArgumentOutOfRangeException(nameof(channel), channel, "There is no such channel."),
    };

    /// <summary>Whether rules could read this value from it.</summary>
    public static bool Holds(Channel finish, float value) =>
        value >= (finish == Channel.Bare ? 0 : finish.Format.Low) && value <= finish.Format.High;

    public static float Unpack(Channel finish, short stored) =>
        finish == Channel.Bare ? 1 - MathF.Abs(finish.Format.Unpack(stored)) : finish.Format.Unpack(stored);

    /// <summary>A coat keeps the mark of plain paint that the <paramref name="old"/> value has.</summary>
    public static short Pack(Channel finish, float value, short old = 0) =>
        finish.Format.Pack(finish == Channel.Bare ? MathF.CopySign(1 - Math.Clamp(value, 0, 1), old) : value);
}
