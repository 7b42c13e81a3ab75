// Suggesting a tariff for the French policies in the browser, beside glum's cross-validated elastic net.

import { writeFileSync } from "node:fs";
import type { Browser } from "@playwright/test";
import { modulePage, SCRATCH } from "./fits.ts";
import { desktop } from "./peers.ts";
import { FRENCH, plainFormula } from "./portfolios.ts";
import { digits, line, median, race } from "./report.ts";

export async function suggestTariff(browser: Browser): Promise<void> {
  const file = `${SCRATCH}/french.csv`;
  writeFileSync(file, FRENCH.lines().join("\n"));
  const model = JSON.stringify({ formula: plainFormula(FRENCH), power: 1, exposure: FRENCH.exposure });
  const runs = [];
  // Each run has a new page, so that nothing is remembered.
  for (let round = 0; round < 3; round++) {
    const { run, close } = await modulePage(browser, [file]);
    runs.push(
      await run(`const { source, bytes } = await hold("${file}");
        const [ms] = time(1, 1, () => ratebook.glmSuggest(source, ${model}));
        const { formula } = last;
        const [fitMs] = time(1, 1, () => ratebook.glm(source, { ...${model}, formula }));
        return { ms, fitMs, formula, megabytes: (memory.buffer.byteLength + bytes) / 1e6 };`),
    );
    await close();
  }
  const { formula, megabytes } = runs[0];
  if (runs.some((run) => run.formula !== formula)) throw new Error("The same rows gave different suggestions.");
  const peers = { "glum's cross-validated elastic net": desktop("glum", "french-cv", file)?.ms };
  race("Suggesting a tariff for the French policies", median(runs.map(({ ms }) => ms)), peers, 3, 10);
  race(
    "The same, and then fitting it with standard errors",
    median(runs.map(({ ms, fitMs }) => ms + fitMs)),
    peers,
    3,
    10,
  );
  line("What it suggests", formula.replace(/\s+/g, " "));
  line("Its peak memory", `${digits(megabytes)} MB`);
}
