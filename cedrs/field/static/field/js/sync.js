// Sends the queue, and takes in the office's notes and corrections.
import { DAY_MS } from "./dates.js";
import { allRecords, blankRecord, envelopeOf, isOurs, isSettled, isWaiting } from "./records.js";
import { refreshSetup, request, ServerError } from "./server.js";
import { placeName, setup } from "./setup.js";
import { redraw, state } from "./state.js";
import { deleteRecords, saveRecords, saveSettings } from "./storage.js";

const BATCH = 10;
const MOST_KNOWN = 2000;
const HELD_BY_SERVER = ["stored", "unchanged", "outdated", "conflict"];
const REQUEST_AT_FAULT = ["error", "invalid", "parse_error", "too_large"];
const KEEP_SENT_MS = 60 * DAY_MS;
const SETUP_LASTS_MS = 3_600_000;

let runAgain = null;

export const hasWork = () => sendable(false).length > 0;

/** `everything` also tries refused records again, and renews the lists and limits. */
export async function sync({ everything = false } = {}) {
  if (!state.settings.token || state.elsewhere) return;
  if (state.syncing) return void (runAgain = { everything: everything || runAgain?.everything });
  state.syncing = true;
  redraw();
  try {
    const records = sendable(everything);
    for (let first = 0; first < records.length; first += BATCH) await send(records.slice(first, first + BATCH));
    await fetchChanges();
    if (everything || Math.abs(Date.now() - state.settings.setupAt) > SETUP_LASTS_MS) {
      const renewed = await refreshSetup();
      if (state.settings.token) await saveSettings(renewed);
    }
    state.syncFault = null;
  } catch (error) {
    if (!(error instanceof ServerError)) console.error(error);
    state.syncFault = error instanceof ServerError ? error.code : "error";
  }
  state.syncing = false;
  redraw();
  const next = runAgain;
  runAgain = null;
  if (next) await sync(next);
}

function sendable(refusedToo) {
  const mayWork = ({ error }) => !error || refusedToo || error.code === "error";
  return allRecords().filter((record) => isWaiting(record) && isOurs(record) && mayWork(record));
}

async function send(records) {
  const envelopes = records.map(envelopeOf);
  let reply;
  try {
    reply = await exchange(envelopes, {});
  } catch (error) {
    if (!REQUEST_AT_FAULT.includes(error.code)) throw error;
    // One record may have spoilt the whole request, so each goes alone.
    if (records.length > 1) {
      for (const record of records) await send([record]);
      return;
    }
    reply = { results: [{ error: { code: error.code, detail: error.message } }], entries: [] };
  }
  reply.results.forEach(({ id, status, error }, index) => {
    const [record, { sequence }] = [records[index], envelopes[index]];
    if (id === record.id && HELD_BY_SERVER.includes(status)) {
      Object.assign(record, { confirmed: sequence, confirmedAt: Date.parse(reply.server_time), error: null });
    } else if (record.sequence === sequence) {
      record.error = { code: error?.code ?? "error", detail: error?.detail ?? "" };
    }
  });
  await saveRecords(...records, ...reply.entries.map(takeIn));
}

async function fetchChanges() {
  const confirmed = allRecords().filter((record) => isOurs(record) && record.confirmedAt && !isWaiting(record));
  const known = confirmed.slice(-MOST_KNOWN);
  const reply = await exchange([], Object.fromEntries(known.map(({ id, etag }) => [id, etag])));
  const serverMs = Date.parse(reply.server_time);
  // The server was restored from a backup that lacks these, or their last change.
  const isLost = ({ id, withdrawn, confirmed }) => (reply.missing.includes(id) ? !withdrawn : reply.last_sequences?.[id] < confirmed);
  const lost = known.filter(isLost);
  for (const record of lost) Object.assign(record, { sequence: record.sequence || 1, confirmed: 0 });
  const changed = reply.entries.map(takeIn);
  for (const record of changed) record.confirmedAt ??= serverMs;
  await saveRecords(...lost, ...changed);
  const isOld = (record) => isSettled(record) && serverMs - record.confirmedAt > KEEP_SENT_MS;
  await deleteRecords(...confirmed.filter(isOld));
  await saveSettings({ syncedAt: serverMs, clockErrorMs: Date.now() - serverMs });
  if (lost.length) runAgain ??= {};
}

async function exchange(records, known) {
  const reply = await request("POST", "sync", { device: state.settings.device, records, known });
  // A captive portal may answer anything with success, and a logout may have come meanwhile.
  if (reply?.results?.length !== records.length || !reply.server_time || !setup()) throw new ServerError("no_contact");
  return reply;
}

function takeIn(entry) {
  const record = state.records.get(entry.id) ?? blankRecord(entry.kind, entry.id);
  const answered = isWaiting(record) && record.answers === entry.note_number;
  Object.assign(record, { state: entry.state, note: answered ? "" : entry.note, noteNumber: entry.note_number });
  record.dayCount = entry.day_trips_landed;
  if (isWaiting(record)) return record;
  const inConflict = entry.conflicts.some(({ device }) => device === state.settings.device);
  record.conflict = inConflict ? { theirs: entry.content, version: entry.version } : null;
  if (inConflict && record.content) return Object.assign(record, { etag: entry.etag });
  // A draft began from the old version. Keeping that lets the server see a clash with the new one.
  if (record.draft) return Object.assign(record, { etag: "" });
  const content = entry.content ?? record.content;
  const taken = { content, withdrawn: !entry.content, version: entry.version, etag: entry.etag };
  return Object.assign(record, taken, { place: placeName(content) });
}
