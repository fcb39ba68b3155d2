using CaLang.Runtime.Engines.Simd.Workers;

namespace CaLang.Runtime.Engines.Simd.Writing;

/// <summary>Carries out the writes of the cells that matched in a pass.</summary>
internal abstract unsafe class MatchWriter
{
    /// <summary>Whether a tile in which the clause matched must be visited again even if nothing near it changes.</summary>
    public abstract bool KeepsTileLive(int clause);

    /// <summary>Called before any tile is read, once for each worker of the pass.</summary>
    public virtual void Begin(Worker worker)
    {
    }

    /// <summary>Called while tiles are being read, with the cells that took each clause, or null for none.</summary>
    public abstract void Write(in Tile tile, Rows** matches);

    /// <summary>Called when every tile has been read, once for each worker of the pass, on any thread.</summary>
    public abstract void Finish(Worker worker);

    /// <summary>Called last, for each worker of the pass.</summary>
    public virtual void End(Worker worker)
    {
    }
}
