using System.Text;
using System.Text.Json;

namespace CaLang.Cli.Reporting;

/// <summary>Writes JSON directly: reflection would cost a short command more than its own work.</summary>
internal static class Json
{
    /// <summary>One object, on one line.</summary>
    public static string Write(Action<Utf8JsonWriter> members)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
            json.WriteObject(null, () => members(json));
        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    /// <summary>With no name, the object is an item of an array.</summary>
    public static void WriteObject(this Utf8JsonWriter json, string? name, Action members)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartObject();
        members();
        json.WriteEndObject();
    }

    public static void WriteArray<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
            write(item);
        json.WriteEndArray();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> members) =>
        json.WriteArray(name, items, item => json.WriteObject(null, () => members(item)));
}
