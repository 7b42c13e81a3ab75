import { box, button, downloaded, expect, file, paste, pick, row, test } from "./support.ts";

test.beforeEach(({ open }) => open("view=quotes"));

const rows = (page) => page.getByRole("region", { name: "Checked quotes" });

test("one quote is checked on either basis", async ({ page }) => {
  await box(page, "Premium").fill("270.01");
  await expect(page.locator(".verdict")).toContainText("$0.01 above the ceiling");
  await page.getByLabel("The total payable").check();
  await box(page, "Premium").fill("311.10");
  await expect(page.locator(".verdict")).toContainText("Within the limits");
});

test("a bad row does not stop the rest, and the export keeps the user's columns", async ({ page }) => {
  await paste(
    box(page, "Quotes"),
    "Ref\tClass\tPremium\tTerm\n007\t1\t$125.00\t6\n=A1\t3\t4,999\t12\nc\t99\t250\t12\nd\t1\tabc\t12\ne\t10a\t2000\t12\n",
  );
  await expect(page.getByTestId("tally")).toHaveText("1 of 5 quotes within the limits");
  await expect(row(page, "by-class", "10A")).toContainText("$380.00");
  await pick(page, "Show", "Only unreadable");
  await expect(rows(page).locator("tbody tr")).toHaveCount(2);
  await pick(page, "Show", "All quotes");
  await expect(rows(page).locator("tbody tr")).toHaveCount(5);
  const csv = String(await downloaded(button(page, "CSV of the quotes shown")));
  expect(csv).toContain("007,1,$125.00,6,within,125,135");
  expect(csv).toContain('\'=A1,3,"4,999",12,below,5000,5400,-1');
  await page.reload();
  await expect(page.getByTestId("tally")).toHaveText("1 of 5 quotes within the limits");
});

test("100,000 quotes scroll to the last, a few rows at a time", async ({ page }) => {
  const quotes = Array.from({ length: 100_000 }, (_, i) => `P${i + 1},1,${i % 4 ? 260 : 280}`);
  await page
    .getByLabel("Choose a file")
    .setInputFiles(file("quotes.csv", `policy,class,premium\n${quotes.join("\n")}`));
  await expect(page.getByTestId("tally")).toHaveText("75,000 of 100,000 quotes within the limits");
  await expect(page.getByText("100,000 quotes shown")).toBeVisible();
  await rows(page).press("End");
  await expect(rows(page).getByText("P100000")).toBeInViewport({ ratio: 0.9 });
  expect(await rows(page).locator("tr").count()).toBeLessThan(20);
  await box(page, "Containing").fill("P77777");
  await expect(rows(page).locator("tbody tr")).toHaveText([/P77777.*above/]);
});
