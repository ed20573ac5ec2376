import { html } from "../../vendor/lit-html.js";
import { t } from "../i18n.js";
import { queued } from "../records.js";
import { logOut } from "../server.js";
import { setup } from "../setup.js";
import { ask, go, shortName, state } from "../state.js";
import { languageChips } from "../widgets.js";

export function settingsScreen() {
  const body = html`
    <section><h2>${t("language")}</h2>${languageChips()}<small>${t("machine_made")}</small></section>
    <section>
      <p>${t(state.offlineReady ? "offline_ready" : "offline_not_ready")}</p>
      <p>${t("install_hint")}</p>
    </section>
    <section>
      <h2>${setup().username}</h2>
      <p>${t("tablet_name", { name: shortName() })} · CEDRS ${document.body.dataset.version}</p>
      <button class="danger" @click=${leave}>${t("log_out")}</button>
    </section>`;
  return { title: t("settings"), back: "#/", body };
}

async function leave() {
  const lines = [t("log_out_hint"), ...(queued().length ? [t("log_out_queue", { number: queued().length })] : [])];
  if (!(await ask({ title: t("log_out"), lines, yes: t("yes"), no: t("no") }))) return;
  await logOut();
  go("#/");
}
