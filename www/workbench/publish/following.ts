import type { PlannedPeriod } from "../../generated/types.js";
import { today } from "../../shared/dates.ts";

/** The year after the last period, with the same charges. */
export function following(last: PlannedPeriod | undefined): PlannedPeriod {
  const from = new Date(last ? Date.parse(last.to) + 86_400_000 : today());
  const to = new Date(Date.UTC(from.getUTCFullYear() + 1, from.getUTCMonth(), from.getUTCDate() - 1));
  const [start, end] = [from, to].map((date) => date.toISOString().slice(0, 10)) as [string, string];
  return {
    tax_credit_loading: "0",
    charges: [],
    ...last,
    from: start,
    to: end,
    floor: null,
    ceiling: null,
    relativities: {},
    insurers: [],
  };
}
