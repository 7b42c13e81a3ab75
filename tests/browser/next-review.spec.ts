// One quarter's update, as the manual gives it, and the briefing.

import { writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import axe from "axe-core";
import { box, button, downloaded, exhibit, expect, openExample, paste, row, test, unfold } from "./support.ts";

const tab = (page: Page, name: string) => page.getByRole("link", { name, exact: true }).click();

async function expectAccessible(page: Page) {
  await page.evaluate(axe.source);
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(() => (window as unknown as { axe: typeof axe }).axe.run());
    expect.soft(violations.map(({ id, nodes }) => `${colorScheme} ${id}: ${nodes[0].html}`)).toEqual([]);
  }
  const small = await page.evaluate(() =>
    [...document.querySelectorAll("button:not(.skip), select, input, textarea, summary, nav a")]
      .map((control) => control.closest("label, .affixed") ?? control)
      .filter((target) => target.checkVisibility() && target.getBoundingClientRect().height < 43.5)
      .map((target) => target.outerHTML.slice(0, 120)),
  );
  expect.soft(small).toEqual([]);
  await page.setViewportSize({ width: 320, height: 800 });
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(320);
  await page.setViewportSize({ width: 1280, height: 800 });
}

test("a review is started from the last, and new data is held against its forecasts", async ({ page, open }) => {
  await open("view=workbench&step=price&tab=development");
  await expect(page.getByTestId("to-come")).toBeVisible();
  await expect(page.locator(".busy")).toHaveCount(0);
  await paste(box(page, "Triangle"), "Year,1,2,3\n2021,100,150,165\n2022,200,300,\n2023,400,,");
  await expect(page.getByTestId("to-come")).toContainText("290.0 to come");
  await unfold(page, "Frequency and the notification model");
  await paste(box(page, "Exposure"), "Year,Vehicles\n2021,100000\n2022,150000\n2023,250000\n2024,200000");
  await page.getByRole("checkbox", { name: "Use in the review: frequency" }).check();
  await unfold(page, "Bornhuetter–Ferguson and Cape Cod");
  await paste(box(page, "Prior ultimates"), "Year,Prior\n2022,220\n2023,330");
  await expect(row(page, "methods", "2023")).toContainText("530.0");

  await tab(page, "Next review");
  await box(page, "Its name").fill("December 2024");
  await button(page, "Start the next review").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("December 2024");
  await expect(page.getByText("There are no notifications since").first()).toBeVisible();
  await paste(box(page, "Triangle"), "Year,1,2,3\n2021,100,150,165\n2022,200,300,340\n2023,400,580,\n2024,450,,");
  // 30 and 200 from the earlier accidents, and 300 from 2024's at a frequency of 990 in 400,000.
  await expect(row(page, "what-changed", "Notifications")).toContainText("670530126%");
  await expect(row(page, "what-changed", "Notified: new accidents")).toContainText("Stands out: high");
  await expect(row(page, "revised", "Core frequency")).toContainText("0.2475%");
  await expectAccessible(page);
});

test("the example's faster settlement stands out, and its briefing keeps a comment as text", async ({ page, open }) => {
  test.slow();
  await open("view=workbench&step=price&tab=next");
  await openExample(page, "Simulated next review");
  await expect(page.locator(".findings .stands_out")).toHaveText(/^Settlements 11\d%/, { timeout: 90_000 });
  await expect(exhibit(page, "what-changed")).toContainText("This data is simulated.");
  await unfold(page, "Settlements and their cost");
  await expectAccessible(page);

  await tab(page, "Briefing");
  const briefing = page.getByRole("article", { name: "Briefing" });
  await expect(briefing).toContainText("This data is simulated.", { timeout: 90_000 });
  const comment = "<img src=x onerror=alert(1)> & more";
  await briefing.locator("summary", { hasText: "Add a comment" }).first().click();
  await box(page, "Comment on frequency").fill(comment);
  await expectAccessible(page);
  await expect(page.getByTestId("saving")).toContainText("Saved");

  const saved = test.info().outputPath("briefing.html");
  writeFileSync(saved, await downloaded(button(page, "Save as a web page")));
  await page.goto(`file://${saved}`);
  await expect(page.locator(".comment p").nth(1)).toHaveText(comment);
  await expect(page.getByRole("heading", { level: 3 }).first()).toHaveText("1. The premium and its change");
  const widths = await page.locator("img").evaluateAll((all: HTMLImageElement[]) => all.map((own) => own.naturalWidth));
  expect(widths.length).toBeGreaterThan(8);
  expect(widths).not.toContain(0);
});
