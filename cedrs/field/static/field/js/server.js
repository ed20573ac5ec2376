// Requests to the server, and the login.
import { allRecords, isOurs, queued } from "./records.js";
import { reservoirOf } from "./setup.js";
import { shortName, state } from "./state.js";
import { askForPersistence, deleteRecords, saveSettings } from "./storage.js";

const TIMEOUT_MS = 90_000;
const LOGIN_ENDED = ["authentication_failed", "not_authenticated"];

/** `code` is the API's, or "no_contact" if the answer did not come from the API. */
export class ServerError extends Error {
  constructor(code, detail = "") {
    super(detail);
    this.code = code;
  }
}

export async function request(method, route, body, token = state.settings.token) {
  const timer = new AbortController();
  const timeout = setTimeout(() => timer.abort(), TIMEOUT_MS);
  let response, reply;
  try {
    response = await fetch(new URL(`../api/v1/${route}/`, location.href), {
      method,
      body: body && JSON.stringify(body),
      headers: { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) },
      // An office login in the same browser must not stand in for the tablet's own.
      credentials: "omit",
      cache: "no-store",
      signal: timer.signal,
    });
    reply = response.status === 204 ? {} : await response.json();
  } catch {
    const requestAtFault = [400, 413, 500].includes(response?.status);
    throw new ServerError(requestAtFault ? "error" : "no_contact");
  } finally {
    clearTimeout(timeout);
  }
  if (response.ok) return reply;
  if (LOGIN_ENDED.includes(reply?.code) && token === state.settings.token) await saveSettings({ token: null });
  // The server is there but its database is not, which to an enumerator is the same.
  if (reply?.code === "unavailable") throw new ServerError("no_contact");
  throw new ServerError(reply?.code ?? "no_contact", reply?.detail);
}

export async function refreshSetup(token = state.settings.token) {
  const setup = await request("GET", "field-setup", undefined, token);
  if (!setup?.installation) throw new ServerError("no_contact");
  return { setup, setupAt: Date.now() };
}

export async function logIn(username, password) {
  const name = `Tablet ${shortName()}`;
  const { token } = await request("POST", "tokens", { username, password, name }, null);
  try {
    await saveSettings({ token, ...(await refreshSetup(token)) });
  } catch (error) {
    revoke(token);
    throw error;
  }
  // What an earlier user sent from other reservoirs is not this one's to see.
  const kept = new Set(queued());
  const isTheirs = (record) => isOurs(record) && reservoirOf(record.content).id;
  await deleteRecords(...allRecords().filter((record) => !kept.has(record) && !isTheirs(record)));
  askForPersistence();
}

/** The records stay, or a day would be entered twice after the next login. */
export async function logOut() {
  revoke(state.settings.token);
  await saveSettings({ token: null, setup: null });
}

function revoke(token) {
  request("DELETE", "tokens/current", undefined, token).catch(() => {});
}
