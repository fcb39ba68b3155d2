// Gives each marked tile a page of its own. One thread for each entry of the channels that rules write.

#include "layout.hlsli"

[numthreads(128, 1, 1)]
void main(uint3 group : SV_GroupID, uint member : SV_GroupIndex)
{
    uint number = GroupNumber(group) * GROUP + member;
    if (number >= WrittenChannels * (TileCount() + 1))
        return;
    uint slot = SlotOf(FIRST_CHANNEL, 0) + number;
    uint entry = Read(slot);
    if ((entry & WANTED) == 0 || IsStalled())
        return;

    // A shared page repeats one word.
    uint word = Read(PageOf(entry));
    uint page = (Status.Load(TOP) + Take(TAKEN_BLOCKS, BitsOf(entry))) * BLOCK;
    [loop] [allow_uav_condition]
    for (uint i = 0; i < BitsOf(entry) * BLOCK; i++)
        Write(page + i, word);
    Write(slot, page | (entry & (BLOCK - 1) & ~WANTED) | OWNED);
}
