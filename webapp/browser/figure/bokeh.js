// All contact with BokehJS: loading it, showing a document, and patches both ways.
/** @import { Box, Reply } from "../protocol.d.ts" */

const SCRIPTS = ["bokeh.min.js", "bokeh-widgets.min.js", "bokeh-tables.min.js", "panel.min.js"];

/** @type {Promise<any> | null} */
let loading = null;

/** @returns {Promise<any>} the Bokeh namespace, with Panel's models registered */
export function loadBokeh() {
  loading ??= Promise.all(SCRIPTS.map(addScript)).then(
    () => {
      const { Bokeh } = /** @type {any} */ (globalThis);
      Bokeh.set_log_level("warn");
      return Bokeh;
    },
    (error) => {
      loading = null;
      throw error;
    },
  );
  return loading;
}

/** @param {string} name */
function addScript(name) {
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = new URL(`../../runtime/${name}`, import.meta.url).href;
    script.async = false; // fetched side by side, run in order
    script.onload = resolve;
    script.onerror = () => reject(new Error(`runtime/${name} could not be fetched.`));
    document.head.append(script);
  });
}

/** A Bokeh document on show. */
export class Stage {
  /** @type {Map<string, Plot>} */
  plots = new Map();
  /** @type {any} */
  #document;
  /** @type {any} */
  #views;
  /** By the name of their layer. @type {Map<string, any>} */
  #sources = new Map();
  #patching = false;

  /**
   * @param {unknown} json
   * @param {HTMLElement[]} slots an element for each root, with its name as `data-slot`
   * @param {(patch: unknown) => void} send takes what the reader does to a widget
   */
  static async show(json, slots, send) {
    const Bokeh = await loadBokeh();
    const stage = new Stage();
    const shown = Bokeh.require("document").Document.from_json(json);
    stage.#document = shown;
    stage.#views = await Bokeh.embed.add_document_standalone(shown, document.createElement("div"), slots);
    for (const [i, root] of shown.roots().entries()) {
      if (root.renderers) stage.plots.set(String(slots[i].dataset.slot), new Plot(stage.#views.get_one(root)));
      for (const { name, data_source } of root.renderers ?? []) stage.#sources.set(name, data_source);
    }
    shown.on_change((/** @type {any} */ event) => {
      const typing = event.attr === "value_input";
      const pressed = event.msg_data?.event_name === "button_click";
      if (!stage.#patching && (pressed || (event.kind === "ModelChanged" && !typing))) {
        send(shown.create_json_patch([event]));
      }
    }, false);
    return stage;
  }

  /** @param {Reply} reply */
  apply({ events = [], layers = {} }) {
    this.#patching = true;
    try {
      if (events.length) this.#document.apply_json_patch({ events });
      for (const [name, data] of Object.entries(layers)) this.#sources.get(name).setv({ data }, { check_eq: false });
    } finally {
      this.#patching = false;
    }
  }

  /** Resolves when the plots have been painted. */
  async painted() {
    await Promise.all([...this.plots.values()].map((plot) => plot.painted()));
  }

  remove() {
    for (const view of [...this.#views.roots]) view.remove();
    const { documents } = /** @type {any} */ (globalThis).Bokeh;
    documents.splice(documents.indexOf(this.#document), 1);
  }
}

/** What the page needs of a Bokeh plot. */
export class Plot {
  #view;
  /** @type {Promise<void> | null} */
  #painting = null;

  /** @param {any} view */
  constructor(view) {
    this.#view = view;
    // Bokeh rests a 60th of a second after each paint before it asks for a frame, which halves the frame rate.
    const { stop } = view.throttled_paint;
    const paint = () =>
      (this.#painting ??= nextFrame().then(() => {
        this.#painting = null;
        if (!view.is_destroyed) view.repaint();
      }));
    view.throttled_paint = Object.assign(paint, { stop });
    for (const renderer of view.renderer_views.values()) lighten(renderer);
  }

  /** The area inside the axes, in pixels from the plot's corner. */
  get frame() {
    const { left, top, width, height } = this.#view.frame.bbox;
    return { left, top, width, height };
  }

  /** @param {Box} box */
  setRanges([left, right, bottom, top]) {
    this.#view.model.x_range.setv({ start: left, end: right });
    this.#view.model.y_range.setv({ start: bottom, end: top });
  }

  /**
   * @param {string} layer
   * @returns {{ x: ArrayLike<number>, y: ArrayLike<number> } | undefined}
   */
  columns(layer) {
    return this.#view.model.renderers.find((/** @type {any} */ { name }) => name === layer)?.data_source.data;
  }

  /** @param {() => void} listener */
  onResize(listener) {
    const { inner_width, inner_height } = this.#view.model.properties;
    for (const property of [inner_width, inner_height]) property.change.connect(listener);
  }

  async painted() {
    await nextFrame();
    await this.#painting;
  }
}

/**
 * Spare a renderer the work that goes into features we never use: styling through CSS properties, and four stand-ins
 * for each glyph. Together they took half of the page's script time during a drag.
 * @param {any} renderer
 */
function lighten(renderer) {
  for (const visual of renderer.visuals ?? []) visual._get_css_value = () => "";
  const nothing = () => {};
  for (const role of renderer.glyph ? ["decimated", "selection", "nonselection", "muted"] : []) {
    Object.assign(renderer[`${role}_glyph`], { set_data: nothing, set_visuals: nothing, map_data: nothing });
  }
}

const nextFrame = () => new Promise(requestAnimationFrame);
