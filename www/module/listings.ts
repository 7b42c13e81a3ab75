// Listings of policies and claims, as the data of a study.

import type * as T from "../generated/types.js";

/** Each table is its text, or a source with choices about how to read it. */
export interface ListingsInput {
  /** A row for each policy or change, or else a table of exposure by class and period. */
  policies: string | T.Source;
  /** A row for each claim, payment or snapshot. Leave it out if the policies hold their own claims. */
  claims?: string | T.Source;
  /** The valuation date, such as `2024-06-30`. */
  asAt?: T.IsoDate;
  /** The most dollars that one claim counts for. */
  cap?: number;
  groupBy?: T.Grain;
}

export function listedData({ policies, claims = "", asAt, cap, groupBy }: ListingsInput): T.Draft<T.Data> {
  const source = (table: string | T.Source): T.Source =>
    typeof table === "string" ? { name: "", text: table, choices: [] } : table;
  const exposure = source(policies);
  return {
    layout: "three_tables",
    exposure: groupBy ? { ...exposure, choices: [...exposure.choices, { periods: groupBy }] } : exposure,
    claims: source(claims),
    listings: { as_at: asAt, cap },
  };
}
