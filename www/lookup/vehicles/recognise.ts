// Finds a make, a model and a use in what an owner typed. It is loaded only when the schedule's own words fail.

import { type Kind, MAKES, type Range } from "./models.ts";

export interface Vehicle {
  /** Its make and model, as the maker writes them. */
  title: string;
  kinds: Kind[];
}

export interface Use {
  name: string;
  /** What a schedule might call a class for it. */
  words: string[];
  /** The kinds to offer where no vehicle was named. */
  kinds: Kind[];
}

export interface Recognised {
  vehicle?: Vehicle;
  use?: Use;
  /** The words that were none of these, without years and trim codes. */
  rest: string[];
}

/** What a schedule might call each kind, the surest first. */
export const KIND_WORDS: Record<Kind, string[]> = {
  car: ["car", "sedan", "passenger vehicle", "private passenger vehicle", "motor car"],
  ute: ["ute", "utility", "pickup", "light goods vehicle", "light commercial", "light truck", "goods vehicle"],
  van: ["van", "light goods vehicle", "light commercial", "light truck", "goods vehicle"],
  "light truck": ["light truck", "light goods vehicle", "truck", "goods vehicle"],
  "heavy truck": ["heavy truck", "heavy goods vehicle", "lorry", "prime mover", "heavy vehicle"],
  motorcycle: ["motorcycle", "motorbike", "motorcycles"],
  scooter: ["scooter", "moped", "motorcycle", "motorbike"],
  "quad bike": ["quad bike", "atv"],
  tractor: ["tractor"],
  machine: ["machinery", "excavator"],
  bus: ["bus", "minibus", "coach"],
  motorhome: ["motorhome", "campervan"],
  caravan: ["caravan", "trailer"],
};

/** Each use, with what people say for it. Delivery comes first, so that "uber eats" is not taken for "uber". */
const USES: [said: string, use: Use][] = [
  [
    "uber eats, doordash, menulog, deliveroo, hungry panda, amazon flex, delivery, deliveries, delivering, courier",
    { name: "Delivery", words: ["delivery", "courier"], kinds: ["car", "van", "motorcycle"] },
  ],
  [
    "uber, uberx, didi, ola, shebah, rideshare, ridesharing, ride hailing",
    { name: "Rideshare", words: ["rideshare", "uber", "booked hire", "hire car"], kinds: ["car"] },
  ],
  [
    "car share, turo, goget, rental, hire",
    { name: "Hiring it out", words: ["rental car", "hire car"], kinds: ["car"] },
  ],
  ["taxi, cab", { name: "Taxi work", words: ["taxi"], kinds: ["car"] }],
  ["farm, farming", { name: "Farm work", words: ["farm vehicle", "primary producer"], kinds: ["ute"] }],
  ["driving school, driving instructor", { name: "Teaching to drive", words: ["driving school"], kinds: ["car"] }],
];

/** "Dual cab" is a body, and no taxi. */
const BODY = /\b(dual|double|single|extra|crew|king|space|super)[ -]?cab\b|\bcab[ -]?chassis\b/gi;
const FILLER = [
  "a",
  "an",
  "my",
  "the",
  "i",
  "drive",
  "for",
  "with",
  "in",
  "new",
  "old",
  "hybrid",
  "diesel",
  "electric",
];
/** Models that are also everyday words, and so count only beside their make. */
const EVERYDAY =
  /^(city|express|daily|master|carry|address|partner|expert|courier|crown|spark|seal|shark|scout|chief|combo|mule|gs|fe|fl)$/;
const LONGEST_NAME = 4;

const wordsOf = (text: string) => text.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
const squashed = (text: string) => wordsOf(text).join("");
const parted = (list: string) => list.split(",").flatMap((item) => item.trim() || []);

interface Span {
  from: number;
  length: number;
}

/** The longest run of words that makes up a name. */
function find(words: string[], isName: (run: string) => boolean): Span | undefined {
  for (let length = Math.min(LONGEST_NAME, words.length); length > 0; length--)
    for (let from = 0; from + length <= words.length; from++)
      if (isName(words.slice(from, from + length).join(""))) return { from, length };
  return undefined;
}

const without = (words: string[], { from, length }: Span) => words.toSpliced(from, length);

function isModel(model: string, run: string): boolean {
  const name = squashed(model);
  const isFamily =
    model.endsWith("*") && run.startsWith(name) && /^[a-z]?\d+[a-z]*$|^[a-z]$/.test(run.slice(name.length));
  return run === name || isFamily;
}

interface Match extends Vehicle {
  span: Span;
}

/** The models of one make that some words name. `alone` says that the make itself was not typed. */
function modelsOf(make: string, range: Range, words: string[], alone: boolean): Match[] {
  const standsAlone = (model: string) =>
    /^[a-z]{2}|^[a-z]\d\d|^[a-z]-/i.test(model) && squashed(model).length > 2 && !EVERYDAY.test(squashed(model));
  return Object.entries(range).flatMap(([kind, list]) =>
    parted(list).flatMap((model) => {
      // "Mazda3" is written as one word.
      const span = find(
        words,
        (run) => run === squashed(make + model) || ((!alone || standsAlone(model)) && isModel(model, run)),
      );
      return span ? [{ title: `${make} ${model.replace("*", "")}`, kinds: [kind as Kind], span }] : [];
    }),
  );
}

/** The match of most words, with the kinds of any that tie with it. */
function best(matches: Match[]): Match | undefined {
  const [first, ...others] = matches.toSorted((a, b) => b.span.length - a.span.length);
  const tied = others.filter(({ span }) => span.length === first?.span.length);
  return first && { ...first, kinds: [...new Set([first, ...tied].flatMap(({ kinds }) => kinds))] };
}

function findVehicle(words: string[]): [Vehicle | undefined, rest: string[]] {
  const makes = Object.entries(MAKES).map(([names, range]) => {
    const [make = "", ...others] = names.split("/");
    return { make, range, span: find(words, (run) => [make, ...others].some((name) => squashed(name) === run)) };
  });
  const named = makes.toSorted((a, b) => (b.span?.length ?? 0) - (a.span?.length ?? 0))[0];
  const rest = named?.span ? without(words, named.span) : words;
  const own = named?.span && best(modelsOf(named.make, named.range, rest, false));
  // A model may be sold under another badge, as the Mitsubishi Canter is a Fuso.
  const model = own ?? best(makes.flatMap(({ make, range }) => modelsOf(make, range, rest, true)));
  if (model) return [model, without(rest, model.span)];
  return [named?.span && { title: named.make, kinds: Object.keys(named.range) as Kind[] }, rest];
}

export function recognise(text: string): Recognised {
  const [vehicle, words] = findVehicle(wordsOf(text.replace(BODY, " ")));
  const uses = USES.map(([said, use]) => ({
    use,
    span: find(words, (run) => parted(said).map(squashed).includes(run)),
  }));
  const used = uses.find(({ span }) => span);
  const rest = used?.span ? without(words, used.span) : words;
  return { vehicle, use: used?.use, rest: rest.filter((word) => !FILLER.includes(word) && !/\d/.test(word)) };
}
