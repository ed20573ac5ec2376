import { ignoreSecondTouch } from "./touch.js";

// What the screens are drawn from. `settings` and `records` mirror the device's database.
export const state = {
  settings: {},
  records: new Map(),
  /** A new record, kept out of the database until its first change. */
  fresh: null,
  /** Belongs to the open screen, and is emptied on leaving it. */
  view: {},
  dialog: null,
  syncing: false,
  syncFault: null,
  writeFailed: false,
  persistent: false,
  offlineReady: false,
  waitingWorker: null,
  elsewhere: false,
};

/** Enough of the device's name to tell an office's tablets apart. */
export const shortName = () => state.settings.device.slice(0, 4);

let draw = () => {};

export function drawWith(drawing) {
  draw = drawing;
}

export function redraw() {
  draw();
}

export function setView(values) {
  Object.assign(state.view, values);
  redraw();
}

/** History holds one entry beyond the first screen, so Back cannot reopen a finished form. */
export function go(hash) {
  history[history.state?.inner ? "replaceState" : "pushState"]({ inner: true }, "", hash);
  ignoreSecondTouch();
  redraw();
}

/** Resolves to true if the person confirms. Without `yes`, it only tells. */
export function ask({ title, lines = [], yes, no }) {
  return new Promise((resolve) => {
    const answer = (confirmed) => {
      state.dialog = null;
      ignoreSecondTouch();
      redraw();
      resolve(confirmed);
    };
    state.dialog = { title, lines, yes, no, answer };
    redraw();
  });
}

/** crypto.randomUUID exists only under HTTPS. */
export function randomId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  const hex = [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
