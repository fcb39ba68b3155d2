namespace CaLang.Hlsl;

/// <summary>How the heap is split among buffers, for a device that limits the size of each.</summary>
/// <param name="Count">How many buffers.</param>
/// <param name="Shift">Each holds 2 to this power words.</param>
internal readonly record struct HeapBanks(int Count, int Shift)
{
    /// <summary>The register of the first.</summary>
    public const int FirstRegister = 3;

    public static HeapBanks One { get; } = new(1, 30);

    /// <summary>The text of heap.hlsli, through which every kernel reaches the heap.</summary>
    public string ToHlsl()
    {
        var code = new HlslText();
        code.Comment("The heap, addressed in words. To split it among more buffers, change only this file.");
        code.Line();
        for (int bank = 0; bank < Count; bank++)
            code.Line($"RWByteAddressBuffer Heap{bank} : register(u{FirstRegister + bank});");
        WriteFunction(code, "uint Read(uint address)", heap => $"found = {heap}.Load(at);");
        WriteFunction(code, "void Write(uint address, uint word)", heap => $"{heap}.Store(at, word);");
        foreach (string atomic in (string[])["Or", "Xor", "Exchange"])
            WriteFunction(code, $"uint Atomic{atomic}(uint address, uint word)", heap => $"{heap}.Interlocked{atomic}(at, word, found);");
        return code.ToString();
    }

    private void WriteFunction(HlslText code, string signature, Func<string, string> access)
    {
        bool hasResult = signature.StartsWith("uint", StringComparison.Ordinal);
        code.Line();
        code.Open(signature);
        code.Line(Count == 1 ? "uint at = 4 * address;" : $"uint at = 4 * (address & {(1 << Shift) - 1});");
        if (hasResult)
            code.Line("uint found = 0;");
        for (int bank = 0; bank < Count; bank++)
            code.Line((Count == 1 ? "" : $"[branch] if (address >> {Shift} == {bank}) ") + access($"Heap{bank}"));
        if (hasResult)
            code.Line("return found;");
        code.Close();
    }
}
