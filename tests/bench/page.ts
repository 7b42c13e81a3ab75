// The page itself, as a user meets it.

import { readFileSync } from "node:fs";
import type { Browser, Page } from "@playwright/test";
import { serve } from "../support/server.ts";
import { modulePage, SCRATCH } from "./fits.ts";
import { atMost, digits, line, median, race } from "./report.ts";

/** `until(test)` gives the time of the first frame after the test passes, and `stall` is the longest wait for a frame. */
const PROBES = `globalThis.until = (test) => new Promise((done) => {
    const observer = new MutationObserver(() => {
      if (!test()) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => done(performance.now())));
    });
    observer.observe(document, { subtree: true, childList: true, characterData: true, attributes: true });
  });
  globalThis.text = (selector) => document.querySelector(selector)?.textContent ?? "";
  globalThis.watch = () => {
    let before = performance.now();
    globalThis.stall = 0;
    const frame = () => { [stall, before] = [Math.max(stall, performance.now() - before), performance.now()]; requestAnimationFrame(frame); };
    frame();
  };
  addEventListener("change", () => { globalThis.chosen = performance.now(); }, true);`;

async function visit<T>(
  browser: Browser,
  query: string,
  work: (page: Page, sent: () => number) => Promise<T>,
): Promise<T> {
  const site = await serve();
  const page = await browser.newPage({ serviceWorkers: "block", viewport: { width: 1180, height: 820 } });
  page.setDefaultTimeout(180_000);
  await page.addInitScript(PROBES);
  await page.goto(`${site.url}?${query}`, { waitUntil: "commit" });
  const result = await work(page, () => site.sent.reduce((sum, { bytes }) => sum + bytes, 0) / 1000);
  await Promise.all([page.close(), site.stop()]);
  return result;
}

const upload = (page: Page, name: string, text: string) =>
  page
    .getByLabel("Choose a file")
    .first()
    .setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

export async function coldStart(browser: Browser, webR?: { coldMs: number; bytes: number }): Promise<void> {
  const cold = async (query: string, test: string) => {
    const runs: [ms: number, kilobytes: number][] = [];
    for (let i = 0; i < 6; i++)
      runs.push(
        await visit(browser, query, async (page, sent) => [await page.evaluate(`until(() => ${test})`), sent()]),
      );
    return [0, 1].map((part) => median(runs.slice(1).map((run) => run[part])));
  };
  const [ms, kilobytes] = await cold(
    "view=workbench",
    `text('[data-exhibit="relativities"]').includes("1,995.1%") && document.querySelector("canvas").width > 300`,
  );
  race("Opening the workbench cold, to a fitted example", ms, { webR: webR?.coldMs }, 5, 20);
  atMost(`Its download${webR ? `; webR's is ${digits(webR.bytes / 1000)} KB` : ""}`, kilobytes, "KB", 700, 400);
  atMost(
    "Download to the first premium",
    (await cold("class=3", `text(".answer").includes("$5,561.80")`))[1],
    "KB",
    150,
  );
}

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

/** Chromium slows only the main thread, so three more times the worker's part is added to what is measured. */
export async function edits(browser: Browser): Promise<void> {
  const engine = await modulePage(browser);
  const [consulting, adopting] = await engine.run(`const study = await ratebook.example("qld-2016");
    return [time(21, 5, () => ratebook.engine.consultation(study, 0)), time(21, 5, () => ratebook.engine.relativities(study))];`);
  await engine.close();
  const repaint = (query: string, input: string, shown: string) =>
    visit(browser, query, async (page) => {
      await page.locator(input).click();
      await page.waitForTimeout(3000);
      await (await page.context().newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: 4 });
      const times: number[] = [];
      for (let i = 0; i < 15; i++) {
        times.push(
          await page.evaluate(`(async () => {
        const [field, before, start] = [document.querySelector('${input}'), text('${shown}'), performance.now()];
        field.dispatchEvent(new Event("beforeinput", { bubbles: true }));
        field.value = "${i % 2 ? 1900 + i : 3000 + i}";
        field.dispatchEvent(new Event("input", { bubbles: true }));
        return (await until(() => text('${shown}') !== before)) - start;
      })()`),
        );
        await page.waitForTimeout(200);
      }
      return median(times);
    });
  atMost(
    "A consultation edit, processor slowed 4×",
    (await repaint("view=workbench&step=consultation", ".room .affixed input", ".room .figure")) +
      3 * median(consulting),
    "ms",
    100,
  );
  const adopted = '[data-field="adopted.3"]';
  atMost(
    "An adopted relativity's edit, slowed 4×",
    (await repaint("view=workbench", adopted, '[data-exhibit="relativities"] tr:nth-child(3)')) + 3 * median(adopting),
    "ms",
    100,
  );

  await visit(browser, "view=workbench", async (page) => {
    await page.getByRole("button", { name: "Use the default terms" }).click();
    await page.getByText("The model misses a clear trend in Class").filter({ hasText: "Class 4" }).waitFor();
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
