// Large files and long searches, on the page.

import { readFileSync } from "node:fs";
import type { Browser, Page } from "@playwright/test";
import { SCRATCH } from "./fits.ts";
import { atMost, digits, line, median } from "./report.ts";
import { visit } from "./visit.ts";

const upload = (page: Page, name: string, text: string) =>
  page
    .getByLabel("Choose a file")
    .first()
    .setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

export async function quotes(browser: Browser): Promise<void> {
  const rows = Array.from(
    { length: 100_000 },
    (_, i) =>
      `P${i},${[1, 6, 3][i % 3]},${(240 + (i % 6007) / 100).toFixed(2)},${1 + (i % 28)}/${1 + (i % 6)}/2017,${[12, 6][i % 2]}`,
  );
  await visit(browser, "view=quotes", async (page) => {
    await page.getByTestId("tally").waitFor();
    await upload(page, "quotes.csv", `policy,class,premium,start,term\n${rows.join("\n")}`);
    atMost(
      "Checking 100,000 quotes, from file to screen",
      await page.evaluate(`until(() => text("main").includes("100,000 quotes shown")).then((now) => now - chosen)`),
      "ms",
      2000,
    );
    const frames: number[] = await page.evaluate(`(async () => {
      const [box, times] = [document.querySelector(".quote-rows"), []];
      box.scrollIntoView();
      for (let i = 0; i < 240; i++, box.scrollTop += 300) times.push(await new Promise(requestAnimationFrame));
      return times.slice(1).map((time, i) => time - times[i]).sort((a, b) => a - b);
    })()`);
    line(
      "Scrolling them",
      `${digits(median(frames))} ms a frame; 95% within ${digits(frames[Math.floor(frames.length * 0.95)])} ms`,
    );
  });
}

export async function suggestion(browser: Browser): Promise<void> {
  await visit(browser, "view=workbench&step=relativities", async (page) => {
    await page.getByRole("button", { name: "Use the default terms" }).click();
    await page
      .getByRole("row", { name: /Hire vehicle/ })
      .getByText("misses a clear trend")
      .first()
      .waitFor();
    const ms = await page.evaluate(`(async () => {
      const start = performance.now();
      [...document.querySelectorAll("button")].find((button) => button.textContent === "Suggest a model").click();
      return (await until(() => text(".suggestion"))) - start;
    })()`);
    atMost("Suggesting a model for Queensland", ms, "ms", 2000);
  });
}

export async function manyClaims(browser: Browser): Promise<void> {
  const lines = String(readFileSync(`${SCRATCH}/injuries.csv`))
    .trim()
    .split("\n");
  const claims = Array.from(
    { length: 200_000 },
    (_, i) => `${lines[1 + (i % (lines.length - 1))].trim()}${Math.floor(i / lines.length)}`,
  );
  await visit(browser, "view=workbench&step=price&tab=claims", async (page) => {
    await page.locator('[data-chart="bands"]').waitFor();
    await upload(page, "claims.csv", [lines[0], ...claims].join("\n"));
    const [ms, stall] = await page.evaluate(
      `(watch(), until(() => text(".answer").includes("200,000") && text('[data-exhibit="size-coefficients"]').includes("severity") && !text('[data-chart="bands"]').includes("simulated")).then((now) => [now - chosen, stall]))`,
    );
    line("200,000 claims, from file to a fitted chart", `${digits(ms)} ms; the longest frame is ${digits(stall)} ms`);
  });
}

export async function manyPolicies(browser: Browser): Promise<void> {
  await visit(browser, "view=workbench&step=data", async (page) => {
    await page.getByRole("button", { name: "Start a study with your own data" }).click();
    await page.getByRole("textbox", { name: "Experience" }).waitFor();
    await page.evaluate("watch()");
    await page.getByLabel("Choose a file").setInputFiles(`${SCRATCH}/french-10.csv`);
    await page.getByRole("button", { name: "Use “Region”" }).click();
    await page.getByText("Understood:").waitFor();
    line("Ten times the rows, read on the page", `the longest frame is ${digits(await page.evaluate("stall"))} ms`);
  });
}
