// Dates are the installation's local dates as YYYY-MM-DD, whatever zone the tablet is set to.
import { t } from "./i18n.js";
import { state } from "./state.js";

export const DAY_MS = 86_400_000;

function dateAt(moment) {
  const options = { timeZone: state.settings.setup?.time_zone, year: "numeric", month: "2-digit", day: "2-digit" };
  const parts = new Intl.DateTimeFormat("en-GB", options).formatToParts(moment);
  return ["year", "month", "day"].map((type) => parts.find((part) => part.type === type).value).join("-");
}

export const today = () => dateAt(new Date());

export const daysAgo = (date) => Math.round((Date.parse(today()) - Date.parse(date)) / DAY_MS);

/** A flat battery can reset the clock while there is no server to compare it with. */
export const clockWentBack = () => Date.now() < state.settings.setupAt - DAY_MS;

export const isDate = (text) => /^(19|20|21)\d\d-\d\d-\d\d$/.test(text) && !Number.isNaN(Date.parse(text));

export function daysIn(month) {
  const [year, number] = month.split("-").map(Number);
  return new Date(Date.UTC(year, number, 0)).getUTCDate();
}

export function monthsBack(count) {
  const [year, number] = today().split("-").map(Number);
  return Array.from({ length: count }, (_, back) => new Date(Date.UTC(year, number - 1 - back)).toISOString().slice(0, 7));
}

/** A date or a month. Many browsers lack Sinhala month names, so the app has its own. */
export function dateText(date) {
  const [year, month, day] = date.split("-").map(Number);
  if (!month) return "";
  return t(day ? "date" : "month_of_year", { day, year, month: t("months").split(" ")[month - 1] });
}

export function momentText(ms) {
  const options = { timeZone: state.settings.setup?.time_zone, timeStyle: "short" };
  return `${dateText(dateAt(ms))}, ${new Date(ms).toLocaleTimeString("en-GB", options)}`;
}
