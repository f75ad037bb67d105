// What is kept in the browser. Storage may be full or forbidden, and the page works all the same.
import { complain } from "./message.js";

export const ROOT = new URL("../../../", import.meta.url);
// With the site's path in it, so that two sites on one origin keep apart.
export const SITE = `splinebook:${ROOT.pathname}:`;
let hasComplained = false;

/**
 * @param {string} key
 * @returns {any} undefined if there is nothing
 */
export const recall = (key) => attempt(() => JSON.parse(localStorage[SITE + key]));

/**
 * @param {string} key
 * @param {unknown} value undefined to forget it
 */
export function keep(key, value) {
  try {
    if (value === undefined) localStorage.removeItem(SITE + key);
    else localStorage.setItem(SITE + key, JSON.stringify(value));
  } catch {
    if (!hasComplained) complain("This browser's storage is full or switched off, so edits will not survive a reload.");
    hasComplained = true;
  }
}

/** @param {(key: string) => void} listener hears of what another tab keeps, which this one must not write over */
export function onKeptElsewhere(listener) {
  addEventListener("storage", ({ key }) => key?.startsWith(SITE) && listener(key.slice(SITE.length)));
}

/**
 * @template T
 * @param {() => T} read
 * @returns {T | undefined}
 */
export function attempt(read) {
  try {
    return read();
  } catch {
    return undefined;
  }
}
