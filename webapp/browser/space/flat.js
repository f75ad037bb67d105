// What is drawn in space without depth: labels, arrows and, where there is no WebGL, everything as a wireframe.
/** @import { Camera, Columns, Pixel } from "../protocol.d.ts" */
import { arrowTips, pointOf, project } from "./projection.js";

/** @param {Map<string, Columns>} layers whether any of them can hide another */
export const hasSolid = (layers) => [...layers.values()].some((c) => c.triangles?.length && c.opacity[0] === 1);

export class Flat {
  #canvas;
  #pen;

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.#canvas = canvas;
    this.#pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  }

  /**
   * @param {Camera} camera
   * @param {Map<string, Columns>} layers
   * @param {[string, number] | null} arrows
   * @param {boolean} everything
   */
  draw(camera, layers, arrows, everything) {
    const [pen, canvas] = [this.#pen, this.#canvas];
    const [width, height] = [camera.width, camera.height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const { color, fontFamily } = getComputedStyle(canvas);
    pen.reset();
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, { font: `13px ${fontFamily}`, textAlign: "center", textBaseline: "middle", lineCap: "round" });
    for (const columns of layers.values()) {
      if (columns.text) this.#labels(camera, columns);
      else if (everything && columns.triangles && columns.opacity[0] < 1) this.#veil(camera, columns);
      else if (everything && columns.triangles) this.#wires(camera, columns, color);
      else if (everything && columns.xs) this.#lines(camera, columns);
      else if (everything) this.#dots(camera, columns);
    }
    Object.assign(pen, {
      font: `11px ${fontFamily}`,
      fillStyle: color,
      strokeStyle: color,
      globalAlpha: 1,
      lineWidth: 1.5,
    });
    const handles = arrows && layers.get(arrows[0]);
    if (handles && arrows[1] < handles.x.length) this.#arrows(camera, pointOf(handles, arrows[1]), 1, 0.2);
    pen.lineWidth = 1;
    this.#arrows({ ...camera, width: 80, height: 2 * camera.height - 68 }, camera.centre, 0.45, 0);
    pen.textAlign = "right";
    if (everything && hasSolid(layers))
      pen.fillText("A wireframe, as this browser has no WebGL", camera.width - 12, camera.height - 12);
  }

  /**
   * @param {Camera} camera
   * @param {Columns} columns
   */
  #labels(camera, columns) {
    this.#pen.globalAlpha = 1;
    for (const [i, text] of columns.text.entries()) {
      this.#pen.fillStyle = columns.colour[i];
      this.#pen.fillText(text, ...project(camera, pointOf(columns, i)));
    }
  }

  /**
   * @param {Camera} camera
   * @param {Columns} columns
   * @param {string} colour
   */
  #wires(camera, { points, triangles, opacity }, colour) {
    const pen = this.#pen;
    /** @param {number} corner */
    const at = (corner) => project(camera, [...points.subarray(3 * triangles[corner], 3 * triangles[corner] + 3)]);
    pen.beginPath();
    for (let i = 0; i < triangles.length; i += 3) {
      pen.moveTo(...at(i));
      pen.lineTo(...at(i + 1));
    }
    Object.assign(pen, { strokeStyle: colour, lineWidth: 0.5, globalAlpha: Math.min(2 * opacity[0], 0.6) }).stroke();
  }

  /**
   * A see-through sheet, as one shape with no seams.
   * @param {Camera} camera
   * @param {Columns} columns
   */
  #veil(camera, { points, triangles, opacity, colour }) {
    const pen = this.#pen;
    pen.beginPath();
    for (let i = 0; i < triangles.length; i += 3) {
      const [a, b, c] = [...triangles.subarray(i, i + 3)].map((k) =>
        project(camera, [...points.subarray(3 * k, 3 * k + 3)]),
      );
      // All wound one way, so that none cuts a hole into another.
      const isLeft = (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
      pen.moveTo(...a);
      pen.lineTo(...(isLeft ? b : c));
      pen.lineTo(...(isLeft ? c : b));
    }
    Object.assign(pen, { fillStyle: colour[0], globalAlpha: opacity[0] }).fill();
  }

  /**
   * @param {Camera} camera
   * @param {Columns} columns
   */
  #lines(camera, { xs, ys, zs, colour, width, opacity, dash }) {
    const pen = this.#pen;
    for (const [k, x] of xs.entries()) {
      pen.beginPath();
      for (let i = 0; i < x.length; i++) {
        // A point that is not a number is ignored, and the one after it starts afresh.
        pen[Number.isNaN(x[i - 1]) ? "moveTo" : "lineTo"](...project(camera, [x[i], ys[k][i], zs[k][i]]));
      }
      pen.setLineDash(dash[k] === "solid" ? [] : [4, 4]);
      Object.assign(pen, { strokeStyle: colour[k], lineWidth: width[k], globalAlpha: opacity[k] }).stroke();
    }
    pen.setLineDash([]);
  }

  /**
   * @param {Camera} camera
   * @param {Columns} columns
   */
  #dots(camera, columns) {
    const pen = this.#pen;
    for (const [i, size] of columns.size.entries()) {
      const [x, y] = project(camera, pointOf(columns, i));
      pen.beginPath();
      if (columns.shape[i] === "circle") pen.arc(x, y, size / 2, 0, 2 * Math.PI);
      else pen.rect(x - 0.4 * size, y - 0.4 * size, 0.8 * size, 0.8 * size);
      const look = { fillStyle: columns.fill[i], strokeStyle: columns.outline[i], globalAlpha: columns.opacity[i] };
      Object.assign(pen, { ...look, lineWidth: 1.25 }).fill();
      pen.stroke();
    }
  }

  /**
   * @param {Camera} camera
   * @param {number[]} point
   * @param {number} share of the usual length
   * @param {number} gap the share of that left free around the point; with none they have no heads either
   */
  #arrows(camera, point, share, gap) {
    const [pen, [x, y]] = [this.#pen, project(camera, point)];
    for (const { axis, at } of arrowTips(camera, point, share)) {
      const length = Math.hypot(at[0] - x, at[1] - y);
      const [dx, dy] = [(at[0] - x) / length, (at[1] - y) / length];
      /** @type {(along: number, aside?: number) => Pixel} */
      const place = (along, aside = 0) => [x + along * dx - aside * dy, y + along * dy + aside * dx];
      pen.stroke(new Path2D(`M${place(gap * 50)}L${place(length - 10 * gap)}`));
      if (gap) pen.fill(new Path2D(`M${place(length)}L${place(length - 9, 4)}L${place(length - 9, -4)}`));
      pen.fillText(camera.letters[axis], ...place(length + 7));
    }
  }
}
