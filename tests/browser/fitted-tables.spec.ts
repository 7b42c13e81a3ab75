// A fit published as tables. Every figure is made up, and worked out by hand.

import type { Page } from "@playwright/test";
import { box, button, exhibit, expect, newStudy, paste, pick, row, step, test, unfold } from "./support.ts";

async function fit(page: Page, experience: string, factor: string, terms: string) {
  await newStudy(page);
  await paste(box(page, "Experience"), experience);
  await button(page, "Check columns and cells").click();
  await pick(page, factor, "Another factor");
  await step(page, "Relativities");
  await box(page, "Frequency terms").fill(terms);
}

async function publish(page: Page) {
  await step(page, "Publish");
  await box(page, "Class 1 floor").fill("100");
  await box(page, "Class 1 ceiling").fill("200");
  await button(page, "Add a period").click();
  await box(page, "GST").fill("0");
  await unfold(page, "Rounding and bands");
}

test.beforeEach(({ open }) => open("view=workbench"));

test("a two-way table is shown, rounded at a cost, and priced in the lookup", async ({ page }) => {
  const rows = "1,city,20000,2000\n1,farm,2000,110\n3,city,1000,315\n3,farm,1000,220";
  await fit(page, `class,usage,vehicles,claims\n${rows}`, "usage", "class * usage");
  await page.getByRole("radio", { name: "class × usage" }).check();
  // 2.2 ÷ 3.15 ÷ 0.55
  await expect(row(page, "two-way", "3")).toContainText("127.0%");
  await expect(box(page, "Adopted relativity of class × usage 3 × farm")).toBeVisible();

  await publish(page);
  await box(page, "Round to the nearest").fill("0");
  await expect(box(page, "Round to the nearest")).toHaveAttribute("aria-invalid", "true");
  await box(page, "Round to the nearest").fill("25");
  await exhibit(page, "tariff-cost").scrollIntoViewIfNeeded();
  // The farm's 55% becomes 50%.
  await expect(row(page, "tariff-cost", "Rounded")).toContainText("−9.09%class 1 and usage farm");

  await button(page, "Try it in the lookup").click();
  await page.getByRole("searchbox").fill("3");
  await page.getByRole("searchbox").press("Enter");
  await page.getByRole("radio", { name: "Farm" }).check();
  // 3.25 × 0.5 × 1.25
  await expect(page.getByTestId("payable")).toHaveText("$203.13 to $406.25");
});

test("a curve is banded, and any age has a price", async ({ page }) => {
  const rows = "1,18,1000,300\n1,19,3000,780\n1,30,6000,660\n1,50,8000,800\n1,80,2000,240";
  await fit(page, `class,driver,vehicles,claims\n${rows}`, "driver", "fuse(driver, 0.000001)");
  await publish(page);
  await box(page, "Most bands of driver").fill("2");
  await box(page, "Round to the nearest").fill("1");
  await exhibit(page, "fitted-table-1").scrollIntoViewIfNeeded();
  // 1,080 ÷ 4,000 over 1,700 ÷ 16,000
  await expect(exhibit(page, "fitted-table-1").locator("tbody tr")).toHaveText(["up to 29254%", "30 and over100%"]);
  await button(page, "Try it in the lookup").click();
  await box(page, "Driver").fill("17");
  await expect(page.getByTestId("payable")).toHaveText("$254.00 to $508.00");
});

test("one of hundreds of levels is typed, and a misspelt one is named", async ({ page }) => {
  // Half have four times the claims of the rest, so the default is half of theirs.
  const rows = Array.from({ length: 300 }, (_, i) => `1,Town ${i + 1},1000,${i % 2 ? 100 : 400}`);
  await fit(page, `class,suburb,vehicles,claims\n${rows.join("\n")}`, "suburb", "shrink(suburb, 0.0001)");
  await expect(page.getByText("The chart has the 100 with most exposure").first()).toBeAttached();
  await publish(page);
  await button(page, "Try it in the lookup").click();
  await page.getByRole("combobox", { name: "Suburb", exact: true }).fill("town 2");
  await expect(page.getByTestId("payable")).toHaveText("$25.00 to $50.00");
  await page.getByRole("combobox", { name: "Suburb", exact: true }).fill("Twon 2");
  await expect(page.getByTestId("payable")).toHaveText("$50.00 to $100.00");
  await expect(page.getByText("does not list suburb “Twon 2”")).toBeVisible();
});
