import { existsSync, readFileSync } from "node:fs";

/** Public data sets that may not be copied into the project. */
export const PUBLIC = "../shared/data/public";
export const hasPublic = existsSync(PUBLIC);

export const read = (path: string) => readFileSync(path, "utf8");

/** One of R's answers, as a row for each line. */
export function expected(name: string): Record<string, string>[] {
  const cells = (line: string) =>
    [...line.matchAll(/(?:^|,)(?:"([^"]*)"|([^,]*))/g)].map(([, quoted, plain]) => quoted ?? plain);
  const [headings, ...rows] = read(`tests/fixtures/r/${name}.csv`).trim().split(/\r?\n/).map(cells);
  return rows.map((row) => Object.fromEntries(row.map((cell, i) => [headings[i], cell])));
}
