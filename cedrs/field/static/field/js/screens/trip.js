// One interview: craft, effort, nets and catch.
import { html } from "../../vendor/lit-html.js";
import { craftLandedBefore, faultsOf } from "../checks.js";
import { dateText } from "../dates.js";
import { draftOf, readNumber, sum } from "../drafts.js";
import { addToTally, formFor, netsEditor, recordEnding, save } from "../forms.js";
import { knownCraft, ownTrips, usual } from "../habits.js";
import { t } from "../i18n.js";
import { edit, formOf, recordsOfDay, startRecord } from "../records.js";
import { gearName, methodName, nameKey, reservoirOf, setup, speciesName, speciesOf } from "../setup.js";
import { ask, go, setView, state } from "../state.js";
import { meshText, notices, select, when } from "../widgets.js";
import { dayLink } from "./lists.js";

const HABITS = ["craft", "gear", "method", "crew", "hours", "fishing_area", "nets"];
const METHODS = ["normal", "beating"];
const MOST_SPECIES_OFFERED = 6;
const ANOTHER = Symbol("another");

export function startTrip(day, last) {
  const reservoir = reservoirOf(day);
  const own = ownTrips(reservoir);
  const caught = own.flatMap((trip) => trip.catches.map((row) => row.species));
  const species = usual(reservoir.usual_species.slice(0, MOST_SPECIES_OFFERED - 2), caught, MOST_SPECIES_OFFERED);
  const habits = last ? habitsOf(last) : { gear: own[0]?.gear ?? reservoir.usual_gears[0] ?? null };
  const catches = species.map((id) => ({ species: id, weight_kg: null }));
  const trip = startRecord("trip", { ...day, ...habits, catches });
  trip.draft.copiedFrom = last?.date;
  go(`#/trip/${trip.id}`);
}

export function tripScreen(trip) {
  const form = formFor(trip);
  const { draft } = form;
  const back = dayLink(draft);
  // What is known already is folded away, so that the catch is on the first screen.
  state.view.folded ??= Boolean(draft.copiedFrom || trip.content);
  const effortAtFault = Object.keys(faultsOf(trip, draft)).some((path) => !path.startsWith("catches"));
  if (effortAtFault) state.view.folded = false;
  const body = html`
    ${notices(trip)}
    ${state.view.folded ? summary(draft) : html`${effort(trip, form)}${netsEditor(trip, form)}`}
    ${catches(trip, form)}
    ${recordEnding(trip, form, back)}`;
  const footer = html`
    ${when(!hasCatch(draft), () => html`<button @click=${() => saveTrip(trip, { caughtNothing: true })}>${t("no_catch")}</button>`)}
    <button class="primary" @click=${() => saveTrip(trip)}>${t("save_trip")}</button>`;
  return { title: draft.craft || t("kind_trip"), subtitle: dateText(draft.date), back, pinned: tally(draft), body, footer };
}

/** Other canoes land during an interview. */
function tally(day) {
  const [count] = recordsOfDay("count", day);
  return when(count?.draft && !count.draft.no_fishing, () => html`<div class="landed">
    <span>${t("canoes_landed")} <b>${count.draft.trips_landed || 0}</b></span>
    <button aria-label=${t("one_more")} @click=${() => addToTally(count, 1)}>+1</button>
  </div>`);
}

export async function saveTrip(trip, { caughtNothing = false } = {}) {
  const draft = formOf(trip);
  const forgotten = !hasCatch(draft) && !caughtNothing && trip.content?.catches.length !== 0;
  if (forgotten || Object.keys(faultsOf(trip, draft)).length) {
    if (location.hash !== `#/trip/${trip.id}`) go(`#/trip/${trip.id}`);
    if (forgotten) return ask({ title: t("catch_missing"), no: t("ok") });
  }
  const sameCraft = nameKey(draft.craft) === nameKey(trip.content?.craft ?? draft.craft);
  return save(trip, dayLink(draft), {
    adjust: (content) => (sameCraft ? content : { ...content, repeat_trip: false }),
    confirmed: (content) => (craftLandedBefore(trip, content) ? { ...content, repeat_trip: true } : content),
  });
}

const hasCatch = (draft) => draft.catches.some((row) => row.weight_kg.trim()) || draft.lengths.length > 0;

const habitsOf = (trip) => Object.fromEntries(HABITS.map((name) => [name, trip[name]]));

function summary(draft) {
  const facts = [
    gearName(draft.gear),
    methodName(draft.method),
    draft.crew && `${t("crew")} ${draft.crew}`,
    draft.hours && `${t("hours")} ${draft.hours}`,
    draft.fishing_area,
  ];
  const nets = draft.nets.filter((net) => net.mesh_mm.trim());
  return html`<section class="summary">
    <div>
      ${when(draft.copiedFrom, () => html`<small>${t("as_last_trip", { date: dateText(draft.copiedFrom) })}</small>`)}
      <p>${facts.filter(Boolean).join(" · ")}</p>
      ${nets.map((net) => html`<p><b>${meshText(readNumber(net.mesh_mm))} × ${net.pieces}</b></p>`)}
    </div>
    <button @click=${() => setView({ folded: false })}>${t("change")}</button>
  </section>`;
}

function effort(trip, form) {
  const { draft } = form;
  const reservoir = reservoirOf(draft);
  const own = ownTrips(reservoir);
  const craft = knownCraft(reservoir);
  const last = !draft.nets.length && craft.find((one) => one.nets.length && nameKey(one.craft) === nameKey(draft.craft));
  const fillBlanks = (values) => {
    const habits = draftOf("trip", last);
    for (const name of HABITS) values[name] ||= habits[name];
    values.nets = habits.nets;
  };
  const methods = usual([...METHODS, ...reservoir.usual_methods], [...own.map((one) => one.method), draft.method], Infinity);
  const methodOptions = [["", "–"], ...methods.map((one) => [one, methodName(one)]), [ANOTHER, t("another")]];
  const chooseMethod = (method) => (method === ANOTHER ? setView({ typingMethod: true }) : form.set("method", method));
  const areas = usual(reservoir.usual_areas, own.map((one) => one.fishing_area), Infinity);
  return html`<section>
    ${form.input("craft", t("craft"), { list: "craft" })}
    ${when(last, () => html`<button @click=${() => edit(trip, fillBlanks)}>${t("use_last_nets", { date: dateText(last.date) })}</button>`)}
    <div class="row">
      ${form.select("gear", t("gear"), [[null, "–"], ...setup().gears.map(({ id }) => [id, gearName(id)])])}
      ${state.view.typingMethod ? form.input("method", t("method")) : select(t("method"), methodOptions, draft.method, chooseMethod)}
    </div>
    <div class="row">${form.number("crew", t("crew"))}${form.number("hours", t("hours"))}</div>
    ${form.input("fishing_area", t("fishing_area"), { list: "areas" })}
    ${when(state.records.has(trip.id), () => html`<a class="button" href="#/move-trip/${trip.id}">${t("move_day")}</a>`)}
    <datalist id="craft">${craft.map((one) => html`<option value=${one.craft}></option>`)}</datalist>
    <datalist id="areas">${areas.map((area) => html`<option value=${area}></option>`)}</datalist>
  </section>`;
}

function catches(trip, form) {
  const { draft } = form;
  const measure = (species) => {
    const fish = sum(draft.lengths.filter((one) => one.species === species).map((one) => one.count));
    return html`<a class="button" href="#/lengths/${trip.id}/${species}" aria-label="${t("measure")}: ${speciesName(species)}">
      ${t("measure")}${when(fish, () => html` <b>${fish}</b>`)}</a>`;
  };
  return html`<section>
    <h2>${t("catch_kg")}</h2>
    ${draft.catches.map((row, index) => html`<div class="row catch">${form.number(`catches.${index}.weight_kg`, speciesName(row.species))}${measure(row.species)}</div>`)}
    <a class="button" href="#/species/${trip.id}">+ ${t("other_species")}</a>
  </section>`;
}

export function speciesScreen(trip) {
  const back = `#/trip/${trip.id}`;
  const { search = "" } = state.view;
  const matches = (one) => nameKey([one.code, one.scientific_name, ...Object.values(one.names)].join(" ")).includes(nameKey(search));
  const found = setup().species.filter(matches).map(({ id }) => id);
  found.sort((a, b) => speciesName(a).localeCompare(speciesName(b)));
  const choose = (species) => {
    if (!formOf(trip).catches.some((row) => row.species === species)) {
      edit(trip, (draft) => draft.catches.push({ species, weight_kg: "" }));
    }
    go(back);
    document.querySelectorAll(".catch input")[formOf(trip).catches.findIndex((row) => row.species === species)].focus();
  };
  const body = html`<section>
    <label class="field"><span>${t("search")}</span>
      <input type="search" .value=${search} @input=${(event) => setView({ search: event.target.value })} /></label>
    <div class="species">${found.map((id) => html`<button @click=${() => choose(id)}>
      <b>${speciesName(id)}</b><small lang="la">${speciesOf(id).scientific_name}</small></button>`)}</div>
    ${when(!found.length, () => html`<p>${t("no_species_found")}</p>`)}
  </section>`;
  return { title: t("other_species"), back, body };
}
