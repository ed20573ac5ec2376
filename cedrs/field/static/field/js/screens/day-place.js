// Choosing the site and date of a landing day, or correcting those of a day or of one trip.
import { html } from "../../vendor/lit-html.js";
import { dateDoubts } from "../checks.js";
import { dateText, isDate, today } from "../dates.js";
import { confirmDoubts } from "../forms.js";
import { t } from "../i18n.js";
import { blankRecord, edit, recordsOfDay, revise, startRecord, withdraw } from "../records.js";
import { placeName } from "../setup.js";
import { go, setView, state } from "../state.js";
import { saveRecords, saveSettings } from "../storage.js";
import { sync } from "../sync.js";
import { faultText, placeOptions, select } from "../widgets.js";
import { dayLink } from "./lists.js";

export function dayPlaceScreen(moving, trip) {
  const options = placeOptions("site");
  const usual = options.find(([id]) => id === (moving?.site ?? state.settings.lastSite)) ?? options[0];
  // The date follows the clock until it is set by hand, since the app may stay open past midnight.
  const chosen = () => ({ site: usual[0], date: moving?.date ?? today(), ...state.view.day });
  const change = (values) => setView({ day: { ...state.view.day, ...values }, faults: {} });
  const { faults = {} } = state.view;
  const body = html`<section class="narrow">
    ${select(t("site"), options, chosen().site, (site) => change({ site }), { fault: faults.site })}
    <label class="field"><span>${t("date_label")}</span>
      <input type="date" .value=${chosen().date} aria-invalid=${Boolean(faults.date)} @input=${(event) => change({ date: event.target.value })} />
      ${faultText(faults.date)}<small>${dateText(chosen().date)}</small></label>
  </section>`;
  const footer = html`<button class="primary" @click=${() => open(chosen(), moving, trip)}>${t(moving ? "save" : "start")}</button>`;
  return { title: t(moving ? "move_day" : "start_day"), back: moving ? dayLink(moving) : "#/", body, footer };
}

async function open(day, moving, trip) {
  if (!day.site) return setView({ faults: { site: t("required") } });
  if (!isDate(day.date)) return setView({ faults: { date: t("required") } });
  if (moving && dayLink(moving) === dayLink(day)) return go(dayLink(day));
  const exists = recordsOfDay("count", day).length > 0;
  if (moving && exists && !trip) return setView({ faults: { date: t("entered_already") } });
  if (!exists && !(await confirmDoubts(dateDoubts(day.date)))) return;
  if (trip) move([trip], [], day);
  else if (moving) move(recordsOfDay("trip", moving), recordsOfDay("count", moving), day);
  if (!recordsOfDay("count", day).length) edit(startRecord("count", day), () => {});
  saveSettings({ lastSite: day.site });
  go(dayLink(day));
  sync();
}

function move(trips, counts, to) {
  // The server ties a count to its site and date, so the moved one needs a new id.
  const copies = counts.map(({ draft, content, comment }) => ({ ...blankRecord("count"), draft, content, comment }));
  const moved = [...copies, ...trips];
  for (const record of moved) {
    record.place = placeName(to);
    record.draft &&= { ...record.draft, ...to };
    if (record.content) revise(record, { content: { ...record.content, ...to } });
  }
  saveRecords(...moved);
  counts.forEach(withdraw);
}
