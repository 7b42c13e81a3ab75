// A column of a table of results is found by its key, never by its heading. The keys come from the core.
import { COLUMNS } from "../generated/constants.ts";
import type { Entry, Exhibit } from "../generated/types.js";

export type KeyedId = keyof typeof COLUMNS;
export type Key<Id extends KeyedId> = keyof (typeof COLUMNS)[Id];
export type Keyed<Id extends KeyedId> = Exhibit & { id: Id };

export function headingOf<Id extends KeyedId>({ id }: Keyed<Id>, key: Key<Id>): string {
  return COLUMNS[id][key] as string;
}

/** −1 where the column held nothing and was dropped. */
export function columnOf<Id extends KeyedId>(exhibit: Keyed<Id> | undefined, key: Key<Id>): number {
  return exhibit?.headings.indexOf(headingOf(exhibit, key)) ?? -1;
}

/** A row below zero counts from the end. */
export function entryOf<Id extends KeyedId>(
  exhibit: Keyed<Id> | undefined,
  row: number,
  key: Key<Id>,
): Entry | undefined {
  return exhibit?.rows.at(row)?.[columnOf(exhibit, key)];
}
