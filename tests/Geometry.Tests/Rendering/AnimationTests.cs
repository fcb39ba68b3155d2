using System.Buffers.Binary;
using System.Numerics;
using CaLang.Geometry.Export;
using CaLang.Geometry.Formats.Images;
using CaLang.Geometry.Maps;
using CaLang.Geometry.Rendering;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Rendering;

public sealed class AnimationTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(256, 1)]
    [InlineData(257, 2)]
    [InlineData(2000, 8)]
    public void Frames_are_evenly_spaced_and_end_with_the_last_round(int rounds, int stride)
    {
        var volume = new Volume(new Int3(50, 40, 1));
        var animation = new Animation(new() { Picture = new() { Width = 50, Height = 40 } });
        for (int round = 0; round < rounds; round++)
            animation.Add(volume.Fill(new Int3(round % 50, round / 50, 0), new(1), Vector3.UnitX));

        Assert.Equal(
            Enumerable.Range(0, rounds).Where(round => round % stride == 0 || round == rounds - 1),
            Play(animation, volume).Select(frame => frame.WithHue('r').Count - 1));
    }

    [Fact]
    public void One_camera_holds_all_of_a_growth_that_later_dies_back()
    {
        Volume volume = new Volume(new Int3(40)).Fill(default, new(6), Vector3.UnitZ);
        var animation = new Animation(new() { Picture = new() { Width = 64, Height = 64 } });
        animation.Add(volume);
        animation.Add(volume.Fill(new(24, 0, 0), new(6, 30, 6), Vector3.UnitX));
        foreach (Int3 cell in Cells.In(new Int3(6, 30, 6)))
            volume.On[cell + new Int3(24, 0, 0)] = false;
        animation.Add(volume);
        List<RgbaImage> frames = Play(animation, volume);

        Assert.Equal(3, frames.Count);
        Assert.Equal(frames[0].Pixels, frames[2].Pixels);
        Assert.InRange(frames[0].WithHue('b').Count, 50, 400);
        Assert.InRange(frames[0].WithHue('b').Except(frames[1].WithHue('b')).Count(), 0, 3);
        Assert.InRange(frames[1].WithHue('r').Min(pixel => pixel.Y), 3, 10);
    }

    [Fact]
    public void A_cut_applies_to_every_frame()
    {
        Volume volume = new Volume(new Int3(20)).Fill(default, new(20), Vector3.UnitX).Fill(new(4), new(12), Vector3.UnitY);
        var animation = new Animation(new() { Picture = new() { Width = 48, Height = 48, Cut = Cut.Half } });
        animation.Add(volume);
        animation.Add(volume);

        Assert.All(Play(animation, volume), frame => Assert.Equal('g', frame.HueAt(24, 26)));
        Assert.Equal(8000, volume.CountCells());
    }

    [Theory]
    [InlineData(100_000, 1)]
    [InlineData(4000, 2)]
    [InlineData(1000, 4)]
    public void A_snapshot_keeps_the_cells_and_open_colours_and_shrinks_to_its_budget(int budget, int cellSize)
    {
        var random = new Random(5);
        var volume = new Volume(new Int3(45, 37, 35));
        foreach (Int3 cell in Cells.In(volume.Grid.Size).Where(cell => cell.X + cell.Y < 66 && random.Next(40) > 0))
            volume.Fill(cell, new(1), new Vector3(cell.X / 4, cell.Y / 4, cell.Z / 4) / 12);
        var snapshot = new Snapshot(volume.On, volume, budget);
        Volume restored = snapshot.Restore(volume);

        Assert.Equal(cellSize, snapshot.CellSize);
        Assert.Equal(volume.On.SetCells().Select(cell => new Int3(cell.X / cellSize, cell.Y / cellSize, cell.Z / cellSize)).ToHashSet(),
            [.. restored.On.SetCells()]);
        Assert.All(restored.On.SetCells(), cell =>
        {
            bool open = Enumerable.Range(0, 6).Any(face => !restored.On[cell + Int3.Along(face / 2, face % 2 * 2 - 1)]);
            Int3 block = cell * cellSize;
            uint painted = PackedColour.Pack(new Vector3(block.X / 4, block.Y / 4, block.Z / 4) / 12);
            Assert.Equal(open ? painted : PackedColour.White, restored.Colours[cell]);
        });
    }

    [Fact]
    public void Each_frame_shows_the_glow_of_its_own_round()
    {
        Volume volume = new Volume(new Int3(10)).Fill(new(1), new(8), new Vector3(0.4f));
        var animation = new Animation(new() { Picture = Cards.FaceOn });
        animation.Add(volume);
        animation.Add(volume.Set(Channel.Glow, _ => 3));
        animation.Add(volume.Set(Channel.Glow, _ => 1));
        Vector3[] lights = [.. Play(animation, volume).Select(frame => frame.Light())];

        Pixels.AssertNear(3 * SrgbTable.ToLinear(new(0.4f)), lights[1] - lights[0]);
        Pixels.AssertNear(SrgbTable.ToLinear(new(0.4f)), lights[2] - lights[0]);
    }

    [Fact]
    public void An_animation_too_large_to_hold_is_refused_at_once() =>
        Assert.Contains(
            "at most 2048", Assert.Throws<InputException>(() => new Animation(new() { Picture = new() { Width = 4096 } })).Message);

    // Plays the file as the PNG specification says, decoding each frame's data as a still picture.
    private static List<RgbaImage> Play(Animation animation, Volume volume)
    {
        using var folder = new ScratchFolder();
        new Exporter(volume).Save([], [ExtraOutput.Animated(animation, folder.PathOf("a.png"))]);
        byte[] file = File.ReadAllBytes(folder.PathOf("a.png"));
        List<RgbaImage> frames = [];
        (int promised, int sequence, bool overlay) = (0, 0, false);
        for (int at = 8; at < file.Length; at += 12 + NumberAt(at))
        {
            string type = System.Text.Encoding.ASCII.GetString(file, at + 4, 4);
            promised = type == "acTL" ? NumberAt(at + 8) : promised;
            overlay = type == "fcTL" ? file[at + 8 + 25] == 1 : overlay;
            if (type is "fcTL" or "fdAT")
                Assert.Equal(sequence++, NumberAt(at + 8));
            if (type != "fdAT")
                continue;

            byte[] length = new byte[4];
            BinaryPrimitives.WriteInt32BigEndian(length, NumberAt(at) - 4);
            RgbaImage frame =
                ImageReader.Decode([.. file[..33], .. length, .. "IDAT"u8, .. file.AsSpan(at + 12, NumberAt(at)), .. file[^12..]], type);
            for (int pixel = 0; overlay && pixel < frame.Words.Length; pixel++)
                frame.Words[pixel] = frame.Pixels[4 * pixel + 3] == 0 ? frames[^1].Words[pixel] : frame.Words[pixel];
            frames.Add(frame);
        }

        Assert.Equal(promised, frames.Count);
        Assert.Equal(frames[^1].Pixels, ImageReader.Decode(file, "a.png").Pixels);
        return frames;

        int NumberAt(int at) => BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(at));
    }
}
