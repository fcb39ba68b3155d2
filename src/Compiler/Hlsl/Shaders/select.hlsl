// Lists the tiles in which the pass has work. One thread a tile.

#include "layout.hlsli"

int Inside(int coordinate, int size, int wraps) { return wraps != 0 ? WrapAround(coordinate, size) : coordinate; }

// How far it is to the next tile.
int Stride(int inside, int size) { return min(16 - (inside & 15), size - inside); }

// Whether a table holds at least this much for any tile that the box of cells touches.
bool AnyIn(int3 low, int3 high, uint table, uint least)
{
    low = Wrap * low + (1 - Wrap) * max(low, 0);
    high = Wrap * high + (1 - Wrap) * min(high, Size - 1);
    int3 at = low;
    bool isFound = false;
    [loop] [allow_uav_condition]
    while (!isFound && all(at <= high))
    {
        int3 cell = int3(Inside(at.x, Size.x, Wrap.x), Inside(at.y, Size.y, Wrap.y), Inside(at.z, Size.z, Wrap.z));
        isFound = Read(SlotOf(table, TileOf(cell))) >= least;
        at.x += Stride(cell.x, Size.x);
        if (at.x > high.x)
            at = int3(low.x, at.y + Stride(cell.y, Size.y), at.z);
        if (at.y > high.y)
            at = int3(low.x, low.y, at.z + Stride(cell.z, Size.z));
    }

    return isFound;
}

// A gate names channels, one of which must be other than 0 within its offsets. An empty tile's page is at address 0.
bool PassesGates(int3 first, int3 last)
{
    bool isOpen = true;
    [loop] [allow_uav_condition]
    for (uint gate = 0; gate < GateCount && isOpen; gate++)
    {
        int4 low = Gates[2 * gate];
        int4 high = Gates[2 * gate + 1];
        isOpen = false;
        [loop] [allow_uav_condition]
        for (uint channels = asuint(low.w); channels != 0 && !isOpen; channels &= channels - 1)
            isOpen = AnyIn(first + low.xyz, last + high.xyz, FIRST_CHANNEL + firstbitlow(channels), BLOCK);
    }

    return isOpen;
}

[numthreads(128, 1, 1)]
void main(uint3 group : SV_GroupID, uint member : SV_GroupIndex)
{
    uint tile = GroupNumber(group) * GROUP + member;
    if (tile >= TileCount() || Status.Load(HALTED_AT) != 0)
        return;
    int3 first = CornerOf(tile);
    int3 last = min(first + 15, Size - 1);
    bool isLive = PassesGates(first, last);

    // A tile would do just what it did last time, unless luck had a say or something within its reach has changed.
    if (isLive && SkipsSettled != 0 && Read(SlotOf(LAST_ACTIVE, tile)) < LastSerial)
        isLive = AnyIn(first + ReachLow, last + ReachHigh, LAST_CHANGED, LastSerial);
    if (isLive)
        Write(SlotOf(LIVE_LIST, Take(LIVE_TILES, 1)), tile);
}
