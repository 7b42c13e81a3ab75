// The choices that a study leaves out until one is made, as the core takes them meanwhile.

import type {
  AccidentPeriods,
  Comparing,
  Prior,
  RecoveryTriangles,
  Selection,
  SuperimposedTable,
} from "../../generated/types.js";
import { NO_TABLE } from "../../tables/choices.ts";

const LATEST_TWO_YEARS: AccidentPeriods = { count: null, immature: 0, left_out: [] };

export const NONE: never[] = [];
export const NO_COMMENTS: Record<string, string> = {};
export const SELECTION: Selection = {
  frequency: LATEST_TWO_YEARS,
  shares: LATEST_TWO_YEARS,
  trended: [],
  trended_to: null,
};
export const PRIOR: Prior = { ultimates: NO_TABLE, method: null, periods: null };
export const COMPARING: Comparing = { back: 0, pools: [], years: 6, without_largest: false };
export const SUPERIMPOSED: SuperimposedTable = { spans: [], rates: [0, 0.025, 0.05], mix: null, periods: null };
export const RECOVERY: Omit<RecoveryTriangles, "name"> = {
  notified: NO_TABLE,
  settled: NO_TABLE,
  payments: NO_TABLE,
  accumulation: "cumulative",
  years: 3,
};
