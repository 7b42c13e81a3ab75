// The Validation fold.

import axe from "axe-core";
import { box, button, downloaded, expect, pick, row, test, unfold } from "./support.ts";

test("two models are scored on later periods, and a slip is shown at its field", async ({ page, open }) => {
  await open("view=workbench&step=relativities");
  await unfold(page, "Validation");
  await page.getByLabel("Later periods").check();
  // The plain GLM's backtest.
  await expect(row(page, "validation", "Plain GLM")).toContainText("395.11");
  await expect(page.getByTestId("verdict")).toContainText("predicts better than the plain GLM");
  await expect(page.getByText(/flatter their own score/)).toBeVisible();
  for (const id of ["lift", "other-lift", "double-lift", "lorenz", "held-out-by"])
    await expect(page.locator(`[data-chart="${id}"] canvas`)).toBeVisible();

  await pick(page, "Set against", "Other terms");
  await box(page, "Other terms").fill("class + colour");
  await expect(box(page, "Other terms")).toHaveAccessibleDescription(/no column “colour”/);
  await expect(row(page, "validation", "No factors")).toBeHidden();
  await box(page, "Other terms").fill("period");
  await expect(row(page, "validation", "Other terms")).toContainText("0.000");

  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() =>
    (window as unknown as { axe: typeof axe }).axe.run({ resultTypes: ["violations"] }),
  );
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
});

test("listings are shown by a column that the model does not use", async ({ page, open }) => {
  await open("view=workbench&step=relativities");
  await button(page, "Studies").click();
  await button(page, /listings/i).click();
  await expect(page.getByRole("heading", { level: 1 })).toContainText(/listings/i);
  await page.getByRole("link", { name: /Relativities$/ }).click();
  await unfold(page, "Validation");
  await page.getByRole("radio", { name: "Folds" }).check();
  await pick(page, "Actual against expected by", "Year of manufacture");
  const chart = page.locator('[data-chart="held-out-by"]');
  await expect(chart).toContainText("by Year of manufacture");
  await expect(chart).toContainText("simulated");
  const cells = String(await downloaded(button(page, "Download the held-out cells")));
  expect(cells.match(/^Fold \d/gm)).toHaveLength(20);
  expect(cells).toContain("simulated");
});
