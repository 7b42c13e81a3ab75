import { existsSync, readFileSync } from "node:fs";

/** Public data sets that may not be copied into the project. */
export const PUBLIC = "../shared/data/public";
export const hasPublic = existsSync(PUBLIC);

export const read = (path: string) => readFileSync(path, "utf8");

/** One of R's answers, as a row for each line. */
/** The rows of some CSV whose cells hold no line breaks. */
export function csv(text: string): Record<string, string>[] {
  const cells = (line: string) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/).map((cell) => cell.replaceAll('"', ""));
  const [headings, ...rows] = text.trim().split(/\r?\n/).map(cells);
  return rows.map((row) => Object.fromEntries(headings.map((heading, i) => [heading, row[i]])));
}

/** R's answers. */
export const expected = (name: string) => csv(read(`tests/fixtures/r/${name}.csv`));
