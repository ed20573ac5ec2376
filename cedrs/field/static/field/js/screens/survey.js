// Frame surveys, a month's fishing days and water levels.
import { html } from "../../vendor/lit-html.js";
import { dateText, daysIn, monthsBack, today } from "../dates.js";
import { formFor, netsEditor, recordEnding, save } from "../forms.js";
import { t } from "../i18n.js";
import { startRecord } from "../records.js";
import { reservoirOf } from "../setup.js";
import { go, state } from "../state.js";
import { notices, placeOptions } from "../widgets.js";

const MONTHS_OFFERED = 13;

export function startSurvey(kind) {
  const site = state.settings.lastSite;
  const [place, last] = kind === "frame" ? ["site", site] : ["reservoir", site && reservoirOf({ site }).id];
  const options = placeOptions(place);
  const [id] = options.find(([value]) => value === last) ?? options[0];
  const time = kind === "fishing_days" ? { month: today().slice(0, 7) } : { date: today() };
  go(`#/survey/${startRecord(kind, { [place]: id, ...time }).id}`);
}

export function surveyScreen(record) {
  const form = formFor(record);
  // The server ties a finished record to its place and date.
  const fixed = { disabled: Boolean(record.content) };
  const body = html`${notices(record)}${FIELDS[record.kind](form, fixed, record)}${recordEnding(record, form, "#/")}`;
  const footer = html`<button class="primary" @click=${() => save(record, "#/")}>${t("save")}</button>`;
  return { title: t(`kind_${record.kind}`), back: "#/", body, footer };
}

const placeSelect = (form, place, fixed) => form.select(place, t(place), placeOptions(place), fixed);

const dateInput = (form, fixed) => form.input("date", t("date_label"), { type: "date", hint: dateText(form.draft.date), ...fixed });

const FIELDS = {
  frame: (form, fixed, record) => html`<section>
      ${placeSelect(form, "site", fixed)}${dateInput(form, fixed)}
      ${["active_craft", "registered_craft", "active_fishers"].map((name) => form.number(name, t(name)))}
    </section>${netsEditor(record, form)}`,
  fishing_days: (form, fixed) => {
    const months = [...new Set([...monthsBack(MONTHS_OFFERED), form.draft.month])];
    const hint = t("fishing_days_hint", { number: daysIn(form.draft.month) });
    return html`<section>
      ${placeSelect(form, "reservoir", fixed)}
      ${form.select("month", t("month"), months.map((month) => [month, dateText(month)]), fixed)}
      ${form.number("fishing_days", t("fishing_days"), { hint })}
    </section>`;
  },
  water_level: (form, fixed) => html`<section>
    ${placeSelect(form, "reservoir", fixed)}${dateInput(form, fixed)}
    ${form.number("level_m", t("level_m"))}${form.number("area_ha", t("area_ha"))}
  </section>`,
};
