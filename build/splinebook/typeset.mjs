// `node typeset.mjs FOLDER` prints the HTML for the folder's formulas.json, made by its katex.mjs.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const folder = process.argv[2];
const katex = await import(pathToFileURL(join(folder, "katex.mjs")).href);
/** @type {[string, boolean, string][]} */
const formulas = JSON.parse(readFileSync(join(folder, "formulas.json"), "utf8"));
const pieces = formulas.map(([tex, displayMode, place]) => {
  try {
    return katex.renderToString(tex, { displayMode });
  } catch (error) {
    console.error(`${place}: ${error instanceof Error ? error.message : error}`);
    return process.exit(1);
  }
});
console.log(JSON.stringify(pieces));
