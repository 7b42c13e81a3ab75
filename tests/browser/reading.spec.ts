import { read } from "../support/data.ts";
import {
  box,
  button,
  downloaded,
  exhibit,
  expect,
  file,
  newStudy,
  paste,
  pick,
  row,
  SMALL,
  step,
  test,
} from "./support.ts";

test.beforeEach(async ({ page, open }) => {
  await open("view=workbench");
  await newStudy(page);
});

const understood = (page) => page.locator(".answer", { hasText: "Understood:" });

test("a UTF-16 file is chosen, and another dropped", async ({ page }) => {
  await page
    .getByLabel("Choose a file")
    .setInputFiles(file("claims.txt", Buffer.from(`\ufeff${SMALL.replaceAll(",", "\t")}`, "utf16le")));
  await expect(understood(page)).toContainText("252 claims in 2 classes");
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "more.csv"));
    return transfer;
  }, `${SMALL}4,2021,50,3,9000\n`);
  await page.locator(".table-input").dispatchEvent("drop", { dataTransfer });
  await expect(understood(page)).toContainText("255 claims in 3 classes");
});

test("a cell is corrected by keyboard, and the correction undone", async ({ page }) => {
  await paste(box(page, "Experience"), SMALL.replace(",22,", ",2x,"));
  await button(page, "Show the cell").click();
  await expect(box(page, "D5")).toBeFocused();
  await page.keyboard.type("22");
  await page.keyboard.press("ArrowUp");
  await expect(understood(page)).toContainText("252 claims");
  await expect(box(page, "D4")).toBeFocused();
  await button(page, "Undo").click();
  await expect(page.locator(".notice.error")).toContainText("“2x”");
});

test("an ambiguous figure is asked about", async ({ page }) => {
  await paste(box(page, "Experience"), "class;vehicles;claims\n1;1.234;10\n3;100;5\n");
  await expect(page.locator(".notice.error")).toContainText("1.234 or 1,234");
  await button(page, "Decimal comma, as in 1.234,5").click();
  await expect(row(page, "by-class", "1")).toContainText("1,234");
});

test("APRA's tables paste in, with a choice among each state's rows", async ({ page }) => {
  await page.getByLabel("Class-by-year tables").check();
  await paste(box(page, "Exposure"), read("tests/fixtures/apra/exposure-by-state.tsv"));
  await paste(box(page, "Claims"), read("tests/fixtures/apra/injury-claims-by-state.tsv"));
  await page
    .locator(".notice.error")
    .getByRole("button", { name: /ultimate/i })
    .click();
  await step(page, "Relativities");
  await expect(row(page, "relativities", "NSW")).toContainText("100.0%");
});

test("results go out as a workbook, whose sheets can be read back", async ({ page }) => {
  await paste(box(page, "Experience"), SMALL);
  await button(page, "Export").click();
  const workbook = await downloaded(button(page, "Results for Excel"));
  await button(page, "Clear").click();
  await page.getByLabel("Choose a file").setInputFiles(file("results.xlsx", workbook));
  await expect(button(page, "Assumptions")).toBeVisible();
  await button(page, "By class").click();
  await expect(understood(page)).toContainText("252 claims in 2 classes");
});

test("a class named like a formula or a tag stays text", async ({ page }) => {
  await paste(box(page, "Experience"), `${SMALL}=1+1,2021,50,3,9000\n<b>x</b>,2021,50,3,9000\n`);
  await step(page, "Relativities");
  await button(page, "Show <b>x</b> by period").click();
  await expect(page.locator('[data-chart="history"] h3').first()).toContainText("<b>x</b>");
  await expect(page.locator("main b")).toHaveCount(0);
  expect(String(await downloaded(exhibit(page, "relativities").getByRole("button", { name: /^CSV/ })))).toContain(
    "\n'=1+1,",
  );
  expect(String((await downloaded(button(page, /^PNG of Relativities/))).subarray(1, 4))).toBe("PNG");
});

test("a long read shows progress and can be cancelled, and a large table is kept", async ({ page }) => {
  await paste(box(page, "Experience"), SMALL);
  const policies = (count: number) =>
    file("policies.csv", `class,exposure,claims\n${"1,1,0\n1,1,1\n3,0.5,1\n3,0.5,1\n".repeat(count)}`);
  await page.getByLabel("Choose a file").setInputFiles(policies(1_700_000));
  await button(page, "Cancel").click();
  await button(page, "Show as text").click();
  await expect(box(page, "Experience")).toHaveValue(SMALL);
  await page.getByLabel("Choose a file").setInputFiles(policies(50_000));
  await expect(understood(page)).toContainText("150,000 claims");
  await expect(page.getByTestId("saving")).toHaveText("Saved on this device");
  await page.reload();
  await step(page, "Relativities");
  await expect(row(page, "relativities", "3")).toContainText("400.0%");
});

test("a report's workbook, with two rows of headings, subtotals and average sizes, gives its premium", async ({
  page,
}) => {
  await page.getByLabel("Choose a file").setInputFiles("tests/fixtures/tables/files/report.xlsx");
  await expect(understood(page)).toContainText("334 claims in 2 classes");
  await expect(page.getByRole("list", { name: "How this table was read" })).toContainText(
    "Cost is claims × “Average size”.",
  );
  await expect(page.locator(".notice.warning, .notice.error")).toHaveCount(0);
  await step(page, "Premiums");
  await box(page, "Class 1 floor").fill("200%");
  await box(page, "Class 1 ceiling").fill("220");
  await expect(box(page, "Class 1 floor")).toHaveAttribute("aria-invalid", "true");
  await box(page, "Class 1 floor").fill("200");
  // Three times the claims, each half as dear again.
  await pick(page, "Vehicle", "Class 3");
  await expect(page.getByTestId("limits")).toHaveText("$900.00 to $990.00");
});

test("what was understood is changed where it is said", async ({ page }) => {
  await paste(box(page, "Experience"), "class,vehicles,claims,Claim size\n1,10000,100,10000\n3,500,10,15000\n");
  await expect(row(page, "by-class", "3")).toContainText("$150,000");
  await pick(page, "Change: Cost is claims × “Claim size”.", "It is the total cost");
  await expect(row(page, "by-class", "3")).toContainText("$1,500");
  await button(page, "Undo: Claim size: totals").click();
  await expect(row(page, "by-class", "3")).toContainText("$150,000");
});
