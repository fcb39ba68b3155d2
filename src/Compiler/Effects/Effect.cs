using System.Text.RegularExpressions;
using CaLang.Binding;
using CaLang.Editing;

namespace CaLang;

/// <summary>Something that an <see cref="Effect"/> can be told, as <c>effect.name</c> in <see cref="CompileOptions.Settings"/>.</summary>
public sealed class EffectParam
{
    internal EffectParam(ParamControl control) => Control = control;

    /// <summary>Such as <c>amount</c>.</summary>
    public string Name => Control.Name[(Control.Name.IndexOf('.') + 1)..];

    /// <summary>Its usual value, written as a setting is: <c>0.5</c>, <c>#4a7f2c</c>.</summary>
    public string Default => Control.Value;

    /// <summary>The least value of a number; null for a colour.</summary>
    public float? Minimum => Control.Low;

    /// <summary>The greatest value of a number; null for a colour.</summary>
    public float? Maximum => Control.High;

    /// <summary>One line that says what it does.</summary>
    public string Help => Control.Note;

    internal ParamControl Control { get; }
}

/// <summary>One of the effects of <c>std.effects</c>. To run it, give its name as the path of a <see cref="RuleFile"/>.</summary>
public sealed partial class Effect
{
    private Effect(string name, string family) => (Name, Family) = (name, family);

    /// <summary>Every effect, family by family.</summary>
    public static IReadOnlyList<Effect> All { get; } =
        [.. StandardLibrary.EffectFamilies.SelectMany(family => family.Names.Select(name => new Effect(name, family.Family)))];

    /// <summary>Such as <c>moss</c>.</summary>
    public string Name { get; }

    /// <summary>growth, metal, deposits, damage or pattern.</summary>
    public string Family { get; }

    /// <summary>One line that says what it makes.</summary>
    public string Summary => StandardLibrary.TextOfEffect(Name).Split('\n')[0].TrimStart('/').Trim();

    /// <summary>Its params, starting with <c>amount</c> and <c>size</c>.</summary>
    public IReadOnlyList<EffectParam> Params => field ??=
    [
        .. ParamControl.AllOf(new Compilation([new RuleFile($"{Name}.ca") { Text = Source }]), new Dictionary<string, string>())
            .Select(control => new EffectParam(control)),
    ];

    /// <summary>A rule file that runs it without the library, and so keeps its look in every later release.</summary>
    public string Source
    {
        get
        {
            // Each paragraph of the shared file declares one name, and uses only those above it.
            (string own, string shared) = (StandardLibrary.TextOfEffect(Name), "");
            foreach (string paragraph in StandardLibrary.TextOf(StandardLibrary.EffectsModule).TrimEnd().Split("\n\n").Reverse())
            {
                if (SharedName.Match(paragraph) is { Success: true, Value: var name }
                    && SharedName.Matches(own + shared).Any(use => use.Value == name))
                    shared = $"\n{paragraph}\n{shared}";
            }

            return $"{own}\n{Name}();\n{shared}";
        }
    }

    [GeneratedRegex(@"\b_\w+")]
    private static partial Regex SharedName { get; }

    /// <summary>The effect of this name.</summary>
    /// <exception cref="InputException">There is none. The message suggests the nearest.</exception>
    public static Effect Named(string name)
    {
        StandardLibrary.CheckEffect(name);
        return All.First(effect => effect.Name == name);
    }
}
