// Starts Pyodide from the site's runtime folder and imports one module of webapp.
/** @import { Manifest } from "../protocol.d.ts" */

const RUNTIME = new URL("../../runtime/", import.meta.url).href;
const FETCHING = 0.55; // the share of the progress bar for downloads; imports fill the rest

/**
 * @param {"bridge" | "cells"} name
 * @param {(stage: string, share: number) => void} report
 * @param {(error: unknown) => void} fail for a download that Pyodide itself would wait on for ever
 * @returns {Promise<{ python: any, module: any }>}
 */
export async function startPython(name, report, fail) {
  const scripts = Promise.all([import(`${RUNTIME}pyodide.js`), import(`${RUNTIME}pyodide.asm.js`)]);
  /** @type {Manifest} */
  const manifest = await (await get("manifest.json")).json();
  const responses = download(manifest.sizes, (share) => report("Fetching Python", FETCHING * share), fail);
  const packages = responses["packages.pack"].then(inflate);
  const [{ loadPyodide }, { default: createPyodideModule }] = await scripts;

  // Pyodide asks for its files by URL. It gets the downloads that are under way.
  const plainFetch = self.fetch;
  self.fetch = (url, options) => responses[String(url).slice(RUNTIME.length)] ?? plainFetch(url, options);
  const python = await loadPyodide({
    indexURL: RUNTIME,
    stdLibURL: `${RUNTIME}stdlib.zip`,
    lockFileContents: manifest.lock,
    packageBaseUrl: RUNTIME,
    createPyodideModule,
    env: { PANEL_CDN_ROOT: `${RUNTIME}panel/` },
  });
  self.fetch = plainFetch;

  const folder = python.runPython("import sys; next(path for path in sys.path if path.endswith('site-packages'))");
  unpack(python.FS, folder, await packages);
  /** @param {number} count */
  const imported = (count) => report("Starting Python", FETCHING + (1 - FETCHING) * (count / manifest.modules));
  const module = python.pyimport("webapp.on_demand").start(locator(python, folder, manifest.later), imported, name);
  return { python, module };
}

/** @param {string} name */
async function get(name) {
  const response = await fetch(RUNTIME + name).catch(() => null);
  if (response?.ok) return response;
  throw new Error(`runtime/${name} could not be fetched${response ? ` (status ${response.status})` : ""}`);
}

/**
 * Fetch the files side by side, and count their bytes as they come.
 * @param {Record<string, number>} sizes
 * @param {(share: number) => void} report
 * @param {(error: unknown) => void} fail
 * @returns {Record<string, Promise<Response>>}
 */
function download(sizes, report, fail) {
  const total = Object.values(sizes).reduce((sum, size) => sum + size);
  let received = 0;
  let reported = 0;

  /**
   * @param {string} name
   * @param {Response} response
   */
  async function count(name, response) {
    const reader = /** @type {ReadableStream<Uint8Array>} */ (response.body).getReader();
    let length = 0;
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      length += part.value.length;
      received += part.value.length;
      if (received - reported > total / 100) {
        reported = received;
        report(received / total);
      }
    }
    if (length !== sizes[name]) throw new Error(`runtime/${name} is incomplete, or from another build`);
  }

  /** @param {string} name */
  async function start(name) {
    const response = await get(name);
    count(name, response.clone()).catch(fail);
    // Browsers compile WebAssembly as it arrives only under its own type, which not every server knows.
    const mistyped = name.endsWith(".wasm") && response.headers.get("Content-Type") !== "application/wasm";
    return mistyped ? new Response(response.body, { headers: { "Content-Type": "application/wasm" } }) : response;
  }

  const responses = Object.fromEntries(Object.keys(sizes).map((name) => [name, start(name)]));
  Promise.all(Object.values(responses)).catch(fail);
  return responses;
}

/** @param {Response} response */
async function inflate(response) {
  const stream = response.body?.pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/**
 * @param {any} files Emscripten's file system
 * @param {string} folder
 * @param {Uint8Array} pack a JSON line of names and lengths, and then the contents
 */
function unpack(files, folder, pack) {
  let offset = pack.indexOf(10) + 1;
  const made = new Set();
  for (const [name, length] of JSON.parse(new TextDecoder().decode(pack.subarray(0, offset)))) {
    const path = `${folder}/${name}`;
    const parent = path.slice(0, path.lastIndexOf("/"));
    if (!made.has(parent)) files.mkdirTree(parent);
    made.add(parent);
    files.writeFile(path, pack.subarray(offset, offset + length), { canOwn: true });
    offset += length;
  }
}

/**
 * @param {any} python
 * @param {string} folder
 * @param {Record<string, string[]>} archives the module files in each archive that start-up leaves out
 * @returns {(module: string) => string} fetches a module, and gives its file; or nothing if the site lacks it
 */
function locator(python, folder, archives) {
  const places = new Map();
  for (const [archive, names] of Object.entries(archives)) {
    for (const name of names) {
      places.set(name.replace(/(\/__init__)?\.[^/]*$/, "").replaceAll("/", "."), [archive, name]);
    }
  }
  const fetched = new Set();
  return (module) => {
    if (!places.has(module)) return "";
    const [archive, name] = places.get(module);
    if (!fetched.has(archive)) {
      const request = new XMLHttpRequest(); // an import cannot wait for a promise
      request.open("GET", RUNTIME + archive, false);
      request.responseType = "arraybuffer";
      request.send();
      if (request.status !== 200) throw new Error(`runtime/${archive} could not be fetched`);
      python.unpackArchive(request.response, "zip", { extractDir: folder });
      fetched.add(archive);
    }
    return `${folder}/${name}`;
  };
}
