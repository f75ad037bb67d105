// The Panel component for a pane in space: shaded through WebGL, or else as a wireframe, under a canvas for text.
/** @import { Camera, Columns } from "../protocol.d.ts" */
import { Flat, hasSolid } from "./flat.js";
import { shadedOn } from "./shaded.js";

/** @param {{ el: HTMLElement, model: any }} context */
export async function render({ el, model }) {
  const canvases = [0, 1].map(() => document.createElement("canvas"));
  for (const canvas of canvases) canvas.style.cssText = "position:absolute;inset:0;width:100%;height:100%";
  el.style.cssText = "position:absolute;inset:0;color:var(--muted);font:13px var(--font)";
  el.replaceChildren(...canvases);
  const removed = new Promise((resolve) => model.on("remove", resolve)); // which may be while three.js is fetched
  const space = new Space(el, await shadedOn(canvases[0]), new Flat(canvases[1]));
  removed.then(() => space.remove());
  el.dispatchEvent(new CustomEvent("space", { bubbles: true, composed: true, detail: space }));
}

export class Space {
  /** @type {Map<string, Columns>} */
  #layers = new Map();
  /** @type {Camera | null} */
  #camera = null;
  /** @type {[string, number] | null} */
  #arrows = null;
  /** @type {Promise<void> | null} */
  #painting = null;
  /** The layers that WebGL has yet to be given. @type {Set<string>} */
  #changed = new Set();
  #resized = () => {};
  #element;
  #observer;
  #shaded;
  #flat;

  /**
   * @param {HTMLElement} element
   * @param {import("./shaded.js").Shaded | null} shaded
   * @param {Flat} flat
   */
  constructor(element, shaded, flat) {
    this.#element = element;
    this.#shaded = shaded;
    this.#flat = flat;
    this.size = { width: element.clientWidth || 1, height: element.clientHeight || 1 };
    this.#observer = new ResizeObserver(([{ contentRect }]) => {
      if (!contentRect.width || !contentRect.height) return;
      this.size = { width: contentRect.width, height: contentRect.height };
      this.#resized();
    });
    this.#observer.observe(element);
    for (const type of ["webglcontextlost", "webglcontextrestored"])
      element.addEventListener(type, () => this.#paint(), true);
    Object.assign(element, { space: this });
  }

  /** The pixels that a fitted view leaves free at each side, as the still does. */
  get margin() {
    return Number.parseFloat(getComputedStyle(this.#element).getPropertyValue("--space-margin")) || 0;
  }

  /** @param {string} layer */
  columns(layer) {
    return this.#layers.get(layer);
  }

  /**
   * @param {string} layer
   * @param {Columns} columns
   */
  setLayer(layer, columns) {
    this.#layers.set(layer, columns);
    this.#changed.add(layer);
    this.#paint();
  }

  /**
   * @param {Camera} camera
   * @param {[string, number] | null} arrows the handle that has them
   */
  aim(camera, arrows) {
    if (JSON.stringify([camera, arrows]) === JSON.stringify([this.#camera, this.#arrows])) return;
    [this.#camera, this.#arrows] = [camera, arrows];
    this.#paint();
  }

  /** @param {() => void} listener */
  onResize(listener) {
    this.#resized = listener;
  }

  async painted() {
    await this.#painting;
  }

  remove() {
    this.#observer.disconnect();
    this.#shaded?.remove();
    this.#camera = null;
  }

  #paint() {
    this.#painting ??= new Promise(requestAnimationFrame).then(() => {
      this.#painting = null;
      if (!this.#camera) return;
      // WebGL in software is slow, and is worth it only where one thing hides another.
      const shaded = this.#shaded?.isSoftware && !hasSolid(this.#layers) ? null : this.#shaded;
      for (const layer of shaded ? this.#changed : []) shaded?.setLayer(layer, this.#layers.get(layer) ?? {});
      if (shaded) this.#changed.clear();
      this.#shaded?.show(!!shaded);
      const isShaded = shaded?.draw(this.#camera) ?? false;
      this.#flat.draw(this.#camera, this.#layers, this.#arrows, !isShaded);
    });
  }
}
