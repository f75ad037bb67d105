// <spline-figure>: holds a figure's state and history, and keeps its picture in step with Python.
/** @import { Answer, Reply } from "../protocol.d.ts" */
/** @import { Job } from "./queue.js" */

import { DARK, hidingRules, themeOf } from "./appearance.js";
import { loadBokeh, loadWidgets } from "./bokeh.js";
import { Chrome } from "./chrome.js";
import { Display } from "./display.js";
import { EarlyDrags } from "./early.js";
import { fetchFile, readFile } from "./files.js";
import { History } from "./history.js";
import { Queue } from "./queue.js";
import { rasterised } from "./raster.js";
import { runtime, WorkerLost } from "./runtime.js";

const LOOKING = ["look", "hover", "point"]; // all that the reader of a read-only figure can do
const SPACE_MODULE = new URL("../space/component.js", import.meta.url).href;
let figures = 0;

export class SplineFigure extends HTMLElement {
  static observedAttributes = ["theme", "controls", "panes", "readonly"];
  #number = ++figures;
  #queue = new Queue();
  #history = new History();
  #works = 0;
  /** The state as Python last gave it, in JSON. */
  #state = "";
  /** One that was set, until Python has taken or refused it. */
  #offered = "";
  #mounted = false;
  #busy = false;
  /** Whether a drag is under way that Python answers quickly. A slow one would only fall further behind. */
  #keepsUp = false;
  #reads = false;
  #awaitsPanel = false;
  /** Python is not asked for, and nothing is mounted, until the figure comes near the viewport. */
  #isNear = false;
  #watcher = new IntersectionObserver((entries) => this.#approach(entries.some((entry) => entry.isIntersecting)), {
    rootMargin: "150px",
  });
  #wasLive = false;
  /** How many patches have been applied, and how many of them have been announced as drawn. */
  #paints = 0;
  #painted = 0;
  #listening = new AbortController();
  /** @type {Chrome | null} */
  #chrome = null;
  /** @type {Display | null} */
  #display = null;
  /** @type {EarlyDrags | null} */
  #early = null;
  /** Whether the still came with the page, and so shows the state in the attribute. */
  #hasOwnStill = true;
  /** @type {Promise<void> | null} */
  #prepared = null;

  /** @returns {any} the state as plain data; null until Python has given one */
  get state() {
    return JSON.parse(this.#offered || this.#state || "null");
  }

  /** A state that is refused leaves the old one, and the figure says why. */
  set state(state) {
    this.#offer(typeof state === "string" ? state : JSON.stringify(state ?? null), false);
  }

  /**
   * @param {string} text
   * @param {boolean} isFirst whether it comes before anything that a script has set
   */
  #offer(text, isFirst) {
    if (isFirst && this.#queue.length) return;
    if (isJson(text)) this.#offered = text;
    this.#ask({ request: { action: "load", state: text }, purpose: "set" }).then(({ refusal }) => {
      if (refusal) this.#chrome?.showNote({ place: "", text: refusal });
    });
  }

  get canUndo() {
    return this.#history.can(-1);
  }

  get canRedo() {
    return this.#history.can(1);
  }

  /** Show the whole of every pane, as at first. */
  fit() {
    this.#display?.fit();
  }

  undo() {
    this.#travel(-1);
  }

  redo() {
    this.#travel(1);
  }

  /**
   * Open a file as a new piece of work; undo leads back to the one before.
   * @param {Blob | Promise<Blob> | null} file null for the figure's first state
   * @param {string} [label] what a message calls a file that has no name
   * @returns {Promise<{ work: number, warning: string }>} rejects, saying why, if the file is refused; the
   * error's `cause` is then the kind of figure that would take it, if there is one
   */
  async open(file, label = "The file") {
    const content = file ? readFile(file, label) : undefined;
    content?.catch(() => {}); // it is reported in its turn
    const request = { action: file ? "open" : "reset" };
    const { refusal, elsewhere, warning = "" } = await this.#ask({ request, content, purpose: "open" });
    if (refusal) throw new Error(refusal, { cause: elsewhere });
    return { work: this.#works, warning };
  }

  /** @returns {Promise<string>} code that rebuilds the shapes with `geometry` */
  async python() {
    const { code, refusal } = await this.#ask({ request: { action: "code" } });
    if (code === undefined) throw new Error(refusal);
    return code;
  }

  /** @returns {Promise<{ panes: string[][], formats: string[][] }>} the names and labels that the next two take */
  async exportChoices() {
    const { formats = [] } = await this.#ask({ request: { action: "formats" } });
    return { panes: this.#chrome?.panes() ?? [], formats };
  }

  /**
   * @param {string} format such as "dxf" or "step"
   * @returns {Promise<Blob>} the shapes; rejects, saying why, if the format cannot hold them
   */
  async export(format) {
    const { file, refusal } = await this.#ask({ request: { action: "export", format } });
    if (!file) throw new Error(refusal);
    return new Blob([file]);
  }

  /**
   * @param {"svg" | "png" | "tikz"} format
   * @param {string} [pane] by default, all that are shown
   * @returns {Promise<Blob>} what is in view, in the light theme
   */
  async picture(format, pane = "") {
    const panes = pane ? [pane] : this.#chrome?.panes().map(([name]) => name);
    const { file, refusal } = await this.#ask({ request: { action: "picture", tikz: format === "tikz", panes } });
    if (!file) throw new Error(refusal);
    const blob = new Blob([file], { type: format === "tikz" ? "text/x-tex" : "image/svg+xml" });
    return format === "png" ? rasterised(blob) : blob;
  }

  /**
   * @param {number} index
   * @param {string} [layer] "points", or another layer of handles, such as "knots" or "weights"
   * @returns {{ x: number, y: number } | null} where that handle is in the viewport; null if there is none
   */
  locate(index, layer = "points") {
    return this.#display?.locate(layer, index) ?? null;
  }

  connectedCallback() {
    this.#listening = new AbortController();
    const options = { signal: this.#listening.signal };
    runtime.addEventListener("progress", () => this.#waiting(), options);
    runtime.addEventListener("ready", () => this.#run(), options);
    runtime.addEventListener("lost", () => this.#unmount(), options);
    runtime.addEventListener("failed", () => this.#fail(runtime.failure), options);
    DARK.addEventListener("change", () => this.#add({ request: { action: "theme", theme: themeOf(this) } }), options);
    this.setAttribute("status", "still");
    this.#prepared ??= this.#prepare();
    this.#prepared.then(
      () => this.isConnected && this.#watcher.observe(this),
      (error) => {
        this.shadowRoot?.replaceChildren(error.message);
        this.setAttribute("status", "error");
      },
    );
  }

  /** @param {string} name */
  attributeChangedCallback(name) {
    this.#chrome?.restrict(hidingRules(this), this.hasAttribute("readonly"));
    if (name && this.#mounted) this.#add({ request: { action: "theme", theme: themeOf(this) } });
  }

  disconnectedCallback() {
    this.#listening.abort();
    this.#watcher.disconnect();
    this.#isNear = false;
    if (this.#mounted) runtime.ask(this.#number, { action: "close" }).catch(() => {});
    this.#unmount();
    this.#display?.remove();
    this.#display = null;
  }

  async #prepare() {
    if (this.hasAttribute("state")) this.#offer(String(this.getAttribute("state")), true);
    // A state that a page set before this class was defined hides the accessor.
    if (Object.hasOwn(this, "state")) {
      const { state } = this;
      Reflect.deleteProperty(this, "state");
      this.state = state;
    }
    const source = this.getAttribute("src");
    if (source) this.open(fetchFile(new URL(source, document.baseURI))).catch((error) => this.#fail(error.message));
    const root = this.shadowRoot ?? this.attachShadow({ mode: "open" });
    this.#hasOwnStill = !!root.firstChild;
    if (!root.firstChild) await Chrome.fill(root, this.#kind);
    this.#chrome = new Chrome(root);
    this.#early = new EarlyDrags(root);
    this.attributeChangedCallback("");
    // The page's text and maths come before Python does.
    await Promise.race([document.fonts.ready, new Promise((go) => setTimeout(go, 1500))]);
  }

  get #kind() {
    return this.getAttribute("kind") ?? "curve";
  }

  /** @param {boolean} isNear */
  #approach(isNear) {
    this.#isNear = isNear;
    if (!isNear) this.#display?.pause();
    else if (!this.#mounted && this.getAttribute("status") !== "error") this.#start();
  }

  #start() {
    this.setAttribute("status", "loading");
    runtime.start();
    loadBokeh().catch(() => {}); // mounting reports a failure
    this.#waiting();
    this.#run();
  }

  #waiting() {
    if (this.#reads && runtime.stage) return this.#chrome?.showProgress(runtime.stage, runtime.share);
    if (!this.#chrome || !this.#isNear || this.getAttribute("status") === "live") return;
    this.setAttribute("status", "loading");
    this.#chrome.markStill(this.#queue.length > Number(this.#hasOwnStill && this.hasAttribute("state")));
    if (runtime.phase === "ready") return;
    this.#chrome.showProgress(this.#wasLive ? "Restarting Python. Your work is safe." : runtime.stage, runtime.share);
  }

  /** @param {string} text */
  #fail(text) {
    this.#unmount();
    this.setAttribute("status", "error");
    this.#chrome?.showProgress(text, () => this.#start());
  }

  #unmount() {
    this.#mounted = this.#keepsUp = false;
    this.#display?.freeze();
    this.setAttribute("status", "loading");
  }

  /** @param {number} steps */
  #travel(steps) {
    // Which state that is can be told only once the edits before it are in.
    this.#ask({ request: { action: "load", steps }, purpose: "travel" });
  }

  /**
   * @param {Job} job
   * @returns {Promise<Reply>}
   */
  #ask(job) {
    return new Promise((done) => this.#add({ ...job, done }));
  }

  /** @param {Job} job */
  #add(job) {
    this.#queue.add(job);
    this.#sendAhead();
    this.#run();
  }

  #sendAhead() {
    if (this.#keepsUp) this.#queue.sendAhead((request) => runtime.ask(this.#number, request));
  }

  async #run() {
    if (this.#busy || runtime.phase !== "ready" || !this.#chrome || !this.isConnected) return;
    if (this.getAttribute("status") === "error" || !(this.#isNear || this.#mounted)) return;
    this.#busy = true;
    this.ariaBusy = "true";
    try {
      if (!this.#mounted) await this.#mount(this.#chrome);
      while (this.#mounted && (this.#queue.length || this.#display?.lacksPane)) {
        if (this.#queue.length) await this.#perform(/** @type {Job} */ (this.#queue.next()));
        else await Promise.all([runtime.loadPanel(), loadWidgets()]).then(() => this.#furnish());
      }
      if (this.#mounted && this.getAttribute("status") === "loading") await this.#goLive(this.#chrome);
    } catch (error) {
      if (!(error instanceof WorkerLost) && this.isConnected)
        this.#fail(`The figure could not start: ${lastLine(error)}`);
    } finally {
      this.#busy = false;
      this.ariaBusy = "false";
    }
    if (this.#queue.length || !this.#mounted) this.#run();
    else if (this.#display?.wantsPanel) this.#awaitPanel();
  }

  /** The plots are live by now, and stay so while Python imports Panel. */
  async #awaitPanel() {
    if (this.#awaitsPanel) return;
    this.#awaitsPanel = true;
    try {
      await Promise.all([runtime.loadPanel(), loadWidgets()]);
      this.#furnish();
    } catch (error) {
      if (!(error instanceof WorkerLost)) this.#fail(`The controls could not start: ${lastLine(error)}`);
    }
    this.#awaitsPanel = false;
  }

  #furnish() {
    if (this.#mounted) this.#add({ request: { action: "furnish", space_module: SPACE_MODULE } });
  }

  /** @param {Chrome} chrome */
  async #mount(chrome) {
    const request = { action: "mount", kind: this.#kind, theme: themeOf(this) };
    const [{ reply }, Bokeh] = await Promise.all([runtime.ask(this.#number, request), loadBokeh()]);
    if (reply.refusal) throw new Error(reply.refusal);
    if (!this.isConnected || runtime.phase !== "ready") return;
    const state = this.#state;
    this.#queue.restart(state ? [{ request: { action: "load", state }, purpose: "restore" }] : []);
    if (!state) this.#take(String(reply.state), undefined, false);
    this.#display?.remove();
    this.#mounted = true;
    this.#display = new Display(Bokeh, chrome, (request) => {
      if (!this.hasAttribute("readonly") || LOOKING.includes(request.action)) this.#add({ request });
    });
    await this.#display.show(reply, "fit");
  }

  /** @param {Chrome} chrome */
  async #goLive(chrome) {
    await this.#display?.painted();
    if (this.#queue.length || !this.#mounted) return;
    chrome.dropStill();
    chrome.showProgress("");
    this.#wasLive = true;
    this.setAttribute("status", "live");
    this.dispatchEvent(new Event("drawn", { bubbles: true }));
    this.#display?.replay(this.#early?.take() ?? []);
  }

  /** @param {Job} job */
  async #perform(job) {
    let { request, purpose } = job;
    const before = this.#history.current;
    if (purpose === "travel") {
      const entry = this.#history.go(Number(request.steps));
      if (entry === before) return job.done?.({});
      request = { action: "load", state: entry?.state };
    }
    const file = await job.content?.catch((error) => void job.done?.({ refusal: error.message }));
    if (job.content && !file) return;
    /** @type {Answer} */
    let answer;
    try {
      this.#reads = !!file;
      const asked = job.answer ?? runtime.ask(this.#number, { ...request, ...file?.naming }, file?.bytes);
      this.#keepsUp &&= request.action === "drag";
      this.#sendAhead();
      answer = await asked.finally(() => {
        if (file) this.#chrome?.showProgress("");
        this.#reads = false;
      });
    } catch (error) {
      if (purpose === "travel") this.#history.go(-Number(job.request.steps));
      if (purpose === "set") this.#offered = "";
      const lost = error instanceof WorkerLost;
      const text = lost ? "Python stopped before this was done." : `That did not work: ${lastLine(error)}`;
      job.done?.({ refusal: text });
      if (lost) throw error;
      if (request.action === "furnish") throw error;
      console.error(error);
      return this.#chrome?.showNote({ place: "", text });
    }
    const { reply } = answer;
    this.#keepsUp = request.action === "drag" && answer.time < 30;
    if (request.state === this.#offered) this.#offered = "";
    if (!reply.refusal) {
      const another = purpose === "open" || purpose === "restore" || this.#history.current?.work !== before?.work;
      const refit = another || (purpose === "set" && !this.#wasLive);
      const framing = reply.dragging ? "stay" : ["drop", "tap"].includes(request.action) ? "dropped" : "follow";
      await this.#display?.show(
        reply,
        refit ? "fit" : framing,
        request.action === "slide" && !request.typed ? String(request.control) : "",
      );
      if (purpose) this.#display?.remind();
      if (reply.state || request.action === "drop") this.#take(reply.state ?? this.#state, purpose, !!reply.dragging);
      if (Object.keys(reply.layers ?? {}).length || reply.state) this.#announce(answer.time);
      if (reply.exported) this.dispatchEvent(new CustomEvent("export", { bubbles: true, detail: reply.exported }));
    }
    job.done?.(reply);
  }

  /**
   * @param {string} state
   * @param {Job["purpose"]} purpose
   * @param {boolean} dragging
   */
  #take(state, purpose, dragging) {
    const first = !this.#history.current;
    if (purpose === "open") this.#works++;
    const work = purpose === "open" ? this.#works : (this.#history.current?.work ?? 0);
    // There is no going back to the first state if it was never seen.
    if (!this.#wasLive && purpose && !this.#history.current?.work) this.#history.clear();
    const stored = this.#history.current?.state;
    const edited = !dragging && (this.#history.record({ state, work }) || purpose === "travel");
    const changed = state !== this.#state || edited || (!dragging && state !== stored);
    this.#state = state;
    if (first || !changed) return;
    const detail = { work, settled: !dragging, edited: edited && purpose !== "open" };
    this.dispatchEvent(new CustomEvent("change", { bubbles: true, detail }));
  }

  /** @param {number} python milliseconds that it took */
  async #announce(python) {
    if (this.getAttribute("status") !== "live") return;
    const turn = ++this.#paints;
    await this.#display?.painted();
    if (turn <= this.#painted) return;
    this.#painted = this.#paints;
    this.dispatchEvent(new CustomEvent("drawn", { bubbles: true, detail: { python } }));
  }
}

/** @param {string} text */
function isJson(text) {
  try {
    return typeof JSON.parse(text) === "object";
  } catch {
    return false;
  }
}

/** @param {unknown} error */
const lastLine = (error) => (error instanceof Error ? error.message : String(error)).trim().split("\n").at(-1);

if (!customElements.get("spline-figure")) customElements.define("spline-figure", SplineFigure);
