// Chooses the order of the functions.

/** Functions are alike when they share runs of this many bytes. */
const RUN_BYTES = 5;
/** A run that more functions share says little about which are alike. */
const MOST_SHARERS = 40;
/** Likeness to a function falls by a factor of e for this many bytes placed after it. */
const DECAY_BYTES = 8000;

/**
 * The hashes of a body's runs.
 * @param {Uint8Array} body
 * @returns {Set<number>}
 */
function runsOf(body) {
  const runs = new Set();
  for (let end = RUN_BYTES; end <= body.length; end++) {
    let hash = 0;
    for (let at = end - RUN_BYTES; at < end; at++) hash = Math.imul(hash ^ body[at], 0x9e3779b1);
    runs.add(hash >> 2);
  }
  return runs;
}

/**
 * The indices of `bodies`. After `first`, each is that of the body most like those just before it.
 * @param {Uint8Array[]} bodies
 * @param {number[]} first
 */
export function alikeTogether(bodies, first) {
  const runs = bodies.map(runsOf);
  /** @type {Map<number, number[]>} */
  const sharers = new Map();
  runs.forEach((own, index) => {
    for (const run of own) {
      if (!sharers.get(run)?.push(index)) sharers.set(run, [index]);
    }
  });
  const likeness = new Float64Array(bodies.length);
  const unplaced = new Set(bodies.keys());
  const order = [];
  while (unplaced.size > 0) {
    const next =
      first[order.length] ?? [...unplaced].reduce((a, b) => (likeness[b] > likeness[a] ? b : a));
    unplaced.delete(next);
    order.push(next);
    const decay = Math.exp(-bodies[next].length / DECAY_BYTES);
    for (const index of unplaced) likeness[index] *= decay;
    for (const run of runs[next]) {
      const others = sharers.get(run) ?? [];
      if (others.length > MOST_SHARERS) continue;
      for (const other of others) likeness[other] += 1 / (others.length * runs[other].size);
    }
  }
  return order;
}
