// Grants each wish that no rival beats. One thread a wish.

#include "layout.hlsli"

// The later write in the rule's text wins, and then the writer with the smallest (z, y, x). Here the least wins.
uint3 OrderOf(uint wish) { return uint3(~Read(wish + WISH_RANK), Read(wish + WISH_WRITER_ROW), Read(wish + WISH_WRITER_X)); }

bool IsBeaten(uint wish, uint tile, uint index)
{
    uint3 own = OrderOf(wish);
    bool isBeaten = false;
    [loop] [allow_uav_condition]
    for (uint rival = Read(BucketOf(tile, index)); rival != 0 && !isBeaten; rival = Read(rival + WISH_NEXT))
    {
        uint3 other = OrderOf(rival);
        isBeaten = Read(rival + WISH_TILE) == tile && (Read(rival + WISH_HEAD) & INDEX_MASK) == index
            && (other.x != own.x ? other.x < own.x : other.y != own.y ? other.y < own.y : other.z < own.z);
    }

    return isBeaten;
}

// Other threads may be changing other cells of the same word. Returns whether the value changed.
bool Change(uint channel, uint tile, uint index, uint value)
{
    uint entry = Read(SlotOf(FIRST_CHANNEL + channel, tile));
    uint bits = BitsOf(entry);
    uint flips = ValueIn(entry, bits, index) ^ value;
    if (flips != 0)
        AtomicXor(PageOf(entry) + index * bits / 32, flips << (index * bits % 32));
    return flips != 0;
}

// The faces of a flat grid are no border.
bool IsEnd(int coordinate, int size) { return size > 1 && (coordinate == 0 || coordinate == size - 1); }

bool IsOnEdge(uint tile, uint index)
{
    int3 cell = CornerOf(tile) + int3(index & 15, (index >> 4) & 15, index >> 8);
    return IsEnd(cell.x, Size.x) || IsEnd(cell.y, Size.y) || IsEnd(cell.z, Size.z);
}

[numthreads(128, 1, 1)]
void main(uint3 group : SV_GroupID, uint member : SV_GroupIndex)
{
    uint number = GroupNumber(group) * GROUP + member;
    if (number >= Status.Load(WISHES) || IsStalled())
        return;
    uint wish = WishAt(number);
    uint tile = Read(wish + WISH_TILE);
    uint head = Read(wish + WISH_HEAD);
    uint index = head & INDEX_MASK;
    if (IsContested != 0)
    {
        if (IsBeaten(wish, tile, index))
            return;
    }

    uint events = 0;
    bool isOn = (head & SWITCH_ON) != 0;
    if ((head & (SWITCH_ON | SWITCH_OFF)) != 0)
    {
        if (Change(0, tile, index, isOn ? 1u : 0u))
            events = isOn && IsOnEdge(tile, index) ? CHANGED | BORN_ON_EDGE : CHANGED;
    }

    [loop] [allow_uav_condition]
    for (uint pair = 0; pair < head >> 16; pair++)
    {
        if (Change(Read(PairsOf(wish) + 2 * pair), tile, index, Read(PairsOf(wish) + 2 * pair + 1)))
            events |= CHANGED;
    }

    if (events != 0)
    {
        Write(SlotOf(LAST_CHANGED, tile), Serial);
        Announce(events);
    }
}
