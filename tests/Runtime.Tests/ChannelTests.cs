using CaLang.Ir;
using CaLang.Runtime.Engines;

namespace CaLang.Runtime.Tests;

/// <summary>What the engines take for granted of every row of the table of channels.</summary>
public class ChannelTests
{
    [Fact]
    public void Every_number_channel_fits_its_sixteen_bits_exactly() =>
        Assert.All(Channel.All.Where(channel => channel.Packing == Packing.Number), channel =>
        {
            FixedPoint format = channel.Format;
            Assert.True(int.IsPow2(format.Steps));
            Assert.Equal((format.Low, format.High), (format.Unpack(format.Pack(-1e30f)), format.Unpack(format.Pack(1e30f))));
            Assert.True(channel.Range.Low <= format.Low && format.High <= channel.Range.High);
            Assert.InRange(channel.Blank, format.Low, format.High);
        });

    [Fact]
    public void A_set_tells_apart_the_channels_that_rules_write()
    {
        Field[] fields = [.. Channel.All.Where(channel => channel.IsWritten).Select(channel => new Field(channel)), new(Channel.State, 1)];
        Assert.All(fields, field => Assert.Equal([field], fields.Where(other => ChannelSet.Of(other).Overlaps(ChannelSet.Of(field)))));
        Assert.True((ChannelSet.Of(Channel.Material) | ChannelSet.Of(new Field(Channel.On, Volume: 1))).IsEmpty);
    }

    [Fact]
    public void A_write_clears_the_states_that_it_does_not_assign()
    {
        Write write = RuleProgram.Parse("state a\nstate b\nRule: a # -> off state(b, 2) sdf(1);").Ir.Passes[0].Writes.Single();
        Assert.Equal(
            ["colour 0: 3", "state 0: 0", "state 1: 1", "state 2: 0", "distance 0: 1"],
            write.Effects(Enumerable.Range(0, 3)).Select(effect => $"{effect.Field.Channel} {effect.Field.Index}: {effect.Values.Length}"));
    }
}
