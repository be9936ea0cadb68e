// Numbers and names as the page says them.

import { data } from "./dom.js";

const WHOLE = new Intl.NumberFormat("en-GB", { maximumFractionDigits: 0 });
const SHORT = new Intl.NumberFormat("en-GB", { notation: "compact", maximumSignificantDigits: 3 });
const DECIMAL = new Intl.NumberFormat("en-GB", { maximumFractionDigits: 3 });
const DEGREES = new Set(["angle", "offset"]);
const COUNTS = new Set(["iterations", "segments", "symbols", "folds"]);

export const whole = (number) => WHOLE.format(number);
export const short = (number) => (number < 10000 ? whole(number) : SHORT.format(number));
export const decimal = (number) => DECIMAL.format(number);
export const counted = (number, noun) => `${whole(number)} ${noun}${number === 1 ? "" : "s"}`;
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const label = (name) => capital(name.replaceAll("_", " "));
export const reason = (name) => capital(data.reasons[name] ?? label(name));

/** A metric's value, to as many places as mean something. */
export function figure(name, value) {
  if (value == null) return "–";
  if (name === "plot_time") return duration(60 * value);
  if (name === "cover") return `${whole(100 * value)}%`;
  if (DEGREES.has(name)) return `${decimal(value)}°`;
  if (COUNTS.has(name) || Math.abs(value) >= 100)
    return Math.abs(value) < 1e12 ? whole(value) : value.toExponential(1);
  return value.toFixed(Math.abs(value) >= 10 ? 1 : 2);
}

export function duration(seconds) {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function distance(millimetres) {
  return millimetres < 1000 ? `${whole(millimetres)} mm` : `${(millimetres / 1000).toFixed(1)} m`;
}

export function day(time) {
  const date = new Date(time);
  const year = date.getFullYear() === new Date().getFullYear() ? undefined : "numeric";
  return date.toLocaleDateString("en-GB", { day: "numeric", month: "short", year });
}

export const title = (row) => capital(row.family ?? "unmeasured");

/** What sets a drawing apart from others of its family. An invented one seldom uses its angle. */
export const subtitle = (row) => row.grammar?.split("+")[0].replaceAll("_", " ") ?? figure("angle", row.angle);
