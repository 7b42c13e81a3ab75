// The public motor portfolios, each with its plain model.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { PUBLIC, read } from "../support/data.ts";

export interface Portfolio {
  /** The line of headings, then a line for each row. */
  lines(): string[];
  claims: string;
  exposure: string;
  factors: string[];
  numbers: string[];
}

const linesOf = (text: string) => text.replaceAll('"', "").trim().split(/\r?\n/);

export const FRENCH: Portfolio = {
  lines: () => linesOf(String(gunzipSync(readFileSync(`${PUBLIC}/french-policies.csv.gz`)))),
  claims: "ClaimNb",
  exposure: "Exposure",
  factors: ["Area", "VehPower", "VehAgeBand", "DrivAgeBand", "BonusBand", "VehBrand", "VehGas", "Region"],
  numbers: [],
};

export const SWEDISH: Portfolio = {
  lines: () => linesOf(read(`${PUBLIC}/swedish-motor.csv`)),
  claims: "Claims",
  exposure: "Insured",
  factors: ["Kilometres", "Zone", "Bonus", "Make"],
  numbers: [],
};

export const AUSTRALIAN: Portfolio = {
  lines: () => linesOf(read(`${PUBLIC}/australian-policies.csv`)),
  claims: "numclaims",
  exposure: "exposure",
  factors: ["veh_body", "veh_age", "gender", "area", "agecat"],
  numbers: ["veh_value"],
};

/** Vehicle value, the first column, is in $10,000s. Its bands are $5,000 wide, and the last starts at $50,000. */
export const AUSTRALIAN_BANDED: Portfolio = {
  ...AUSTRALIAN,
  lines: () =>
    AUSTRALIAN.lines().map(
      (line, i) => `${line},${i ? Math.min(Math.floor(2 * Number.parseFloat(line)), 10) : "value_band"}`,
    ),
  factors: [...AUSTRALIAN.factors, "value_band"],
  numbers: [],
};

export const plainFormula = ({ claims, factors, numbers }: Portfolio) =>
  `${claims} ~ ${[...factors.map((name) => `factor(${name})`), ...numbers].join(" + ")}`;
