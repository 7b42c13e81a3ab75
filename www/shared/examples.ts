export const EXAMPLES = [
  ["qld-2016", "Queensland 2016"],
  ["qld-2017", "Queensland 2017"],
  ["qld-2018", "Queensland 2018Q2"],
  ["sa-2021", "South Australia 2021"],
  ["simulated-listings", "Simulated listings"],
  ["simulated-review", "Simulated next review"],
] as const;

/** Those that have a schedule to look up. */
export const SCHEDULES = [
  ...EXAMPLES.filter(([name]) => /^(qld|sa)-/.test(name)),
  ["act", "Australian Capital Territory 2015, with real prices"],
] as const;
export const FIRST_EXAMPLE = "qld-2016";

const FILES = LOOKUP_ONLY
  ? {}
  : import.meta.glob<string>("../generated/*.json", { query: "?url", import: "default", eager: true });

const texts = new Map<string, Promise<string>>();

/** The text of an example's study or schedule. */
export async function exampleText(name: string, kind: "study" | "schedule"): Promise<string> {
  const url = FILES[`../generated/${name}.${kind}.json`];
  if (!url) throw new Error(`There is no example called “${name}”.`);
  const text =
    texts.get(url) ??
    fetch(url).then((response) => {
      if (!response.ok) throw new Error(`The example could not be fetched (${response.status}). Try again later.`);
      return response.text();
    });
  texts.set(url, text);
  text.catch(() => texts.delete(url));
  return text;
}
