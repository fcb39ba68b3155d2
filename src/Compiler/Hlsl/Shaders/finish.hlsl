// Makes the counters ready for the next pass, or halts the run if this one found no room. One thread.

#include "layout.hlsli"

[numthreads(1, 1, 1)]
void main()
{
    if (!IsStalled())
    {
        Status.Store(TOP, Status.Load(TOP) + Status.Load(WANTED_BLOCKS));
        Status.Store(WANTED_BLOCKS, 0);
        Status.Store(TAKEN_BLOCKS, 0);
    }
    else if (Status.Load(HALTED_AT) == 0)
    {
        Status.Store(NEEDED_BLOCKS, BlocksNeeded());
        Status.Store(HALTED_AT, Serial);
    }

    Status.Store(LIVE_TILES, 0);
    Status.Store(WISHES, 0);
}
