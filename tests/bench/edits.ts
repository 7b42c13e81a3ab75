// From an edit to its results on the screen, with the processor slowed four times.

import type { Browser } from "@playwright/test";
import { modulePage } from "./fits.ts";
import { atMost, median } from "./report.ts";
import { visit } from "./visit.ts";

/** It goes into and out of the taxis' interval by turns. */
const relativity = (turn: number) => (turn % 2 ? 1900 : 3000) + turn;

/** `shown` is where the edit's result appears, and `work` is what the worker does to get it. */
const EDITS = [
  {
    name: "The ceiling's edit, on the calculator",
    query: "view=workbench",
    input: '[data-field="pricing.ceiling"]',
    value: (turn: number) => 280 + turn,
    shown: ".answer .figure",
    work: `engine.calculator(study, "3")`,
  },
  {
    name: "A consultation edit",
    query: "view=workbench&step=consultation",
    input: ".room .affixed input",
    value: relativity,
    shown: ".room .figure",
    work: "engine.consultation(study, 0)",
  },
  {
    name: "An adopted relativity's edit",
    query: "view=workbench&step=relativities",
    input: '[data-field="adopted.3"]',
    value: relativity,
    shown: '[data-exhibit="relativities"] tr:nth-child(3)',
    work: "engine.relativities(study)",
  },
  {
    name: "Moving a ramp, which fits the model again",
    query: "view=workbench&step=relativities&class=3",
    input: '[aria-label="End of the ramp"]',
    value: (turn: number) => 2 + turn,
    shown: ".trend p > span",
    work: `const to = \`\${1997 + turn}/\${String(1998 + turn).slice(2)}\`;
      const { data, model } = study;
      const trends = [{ shape: "ramp", from: "1995/96", to }];
      engine.with_trends({ data, model }, "frequency", "3", trends);
      engine.class_detail_with({ data, model }, "3", "frequency", "3", trends);`,
  },
];
const TURNS = 15;

function repaint(browser: Browser, { query, input, value, shown }: (typeof EDITS)[number]): Promise<number[]> {
  return visit(browser, query, async (page) => {
    await page.locator(input).click();
    await page.waitForTimeout(3000);
    await (await page.context().newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: 4 });
    const times: number[] = [];
    for (let turn = 0; turn < TURNS; turn++) {
      times.push(
        await page.evaluate(`(async () => {
          const [field, before, start] = [document.querySelector('${input}'), text('${shown}'), performance.now()];
          field.dispatchEvent(new Event("beforeinput", { bubbles: true }));
          field.value = "${value(turn)}";
          field.dispatchEvent(new Event("input", { bubbles: true }));
          return (await until(() => ![before, ""].includes(text('${shown}')))) - start;
        })()`),
      );
      await page.waitForTimeout(200);
    }
    return times;
  });
}

/** Chromium slows only the main thread, so three more times the worker's part is added to what is measured. */
export async function edits(browser: Browser): Promise<void> {
  const { run, close } = await modulePage(browser);
  const inWorker: number[][] = await run(`const study = await ratebook.example("qld-2016");
    const engine = ratebook.engine;
    return [${EDITS.map(({ work }) => `time(${3 * TURNS}, 1, (run) => { const turn = run % ${TURNS}; ${work} })`)}];`);
  await close();
  for (const [i, edit] of EDITS.entries()) {
    const times = [...(await repaint(browser, edit)), ...(await repaint(browser, edit))];
    atMost(`${edit.name}, slowed 4×`, median(times) + 3 * median(inWorker[i]), "ms", 100);
  }
}
