// Parts that several screens use.
import { html, nothing } from "../vendor/lit-html.js";
import { language, LANGUAGES, t, translatedOr } from "./i18n.js";
import { statusOf } from "./records.js";
import { setup } from "./setup.js";
import { saveSettings } from "./storage.js";

const MM_PER_INCH = 25.4;

export const when = (condition, draw) => (condition ? draw() : nothing);

export const badge = (status) => html`<span class="badge ${status}">${t(`status_${status}`)}</span>`;

export const chip = (label, pressed, choose) =>
  html`<button class="chip" aria-pressed=${pressed} @click=${choose}>${label}</button>`;

export const errorText = ({ code, detail }) => translatedOr(`error:${code}`, "") || detail || t("error:error");

export function languageChips() {
  return html`<div class="chips" role="group" aria-label=${t("language")}>
    ${Object.entries(LANGUAGES).map(([code, words]) =>
      chip(html`<span lang=${code}>${words.own_name}</span>`, code === language(), () => saveSettings({ language: code })),
    )}
  </div>`;
}

export function select(label, options, chosen, choose, { fault, disabled = false } = {}) {
  const index = options.findIndex(([value]) => value === chosen);
  // An object for true, since lit skips a plain value that it set last time.
  const isChosen = (at) => at === index && {};
  return html`<label class="field"><span>${label}</span>
    <select ?disabled=${disabled} aria-invalid=${Boolean(fault)} @change=${(event) => choose(options[event.target.selectedIndex][0])}>
      ${options.map(([, text], at) => html`<option .selected=${isChosen(at)}>${text}</option>`)}
    </select>
    ${faultText(fault)}</label>`;
}

export const faultText = (fault) => when(fault, () => html`<small class="fault" role="alert">${fault}</small>`);

export function placeOptions(kind) {
  const { reservoirs } = setup();
  const options =
    kind === "reservoir"
      ? reservoirs.map(({ id, name }) => [id, name])
      : reservoirs.flatMap((one) => one.sites.map(({ id, name }) => [id, reservoirs.length > 1 ? `${name}, ${one.name}` : name]));
  return options.length === 1 ? options : [[null, t("choose")], ...options];
}

/** Fishers name meshes in inches, to the quarter. */
export function meshText(mm) {
  const quarters = Math.round((4 * mm) / MM_PER_INCH);
  const isRound = quarters > 0 && Math.abs((quarters * MM_PER_INCH) / 4 - mm) < 1;
  const inches = `${Math.floor(quarters / 4) || ""}${["", "¼", "½", "¾"][quarters % 4]}″`;
  return isRound ? `${t("mm", { mm })} · ${inches}` : t("mm", { mm });
}

/** What the office or the server has said about a record. */
export function notices(record) {
  const status = statusOf(record);
  return html`
    ${when(record.note, () => html`<p class="notice warning"><b>${t("officer_note")}</b> ${record.note}</p>`)}
    ${when(record.error, () => html`<p class="notice error">${errorText(record.error)}</p>`)}
    ${when(status === "rejected", () => html`<p class="notice error">${t("was_rejected")}</p>`)}
    ${when(status === "conflict", () => html`<a class="notice warning" href="#/compare/${record.id}">${t("has_conflict")}</a>`)}`;
}
