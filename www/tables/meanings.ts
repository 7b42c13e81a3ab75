// What each meaning answers, and how it reads in a list of the user's choices.

import type { Meaning } from "../generated/types.js";

/** Two meanings that answer the same question cannot both hold for one column. */
export const MEANINGS: Record<Meaning, [question: string, words: string]> = {
  count: ["basis", "numbers of claims"],
  per_vehicle: ["basis", "for each vehicle"],
  per_hundred: ["basis", "per 100 vehicles"],
  per_thousand: ["basis", "per 1,000 vehicles"],
  total: ["basis", "totals"],
  average: ["basis", "averages for each claim"],
  paid: ["part", "paid or settled"],
  outstanding: ["part", "outstanding"],
  incurred: ["part", "incurred"],
  recoveries: ["part", "recoveries"],
  written: ["earning", "written, and earned over the next year"],
  earned: ["earning", "earned"],
  years: ["time", "in years"],
  months: ["time", "in months"],
  weeks: ["time", "in weeks"],
  days: ["time", "in days"],
  before_tax: ["tax", "before GST"],
  with_gst: ["tax", "with GST, before levies"],
  payable: ["tax", "the total payable"],
  cumulative: ["accumulation", "totals to date"],
  movement: ["accumulation", "movements"],
  day_first: ["order", "dates have the day first"],
  month_first: ["order", "dates have the month first"],
  as_written: ["zone", "dates are as written, whatever their zone"],
  end_date: ["use", "the end of cover"],
  status: ["use", "each claim’s status"],
  valuation: ["use", "the valuation"],
  each_row: ["repeats", "counted for each row"],
  once: ["repeats", "counted once"],
};
