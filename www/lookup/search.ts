// What some typed words lead to. A class is priced only where they name it outright: anything less is a question.

import type { Lookup } from "../generated/lookup.js";
import type { Kind } from "./vehicles/models.ts";
import type * as Vehicles from "./vehicles/recognise.ts";

export type VehicleList = typeof Vehicles;

export interface Searched {
  /** The class to price. */
  priced: string | null;
  /** The classes to choose among, the likeliest first. */
  offered: string[];
  said: string;
  /** Set where a make or model gave the class, so that the same vehicle put to another use might be in another. */
  isByModel?: boolean;
  /** Set where the list of makes and models might know these words. */
  wantsList?: boolean;
}

const unique = (labels: string[]) => [...new Set(labels)];
const either = (kinds: Kind[]) =>
  kinds
    .map((kind) => `a ${kind}`)
    .join(", ")
    .replace(/,(?=[^,]*$)/, " or");

/** The classes that the schedule calls by the first of these names that it knows. */
function called(lookup: Lookup, names: string[]): string[] {
  return names.map((name) => lookup.find(name).named).find((named) => named.length > 0) ?? [];
}

function byList(lookup: Lookup, list: VehicleList, text: string): Searched | undefined {
  const { vehicle, use, rest } = list.recognise(text);
  const ofKinds = (kinds: Kind[]) => unique(kinds.flatMap((kind) => called(lookup, list.KIND_WORDS[kind])));
  const mentioned = rest.length > 0 ? lookup.find(rest.join(" ")).classes : [];
  if (use) {
    const own = called(lookup, use.words);
    const said = own.length
      ? `${use.name} may change a vehicle’s class. Choose the one that fits.`
      : `${use.name} may change a vehicle’s class, and these prices have none just for it. Choose your vehicle, and check the use with your insurer.`;
    return { priced: null, offered: unique([...own, ...mentioned, ...ofKinds(vehicle?.kinds ?? use.kinds)]), said };
  }
  if (!vehicle) return undefined;
  // "Hilux ute" only says the same thing twice, and "Landcruiser ute" settles which.
  const stated = vehicle.kinds.filter((kind) => rest.length === 1 && list.KIND_WORDS[kind].includes(rest.join()));
  const kinds = stated.length > 0 ? stated : vehicle.kinds;
  const classes = ofKinds(kinds);
  const others = stated.length > 0 ? [] : mentioned.filter((label) => !classes.includes(label));
  const is = `${vehicle.title}: ${either(kinds)}.`;
  if (classes.length + others.length === 0)
    return {
      priced: null,
      offered: [],
      said: `${is} These prices have no class by that name. Choose from every kind below.`,
    };
  const isSure = others.length === 0 && kinds.every((kind) => ofKinds([kind]).join() === classes.join());
  const offered = [...classes, ...others];
  if (!isSure) return { priced: null, offered, said: `${is} Choose the one that fits.` };
  const said = offered.length > 1 ? `${is} Choose the one that fits.` : `${is} This price is for ordinary use.`;
  return { priced: classes[0] ?? null, offered, said, isByModel: true };
}

export function search(lookup: Lookup, text: string, list: VehicleList | undefined): Searched {
  if (!text.trim()) return { priced: null, offered: [], said: "" };
  const { classes, named, is_unfinished } = lookup.find(text);
  if (named.length > 0) {
    const said = classes.length > 1 ? `${classes.length} kinds of vehicle match. Choose the one that fits.` : "";
    // Among many equals, the first is no likelier than the rest.
    return { priced: named.length > 2 ? null : (named[0] ?? null), offered: classes, said };
  }
  const known = list && byList(lookup, list, text);
  if (known) return known;
  const said = classes.length
    ? `Nothing matches “${text}” exactly. Is it ${classes.length > 1 ? "one of these" : "this"}?`
    : `Nothing matches “${text}”. Try another word, or choose below.`;
  return { priced: null, offered: classes, said, wantsList: !list && !is_unfinished };
}
