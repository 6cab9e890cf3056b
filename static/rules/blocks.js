// The blocks (biconnected components) of the floor, by Hopcroft and Tarjan's depth-first search.

/** @import { Grid } from "./grid.js" */

/**
 * The player can go round a cell, from one neighbour to another, exactly when the edges to
 * those neighbours lie in one block.
 * @param {Grid} grid
 * @param {number} root Only the floor that is joined to this cell is searched.
 * @returns {(cell: number, neighbour: number) => number} The block of the edge between them.
 */
export function edgeBlocks({ free, offsets }, root) {
  const table = () => new Int32Array(free.length);
  const [depth, low, parent, tried, block] = [table(), table(), table(), table(), table()];
  const found = [];
  depth[root] = low[root] = 1;
  for (let cell = root; cell !== root || tried[root] < 4;) {
    if (tried[cell] === 4) {
      if (low[cell] < low[parent[cell]]) low[parent[cell]] = low[cell];
      cell = parent[cell];
      continue;
    }
    const next = cell + offsets[tried[cell]++];
    if (!free[next]) continue;
    if (depth[next] === 0) {
      depth[next] = low[next] = depth[cell] + 1;
      parent[next] = cell;
      found.push(next);
      cell = next;
    } else if (depth[next] < low[cell]) {
      low[cell] = depth[next];
    }
  }
  // Each cell gets the block of the edge to its parent, which its other upward edges share.
  found.forEach((cell) => {
    block[cell] = low[cell] >= depth[parent[cell]] ? cell : block[parent[cell]];
  });
  return (cell, neighbour) => block[depth[cell] > depth[neighbour] ? cell : neighbour];
}
