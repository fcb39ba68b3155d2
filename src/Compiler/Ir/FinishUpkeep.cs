namespace CaLang.Ir;

/// <summary>
/// Adds the writes that a finish needs from rules which do not mention it: switching a cell off blanks it, and plain paint turns
/// <see cref="Channel.Bare"/> negative. They are added only for the finishes in use, so that other programs pay nothing.
/// </summary>
internal static class FinishUpkeep
{
    extension(IrProgram program)
    {
        /// <summary>The same program, keeping up the finishes that it reads or sets.</summary>
        public IrProgram KeepingItsFinishes()
        {
            IEnumerable<Field> read = ExprWalk.Of(program.Passes.SelectMany(pass => pass.Roots)).OfType<Load>().Select(load => load.Field);
            IEnumerable<Assignment> set = program.Passes.SelectMany(pass => pass.Writes).SelectMany(write => write.Assignments);
            return program.Keeping(read.Concat(set.Select(assignment => assignment.Field)).Select(field => field.Channel));
        }

        /// <summary>The same program, keeping up the finishes among these channels too.</summary>
        public IrProgram Keeping(IEnumerable<Channel> channels)
        {
            Channel[] added = [.. Channel.Finishes.Intersect(channels).Except(program.Finishes)];
            if (added.Length == 0)
                return program;
            var ir = new IrBuilder(program.Builder);
            Pass[] passes = [.. program.Passes.Select(pass => new Pass(pass.Index, pass.Source, [.. pass.Clauses.Select(clause =>
                clause with { Writes = [.. clause.Writes.Select(write => WithUpkeep(write, added, ir))] })], pass.Role))];
            return program with
            {
                Passes = passes,
                Schedule = Rescheduled(program.Schedule, passes),
                Builder = ir,
                ExprCount = ir.Count,
                Finishes = [.. program.Finishes, .. added],
            };
        }
    }

    private static Write WithUpkeep(Write write, Channel[] finishes, IrBuilder ir)
    {
        List<Assignment> assignments = [.. write.Assignments];
        foreach (Channel finish in finishes)
        {
            var field = new Field(finish);
            Expr? given = write.ValuesOf(finish)?[0];
            if (finish == Channel.Bare && write.PaintsWhen.Count > 0)
            {
                // Coats scale it and paint only sets its sign, so their order within a write does not matter.
                Expr bare = given ?? (write.ClearsStates ? ir.Number(finish.Blank) : ir.Load(field, write.Target));
                assignments.RemoveAll(assignment => assignment.Field == field);
                assignments.Add(new Assignment(field, [ir.Select(ir.Or(write.PaintsWhen), ir.Negate(ir.Abs(bare)), bare)]));
            }
            else if (given is null && write.ClearsStates)
            {
                assignments.Add(new Assignment(field, [ir.Number(finish.Blank)]) { IsReset = true });
            }
        }

        return write with { Assignments = [.. assignments.OrderBy(assignment => assignment.Field.Channel.Row)] };
    }

    private static ScheduleNode[] Rescheduled(IReadOnlyList<ScheduleNode> nodes, Pass[] passes) =>
    [
        .. nodes.Select<ScheduleNode, ScheduleNode>(node => node is Repeat repeat
            ? new Repeat(repeat.Count, repeat.Depth, repeat.UntilStable, repeat.UntilEdge, Rescheduled(repeat.Body, passes))
            : passes[((Pass)node).Index]),
    ];
}
