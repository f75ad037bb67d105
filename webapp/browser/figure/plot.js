// What the page needs of a Bokeh plot.
/** @import { Box, Columns } from "../protocol.d.ts" */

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

  /** @param {Record<string, any[]>} guides new axes and grids, whose looks the present ones take */
  restyle(guides) {
    for (const [place, models] of Object.entries(guides)) {
      for (const [i, model] of models.entries()) this.#view.model[place][i].setv(model.dirty_attributes);
    }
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
