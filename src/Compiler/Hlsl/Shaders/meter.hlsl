// Runs after select.hlsl, and halts the run before a pass that is more work than its submission has left. One thread.
// Only CaLang's own host uses it.

#include "layout.hlsli"

// A float that the host keeps after the other words of Status.
static const uint WORK_LEFT = 32;

[numthreads(1, 1, 1)]
void main()
{
    float work = float(Status.Load(LIVE_TILES) * GroupsInTile()) * float(GROUP) * float(CellWork);
    float left = asfloat(Status.Load(WORK_LEFT));
    if (work <= left)
    {
        Status.Store(WORK_LEFT, asuint(left - work));
    }
    else
    {
        Status.Store(HALTED_AT, Serial);
        Status.Store(LIVE_TILES, 0);
    }
}
