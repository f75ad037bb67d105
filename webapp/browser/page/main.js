// The page: the address chooses a chapter, a workbench or the scratch notebook, and dropped files go where they belong.
import "../figure/element.js";
import { Book } from "../book/book.js";
import { Scratch } from "../cells/scratch.js";
import { KINDS } from "./benches.js";
import { find, findAll } from "./elements.js";
import { complain } from "./message.js";
import { benches } from "./toolbar.js";

const app = find(document, "#app");
const book = new Book(find(document, "#book"));
const scratch = new Scratch(find(document, "#scratch"));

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

benches.addEventListener("switch", () => reveal("bench", benches.kind));
addEventListener("hashchange", follow);
follow();

for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    const [file, another] = type === "drop" ? event.dataTransfer.files : [];
    if (another) complain("Open one file at a time.");
    else if (/\.ipynb$/i.test(file?.name)) scratch.open(file);
    else if (file) benches.openFile(file);
  });
}
