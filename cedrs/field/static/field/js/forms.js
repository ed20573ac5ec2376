// Editing a record's draft, and finishing or dropping it.
import { html, nothing } from "../vendor/lit-html.js";
import { doubtsOf, faultsOf } from "./checks.js";
import { contentOf, isWhole, readNumber } from "./drafts.js";
import { t } from "./i18n.js";
import { discardDraft, edit, finish, formOf, withdraw } from "./records.js";
import { reservoirOf } from "./setup.js";
import { ask, go, randomId, setView, state } from "./state.js";
import { sync } from "./sync.js";
import { ignoreSecondTouch } from "./touch.js";
import { faultText, meshText, select, when } from "./widgets.js";

const COMMON_MESHES_MM = [76, 89, 102, 114, 127];

/** Inputs bound to a record's draft by path, such as "nets.0.pieces". */
export function formFor(record) {
  const draft = formOf(record);
  const faults = faultsOf(record, draft);
  const valueAt = (values, path) => path.reduce((inner, step) => inner[step], values);
  const get = (path) => valueAt(draft, path.split("."));
  const set = (path, value) => {
    const steps = path.split(".");
    return edit(record, (values) => (valueAt(values, steps.slice(0, -1))[steps.at(-1)] = value));
  };
  // A blank field is no fault until the person tries to save.
  const fault = (path) => (state.view.tried || faults[path] !== t("required") ? faults[path] : undefined);
  const input = (path, label, { type = "text", mode = nothing, list = nothing, most = 200, disabled = false, hint } = {}) =>
    html`<label class="field"><span>${label}</span>
      <input type=${type} inputmode=${mode} list=${list} maxlength=${most} autocomplete="off" ?disabled=${disabled}
        aria-invalid=${Boolean(fault(path))} .value=${get(path)} @input=${(event) => set(path, event.target.value)}
        @focus=${(event) => mode !== nothing && event.target.select()} />
      ${faultText(fault(path))}${when(hint, () => html`<small>${hint}</small>`)}</label>`;
  return {
    ...{ draft, set, fault, input },
    number: (path, label, options) => input(path, label, { mode: isWhole(path.split(".").at(-1)) ? "numeric" : "decimal", most: 12, ...options }),
    select: (path, label, options, more) => select(label, options, get(path), (value) => set(path, value), { fault: fault(path), ...more }),
  };
}

export function addToTally(count, by) {
  navigator.vibrate?.(20);
  edit(count, (draft) => (draft.trips_landed = String(Math.max((parseInt(draft.trips_landed, 10) || 0) + by, 0))));
}

export function netsEditor(record, form) {
  const { nets } = form.draft;
  const usual = reservoirOf(form.draft).usual_meshes_mm;
  const offered = [...new Set([...usual, ...COMMON_MESHES_MM])].slice(0, Math.max(usual.length, COMMON_MESHES_MM.length));
  const unused = offered.filter((mm) => !nets.some((net) => readNumber(net.mesh_mm) === mm)).sort((a, b) => a - b);
  const add = (mesh_mm) => {
    edit(record, (draft) => draft.nets.push({ mesh_mm, pieces: "", key: randomId() }));
    document.querySelectorAll(".net:last-of-type input")[mesh_mm ? 1 : 0].focus();
  };
  const remove = (index) => {
    ignoreSecondTouch();
    edit(record, (draft) => draft.nets.splice(index, 1));
  };
  return html`<section>
    <h2>${t("nets")}</h2>
    <div>${nets.map((_, index) => html`<div class="row net">
      ${form.number(`nets.${index}.mesh_mm`, t("mesh_mm"))}${form.number(`nets.${index}.pieces`, t("pieces"))}
      <button class="icon" aria-label=${t("remove")} @click=${() => remove(index)}>✕</button>
    </div>`)}</div>
    <div class="chips">
      ${unused.map((mm) => html`<button class="chip" @click=${() => add(String(mm))}>+ ${meshText(mm)}</button>`)}
      <button class="chip" @click=${() => add("")}>+ ${t("other_mesh")}</button>
    </div>
  </section>`;
}

/** The comment, and the ways to drop changes or the whole record. */
export function recordEnding(record, form, back, { deletable = true } = {}) {
  const confirmThen = async (title, act) => {
    if (!(await ask({ title, yes: t("yes"), no: t("no") }))) return;
    go(back);
    await act(record);
    sync();
  };
  return html`<section>
    ${form.input("comment", t("comment"), { most: 1000 })}
    <div class="chips">
      ${when(record.draft && record.content, () => html`<button @click=${() => confirmThen(t("ask_undo_changes"), discardDraft)}>${t("undo_changes")}</button>`)}
      ${when(deletable && state.records.has(record.id), () => html`<button class="danger" @click=${() => confirmThen(t("ask_delete"), withdraw)}>${t("delete")}</button>`)}
    </div>
  </section>`;
}

export function confirmDoubts(lines) {
  return !lines.length || ask({ title: t("is_it_right"), lines, yes: t("it_is_right"), no: t("go_back") });
}

/** Finishes the record if it passes its checks, and goes to `back`. `adjust` changes the content
 * before the questions, and `confirmed` after them. */
export async function save(record, back, { adjust = (content) => content, confirmed = (content) => content } = {}) {
  const draft = formOf(record);
  if (Object.keys(faultsOf(record, draft)).length) {
    setView({ tried: true });
    return document.querySelector("[aria-invalid=true]")?.focus();
  }
  const content = adjust(contentOf(record.kind, draft));
  // While there is a draft, a correction from the office cannot slip in under the question.
  const former = record.draft;
  record.draft = draft;
  if (!(await confirmDoubts(doubtsOf(record, content)))) {
    record.draft = former;
    return setView({});
  }
  ignoreSecondTouch();
  if (await finish(record, confirmed(content))) go(back);
  sync();
}
