// Quotes in bulk: a million by the command, and a tariff's on the page.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import type { Browser } from "@playwright/test";
import { read } from "../support/data.ts";
import { COMMAND } from "./command.ts";
import { SCRATCH } from "./fits.ts";
import { agree, atMost, digits, line, median } from "./report.ts";
import { visit } from "./visit.ts";

/** Python can ask for a child's peak memory, which Node cannot. */
const MEASURE = `import os, subprocess, sys, time
start = time.time()
child = subprocess.Popen(sys.argv[2:], stdout=open(sys.argv[1], "w"), stderr=subprocess.DEVNULL)
print(os.wait4(child.pid, 0)[2].ru_maxrss / 1000, (time.time() - start) * 1000)`;

function check(command: string, rows: number): { megabytes: number; ms: number } {
  const [quotes, out] = [`${SCRATCH}/quotes-${rows}.csv`, `${SCRATCH}/verdicts.csv`];
  const row = (_, i: number) => `P${i},${[1, 6, 3][i % 3]},${(240 + (i % 6007) / 100).toFixed(2)}\n`;
  if (!existsSync(quotes)) writeFileSync(quotes, `policy,class,premium\n${Array.from({ length: rows }, row).join("")}`);
  const words = ["-c", MEASURE, out, command, "check", quotes, "--example", "qld-2016", "--format", "csv"];
  const [megabytes, ms] = String(spawnSync("python3", words).stdout).split(" ").map(Number);
  const written = readFileSync(out);
  let lines = 0;
  for (let at = written.indexOf(10); at >= 0; at = written.indexOf(10, at + 1)) lines++;
  agree("Rows of verdicts", lines, rows + 1);
  return { megabytes, ms };
}

/** `RELEASED_COMMAND` names the first release's `ratebook`, to time beside ours. */
export function millionQuotes(): void {
  const runs = [1, 2, 3].map(() => check(COMMAND, 1e6));
  const [ms, megabytes] = [median(runs.map((run) => run.ms)), median(runs.map((run) => run.megabytes))];
  atMost("Peak memory for a million quotes, by the command", megabytes, "MB", 400);
  const released = process.env.RELEASED_COMMAND && check(process.env.RELEASED_COMMAND, 1e6);
  if (released)
    atMost(`Its time, ${digits(ms)} ms, over the first release's ${digits(released.ms)}`, ms / released.ms, "×", 0.25);
  else line("Its time", `${digits(ms)} ms`, "no first release to compare with");
  const more = check(COMMAND, 9_999_999);
  line(
    "Ten times those quotes",
    `${digits(more.ms / ms)}× the time, ${digits(more.megabytes / megabytes)}× the memory`,
  );
}

export async function tariffQuotes(browser: Browser): Promise<void> {
  const territories = ["Moscow", "Chaikovsky", "Samara region"];
  // The cycles share no factor, so that no two rows are alike.
  const rows = Array.from({ length: 100_000 }, (_, i) =>
    [
      "B",
      3000 + (i % 9973),
      territories[i % 3],
      i % 13,
      i % 5 ? "named" : "unlimited",
      30 + (i % 47),
      i % 11,
      40 + (i % 199),
      3 + (i % 7),
    ].join(),
  );
  const text = `class,premium,territory,bonus class,drivers,age,years driving,horsepower,months of use\n${rows.join("\n")}`;
  const asFile = (name: string, content: string) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  await visit(browser, "view=quotes", async (page) => {
    await page.getByText("Use another schedule").click();
    await page
      .getByLabel("Open a schedule file")
      .setInputFiles(asFile("osago.json", read("docs/examples/tariffs/osago.json")));
    await page.getByText("5 unreadable").waitFor();
    await page.getByLabel("Choose a file").setInputFiles(asFile("quotes.csv", text));
    const shown = `text("main").includes("100,000 quotes shown") && text("main").includes(" 0 unreadable")`;
    atMost(
      "100,000 quotes under the Russian tariff, from file to screen",
      await page.evaluate(`until(() => ${shown}).then((now) => now - chosen)`),
      "ms",
      2000,
    );
  });
}
