// Lengths by tally: one tap for each fish.
import { html, svg } from "../../vendor/lit-html.js";
import { fishDoubts, numberFault } from "../checks.js";
import { readNumber, sum } from "../drafts.js";
import { confirmDoubts } from "../forms.js";
import { ownTrips } from "../habits.js";
import { t } from "../i18n.js";
import { edit, formOf, recordsOfDay, valuesOf } from "../records.js";
import { limits, reservoirOf, speciesName, speciesOf } from "../setup.js";
import { ask, go, setView, state } from "../state.js";
import { chip, faultText, select, when } from "../widgets.js";
import { saveTrip } from "./trip.js";

const CLASS_CM = 0.5;
const STEP_CM = 5;
const WIDEST_FIRST_GRID_CM = 30;
const STAGES = ["1", "2", "3", "4", "5", "6", "7"];

// The net whose fish are being measured, by draft. It outlasts a change of species.
const chosenNets = new WeakMap();

export function lengthsScreen(trip, species) {
  const draft = formOf(trip);
  const fish = draft.lengths.filter((one) => one.species === species);
  state.view.range ??= firstRange(draft, species, fish);
  const [lowCm, highCm] = state.view.range;
  const classes = Array.from({ length: (highCm - lowCm) / CLASS_CM }, (_, at) => lowCm + at * CLASS_CM).filter(Boolean);
  const counts = classes.map((cm) => sum(fish.filter((one) => classOf(one) === cm).map((one) => one.count)));
  const { removing = false } = state.view;
  const tap = (cm) => (removing ? takeAway(trip, (one) => one.species === species && classOf(one) === cm) : add(trip, species, cm));
  const lastTap = fish.findLast((one) => one.tap);
  const pinned = html`<div class="measured">${progress(trip, draft, species, sum(counts))}${histogram(classes, counts)}</div>`;
  const body = html`
    <section class="lengths">
      ${speciesTabs(trip, draft, species)}
      ${details(trip, draft)}
      <div class="grid ${removing ? "removing" : ""}">
        ${classes.map((cm, at) => html`<button class=${counts[at] ? "some" : ""} aria-label=${t("cm", { cm })} @click=${() => tap(cm)}>${cm}${when(counts[at], () => html`<b>${counts[at]}</b>`)}</button>`)}
      </div>
      <div class="chips">
        <button ?disabled=${lowCm === 0} @click=${() => setView({ range: [lowCm - STEP_CM, highCm] })}>${t("shorter")}</button>
        <button @click=${() => setView({ range: [lowCm, highCm + 2 * STEP_CM] })}>${t("longer")}</button>
        ${chip(t("take_away"), removing, () => setView({ removing: !removing }))}
      </div>
      <small>${t("measure_how")}</small>
    </section>`;
  const footer = html`
    <button ?disabled=${!lastTap} @click=${() => takeAway(trip, (one) => one.species === species && one.tap)}>
      ${t("undo")}${when(lastTap, () => html` <b>${lastTap.length_cm}</b>`)}</button>
    <button class="primary" @click=${() => (state.view.weight ? ask({ title: t("details_first"), no: t("ok") }) : saveTrip(trip))}>${t("save_trip")}</button>`;
  return { title: speciesName(species), back: `#/trip/${trip.id}`, pinned, body, footer };
}

const classOf = (fish) => Math.floor(fish.length_cm / CLASS_CM) * CLASS_CM;

async function add(trip, species, length_cm) {
  const { sex = "", maturity_stage = "", weight = "" } = state.view;
  if (numberFault("weight_g", weight)) return document.querySelector("[aria-invalid=true]").focus();
  const fish = { species, length_cm, count: 1, mesh_mm: null, sex, weight_g: readNumber(weight), maturity_stage };
  const doubts = fishDoubts(fish);
  if (doubts.length && !(await confirmDoubts(doubts))) return;
  navigator.vibrate?.(20);
  // A weight belongs to one fish; the other details stay for the next.
  state.view.weight = "";
  edit(trip, (draft) => draft.lengths.push({ ...fish, net: chosenNets.get(draft), tap: true }));
}

function takeAway(trip, matches) {
  const at = formOf(trip).lengths.findLastIndex(matches);
  // One fish at a time, or the next measured fish would be taken away as well.
  state.view.removing = false;
  if (at < 0) return setView({});
  edit(trip, ({ lengths }) => (lengths[at].count > 1 ? lengths[at].count-- : lengths.splice(at, 1)));
}

function firstRange(draft, species, fish) {
  const reservoir = reservoirOf(draft);
  const longest = speciesOf(species).max_length_cm ?? 60;
  const own = ownTrips(reservoir).flatMap((one) => one.lengths.filter((row) => row.species === species));
  const seen = [...(reservoir.lengths_cm[species] ?? []), ...own.map((one) => one.length_cm)].filter((cm) => cm <= longest);
  const typical = reservoir.lengths_cm[species] ? [] : [0.15 * longest, Math.min(0.55 * longest, 0.15 * longest + 20)];
  const ends = [...seen, ...typical];
  const low = Math.min(...ends, longest);
  const wanted = [low, Math.min(Math.max(...ends, low), low + WIDEST_FIRST_GRID_CM), ...fish.map((one) => one.length_cm)];
  const stepOf = (cm) => Math.floor(Math.min(cm, 2 * limits().longest_unknown_species_cm) / STEP_CM) * STEP_CM;
  return [stepOf(Math.min(...wanted)), stepOf(Math.max(...wanted)) + STEP_CM];
}

function speciesTabs(trip, draft, species) {
  const weighed = draft.catches.filter((row) => row.weight_kg.trim());
  const all = [...new Set([...weighed, ...draft.lengths, { species }].map((row) => row.species))];
  const open = (id) => go(`#/lengths/${trip.id}/${id}`);
  return when(all.length > 1, () => html`<div class="chips tabs">${all.map((id) => chip(speciesName(id), id === species, () => open(id)))}</div>`);
}

function progress(trip, draft, species, inThisTrip) {
  const others = recordsOfDay("trip", draft).filter((other) => other !== trip).flatMap((other) => valuesOf(other).lengths);
  const total = inThisTrip + sum(others.filter((one) => one.species === species).map((one) => one.count));
  const wanted = limits().fish_wanted;
  return html`<p role="status" class=${total >= wanted ? "enough" : ""}><b>${total} / ${wanted}</b>
    ${t("measured_today")}<small>${t("this_trip", { number: inThisTrip })}</small></p>`;
}

function histogram(classes, counts) {
  const most = Math.max(...counts, 4);
  return html`<figure>
    <svg viewBox="0 0 ${classes.length} ${most}" preserveAspectRatio="none" role="img" aria-label=${t("histogram")}>
      ${counts.map((count, at) => svg`<rect x=${at + 0.1} y=${most - count} width="0.8" height=${count} />`)}
    </svg>
    <figcaption><span>${t("cm", { cm: classes[0] })}</span><span>${t("cm", { cm: classes.at(-1) })}</span></figcaption>
  </figure>`;
}

function details(trip, draft) {
  const { sex = "", maturity_stage = "", weight = "", detailed = false } = state.view;
  const chosen = chosenNets.get(draft);
  const choose = (key) => edit(trip, (stored) => chosenNets.set(stored, key === chosen ? undefined : key));
  const nets = draft.nets.filter((net) => readNumber(net.mesh_mm));
  const fault = numberFault("weight_g", weight);
  const toggle = () => setView({ detailed: !detailed, sex: "", maturity_stage: "", weight: "" });
  return html`
    <div class="chips tabs">
      ${nets.map(({ key, mesh_mm }) => chip(t("mm", { mm: readNumber(mesh_mm) }), key === chosen, () => choose(key)))}
      ${chip(t("more_details"), detailed, toggle)}
    </div>
    ${when(detailed, () => html`<div class="row">
      ${select(t("sex"), [["", "–"], ["F", t("female")], ["M", t("male")]], sex, (value) => setView({ sex: value }))}
      ${select(t("maturity"), [["", "–"], ...STAGES.map((stage) => [stage, stage])], maturity_stage, (value) => setView({ maturity_stage: value }))}
      <label class="field"><span>${t("weight_g")}</span>
        <input inputmode="decimal" maxlength="12" .value=${weight} aria-invalid=${Boolean(fault)} @input=${(event) => setView({ weight: event.target.value })} />
        ${faultText(fault)}</label>
    </div><small>${t("details_first")}</small>`)}`;
}
