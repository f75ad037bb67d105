// All contact with BokehJS: loading it, showing a document, and patches both ways.
/** @import { Box, Columns, Reply } from "../protocol.d.ts" */
/** @import { Space } from "../space/component.js" */

const SCRIPTS = ["bokeh.min.js", "bokeh-widgets.min.js", "bokeh-tables.min.js", "panel.min.js"];

/** @type {Promise<any> | null} */
let loading = null;

/** @returns {Promise<any>} the Bokeh namespace, with Panel's models registered */
export function loadBokeh() {
  loading ??= Promise.all(SCRIPTS.map(addScript)).then(
    () => {
      const { Bokeh } = /** @type {any} */ (globalThis);
      Bokeh.set_log_level("warn");
      releasePlots(Bokeh.require("models/plots/plot_canvas").PlotView.prototype);
      // Panel loads a component through this name. Ours needs no import map, so the browser's own import will do.
      const importShim = Object.assign((/** @type {string} */ url) => import(url), { addImportMap() {} });
      /** @type {any} */ (globalThis).importShim ??= importShim;
      return Bokeh;
    },
    (error) => {
      loading = null;
      throw error;
    },
  );
  return loading;
}

/**
 * A plot listens to the visual viewport for ever, which would keep every chapter that was ever shown.
 * @param {any} prototype of the plots' views
 */
function releasePlots(prototype) {
  const [connect, viewport] = [prototype.connect_signals, /** @type {any} */ (visualViewport)];
  prototype.connect_signals = function () {
    const listening = new AbortController();
    this.removed.connect(() => listening.abort());
    const add = viewport.addEventListener.bind(viewport);
    viewport.addEventListener = (/** @type {unknown[]} */ ...[type, listener]) => add(type, listener, listening);
    try {
      connect.call(this);
    } finally {
      delete viewport.addEventListener;
    }
  };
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
  /** @type {Map<string, Plot | Space>} */
  panes = new Map();
  #bokeh;
  #document;
  #views;
  #patching = false;

  /**
   * @param {any} Bokeh as `loadBokeh` gives it
   * @param {unknown} json
   * @param {(patch: unknown) => void} send takes what the reader does to a widget
   */
  constructor(Bokeh, json, send) {
    this.#bokeh = Bokeh;
    this.#document = Bokeh.require("document").Document.from_json(json);
    this.#views = new (Bokeh.require("core/view_manager").ViewManager)([], Bokeh.index);
    this.#document.views_manager = this.#views;
    this.#document.on_change((/** @type {any} */ event) => {
      const typing = event.attr === "value_input";
      const pressed = event.msg_data?.event_name === "button_click";
      if (!this.#patching && (pressed || (event.kind === "ModelChanged" && !typing))) {
        send(this.#document.create_json_patch([event]));
      }
    }, false);
  }

  /**
   * @param {Reply} reply
   * @param {(name: string) => HTMLElement} slot where a new root goes
   */
  async apply({ events = [], slots = {}, layers = {} }, slot) {
    this.#patching = true;
    try {
      if (events.length) this.#document.apply_json_patch({ events });
      this.#document._new_models.clear(); // or it would send Python its own models back
    } finally {
      this.#patching = false;
    }
    await Promise.all(Object.entries(slots).map(([id, name]) => this.#build(id, name, slot(name))));
    for (const [pane, changed] of Object.entries(layers)) {
      for (const [name, columns] of Object.entries(changed)) this.panes.get(pane)?.setLayer(name, columns);
    }
  }

  /**
   * @param {string} id
   * @param {string} name
   * @param {HTMLElement} slot
   */
  async #build(id, name, slot) {
    const root = this.#document.roots().find((/** @type {any} */ model) => model.id === id);
    const view = await this.#views.build_view(root);
    if (!slot.isConnected) return view.remove();
    if (root.esm && !view.compiled_module) throw new Error("The scripts for the 3D view could not be fetched.");
    /** @type {Promise<any>} */
    const rendered = new Promise((resolve) => root.esm && slot.addEventListener("space", resolve, { once: true }));
    this.#bokeh.index.add(view);
    view.build(slot);
    if (root.renderers) this.panes.set(name, new Plot(view));
    else if (root.esm) this.panes.set(name, (await rendered).detail);
  }

  /** Resolves when the panes have been painted. */
  async painted() {
    await Promise.all([...this.panes.values()].map((pane) => pane.painted()));
  }

  remove() {
    for (const view of [...this.#views.roots]) view.remove();
    this.#document._cancel_recompute_all_models(); // its timer would keep the whole chapter for half a minute
    const { documents } = this.#bokeh;
    documents.splice(documents.indexOf(this.#document), 1);
  }
}

/** What the page needs of a Bokeh plot. */
export class Plot {
  #view;
  /** @type {Promise<void> | null} */
  #painting = null;
  #moved = false;

  /** @param {any} view */
  constructor(view) {
    this.#view = view;
    // Bokeh rests a 60th of a second after each paint before it asks for a frame, which halves the frame rate.
    const { stop } = view.throttled_paint;
    const paint = () =>
      (this.#painting ??= nextFrame().then(() => {
        this.#painting = null;
        // Only a repaint measures the axes' labels anew.
        if (!view.is_destroyed) view[this.#moved || view._needs_layout ? "repaint" : "paint"]();
        this.#moved = false;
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
    this.#moved = true;
    this.#view.model.x_range.setv({ start: left, end: right });
    this.#view.model.y_range.setv({ start: bottom, end: top });
  }

  /**
   * @param {string} layer
   * @returns {Columns | undefined}
   */
  columns(layer) {
    return this.#source(layer)?.data;
  }

  /**
   * @param {string} layer
   * @param {Columns} data
   */
  setLayer(layer, data) {
    this.#source(layer).setv({ data }, { check_eq: false, sync: false });
  }

  /** @param {string} layer */
  #source(layer) {
    return this.#view.model.renderers.find((/** @type {any} */ { name }) => name === layer)?.data_source;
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
 * Spare a renderer the work that goes into features we never use: styling and placing through CSS, and four stand-ins
 * for each glyph. Together they took half of the page's script time during a drag.
 * @param {any} renderer
 */
function lighten(renderer) {
  for (const visual of renderer.visuals ?? []) visual._get_css_value = () => "";
  const nothing = () => {};
  renderer.update_position = nothing;
  for (const role of renderer.glyph ? ["decimated", "selection", "nonselection", "muted"] : []) {
    Object.assign(renderer[`${role}_glyph`], { set_data: nothing, set_visuals: nothing, map_data: nothing });
  }
}

const nextFrame = () => new Promise(requestAnimationFrame);
