// Figures and names in running text. Tables come from the core already written.
// The page must write these at once, so it has its own copy of the core's rules. `tests/fixtures/writing.json` holds
// both to the same cases.
// Intl takes a frame or two to start, and as long again on a slow tablet, so the commonest forms do without it.
import type { Study } from "../generated/types.js";

/** A whole number with commas between its thousands. */
export function grouped(whole: number | string): string {
  return String(whole).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** An exact amount as dollars, or in another currency, digit for digit. */
export function dollars(amount: string, currency = "$"): string {
  const sign = /\p{L}$/u.test(currency) ? `${currency}\u00a0` : currency || "$";
  const [whole = "", fraction = ""] = amount.replace("-", "").split(".");
  return `${amount.startsWith("-") ? "−" : ""}${sign}${grouped(whole)}.${fraction.padEnd(2, "0")}`;
}

export function range(low: string, high: string, currency?: string): string {
  return low === high ? dollars(low, currency) : `${dollars(low, currency)} to ${dollars(high, currency)}`;
}

const percentFormats: Intl.NumberFormat[] = [];

export function percent(ratio: number, digits = 1): string {
  percentFormats[digits] ??= new Intl.NumberFormat("en-AU", { style: "percent", maximumFractionDigits: digits });
  return percentFormats[digits].format(ratio);
}

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

export function listed(names: string[]): string {
  return [names.slice(0, -1).join(", "), names.at(-1)].filter(Boolean).join(" and ");
}

export function count(n: number, noun: string, plural = noun + (noun.endsWith("s") ? "es" : "s")): string {
  return `${grouped(n)} ${n === 1 ? noun : plural}`;
}

export function classTitle(label: string, name = ""): string {
  return `${/^\d/.test(label) ? `Class ${label}` : label}${name && `: ${name}`}`;
}

/** A column's letter in a spreadsheet, counting from 1. */
export const letter = (column: number): string =>
  column > 0 ? letter(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26)) : "";

export const isSimulated = ({ data, development }: Study) =>
  data.simulated || (data.developed && development.simulated);
