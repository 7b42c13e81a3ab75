import { useQuery } from "../../engine/use-query.ts";
import type { Study } from "../../generated/types.js";

const NOTHING = {};

/** A new study, whose parts stand in for an example's when the user brings their own data. */
export function useBlankStudy(): Study | null {
  return useQuery("complete", NOTHING).last;
}
