// Sizes the indirect dispatches: first for the live tiles, and then for the wishes. One thread.

#include "layout.hlsli"

uint3 RowsOf(uint groups) { return uint3(min(groups, GROUPS_IN_ROW), (groups + GROUPS_IN_ROW - 1) / GROUPS_IN_ROW, 1); }

[numthreads(1, 1, 1)]
void main()
{
    Arguments.Store3(0, RowsOf(Status.Load(LIVE_TILES) * GroupsInTile()));
    Arguments.Store3(16, RowsOf(IsStalled() ? 0u : GroupsFor(Status.Load(WISHES))));
}
