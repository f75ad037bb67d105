// A figure's live picture: its Bokeh document, and a viewport and gestures for each pane.
/** @import { Box, Outline, Reply, Request } from "../protocol.d.ts" */
/** @import { Chrome } from "./chrome.js" */
import { Stage } from "./bokeh.js";
import { Gestures } from "./gestures.js";
import { Viewport } from "./viewport.js";

export class Display {
  /** @type {Map<string, { viewport: Viewport, gestures: Gestures, settled: Box }>} */
  #panes = new Map();
  #listening = new AbortController();
  #stage;
  #chrome;
  #send;

  /**
   * @param {Reply} reply to "mount"
   * @param {Chrome} chrome
   * @param {(request: Request) => void} send
   */
  static async create(reply, chrome, send) {
    const slots = (reply.slots ?? []).map((name) => chrome.slot(name));
    const stage = await Stage.show(reply.document, slots, (patch) => send({ action: "patch", patch }));
    stage.apply(reply);
    return new Display(stage, /** @type {Outline} */ (reply.outline), chrome, send);
  }

  /**
   * @param {Stage} stage
   * @param {Outline} outline
   * @param {Chrome} chrome
   * @param {(request: Request) => void} send
   */
  constructor(stage, outline, chrome, send) {
    this.#stage = stage;
    this.#chrome = chrome;
    this.#send = send;
    for (const [name, plot] of stage.plots) {
      const viewport = new Viewport(plot, outline.panes[name], () => this.#look());
      const gestures = new Gestures(chrome.place(name), plot, viewport, send, this.#listening.signal);
      this.#panes.set(name, { viewport, gestures, settled: viewport.outline.bounds });
    }
    this.#look();
  }

  /**
   * @param {Reply} reply
   * @param {"fit" | "follow" | "dropped" | "stay"} framing what the viewports should do about it
   */
  show(reply, framing) {
    const { outline, note } = reply;
    this.#stage.apply(reply);
    if (outline) this.#chrome.showOutline(outline);
    this.#chrome.showNote(note ?? null);
    for (const [name, pane] of this.#panes) {
      const { viewport, settled } = pane;
      if (outline) viewport.outline = outline.panes[name];
      if (framing === "stay") continue;
      pane.settled = viewport.outline.bounds;
      if (framing === "fit") viewport.fit();
      else if (String(settled) !== String(pane.settled)) viewport.follow(settled, framing === "dropped");
    }
  }

  /** Tell Python again what is in view, as it forgets that with each state that it loads. */
  remind() {
    this.#look();
  }

  painted() {
    return this.#stage.painted();
  }

  /**
   * @param {string} layer
   * @param {number} index
   */
  locate(layer, index) {
    return [...this.#panes.values()].map(({ gestures }) => gestures.locate(layer, index)).find(Boolean) ?? null;
  }

  /** Keep the picture, but take no more gestures. */
  freeze() {
    this.#listening.abort();
  }

  remove() {
    this.freeze();
    this.#stage.remove();
  }

  #look() {
    const windows = Object.fromEntries([...this.#panes].map(([name, { viewport }]) => [name, viewport.window]));
    this.#send({ action: "look", windows });
  }
}
