using CaLang.Binding;

namespace CaLang.Compiler.Tests;

public sealed class TableFileTests
{
    private readonly List<string> warnings = [];

    [Theory]
    [InlineData(",t\n0,5\n1,6.5\n2,-7\n")]
    [InlineData("Heights of t, by kind\n,,\nkind,T,note\nGiant kelp,5,\n,6.5,\"tall, \"\"very\"\"\nand thin\"\n5\" fern,-7,x\n")]
    [InlineData("Values of t\nT;t\n1;5\n1;6,5\nT;t\n1;\u22127\n")]
    [InlineData("colour,t\n#00ff00,5\n# a note, \"with a quote\n#N/A,6.5\nred\",-7\n")]
    [InlineData("t,longer\n5,1\n6.5,2\n-7,3\n,4\n")]
    [InlineData("t\n5\n6,5\n\uFEFF-7\u3000\n")]
    [InlineData("kind\t\tt\tu\nkelp\t\t5\t1\nbladderwrack\t6.5\t1\nfern\t\t-7\t1\n")]
    [InlineData("t,\tT\n5,\t1\n6.5,\t1\n-7,\t1\n")]
    [InlineData("n  t\n0  5\n1  6.5\n2 -7\n")]
    [InlineData("Tide heights,\n\n5 6.5,,\n-7")]
    [InlineData("# n,t\n5;6,5\u2028-7")]
    public void Every_layout_gives_the_same_numbers(string csv)
    {
        Assert.Equal([5, 6.5f, -7], Parse(csv));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("t\n\"3,125\"\n8\n", "(2): t is '3,125', which could be thousands or a fraction.")]
    [InlineData("8,\"-12,000\"\n", "(1): a number is '-12,000', which could be")]
    [InlineData("n;t\n1;0,5\n2;3.125\n", "(3): t is '3.125', which could be")]
    [InlineData("n\tt\n1\t3,125\n2\t0.5\n", "(2): t is '3,125', which could be")]
    [InlineData("kind,n,t\nGiant kelp,1,\nfern,2,6\n", "(2): t is missing.")]
    [InlineData("n,t\n\"a\nb\",5\n1,6,5\n", "(4): this row has 3 values, but there are 2 columns. Does it use decimal commas?")]
    [InlineData("n t\n1 5\n6\n", "(3): this row has 1 value, but there are 2 columns.")]
    [InlineData("t\n5\n#DIV/0!\n", "(3): '#DIV/0!' is not a number.")]
    [InlineData("t\n1\u00A0000\n", "(2): '1<U+00A0>000' is not a number.")]
    [InlineData("n,value\n0,5\n", "(1): 'n' is not a number. A table holds only numbers, unless a header calls one column 't'.")]
    public void A_doubt_is_refused_with_its_line(string csv, string message) =>
        Assert.StartsWith("t.csv" + message, Assert.Throws<InputException>(() => Parse(csv)).Message);

    [Theory]
    [InlineData("\"3,125\",\"0,5\"", null)]
    [InlineData("3,125;8", null)]
    [InlineData("3.125,8", null)]
    [InlineData("3.125;0.5", null)]
    [InlineData("3.125;8", "t.csv: on line 1, a number is '3.125', which could be thousands or a fraction. It is read as a fraction.")]
    [InlineData("kind,t\nkelp,3.125\nTotal,3.125", "t.csv: on line 3, the last row looks like a total, but is read like the others.")]
    public void The_other_numbers_or_the_separator_tell_a_fraction(string csv, string? warning)
    {
        Assert.Equal(3.125f, Parse(csv)[0]);
        Assert.Equal(warning, warnings.SingleOrDefault());
    }

    [Fact]
    public void A_damaged_table_gives_numbers_or_a_message()
    {
        const string Sound = "A title\nkind;t;\"a \"\"b\"\"\"\n# note\n\"x\ny\";1,5;é\n\u00A0z ; -2 ;\n";
        const string Marks = "\"\n\t ;,#/t\u00A0\u200B";
        Assert.Equal([1.5f, -2], Parse(Sound));
        var random = new Random(16);
        for (int trial = 0; trial < 2000; trial++)
        {
            string text = Sound[..(trial % 2 == 0 ? Sound.Length : random.Next(Sound.Length))];
            for (int edits = random.Next(4); edits > 0; edits--)
                text = text.Insert(random.Next(text.Length + 1), Marks[random.Next(Marks.Length)].ToString());
            Exception? failure = Record.Exception(() => Parse(text));
            Assert.True(failure is null or InputException, $"{text}\n{failure}");
        }
    }

    private float[] Parse(string csv) => TableFile.Parse(csv, "t.csv", "t", warnings.Add);
}
