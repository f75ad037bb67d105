// A figure's live picture: its Bokeh document, and a viewport and gestures for each pane.
/** @import { Box, Reply, Request } from "../protocol.d.ts" */
/** @import { Chrome } from "./chrome.js" */
import { Plot, Stage } from "./bokeh.js";
import { Gestures } from "./gestures.js";
import { Orbit } from "./orbit.js";
import { Sliders } from "./sliders.js";
import { Viewport } from "./viewport.js";

export class Display {
  /** @type {Map<string, { viewport: Viewport | Orbit, gestures: Gestures, settled: Box }>} */
  #panes = new Map();
  /** The panes that the scene has at present. @type {string[]} */
  #shown = [];
  #listening = new AbortController();
  #stage;
  #sliders;
  #chrome;
  #send;

  /**
   * @param {any} Bokeh
   * @param {Reply} reply to "mount", which is to be shown next
   * @param {Chrome} chrome
   * @param {(request: Request) => void} send
   */
  constructor(Bokeh, reply, chrome, send) {
    this.#stage = new Stage(Bokeh, reply.document, (patch) => send({ action: "patch", patch }));
    this.#chrome = chrome;
    this.#send = send;
    this.#sliders = new Sliders(chrome.groups, send, this.#listening.signal);
    /** @param {Event} event */
    const point = ({ target, type }) => {
      const entry = type === "pointerleave" ? undefined : /** @type {HTMLElement} */ (target).dataset.entry;
      send(entry ? { action: "hover", layer: "table", index: Number(entry) } : { action: "hover" });
    };
    for (const table of chrome.groups.querySelectorAll("table")) {
      for (const type of ["pointerover", "pointerleave", "focusin"])
        table.addEventListener(type, point, this.#listening);
    }
  }

  /**
   * @param {Reply} reply
   * @param {"fit" | "follow" | "dropped" | "stay"} framing what the viewports should do about it
   * @param {string} [sliding] the slider that the reader is moving, which is ahead of this reply
   */
  async show(reply, framing, sliding = "") {
    const { outline, note } = reply;
    const before = this.#shown;
    if (outline) this.#chrome.showOutline(outline);
    for (const group of Object.values(outline?.groups ?? {})) this.#sliders.show(group.sliders, sliding, note?.place);
    this.#chrome.showNote(note ?? null);
    await this.#stage.apply(reply, (name) => this.#chrome.slot(name));
    if (outline) this.#shown = Object.keys(outline.panes);
    for (const name of this.#shown) {
      const drawing = this.#stage.panes.get(name);
      if (outline && drawing && !this.#panes.has(name)) {
        const [own, look] = [outline.panes[name], () => this.#look()];
        const viewport =
          drawing instanceof Plot ? new Viewport(drawing, own, look) : new Orbit(drawing, own, outline.home, look);
        const gestures = new Gestures(this.#chrome.place(name), viewport, this.#send, this.#listening.signal);
        this.#panes.set(name, { viewport, gestures, settled: own.bounds });
      }
      const pane = this.#panes.get(name);
      if (!pane) continue;
      const { viewport, settled } = pane;
      if (outline) viewport.outline = outline.panes[name];
      if (framing === "stay") continue;
      pane.settled = viewport.outline.bounds;
      if (framing === "fit" || !before.includes(name)) viewport.fit();
      else if (String(settled) !== String(pane.settled)) viewport.follow(settled, framing === "dropped");
    }
  }

  /** Tell Python again what is in view, as it forgets that with each state that it loads. */
  remind() {
    this.#look();
  }

  fit() {
    for (const { viewport } of this.#panes.values()) {
      if (viewport instanceof Orbit) viewport.lookFrom("home");
      else viewport.fit();
    }
  }

  /** Stop what is playing. */
  pause() {
    this.#sliders.pause();
  }

  painted() {
    return this.#stage.painted();
  }

  /**
   * @param {string} layer
   * @param {number} index
   */
  locate(layer, index) {
    return this.#shown.map((name) => this.#panes.get(name)?.gestures.locate(layer, index)).find(Boolean) ?? null;
  }

  /** Keep the picture, but take no more gestures. */
  freeze() {
    this.pause();
    this.#listening.abort();
  }

  remove() {
    this.freeze();
    this.#stage.remove();
  }

  #look() {
    const shown = [...this.#panes].filter(([name]) => this.#shown.includes(name));
    this.#send({
      action: "look",
      windows: Object.fromEntries(shown.map(([name, pane]) => [name, pane.viewport.window])),
    });
  }
}
