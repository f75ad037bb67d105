// From points in space to pixels.
/** @import { Camera, Columns, Pixel } from "../protocol.d.ts" */

const ARROW = 50; // pixels, for an axis that lies in the plane of the screen

/**
 * @param {ArrayLike<number>} a
 * @param {ArrayLike<number>} b
 */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/**
 * @param {number[]} point
 * @param {number[]} step
 * @param {number} times
 */
export const moved = (point, step, times) => point.map((value, i) => value + times * step[i]);

/**
 * @param {Columns} columns
 * @param {number} index
 * @returns {number[]}
 */
export const pointOf = ({ x, y, z }, index) => [x[index], y[index], z[index]];

/**
 * @param {Camera} camera
 * @param {number[]} point
 * @returns {Pixel}
 */
export function project({ centre, axes, pixel, width, height }, point) {
  const offset = moved(point, centre, -1);
  return [width / 2 + dot(offset, axes[0]) / pixel, height / 2 - dot(offset, axes[1]) / pixel];
}

/**
 * The arrows along x, y and z at a point, but for one that is seen end on.
 * @param {Camera} camera
 * @param {number[]} point
 * @param {number} [share] of their length
 * @returns {{ axis: number, at: Pixel }[]}
 */
export function arrowTips(camera, point, share = 1) {
  const [across, down] = project(camera, point);
  const [right, up] = camera.axes;
  return [0, 1, 2]
    .filter((axis) => Math.hypot(right[axis], up[axis]) > 0.3)
    .map((axis) => ({ axis, at: [across + share * ARROW * right[axis], down - share * ARROW * up[axis]] }));
}
