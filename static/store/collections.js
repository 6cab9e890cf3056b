// The levels that the page knows: its examples, and the visitor's files, single levels and drawings.

import { EXAMPLES } from "../examples.js";
import { withoutMargins } from "../rules/board.js";
import { Table } from "./database.js";
import { digest } from "./keys.js";
/** @import { Collection, Drawing, Entry, Level } from "../types.js" */

export const DRAWINGS = "drawings";
export const SINGLES = "singles";

/** @type {Table<Collection & {added: number}>} */
const files = new Table("files");
/** @type {Table<Entry & {added: number}>} Levels that came alone, by their boards' keys. */
const singles = new Table(SINGLES);
/** @type {Table<Drawing>} */
export const drawings = new Table(DRAWINGS);

export const examples = numbered("examples", "Examples", EXAMPLES);

/** @returns {Collection[]} The visitor's own. None is empty. */
export function ownCollections() {
  const own = [collectionById(DRAWINGS), collectionById(SINGLES), ...oldestFirst(files.values())];
  return own.flatMap((collection) => (collection?.levels.length ? [collection] : []));
}

/**
 * @param {string} id
 * @returns {Collection | undefined}
 */
export function collectionById(id) {
  if (id === examples.id) return examples;
  if (id === SINGLES) return { id, title: "Single levels", levels: oldestFirst(singles.values()) };
  if (id !== DRAWINGS) return files.get(id);
  return { id, title: "My drawings", levels: oldestFirst(drawings.values()).map(drawnLevel) };
}

/**
 * @param {Entry} level
 * @param {1 | -1} direction
 * @returns {Entry | undefined} The nearest playable level of its collection, that way.
 */
export function neighbour(level, direction) {
  const levels = collectionById(level.collection)?.levels ?? [];
  let index = levels.findIndex(({ id }) => id === level.id);
  if (index < 0) return undefined;
  do index += direction;
  while (levels[index]?.error);
  return levels[index];
}

/**
 * @param {string} title
 * @param {Level[]} levels
 * @returns {Collection} The same file, opened again, is the same collection.
 */
export function addFile(title, levels) {
  const id = digest(JSON.stringify([title, levels]));
  const collection = { ...numbered(id, title, levels), added: files.get(id)?.added ?? Date.now() };
  files.set(id, collection);
  return collection;
}

/**
 * @param {Level} level A playable one.
 * @returns {Entry} A board that came before keeps its saved games, and any name that it lacks now.
 */
export function addSingle(level) {
  const { key, rows, warnings } = entry(level, SINGLES, "");
  const old = singles.get(key);
  const games = [...(old?.saved_games ?? []), ...(level.saved_games ?? [])];
  const single = {
    collection: SINGLES,
    id: key,
    key,
    rows,
    warnings,
    title: level.title || old?.title,
    author: level.author || old?.author,
    saved_games: [...new Map(games.map((game) => [game.moves, game])).values()],
    added: old?.added ?? Date.now(),
  };
  singles.set(key, single);
  return single;
}

/**
 * @param {Drawing} drawing
 * @returns {Entry}
 */
export function drawnLevel({ id, title, author, rows, warnings, error }) {
  return entry({ title, author, rows: withoutMargins(rows), warnings, error }, DRAWINGS, id);
}

/**
 * Removes a file, or one drawing or single level. Games and solutions stay, under their boards.
 * @param {string} collection
 * @param {string} [id] A level's.
 * @returns {() => void} Puts it back.
 */
export function remove(collection, id = collection) {
  /** @type {Table<any>} */
  const table = collection === DRAWINGS ? drawings : collection === SINGLES ? singles : files;
  const removed = table.get(id);
  table.set(id, undefined);
  return () => table.set(id, removed);
}

/**
 * @param {string} id
 * @param {string} title
 * @param {Level[]} levels
 * @returns {Collection}
 */
function numbered(id, title, levels) {
  const entries = levels.map((level, index) =>
    entry({ ...level, title: level.title || `Level ${index + 1}` }, id, String(index + 1)),
  );
  return { id, title, levels: entries };
}

/**
 * @param {Level} level
 * @param {string} collection
 * @param {string} id
 * @returns {Entry}
 */
function entry(level, collection, id) {
  const board = withoutMargins(level.rows);
  // A fault's square counts the margins.
  const rows = level.error ? level.rows : board;
  return { ...level, rows, collection, id, key: digest(board.join("\n")) };
}

/**
 * @template {{added: number}} T
 * @param {T[]} things
 * @returns {T[]}
 */
function oldestFirst(things) {
  return things.sort((one, other) => one.added - other.added);
}
