// Is compiled and never run: the types must accept right uses, and refuse wrong ones.

import { Hinter, SokodError, solve, verify } from "sokod";

const job = await solve([[0, 5, 4, 2, 0]], { legend: { wall: 0, floor: [1] }, time_ms: 1000 });
job.solution?.steps[0].from.row satisfies number | undefined;

const hint = await new Hinter({ url: "/" }).hint("#@$.#", { moves: "R" });
if (hint.verdict === "solvable") hint.next.lurd satisfies string;
if (hint.verdict === "deadlocked") hint.deadlock.message satisfies string;

await verify(["#@$.#"], "R").catch((error) => error instanceof SokodError && error.code);

// @ts-expect-error There may be no next move.
hint.next.lurd;
// @ts-expect-error There is no such objective.
await solve("#@$.#", { objective: "fast" });
