import { existsSync, readFileSync } from "node:fs";

/** Public data sets that may not be copied into the project. */
export const PUBLIC = "../shared/data/public";
export const hasPublic = existsSync(PUBLIC);

export const read = (path: string) => readFileSync(path, "utf8");

/** One of R's answers, as a row for each line. */
/** The rows of some CSV whose cells hold no line breaks. */
export function csv(text: string): Record<string, string>[] {
  const cells = (line: string) =>
    [...line.matchAll(/(?:^|,)(?:"([^"]*)"|([^,]*))/g)].map(([, quoted, plain]) => quoted ?? plain);
  const [headings, ...rows] = text.trim().split(/\r?\n/).map(cells);
  return rows.map((row) => Object.fromEntries(row.map((cell, i) => [headings[i], cell])));
}

/** One of R's answers. */
export const expected = (name: string) => csv(read(`tests/fixtures/r/${name}.csv`));
