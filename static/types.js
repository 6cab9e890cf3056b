// The shapes that the API sends and the page passes around. Browsers never load this file.

/**
 * @typedef {object} Level
 * @property {string[]} rows Plain XSB.
 * @property {string | null} [title]
 * @property {string | null} [author]
 * @property {string[]} [warnings]
 * @property {Fault | null} [error] Why it cannot be played.
 * @property {SavedGame[]} [saved_games] As they stood in its file. None has been checked.
 */

/**
 * @typedef {object} Place Where a level is kept.
 * @property {string} collection
 * @property {string} id Within that collection.
 * @property {string} key A digest of the board, under which its games and results are kept.
 */

/**
 * @typedef {object} Draft
 * @property {string} id
 * @property {string[]} past The boards that undo goes back to, the latest last.
 * @property {string[]} future Those that redo goes on to.
 * @property {number} added
 */

/**
 * @typedef {object} Outcome What is kept of a job that has ended.
 * @property {string} id
 * @property {Status} status
 * @property {string | null} reason
 * @property {Fault | null} error
 * @property {Job["stats"]} stats
 * @property {Square[]} [unfillable_goals]
 * @property {Solution | null} solution
 * @property {Choice} choice
 * @property {Line} [first] The solution that it began to optimize.
 * @property {Progress} [progress]
 * @property {Cell[]} [cells]
 * @property {boolean} [isOfBatch]
 */

/**
 * @typedef {object} SearchOrder
 * @property {Choice} choice
 * @property {string} moves Those already played.
 * @property {string} [improve] A solution from where they lead.
 */

/**
 * @typedef {object} Ticket What finds a job or a batch again.
 * @property {string} key Its idempotency key.
 * @property {string} path Empty until the server has accepted it.
 */

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {Status} status
 * @property {string | null} reason
 * @property {Fault | null} error
 * @property {{time_ms: number}} limits
 * @property {Progress} progress
 * @property {Solution | null} solution
 * @property {{elapsed_ms: number, nodes: number, search: string | null}} stats
 * @property {Square[]} [unfillable_goals]
 */

/**
 * @typedef {object} Progress
 * @property {string} phase
 * @property {string} search
 * @property {number} nodes
 * @property {number} cells
 * @property {{min: number, max: number}} weights
 * @property {number} boxes
 * @property {number} packed
 * @property {string[]} best
 * @property {number} [lower_bound]
 */

/** @typedef {{boxes: Square[], goals?: Square[], message: string}} Deadlock */

/**
 * @typedef {object} Hint
 * @property {"solvable" | "solved" | "deadlocked" | "unknown"} verdict
 * @property {Step | null} next
 * @property {(Length & {lurd?: string}) | null} remaining
 * @property {Deadlock | null} deadlock
 * @property {number | null} undo_moves
 */

/**
 * @typedef {object} Analysis
 * @property {Square[]} dead_squares
 * @property {{squares: Square[]}[]} rooms
 * @property {{square: Square, blocks: Square[]}[]} hotspots
 * @property {{complete: boolean, unordered: number, steps: {to: Square, parking: boolean}[]}} packing_plan
 * @property {TracePoint[] | null} trace
 */

/**
 * @typedef {object} Features
 * @property {number} packed
 * @property {number} connectivity
 * @property {number} room_connectivity
 * @property {number} out_of_plan
 */

/** @typedef {{row: number, col: number}} Square */
/** @typedef {{code: string, detail: string, row?: number, col?: number}} Fault */
/** @typedef {{moves: number, pushes: number}} Length */
/** @typedef {{from: Square, to: Square, lurd: string}} Step */
/** @typedef {Length & {lurd: string}} Line */
/** @typedef {Line & {optimal: boolean, lower_bound?: number}} Solution */
/** @typedef {"moves" | "pushes"} Measure */
/** @typedef {Record<Measure, Line>} Bests The shortest solution by each measure. */
/** @typedef {{title: string | null, moves: string}} SavedGame */
/** @typedef {Level & Place} Entry */
/** @typedef {Level & Draft} Drawing Its rows are all of one length. */
/** @typedef {{id: string, title: string, levels: Entry[]}} Collection */
/** @typedef {Features & {nodes: number}} Cell */
/** @typedef {Length & {features: Features}} TracePoint */
/** @typedef {"queued" | "running" | "solved" | "unsolvable" | "limit_reached" | "cancelled" | "failed"} Status */
/** @typedef {Omit<Job, "progress" | "limits"> & {index: number}} BatchJob */
/** @typedef {{algorithm: string, objective: string, limits: Record<string, number>}} Choice */
/** @typedef {{content: Blob | string, legend?: string}} LevelFile */

export {};
