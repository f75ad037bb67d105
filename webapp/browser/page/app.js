// The app: the address chooses a chapter, a workbench or the scratch notebook, and dropped files go where they belong.
import { Book } from "../book/book.js";
import { Scratch } from "../cells/scratch.js";
import { loadBokeh, loadWidgets } from "../figure/bokeh.js";
import { runtime } from "../figure/runtime.js";
import { KINDS } from "./benches.js";
import { find, findAll } from "./elements.js";
import { complain } from "./message.js";
import { keepOffline } from "./offline.js";
import { benches } from "./toolbar.js";

const app = find(document, "#app");
/** @type {Book} */
let book;
/** @type {Scratch} */
let scratch;

/**
 * @param {"book" | "bench" | "scratch"} view
 * @param {string} route what the link to it names
 */
function reveal(view, route) {
  if (view !== "book") book.leave();
  if (view !== "bench") benches.leave();
  app.dataset.view = view;
  for (const link of findAll(document, ".bar nav a")) {
    link.ariaCurrent = (link.dataset.part ?? link.getAttribute("href")?.slice(2)) === route ? "page" : null;
  }
}

function follow() {
  const [path, rest = ""] = location.hash.slice(2).split("?");
  const [route, anchor = ""] = path.split("/");
  if (KINDS.includes(route) || (!route && location.search.includes("src="))) {
    benches.follow(route || KINDS[0], rest);
  } else if (route === "notebook") {
    reveal("scratch", route);
    scratch.show();
  } else {
    reveal("book", "book");
    book.show(route, anchor);
  }
}

/** Once the first figure can be dragged, get ready for the others, and then for having no network. */
async function lookAhead() {
  Object.assign(globalThis, { Bokeh: await loadBokeh() }); // for the browser's console
  await Promise.allSettled([runtime.loadPanel(), loadWidgets()]); // a figure that needs them reports a failure
  keepOffline();
}

/** @param {DragEvent} event */
function dragged(event) {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.toggle("dropping", event.type === "dragover");
  const [file, another] = event.type === "drop" ? event.dataTransfer.files : [];
  if (another) complain("Open one file at a time.");
  else if (/\.ipynb$/i.test(file?.name)) scratch.open(file);
  else if (file) benches.openFile(file);
}

export function startApp() {
  book = new Book(find(document, "#book"));
  scratch = new Scratch(find(document, "#scratch"));
  benches.addEventListener("switch", () => reveal("bench", benches.kind));
  addEventListener("hashchange", follow);
  addEventListener("drawn", lookAhead, { once: true });
  setTimeout(() => runtime.phase === "idle" && keepOffline(), 3000); // no figure is in view
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) addEventListener(type, dragged);
  follow();
}
