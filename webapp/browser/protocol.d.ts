// What the page and the worker say to each other. webapp/bridge.py is the other side.

/** Left, right, bottom, top. */
export type Box = [number, number, number, number];
export type Moves = "x" | "y" | "xy";

export type Request = { action: string; [argument: string]: unknown };

export interface PaneOutline {
  title: string;
  bounds: Box;
  isPlane: boolean;
  handles: Record<string, Moves>;
}

export interface GroupOutline {
  title: string;
  readout: string[];
  /** Each control's width in sixths; 0 hides it. */
  spans: Record<string, number>;
}

export interface Outline {
  panes: Record<string, PaneOutline>;
  groups: Record<string, GroupOutline>;
}

export interface Note {
  place: string;
  text: string;
}

export interface Reply {
  /** Why a file or state was not taken. Nothing has changed, and the reply holds nothing else. */
  refusal?: string;
  note?: Note | null;
  dragging?: boolean;
  /** Each of these is there only if it changed. */
  outline?: Outline;
  state?: string;
  skipped?: string[];
  /** For "mount": the Bokeh document, and the slot for each of its roots. */
  document?: unknown;
  slots?: string[];
  /** Bokeh's events for widgets and axes, and the columns of each layer that changed. */
  events?: unknown[];
  layers?: Record<string, Record<string, unknown>>;
}

export interface Answer {
  reply: Reply;
  /** Milliseconds spent in Python. */
  time: number;
}

export type FromWorker =
  | { type: "progress"; stage: string; share: number }
  | { type: "ready"; lock: string | null }
  | { type: "answer"; id: number; reply: string; data: Uint8Array<ArrayBuffer>; time: number }
  | { type: "fault"; id: number; message: string }
  | { type: "fatal"; message: string };

export interface ToWorker {
  id: number;
  request: string;
  payload?: Uint8Array;
}

export interface Manifest {
  lock: object;
  sizes: Record<string, number>;
  modules: number;
  later: Record<string, string[]>;
}
