// First visits: their time, and their download.

import type { Browser } from "@playwright/test";
import type { WebR } from "./peers.ts";
import { atMost, digits, line, median, race } from "./report.ts";
import { freshPage, visit } from "./visit.ts";

type Opening = [ms: number, kilobytes: number];

const FITTED = `text(".answer").includes("$5,400.00") && document.querySelector("canvas")?.width > 300`;
const medians = (runs: Opening[]) => [0, 1].map((part) => median(runs.map((run) => run[part])));

export async function coldStart(browser: Browser, webR?: WebR): Promise<void> {
  const open = (query: string, test: string, hurried = false) =>
    visit<Opening>(
      browser,
      query,
      async (page, sent) => [await page.evaluate(`until(() => ${test})`), sent()],
      hurried,
    );
  async function inTurns(rounds: number, hurried: boolean) {
    const [ours, theirs]: Opening[][] = [[], []];
    for (let round = 0; round < rounds; round++) {
      ours.push(await open("view=workbench", FITTED, hurried));
      if (!webR) continue;
      const page = await freshPage(browser, hurried);
      theirs.push(await webR.open(page));
      await page.close();
    }
    return [...medians(ours), ...medians(theirs)];
  }
  // This visit only fills the server's gzip cache.
  await open("view=workbench", FITTED);
  const [ms, kilobytes, theirMs, theirKilobytes] = await inTurns(9, false);
  race("Opening the workbench cold, to a fitted example", ms, { webR: theirMs }, 5, 20);
  if (webR) {
    const [ours, , theirs] = await inTurns(5, true);
    line(
      "The same while Chromium itself is still starting",
      `Ratebook ${digits(ours)} ms, webR ${digits(theirs)} ms`,
      `${digits(theirs / ours)}× webR`,
    );
  }
  atMost(`Its download${webR ? `; webR's is ${digits(theirKilobytes)} KB` : ""}`, kilobytes, "KB", 700, 400);
  atMost(
    "Download to the first premium",
    (await open("class=3", `text(".answer").includes("$5,561.80")`))[1],
    "KB",
    150,
  );
}
