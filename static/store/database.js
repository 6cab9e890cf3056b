// Tables that outlive the page. They are read from memory, written through to IndexedDB, and
// kept alike in every open tab.

import { setTrouble } from "../ui/notices.js";

const STORE = "records";
const NOT_KEPT = "This browser is not keeping your work. Save what you need as a file.";

/** @typedef {{table: string, key: string, value: unknown}} Row An undefined value is a removal. */

/** @type {Map<string, Map<string, any>>} */
const tables = new Map();
/** @type {Map<string, Row>} Changes that have yet to be stored. */
const unsaved = new Map();
/** @type {((isFromOtherTab: boolean) => void)[]} */
const listeners = [];
const otherTabs = new BroadcastChannel("sokod");
const trouble = Symbol("storage");
/** @type {IDBDatabase | null} */
let database = null;
let timer = 0;

/** @template T */
export class Table {
  #name;
  /** @type {Map<string, T>} */
  #rows = new Map();

  /** @param {string} name */
  constructor(name) {
    this.#name = name;
    tables.set(name, this.#rows);
  }

  /**
   * @param {string} key
   * @returns {T | undefined}
   */
  get(key) {
    return this.#rows.get(key);
  }

  /** @returns {T[]} */
  values() {
    return [...this.#rows.values()];
  }

  /**
   * @param {string} key
   * @param {T | undefined} value Undefined removes it.
   */
  set(key, value) {
    const row = { table: this.#name, key, value };
    apply(row);
    unsaved.set(`${row.table} ${key}`, row);
    timer ||= setTimeout(flush);
  }
}

otherTabs.addEventListener("message", ({ data }) => {
  data.forEach(apply);
  for (const listener of listeners) listener(true);
});
addEventListener("pagehide", flush);

/** @returns {Promise<void>} Once the tables are filled. Without storage they start empty. */
export async function openDatabase() {
  try {
    const opening = indexedDB.open("sokod", 1);
    opening.onupgradeneeded = () =>
      opening.result.createObjectStore(STORE, { keyPath: ["table", "key"] });
    const opened = await settled(opening);
    opened.onversionchange = () => opened.close();
    (await settled(opened.transaction(STORE).objectStore(STORE).getAll())).forEach(apply);
    database = opened;
  } catch {
    setTrouble(trouble, NOT_KEPT);
  }
}

/** @param {(isFromOtherTab: boolean) => void} listener Called soon after any table has changed. */
export function onStoreChange(listener) {
  listeners.push(listener);
}

/** @returns {Promise<boolean>} Whether every change so far is stored. */
export async function flush() {
  clearTimeout(timer);
  timer = 0;
  const changes = [...unsaved];
  if (changes.length === 0) return true;
  const rows = changes.map(([, row]) => row);
  const writing = write(rows);
  otherTabs.postMessage(rows);
  for (const listener of listeners) listener(false);
  unsaved.clear();
  const isStored = await writing.then(
    () => true,
    () => false,
  );
  // What a full disk refused goes again with the next change, unless that replaces it.
  for (const [name, row] of isStored || !database ? [] : changes) {
    if (tables.get(row.table)?.get(row.key) === row.value) unsaved.set(name, row);
  }
  setTrouble(trouble, isStored ? null : NOT_KEPT);
  return isStored;
}

/**
 * @param {Row[]} rows
 * @returns {Promise<void>}
 */
function write(rows) {
  return new Promise((resolve, reject) => {
    if (!database) return reject();
    const transaction = database.transaction(STORE, "readwrite");
    const store = transaction.objectStore(STORE);
    for (const row of rows) {
      if (row.value === undefined) store.delete([row.table, row.key]);
      else store.put(row);
    }
    transaction.oncomplete = () => resolve();
    transaction.onabort = reject;
    // Left to commit by itself, it would be dropped if the page closed first.
    transaction.commit();
  });
}

/** @param {Row} row */
function apply({ table, key, value }) {
  if (value === undefined) tables.get(table)?.delete(key);
  else tables.get(table)?.set(key, value);
}

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function settled(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}
