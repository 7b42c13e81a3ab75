import { box, button, downloaded, exhibit, expect, openExample, pick, row, step, test, unfold } from "./support.ts";

test.use({ hasTouch: true, viewport: { width: 1180, height: 820 } });

test("a class's trends are added, moved and removed", async ({ page, open }) => {
  await open("view=workbench&step=relativities&class=11");
  await button(page, "Add a step").tap();
  await expect(box(page, "Frequency terms")).toHaveValue(/is\(class, 11\):step\(period, 2005\/06\)/);
  for (let i = 0; i < 2; i++) await page.getByRole("slider", { name: "Period of the step" }).press("ArrowRight");
  await expect(page.locator(".trend")).toContainText(/Step in 2007\/08\. Estimate .*standard error .*, p /);
  await page.getByRole("slider").tap({ position: { x: 120, y: 20 } });
  await expect(box(page, "Frequency terms")).toHaveValue(/is\(class, 11\):step\(period, (199|200[01])/);
  await button(page, /^Remove the step/).tap();
  await expect(box(page, "Frequency terms")).not.toHaveValue(/class, 11/);
});

test("a moved ramp shows R's estimate for where it ends up", async ({ page, open }) => {
  await open("view=workbench&step=relativities&class=3");
  await box(page, "Frequency terms").fill("offset(log(scheme)) + class + is(class, 3):ramp(period, 1995/96, 2005/06)");
  // Both are from R's quasi-Poisson glm() of the same terms.
  const [before, after] = [
    "to 2005/06. Estimate 0.032, standard error 0.0094, t 3.38",
    "to 2010/11. Estimate 0.022, standard error 0.0065, t 3.39",
  ];
  await expect(page.locator(".trend")).toContainText(before);
  await page.getByRole("slider", { name: "End of the ramp" }).focus();
  for (let i = 0; i < 5; i++) await page.keyboard.press("ArrowRight");
  await expect(page.locator(".trend")).toContainText(after);
  await expect(box(page, "Frequency terms")).toHaveValue(/ramp\(period, 1995\/96, 2010\/11\)/);
  await button(page, "Undo").click();
  await expect(page.locator(".trend")).toContainText(/to 200\d\/\d\d\. Estimate/);
});

test("suggestions are accepted one by one, and the backtest scores them", async ({ page, open }) => {
  await open("view=workbench&step=relativities");
  await button(page, "Use the default terms").click();
  await button(page, "Suggest a model").click();
  await page.getByRole("listitem").filter({ hasText: "Class 4's size" }).getByRole("button").click();
  await expect(box(page, "Size terms")).toHaveValue(/is\(class, 4\)/);
  await expect(box(page, "Frequency terms")).toHaveValue("class + period");
  await unfold(page, "Backtest");
  await expect(row(page, "backtest", "Total")).toContainText("395.1");
  await page.getByLabel("Suggested afresh").check();
  await expect
    .poll(async () => Number(await row(page, "backtest", "Total").locator("td").first().textContent()))
    .toBeLessThanOrEqual(275);
});

test("choices, diagnostics, comparison, credibility and the R script are all reached", async ({ page, open }) => {
  await open("view=workbench&step=relativities");
  await unfold(page, "Periods, ties");
  await button(page, "Add a tie").click();
  await box(page, "Is").fill("80");
  await pick(page, "Class", "9");
  await expect(row(page, "relativities", "9").locator("td").nth(2)).toHaveText("80.0%");
  await unfold(page, "Diagnostics");
  await expect(row(page, "statistics", "Dispersion")).toContainText("2.1196");
  await expect(page.locator('[data-chart="actual-expected"], [data-chart="residuals"]')).toHaveCount(3);
  await unfold(page, "Beside another");
  await expect(row(page, "side-by-side", "4")).toContainText(/25[01]\.\d%/);
  await unfold(page, "Credibility for");
  await expect(exhibit(page, "credibility")).toContainText("Bühlmann");
  await button(page, "Export").click();
  expect(String(await downloaded(button(page, "Script for R")))).toContain("glm(");
  await openExample(page, "South Australia 2021");
  await expect(exhibit(page, "relativities")).toContainText("This data is simulated.");
});

test("a consultation shows who pays, keeps reasons and scenarios, and prints a briefing", async ({ page, open }) => {
  await open("view=workbench&step=consultation");
  await box(page, "Relativity").fill("1000");
  // $270 × 1.006370.
  await expect(page.locator(".room .figure")).toHaveText(["$2,717.20", "$271.72"]);
  await expect(page.locator(".room")).toContainText("Below the interval");
  await box(page, "Reason for this change").fill("Asked for by the taxi industry");
  await expect(row(page, "who-pays", "3")).toContainText("Asked for by");
  await button(page, "New scenario").tap();
  await unfold(page, "Adoption rule");
  await pick(page, "Rule", "Take the estimate");
  await box(page, "Cap on a year’s change").fill("10");
  await expect(row(page, "path", "13")).toContainText(/80%\s*72\.0%\s*64\.8%/);
  await expect(row(page, "scenarios", "3")).toContainText("$2,717.20");

  await pick(page, "Scenario", "1. Scenario 1");
  await page.evaluate(() => {
    window.print = () => {
      document.title = "printed";
    };
  });
  await button(page, "Print a briefing").tap();
  await expect(page).toHaveTitle("printed");
  await expect(row(page, "who-pays", "3")).toContainText("Asked for by the taxi industry");
  await expect(page.getByRole("article").locator("canvas")).toHaveCount(3);
  await expect(exhibit(page, "assumptions")).toContainText("size power");
  await button(page, "← Back to the consultation").tap();
  await button(page, "Adopt this scenario").tap();
  await step(page, "Premiums");
  await pick(page, "Vehicle", "Class 1: Car or station wagon");
  await expect(page.getByTestId("limits")).toHaveText("$251.59 to $271.72");
});
