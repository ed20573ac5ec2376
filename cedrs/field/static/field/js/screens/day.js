// A landing day: the tally of all canoes, and the interviews.
import { html } from "../../vendor/lit-html.js";
import { interviewsOf } from "../checks.js";
import { dateText, today } from "../dates.js";
import { contentOf, readNumber, rounded, sum } from "../drafts.js";
import { addToTally, formFor, recordEnding, save } from "../forms.js";
import { knownCraft } from "../habits.js";
import { t } from "../i18n.js";
import { edit, formOf, recordsOfDay, startRecord, statusOf, valuesOf } from "../records.js";
import { nameKey, reservoirOf, siteName } from "../setup.js";
import { go, state } from "../state.js";
import { badge, notices, when } from "../widgets.js";
import { dayLink, item, linkTo } from "./lists.js";
import { startTrip } from "./trip.js";

const REASONS = ["rest_day", "weather", "closed", "dry", "other"];
const MOST_CRAFT_OFFERED = 24;

export function dayScreen(day) {
  const count = countOf(day);
  const form = formFor(count);
  const trips = recordsOfDay("trip", day);
  const reason = form.draft.no_fishing;
  const body = html`
    ${when(day.date !== today(), () => html`<p class="notice warning">${t("not_today", { date: dateText(day.date) })}</p>`)}
    ${notices(count)}
    ${when(differsFromOffice(count), () => html`<p class="notice">${t("day_count", { number: count.dayCount })}</p>`)}
    ${reason ? noFishing(count, reason) : html`${tally(count, form)}${craftChoice(day, trips)}`}
    ${when(trips.length, () => html`<section><h2>${t("interviews", { number: trips.length })}</h2><ul>${trips.map(tripItem).reverse()}</ul></section>`)}
    ${more(count, form, trips)}`;
  const isOpen = count.draft || count.note || count.error;
  const footer = isOpen
    ? html`<button class="primary" @click=${() => finishDay(count, day)}>${t("finish_day")}</button>`
    : html`<p>${t("day_finished")} ${badge(statusOf(count))}</p>`;
  return { title: siteName(day.site) ?? count.place, subtitle: dateText(day.date), back: "#/", body, footer };
}

export function noFishingScreen(day) {
  const count = countOf(day);
  const choose = (no_fishing) => save(count, dayLink(day), { adjust: (content) => ({ ...content, no_fishing, trips_landed: null }) });
  const body = html`<section class="narrow"><h2>${t("why_no_fishing")}</h2>
    ${REASONS.map((reason) => html`<button class="big" @click=${() => choose(reason)}>${t(`reason_${reason}`)}</button>`)}
  </section>`;
  return { title: t("no_fishing"), subtitle: dateText(day.date), back: dayLink(day), body };
}

function countOf(day) {
  const [count] = recordsOfDay("count", day);
  return count ?? (state.view.count ??= startRecord("count", day));
}

const differsFromOffice = (count) =>
  statusOf(count) === "sent" && count.state === "accepted" && count.dayCount > 0 && count.dayCount !== count.content.trips_landed;

const noFishingLink = (day) => dayLink(day).replace("day", "no-fishing");

function finishDay(count, day) {
  const { trips_landed, no_fishing, shared_by } = contentOf("count", formOf(count));
  const nobodyCame = !trips_landed && !Number.isNaN(trips_landed) && !no_fishing && shared_by === 1;
  return nobodyCame && !interviewsOf(day) ? go(noFishingLink(day)) : save(count, "#/");
}

function tally(count, form) {
  const landed = readNumber(form.draft.trips_landed) || 0;
  const behind = form.draft.shared_by === 1 && landed < interviewsOf(form.draft);
  return html`<section>
    <div class="tally">
      ${form.number("trips_landed", t("canoes_landed"))}
      <button class="big" aria-label=${t("one_less")} @click=${() => addToTally(count, -1)}>−1</button>
      <button class="big primary" aria-label=${t("one_more")} @click=${() => addToTally(count, 1)}>+1</button>
    </div>
    <small class=${behind ? "fault" : ""}>${behind ? t("doubt_interviews", { interviews: interviewsOf(form.draft), number: landed }) : t("count_all")}</small>
  </section>`;
}

function noFishing(count, reason) {
  return html`<section>
    <h2>${t("no_fishing")}: ${t(`reason_${reason}`)}</h2>
    ${when(["closed", "dry"].includes(reason), () => html`<p>${t("enter_fishing_days")}</p>`)}
    <button @click=${() => edit(count, (draft) => (draft.no_fishing = ""))}>${t("there_was_fishing")}</button>
  </section>`;
}

function craftChoice(day, trips) {
  const met = new Set(trips.map((trip) => nameKey(valuesOf(trip).craft)));
  const here = knownCraft(reservoirOf(day)).filter((trip) => trip.site === day.site).slice(0, MOST_CRAFT_OFFERED);
  // By name and not by last use, so that each keeps its place under the thumb.
  here.sort((a, b) => a.craft.localeCompare(b.craft, undefined, { numeric: true }));
  return html`<section>
    <h2>${t("interview_a_canoe")}</h2>
    <div class="chips">
      <button class="chip primary" @click=${() => startTrip(day)}>+ ${t("other_craft")}</button>
      ${here.map((last) => html`<button class="chip ${met.has(nameKey(last.craft)) ? "met" : ""}" @click=${() => startTrip(day, last)}>${last.craft}</button>`)}
    </div>
  </section>`;
}

function tripItem(trip, index) {
  const { craft, catches, lengths } = trip.draft ? contentOf("trip", trip.draft) : trip.content;
  const kg = rounded(sum(catches.map((row) => row.weight_kg || 0)));
  const caught = catches.length || lengths.length || trip.draft ? t("kg", { kg }) : t("no_catch");
  const summary = `${caught} · ${t("fish_measured", { number: sum(lengths.map((fish) => fish.count)) })}`;
  return item(linkTo(trip), `${index + 1}. ${craft || t("unnamed_craft")}`, [summary, trip.note], statusOf(trip));
}

function more(count, form, trips) {
  const day = form.draft;
  const sharing = [[1, t("count_alone")], ...[2, 3, 4].map((number) => [number, t("count_shared", { number })])];
  return html`<section>
    ${when(!day.no_fishing, () => form.select("shared_by", t("who_counts"), sharing))}
    <div class="chips">
      ${when(!day.no_fishing && !trips.length, () => html`<a class="button" href=${noFishingLink(day)}>${t("no_fishing")}</a>`)}
      <a class="button" href=${dayLink(day).replace("day", "move-day")}>${t("move_day")}</a>
    </div>
  </section>${recordEnding(count, form, "#/", { deletable: !trips.length })}`;
}
