// What the columns of each kind of table can be.

import type { Role } from "../../generated/types.js";

export const TRIANGLE_ROLES: Role[] = ["period", "severity", "class", "development", "value"];
export const EXPOSURE_ROLES: Role[] = ["period", "exposure"];
export const SERIES_ROLES: Role[] = ["period", "value"];
export const COUNT_ROLES: Role[] = ["period", "severity", "value"];
export const CLAIM_ROLES: Role[] = [
  "cost",
  "severity",
  "injury",
  "legal",
  "accident",
  "notified",
  "settled",
  "operational_time",
  "class",
  "insurer",
  "factor",
];
