// What every kernel shares: the constants, the counters, and where things lie in the heap.
//
// The heap is an array of 32-bit words:
//
//   | zeros | lookups, shapes | tables | pages ->     free     <- wishes |
//   0       4096              Tables            TOP                      HeapBlocks
//
// Space is cut into tiles of 16 x 16 x 16 cells. A table has a word for each tile, and one more for all that lies
// beyond space. In a channel's table that word is an entry: the address of a page of 4096 packed values, plus flags.

#include "heap.hlsli"

#ifndef STEP_ROWS
#define STEP_ROWS 1
#endif

cbuffer Constants : register(b0)
{
    int3 Size;        uint Tables;
    int3 Origin;      uint HeapBlocks;
    int3 Start;       uint PassNumber;
    int3 StartSize;   uint Serial;
    uint2 Seed;       uint LastSerial;    uint FirstGroup;

    // The manifest gives these for each pass.
    int3 Wrap;        uint WishWords;
    int3 ReachLow;    uint IsContested;
    int3 ReachHigh;   uint SkipsSettled;
    uint GateCount;   uint WrittenChannels;    uint CellWork;    uint Padding;
    int4 Gates[8];

    float4 Steps[STEP_ROWS];
};

RWByteAddressBuffer Arguments : register(u1);
RWByteAddressBuffer Status : register(u2);

// Byte offsets in Status.
static const uint EVENTS = 0;
static const uint HALTED_AT = 4;
static const uint NEEDED_BLOCKS = 8;
static const uint TOP = 12;
static const uint LIVE_TILES = 16;
static const uint WISHES = 20;
static const uint WANTED_BLOCKS = 24;
static const uint TAKEN_BLOCKS = 28;

// Bits of EVENTS.
static const uint CHANGED = 1;
static const uint BORN_ON_EDGE = 2;
static const uint BIRTH_DROPPED = 4;
static const uint LOOP_CUT_SHORT = 8;

// The tables, in order. Those of the channels follow, and the first channel says which cells are on.
static const uint LAST_CHANGED = 0;
static const uint LAST_ACTIVE = 1;
static const uint LIVE_LIST = 2;
static const uint FIRST_CHANNEL = 3;

// Pages are made of blocks, which leaves an entry's low bits for flags. Bits 2 to 4 are log2 of the bits in a value.
static const uint BLOCK = 128;
static const uint OWNED = 1;
static const uint WANTED = 2;

static const uint LOOKUPS = 4096;
static const uint GROUP = 128;
static const uint GROUPS_IN_ROW = 16384;

uint3 TilesAcross() { return uint3(Size + 15) >> 4; }

uint TileCount() { return TilesAcross().x * TilesAcross().y * TilesAcross().z; }

bool IsInSpace(int3 cell) { return all(uint3(cell) < uint3(Size)); }

uint TileOf(int3 cell)
{
    uint3 tile = uint3(cell) >> 4;
    return IsInSpace(cell) ? (tile.z * TilesAcross().y + tile.y) * TilesAcross().x + tile.x : TileCount();
}

uint IndexOf(int3 cell) { return uint(((cell.z & 15) << 8) | ((cell.y & 15) << 4) | (cell.x & 15)); }

uint3 Unravel(uint number, uint3 across)
{
    uint row = number / across.x;
    return uint3(number - row * across.x, row % across.y, row / across.y);
}

int3 CornerOf(uint tile) { return int3(Unravel(tile, TilesAcross()) << 4); }

// A thin space fills only part of each tile.
uint3 TileExtent() { return uint3(min(Size, int3(16, 16, 16))); }

uint GroupsFor(uint threads) { return (threads + GROUP - 1) / GROUP; }

uint GroupsInTile() { return GroupsFor(TileExtent().x * TileExtent().y * TileExtent().z); }

// A host may split a dispatch, and say where each part starts.
uint GroupNumber(uint3 group) { return FirstGroup + group.y * GROUPS_IN_ROW + group.x; }

// The remainder of a negative number is not portable.
int WrapAround(int coordinate, int size)
{
    int rest = int(uint(coordinate < 0 ? ~coordinate : coordinate) % uint(size));
    return coordinate < 0 ? size - 1 - rest : rest;
}

uint SlotOf(uint table, uint tile) { return Tables + table * (TileCount() + 1) + tile; }

uint PageOf(uint entry) { return entry & ~(BLOCK - 1); }

// Also the blocks in its page.
uint BitsOf(uint entry) { return 1u << ((entry >> 2) & 7); }

uint ValueIn(uint entry, uint bits, uint index)
{
    return (Read(PageOf(entry) + index * bits / 32) >> (index * bits % 32)) & (0xFFFFFFFFu >> (32 - bits));
}

void Announce(uint events)
{
    uint before;
    if ((Status.Load(EVENTS) & events) != events)
        Status.InterlockedOr(EVENTS, events, before);
}

// Adds to a counter, which stops short of overflowing, and gives what it held.
uint Take(uint counter, uint amount)
{
    uint before, ignored;
    Status.InterlockedAdd(counter, amount, before);
    if (before > 0x40000000u)
        Status.InterlockedMin(counter, 0x40000000u, ignored);
    return before;
}

uint BlocksNeeded()
{
    return Status.Load(TOP) + Status.Load(WANTED_BLOCKS) + (Status.Load(WISHES) + BLOCK - 1) / BLOCK * WishWords;
}

// A pass that finds no room changes nothing, nor do those after it, so the host can enlarge the heap and run them again.
bool IsStalled() { return Status.Load(HALTED_AT) != 0 || BlocksNeeded() > HeapBlocks; }

// A wish is a write that a cell asks for. These are its words; pairs of a channel and a value follow them.
static const uint WISH_TILE = 0;
static const uint WISH_HEAD = 1;

// Only in a contested pass, where two writers may aim at one cell.
static const uint WISH_RANK = 2;
static const uint WISH_WRITER_ROW = 3;
static const uint WISH_WRITER_X = 4;
static const uint WISH_BUCKET = 5;
static const uint WISH_NEXT = 6;

// The head holds the target's index in its tile, then one of these, and from bit 16 the number of pairs.
static const uint INDEX_MASK = 0xFFF;
static const uint LEAVE = 0;
static const uint SWITCH_OFF = 0x1000;
static const uint SWITCH_ON = 0x2000;

uint WishAt(uint number) { return HeapBlocks * BLOCK - (number + 1) * WishWords; }

uint PairsOf(uint wish) { return wish + (IsContested != 0 ? WISH_NEXT : WISH_HEAD) + 1; }

// Rivals find each other through a hash table with as many buckets as wishes, so each wish can hold one.
uint BucketOf(uint tile, uint index)
{
    return WishAt((tile * 0x9E3779B1u + index) % Status.Load(WISHES)) + WISH_BUCKET;
}
