// Loads BokehJS and Panel's models. They get a window of their own, so that a host page's globals, and any Bokeh
// among them, are neither read nor changed.

// Only these are run. The rest would add styles to the page, and methods to its prototypes.
const WIDGETS = "button checkbox_button_group customselect radio_button_group reactive_esm text_input textarea_input";

// Panel loads a component through this name. Ours needs no import map, so the browser's own import will do.
const importShim = Object.assign((/** @type {string} */ url) => import(url), { addImportMap() {} });
/** @type {any} */
const own = { importShim, Bokeh: undefined, MathJax: undefined };
const ownWindow = new Proxy(own, {
  get(_, name) {
    const value = Reflect.get(name in own ? own : window, name);
    return typeof value === "function" && !(name in own) ? value.bind(window) : value;
  },
  has: (_, name) => name in own || name in window,
});

/** @type {() => Promise<any>} the Bokeh namespace */
export const loadBokeh = once(async () => {
  (await script("bokeh")).call(own, ownWindow, importShim);
  own.Bokeh.set_log_level("warn");
  releasePlots(own.Bokeh.require("models/plots/plot_canvas").PlotView.prototype);
  return own.Bokeh;
});

/** Registers Panel's models. */
export const loadWidgets = once(async () => {
  const [Bokeh, ...plugins] = await Promise.all([loadBokeh(), script("bokeh-widgets"), script("panel")]);
  /** @type {(modules: object, entry: string, aliases: object) => void} */
  const register_plugin = (modules, _, aliases) => Bokeh.register_plugin({ ...modules, idle() {} }, "idle", aliases);
  const root = { Bokeh: { register_plugin, [Bokeh.version]: { register_plugin } } };
  for (const plugin of plugins) plugin.call(root, ownWindow, importShim);
  const exported = WIDGETS.split(" ").flatMap((name) => Object.values(Bokeh.require(`models/${name}`)));
  Bokeh.require("base").register_models(
    exported.filter((value) => value?.prototype instanceof Bokeh.require("model").Model),
  );
  // Panel would look for a component's view in the page's global Bokeh.
  Bokeh.require("models/reactive_esm").ReactiveESM.prototype.init_module = function () {
    /** @param {string} id */
    const render = (id) => {
      const view = Bokeh.index.find_one_by_id(id);
      view?.render_fn({ model: view.model_proxy, el: view.container }).then(() => view.after_rendered());
    };
    this.render_module = Promise.resolve({ default: { render } });
  };
});

/**
 * @param {string} name
 * @returns {Promise<Function>} the build has made each script the body of a function
 */
async function script(name) {
  // A failed import is remembered by its address, so another try needs another one.
  const url = new URL(`../../runtime/${name}.js${failures ? `?${failures}` : ""}`, import.meta.url).href;
  const module = await import(url).catch(() => null);
  if (module) return module.default;
  failures++;
  throw new Error(`runtime/${name}.js could not be fetched.`);
}
let failures = 0;

/**
 * @template T
 * @param {() => Promise<T>} load
 * @returns {() => Promise<T>} which tries again after a failure
 */
export function once(load) {
  /** @type {Promise<T> | null} */
  let loading = null;
  return () =>
    (loading ??= load().catch((error) => {
      loading = null;
      throw error;
    }));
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
