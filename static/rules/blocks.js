// The blocks (biconnected components) of the floor, by Hopcroft and Tarjan's depth-first search.

/** @import { Board } from "./board.js" */

/**
 * The player can go round a square, from one neighbour to another, exactly when the edges to
 * those neighbours lie in one block.
 * @param {Board} board
 * @param {number} root Only the floor that is joined to this square is searched.
 * @param {(square: number) => boolean} isFree
 * @returns {(square: number, neighbour: number) => number} The block of the edge between them.
 */
export function edgeBlocks(board, root, isFree) {
  const table = () => new Int32Array(board.width * board.height);
  const [depth, low, parent, tried, block] = [table(), table(), table(), table(), table()];
  const found = [];
  depth[root] = low[root] = 1;
  for (let square = root; square !== root || tried[root] < 4;) {
    if (tried[square] === 4) {
      low[parent[square]] = Math.min(low[parent[square]], low[square]);
      square = parent[square];
      continue;
    }
    const next = board.beside(square, "lurd"[tried[square]++]);
    if (!isFree(next)) continue;
    if (depth[next] > 0) {
      low[square] = Math.min(low[square], depth[next]);
    } else {
      depth[next] = low[next] = depth[square] + 1;
      parent[next] = square;
      found.push(next);
      square = next;
    }
  }
  // Each square gets the block of the edge to its parent, which its other upward edges share.
  for (const square of found) {
    block[square] = low[square] >= depth[parent[square]] ? square : block[parent[square]];
  }
  return (square, neighbour) => block[depth[square] > depth[neighbour] ? square : neighbour];
}
