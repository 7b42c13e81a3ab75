import type { Page } from "@playwright/test";
import { expected, hasPublic, PUBLIC, read } from "../support/data.ts";
import {
  box,
  button,
  copied,
  downloaded,
  exhibit,
  expect,
  expectClose,
  newStudy,
  paste,
  pick,
  row,
  SMALL,
  step,
  test,
  unfold,
} from "./support.ts";

async function expectRelativities(page: Page, name: string) {
  const ours = await copied(page, "relativities");
  const theirs = expected(name).filter(({ premium }) => Number(premium) > 0);
  expect(theirs.length).toBeGreaterThan(20);
  for (const wanted of theirs) {
    const own = ours.find(({ Class }) => Class === wanted.class);
    for (const heading of ["Frequency", "Size", "Premium", "CoV", "Lower", "Upper"])
      expectClose(own[heading], wanted[heading.toLowerCase()] || own.Premium, `${heading} of ${wanted.class}`);
  }
}

test("the example is fitted as R fits it, beside the published figures", async ({ page, open }) => {
  await open("view=workbench&step=relativities");
  await expectRelativities(page, "qld-2016-model");
  await expect(page.getByTestId("outside")).toContainText("2, 5, 8, 13, 14, 20, 23 and 24");
  await unfold(page, "Ours beside");
  await expect(row(page, "published", "4")).toContainText(/170\.3%\s*171%/);
});

test("the report's three tables paste in untouched, and price a vehicle", async ({ page, open }) => {
  await open("view=workbench&step=relativities");
  await newStudy(page);
  await page.getByLabel("Class-by-year tables").check();
  for (const [label, name] of [
    ["Exposure", "vehicles"],
    ["Claims", "claims"],
    ["Cost", "incurred"],
  ])
    await paste(box(page, label), read(`crate/core/data/qld/${name}.tsv`));
  for (const said of [
    "1995 with 1995/96",
    "in thousands",
    "a difference of 600",
    "a difference of 201",
    "no such period: 1994",
  ])
    await expect(page.getByRole("main")).toContainText(said);
  await step(page, "Relativities");
  await expect(page.getByLabel("Interval", { exact: true }).locator("option:checked")).toHaveText(/Inverse gamma/);
  await page.getByLabel("Interval", { exact: true }).selectOption({ index: 0 });
  await expectRelativities(page, "qld-default-model");
  await expect(row(page, "relativities", "4")).toContainText("The model misses a clear trend");
  await box(page, "Adopted relativity of Class 6").fill("115");
  await step(page, "Premiums");
  await box(page, "Class 1 floor").fill("200.10");
  await box(page, "Class 1 ceiling").fill("220");
  await pick(page, "Vehicle", "Class 6");
  await expect(page.getByTestId("limits")).toHaveText("$230.12 to $253.00");
  await expect(page.getByText("no relativity in force for Class 2, Class 3")).toBeVisible();
  await page.getByLabel("Estimated").check();
  const { premium } = expected("qld-default-model").find((wanted) => wanted.class === "6");
  await expect(page.getByTestId("limits")).toContainText(`to $${(220 * Number(premium)).toFixed(2)}`);
});

test("the base, the terms and the adopted values take effect at once", async ({ page, open }) => {
  await open("view=workbench&step=relativities");
  await box(page, "Adopted relativity of Class 3").fill("3000");
  await expect(row(page, "relativities", "3")).toContainText("above the interval");
  await button(page, "Show Class 4 by period").click();
  await expect(page.locator('[data-chart="history"]')).toContainText("Class 4: frequency");
  await box(page, "Frequency terms").fill("class + ramp(perod, 1, 2)");
  await expect(page.getByRole("alert").filter({ hasText: "perod" })).toBeVisible();
  await expect(exhibit(page, "relativities")).toBeHidden();
  await expect(box(page, "Frequency terms")).toBeFocused();
  await button(page, "Use the default terms").click();
  await pick(page, "Base class", "6");
  await expect(row(page, "relativities", "6")).toContainText(/100\.0%\s*100\.0%\s*100\.0%/);
});

test("the sensitivity tables follow their steps, and download", async ({ page, open }) => {
  await open("view=workbench&step=premiums&class=3");
  await expect(row(page, "by-relativity", "Adopted")).toContainText(/\$5,000\.00\s*\$5,400\.00/);
  await box(page, "Steps in frequency").fill("20");
  await box(page, "Steps in size").fill("-50");
  await expect(exhibit(page, "by-frequency-and-size").locator("tbody")).toHaveText(/\$3,000\.00.*\$3,240\.00/);
  await box(page, "Steps in the Class 1 limits").fill("2");
  await expect(row(page, "by-limits", "3")).toContainText(/\$5,100\.00\s*\$5,508\.00/);
  const csv = String(await downloaded(exhibit(page, "by-limits").getByRole("button", { name: /^CSV/ })));
  expect(csv).toContain("\n3,5100,5508\n");
  expect(csv).toContain("an illustration");
  await unfold(page, "Why this price?");
  await expect(page.locator(".chain").first()).toContainText("Frequency: 0.1660%");
});

test("bad input names its cell, keeps what was typed, and can be left out", async ({ page, open }) => {
  await open("view=workbench&step=data");
  await button(page, "Start a study with your own data").click();
  const bad = SMALL.replace("3,2020,100", "3,2020,-100");
  await paste(box(page, "Experience"), bad);
  await expect(page.locator(".notice.error")).toContainText("row 4, column C");
  await expect(box(page, "Experience")).toHaveValue(bad);
  await button(page, "Leave it out").click();
  await expect(page.getByText("Understood:")).toBeVisible();
  await step(page, "Premiums");
  await box(page, "Class 1 floor").fill("300");
  await box(page, "Class 1 ceiling").fill("200");
  await expect(page.locator('[aria-invalid="true"]')).toHaveCount(1);
  await expect(page.getByTestId("limits")).toBeHidden();
});

test("other data pasted over the example does not keep its credit", async ({ page, open }) => {
  await open("view=workbench&step=data");
  await page.getByLabel("One long table").check();
  await paste(box(page, "Experience"), SMALL);
  await button(page, "Clear them").click();
  await expect(page.getByText("Source:")).toBeHidden();
  await step(page, "Relativities");
  await expect(row(page, "relativities", "3")).toContainText("2,000.0%");
  await expect(page.getByText("Ours beside")).toBeHidden();
});

test("the Swedish data, with four factors, fits from the page", async ({ page, open }) => {
  test.skip(!hasPublic, "the public data is absent");
  await open("view=workbench&step=relativities");
  await newStudy(page);
  await page.getByLabel("Choose a file").setInputFiles(`${PUBLIC}/swedish-motor.csv`);
  await button(page, "Use “Make”").click();
  await button(page, "Check columns and cells").click();
  for (const column of ["Kilometres", "Zone", "Bonus"]) await pick(page, column, "Another factor");
  await step(page, "Relativities");
  await expect(exhibit(page, "factors")).toContainText("Bonus");
  const ours = await copied(page, "relativities");
  for (const [heading, name] of [
    ["Frequency", "swedish-frequency"],
    ["Size", "swedish-size"],
  ]) {
    const makes = expected(name).filter(({ term }) => term.includes("Make"));
    expect(makes).toHaveLength(8);
    for (const { term, estimate } of makes)
      expectClose(ours.find(({ Class }) => Class === term.at(-1))[heading], Math.exp(Number(estimate)), term);
  }
});
