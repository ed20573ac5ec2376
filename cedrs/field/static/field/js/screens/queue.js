import { html } from "../../vendor/lit-html.js";
import { momentText } from "../dates.js";
import { t } from "../i18n.js";
import { saveQueueFile } from "../queue-file.js";
import { isOurs, queued, statusOf } from "../records.js";
import { setup } from "../setup.js";
import { state } from "../state.js";
import { askForPersistence } from "../storage.js";
import { sync } from "../sync.js";
import { errorText, when } from "../widgets.js";
import { item, linkTo, placeAndDate, titleOf } from "./lists.js";

export function queueScreen() {
  const { syncedAt, token } = state.settings;
  const records = queued();
  const body = html`
    ${when(state.syncFault && token, () => html`<p class="notice warning" role="status">${errorText({ code: state.syncFault })}</p>`)}
    <section>
      ${records.length ? html`<ul>${records.map(queueItem)}</ul>` : html`<h2>${t("queue_empty")}</h2>`}
      <p>${syncedAt ? t("last_contact", { moment: momentText(syncedAt) }) : t("no_contact_yet")}</p>
    </section>
    <section>
      <p>${t(state.persistent ? "storage_safe" : "storage_unsafe")}</p>
      <div class="chips">
        ${when(!state.persistent, () => html`<button @click=${askForPersistence}>${t("protect_storage")}</button>`)}
        <button @click=${saveQueueFile}>${t("save_file")}</button>
      </div>
      <small>${t("save_file_hint")}</small>
    </section>`;
  const footer = token
    ? html`<button class="primary" ?disabled=${state.syncing} @click=${() => sync({ everything: true })}>${t(state.syncing ? "sending" : "send_now")}</button>`
    : html`<a class="button primary" href="#/login">${t("log_in")}</a>`;
  return { title: t("queue"), back: "#/", body, footer };
}

function queueItem(record) {
  const foreign = setup() && !isOurs(record);
  const remark = foreign ? t("other_installation") : record.error ? errorText(record.error) : record.note;
  return item(linkTo(record), titleOf(record), [placeAndDate(record), remark], statusOf(record));
}
