// The file that carries the queue when no network will. It is a released format.
import { today } from "./dates.js";
import { allRecords, envelopeOf, isWaiting } from "./records.js";
import { shortName, state } from "./state.js";

export function saveQueueFile() {
  const queue = {
    ...{ format: "cedrs-field-queue", version: 1, device: state.settings.device, saved_at: new Date() },
    records: allRecords().filter(isWaiting).map(envelopeOf),
    unfinished: allRecords().filter((record) => record.draft).map(({ id, kind, place, draft }) => ({ id, kind, place, draft })),
  };
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(queue, null, 1)], { type: "application/json" }));
  link.download = `cedrs-${shortName()}-${today()}.json`;
  link.click();
}
