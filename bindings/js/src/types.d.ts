/** Text in any of sokod's formats, rows, or rows of symbols or numbers. */
export type Level = string | readonly (string | ArrayLike<string | number>)[];

type LegendName = "wall" | "floor" | "goal" | "box" | "box_on_goal" | "player" | "player_on_goal";

/** What other symbols mean: a built-in legend's name, `"wall=X,box=B"`, or the same as an object. */
export type Legend =
  string | Partial<Record<LegendName, string | number | readonly (string | number)[]>>;

export interface ServiceOptions {
  /** A sokod service to do the work. Without it, WebAssembly does. */
  url?: string | URL;
  /** The service's API key. */
  key?: string;
  /** How often to try again while the service is busy or out of reach. The default is 5. */
  retries?: number;
}

export interface CommonOptions {
  /** The moves played so far, in LURD. */
  moves?: string;
  /** Which level of a text that holds several, from 1. */
  index?: number;
  legend?: Legend;
  /** Stops the work. The call then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export type Algorithm = "auto" | "fess" | "astar" | "idastar" | "bfs" | "mcts" | "packing-order";
export type Objective = "any" | "pushes" | "moves";

export interface Limits {
  /** The default is 60,000. */
  time_ms?: number;
  /** Positions to expand. By default there is no limit. */
  nodes?: number | null;
  /** The default is 1,024. WebAssembly allows 2,048. */
  memory_mb?: number;
  /** WebAssembly has one. */
  threads?: number;
}

export interface SolveOptions extends CommonOptions, ServiceOptions, Limits {
  algorithm?: Algorithm;
  /** `any` stops at the first solution. The others look for the fewest pushes or moves. */
  objective?: Objective;
  /** A solution to start from, for objective `pushes` or `moves`. */
  improve?: string;
  /** For `idastar`. */
  heuristic?: "matching" | "manhattan" | "euclidean";
  /** For `idastar`. */
  increment?: number | "shrinking";
  /** For `mcts`. */
  exploration?: number;
  /** For `mcts`. */
  seed?: number;
  /** The limits as the HTTP API nests them. They may also stand by themselves. */
  limits?: Limits;
  /** Called about ten times a second. */
  onProgress?: (progress: Progress) => void;
  /** Called with a solution that is better than those before it. */
  onSolution?: (solution: Solution) => void;
}

export interface HintOptions extends CommonOptions {
  /** The default is 1,000. */
  time_ms?: number;
  /** Also give the whole solution, as `remaining.lurd`. */
  whole?: boolean;
}

export interface VerifyOptions extends CommonOptions, ServiceOptions {}

export interface AnalyzeOptions extends CommonOptions, ServiceOptions {
  /** The default is 60,000. */
  time_ms?: number;
  /** Also give the feature values along `moves`. */
  trace?: boolean;
}

/** Both coordinates count from 0, in the board as it was given. */
export interface Square {
  row: number;
  col: number;
}

/** One box's move, with the walk to it. */
export interface Step {
  from: Square;
  to: Square;
  lurd: string;
}

export interface Solution {
  /** The moves as `l`, `u`, `r` and `d`, with capitals for pushes. */
  lurd: string;
  moves: number;
  pushes: number;
  /** True only when it is proved that no solution is better for the objective. */
  optimal: boolean;
  /** With objective `pushes` or `moves`: it is proved that no solution has fewer. */
  lower_bound?: number;
  steps: Step[];
}

export interface Progress {
  phase: string;
  search: string;
  nodes: number;
  cells: number;
  weights: { min: number; max: number };
  boxes: number;
  /** Boxes in place in `best`. */
  packed: number;
  /** The best position so far, as rows. */
  best: string[];
  lower_bound?: number;
}

export interface Job {
  /** Null without a service. */
  id: string | null;
  batch: string | null;
  /** `unsolvable` is a proof. */
  status: "solved" | "unsolvable" | "limit_reached" | "cancelled" | "failed";
  reason: "time" | "nodes" | "memory" | "incomplete" | null;
  error: Problem | null;
  warnings: string[];
  title: string | null;
  index: number;
  algorithm: Algorithm;
  objective: Objective;
  limits: Required<Limits>;
  created_at: string;
  started_at: string | null;
  finished_at: string;
  progress: Progress | null;
  solution: Solution | null;
  stats: {
    elapsed_ms: number;
    nodes: number;
    generated: number;
    peak_memory_bytes: number;
    search: string | null;
  } | null;
  /** For `unsolvable`: goals that cannot all be filled. Left out if none are known. */
  unfillable_goals?: Square[];
}

export interface Deadlock {
  kind: "dead_square" | "freeze" | "blocked_goal" | "matching" | "corral" | "search";
  boxes: Square[];
  /** Goals that cannot all be filled, when no box is at fault. */
  goals?: Square[];
  /** A sentence in English that a game can show. */
  message: string;
}

interface NoAdvice {
  next: null;
  remaining: null;
  deadlock: null;
  undo_moves: null;
  undo_proved: null;
  warnings: string[];
}

export interface SolvableHint extends Omit<NoAdvice, "next" | "remaining"> {
  verdict: "solvable";
  /** Its `lurd` starts where the player stands. */
  next: Step;
  /** The whole solution, `next` included. */
  remaining: { moves: number; pushes: number; lurd?: string };
}

/** It is proved that the level can no longer be won. */
export interface DeadlockedHint extends Pick<NoAdvice, "next" | "remaining" | "warnings"> {
  verdict: "deadlocked";
  deadlock: Deadlock;
  /** The fewest moves to take back to reach a position known to be solvable. */
  undo_moves: number | null;
  /** Whether it is proved that fewer will not do, or for null, that none will. */
  undo_proved: boolean;
}

/** `unknown` means that the time ran out. */
export type Hint = SolvableHint | DeadlockedHint | (NoAdvice & { verdict: "solved" | "unknown" });

export interface Verification {
  legal: boolean;
  solved: boolean;
  /** The moves played before the first illegal one, pushes included. */
  moves: number;
  pushes: number;
  error: {
    code: "illegal_move";
    detail: string;
    move: number;
    row: number;
    col: number;
    obstacle: "wall" | "box_against_wall" | "box_against_box";
  } | null;
  warnings: string[];
}

export interface Features {
  packed: number;
  connectivity: number;
  room_connectivity: number;
  out_of_plan: number;
}

export interface Analysis {
  dead_squares: Square[];
  rooms: { squares: Square[]; links: number[] }[];
  hotspots: { square: Square; blocks: Square[] }[];
  packing_plan: {
    complete: boolean;
    unordered: number;
    steps: { from: Square | null; to: Square; parking: boolean }[];
  };
  features: Features;
  trace: { moves: number; pushes: number; features: Features }[] | null;
  warnings: string[];
}

export interface Problem {
  /** The HTTP API's code, `unreachable` or `bad_answer`. It stays the same in every release. */
  code: string;
  /** The cause in words, and what to change. */
  detail: string;
  /** The square at fault. */
  row?: number;
  col?: number;
  /** The move at fault, from 1. */
  move?: number;
  /** The status of a service's answer. */
  status?: number;
  /** What was odd about a board that is not playable. */
  warnings?: string[];
}

export interface SokodError extends Problem {}

/** What a call rejects with, unless it was aborted or one of its callbacks threw. */
export class SokodError extends Error {
  constructor(problem: Problem, options?: { cause?: unknown });
}

/** Searches until there is an answer or a limit is reached. Every solution has been replayed. */
export function solve(level: Level, options?: SolveOptions): Promise<Job>;

/** Replays moves. An illegal move is an answer, and text that is not moves is an error. */
export function verify(level: Level, moves: string, options?: VerifyOptions): Promise<Verification>;
export function verify(level: Level, options: VerifyOptions): Promise<Verification>;

/** The level's dead squares, rooms, hotspots and packing plan. */
export function analyze(level: Level, options?: AnalyzeOptions): Promise<Analysis>;

/** Gives hints. Solutions stay cached between calls, so each hint leads on from the last. */
export class Hinter {
  constructor(options?: ServiceOptions);
  /** What to play after `moves`, or why the level is lost and how far to undo. */
  hint(level: Level, options?: HintOptions): Promise<Hint>;
}
