// A record's life on the device. `draft` is what is being typed and is never sent; `content` is
// the last finished version, which waits while `sequence` is above `confirmed`.
import { draftOf } from "./drafts.js";
import { placeName, setup } from "./setup.js";
import { randomId, state } from "./state.js";
import { deleteRecords, nextSequence, saveRecords } from "./storage.js";

export function blankRecord(kind, id = randomId()) {
  const { installation, username } = setup();
  return {
    ...{ id, kind, installation, recordedBy: username, createdAt: Date.now(), place: "" },
    ...{ draft: null, content: null, withdrawn: false, comment: "", answers: 0 },
    ...{ sequence: 0, confirmed: 0, confirmedAt: null, version: "", etag: "" },
    ...{ state: "", note: "", noteNumber: 0, dayCount: null, conflict: null, error: null },
  };
}

export function startRecord(kind, values) {
  return (state.fresh = { ...blankRecord(kind), draft: draftOf(kind, values) });
}

export const recordById = (id) => state.records.get(id) ?? (state.fresh?.id === id ? state.fresh : null);

export const valuesOf = (record) => record.draft ?? record.content;

export const formOf = (record) => record.draft ?? draftOf(record.kind, record.content, record.comment);

export const isOurs = (record) => record.installation === setup()?.installation;

export const isWaiting = (record) => record.sequence > record.confirmed;

export const allRecords = () => [...state.records.values()].sort((a, b) => a.createdAt - b.createdAt);

export const liveRecords = (kind) =>
  allRecords().filter((record) => record.kind === kind && isOurs(record) && !record.withdrawn);

export const recordsOfDay = (kind, { site, date }) =>
  liveRecords(kind).filter((record) => valuesOf(record).site === site && valuesOf(record).date === date);

export function statusOf(record) {
  if (record.draft) return "unfinished";
  if (isWaiting(record)) return record.error || (setup() && !isOurs(record)) ? "refused" : "waiting";
  if (record.conflict) return "conflict";
  if (record.note) return "returned";
  return record.state === "rejected" ? "rejected" : "sent";
}

/** The server holds it, and it needs no person here. */
export const isSettled = (record) => ["sent", "rejected"].includes(statusOf(record));

export const queued = () => allRecords().filter((record) => !isSettled(record));

/** Changes the draft, and stores it at once. */
export function edit(record, change) {
  record.draft = formOf(record);
  change(record.draft);
  record.place = placeName(record.draft);
  return saveRecords(record);
}

/** Makes a new version for the server. The caller saves the record. */
export function revise(record, changes) {
  Object.assign(record, { sequence: nextSequence(), error: null, recordedBy: setup().username }, changes);
  if (!record.withdrawn) record.place = placeName(record.content);
  return record;
}

export function finish(record, content) {
  const comment = formOf(record).comment.trim();
  const answers = record.note ? record.noteNumber : 0;
  return saveRecords(revise(record, { content, comment, answers, draft: null, withdrawn: false }));
}

export function discardDraft(record) {
  record.draft = null;
  return record.content ? saveRecords(record) : deleteRecords(record);
}

/** A finished record may have reached the server unconfirmed, so the server must be told. */
export function withdraw(record) {
  state.fresh = null;
  return record.content ? saveRecords(revise(record, { withdrawn: true, draft: null })) : deleteRecords(record);
}

export function envelopeOf(record) {
  const { id, kind, content, withdrawn, sequence, answers, comment, installation } = record;
  const sender = { recorded_by: record.recordedBy, installation };
  return { id, kind, content, withdrawn, base: record.version, sequence, answers, comment, ...sender };
}
