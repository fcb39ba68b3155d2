// Marks the shared pages that a wish would change, and puts rival wishes in one bucket. One thread a wish.

#include "layout.hlsli"

void Want(uint channel, uint tile, uint index, uint value)
{
    uint slot = SlotOf(FIRST_CHANNEL + channel, tile);
    uint entry = Read(slot);
    if ((entry & (OWNED | WANTED)) == 0 && ValueIn(entry, BitsOf(entry), index) != value)
    {
        if ((AtomicOr(slot, WANTED) & WANTED) == 0)
            Take(WANTED_BLOCKS, BitsOf(entry));
    }
}

[numthreads(128, 1, 1)]
void main(uint3 group : SV_GroupID, uint member : SV_GroupIndex)
{
    uint number = GroupNumber(group) * GROUP + member;
    if (number >= Status.Load(WISHES))
        return;
    uint wish = WishAt(number);
    uint tile = Read(wish + WISH_TILE);
    uint head = Read(wish + WISH_HEAD);
    uint index = head & INDEX_MASK;
    if (IsContested != 0)
        Write(wish + WISH_NEXT, AtomicExchange(BucketOf(tile, index), wish));
    if ((head & (SWITCH_ON | SWITCH_OFF)) != 0)
        Want(0, tile, index, (head & SWITCH_ON) != 0 ? 1u : 0u);
    [loop] [allow_uav_condition]
    for (uint pair = 0; pair < head >> 16; pair++)
        Want(Read(PairsOf(wish) + 2 * pair), tile, index, Read(PairsOf(wish) + 2 * pair + 1));
}
