import { expected, hasPublic, PUBLIC, read } from "../support/data.ts";
import {
  box,
  button,
  copied,
  exhibit,
  expect,
  expectClose,
  openExample,
  paste,
  pick,
  row,
  step,
  test,
  unfold,
} from "./support.ts";

const tab = (page, name: string) => page.getByRole("link", { name, exact: true }).click();

test("a pasted triangle replaces the simulated one, and its factors can be changed", async ({ page, open }) => {
  await open("view=workbench&step=price&tab=development");
  await expect(page.getByTestId("to-come")).toBeVisible();
  await paste(box(page, "Triangle"), "year,1,2,3\n2020,100,150,165\n2021,100,170\n2022,200\n");
  // 170 × 0.1 + 200 × (1.6 × 1.1 − 1).
  await expect(page.getByTestId("to-come")).toContainText("169.0 to come");
  await expect(page.getByText("This data is simulated")).toHaveCount(0);
  await unfold(page, "Factors:");
  await button(page, /leave out 2021 from 1/).click();
  await expect(page.getByTestId("to-come")).toContainText("147.0 to come");
  await box(page, "Factor from 2").fill("1");
  await expect(page.getByTestId("to-come")).toContainText("100.0 to come");
  test.skip(!hasPublic, "the public data is absent");
  await button(page, "Clear overrides and exclusions").click();
  await paste(box(page, "Triangle"), read(`${PUBLIC}/triangle-raa.csv`));
  await expect(page.getByTestId("to-come")).toHaveText("52,135 to come ± 26,909");
});

test("each example gives its published risk premium", async ({ page, open }) => {
  await open("view=workbench&step=price&tab=review");
  await expect(page.getByTestId("risk-premium")).toHaveText("$203.97");
  await openExample(page, "Queensland 2018Q2");
  await expect(row(page, "risk-premium", "Risk premium")).toContainText(/\$197\.65\s*\$202\.25/);
  await openExample(page, "Queensland 2017");
  await unfold(page, "Reconciliation");
  await expect(row(page, "reconciliation", "Frequency")).toContainText("+$6.83");
  await unfold(page, "Sensitivity");
  await expect(row(page, "two-way-change", "0.176%")).toContainText(/\+\$4\.\d\d\s*\+\$1\.\d\d\s*−\$8\.\d\d/);
  await pick(page, "Across", "Superimposed inflation");
  await page.getByLabel("The ceiling", { exact: true }).check();
  await pick(page, "For", "Class 3: Taxi");
  await expect(exhibit(page, "two-way")).toContainText(/Class 3 ceiling.*0\.5%/);
});

test("a slip is named at its field, and the review's limits reach a vehicle", async ({ page, open }) => {
  await open("view=workbench&step=price&tab=review&class=3");
  await unfold(page, "Payment pattern");
  await box(page, "Superimposed inflation").click();
  const top = async () => Math.round((await box(page, "Superimposed inflation").boundingBox()).y);
  const before = await top();
  await box(page, "Superimposed inflation").fill("250");
  await expect(box(page, "Superimposed inflation")).toHaveAccessibleDescription(/Did you mean 2\.5%/);
  await expect.poll(async () => Math.abs((await top()) - before)).toBeLessThan(3);
  await box(page, "Superimposed inflation").fill("2.5");
  await box(page, "Return in each year").fill("-0.5");
  await expect(row(page, "economy", "Flat return")).toContainText("−0.50%");
  await button(page, "Make these the study’s limits").click();
  const ceiling = Number((await page.getByTestId("review-limits").textContent()).split("$")[2]);
  await step(page, "Premiums");
  await expect(page.getByTestId("limits")).toContainText(
    (20 * ceiling).toLocaleString("en-AU", { minimumFractionDigits: 2 }),
  );
  await unfold(page, "Why this price?");
  await expect(page.locator(".chain").first()).toContainText("From the review");
});

test("the simulated claims take a ramp, and send their sizes to the review", async ({ page, open }) => {
  await open("view=workbench&step=price&tab=claims");
  await pick(page, "To", "0.3");
  await button(page, "Add this ramp").click();
  await expect(row(page, "size-coefficients", "ramp(time, 0, 0.3)")).toBeVisible();
  await unfold(page, "Segments");
  await box(page, "Segments").fill("severity + class");
  await page.getByLabel("Mask for publication").check();
  await expect(exhibit(page, "segments").locator("tbody")).toContainText("*");
  await unfold(page, "Projection");
  const size = await row(page, "recent-sizes", "1Y").locator("td").last().textContent();
  await button(page, "Send the sizes and pattern to the review").click();
  await tab(page, "Review");
  await expect(row(page, "severities", "1Y")).toContainText(size);
  await expect(exhibit(page, "risk-premium")).toContainText("This data is simulated.");
});

test("the Australian injury claims load untouched, and match R", async ({ page, open }) => {
  test.skip(!hasPublic, "the public data is absent");
  await open("view=workbench&step=price&tab=claims");
  await expect(page.getByTestId("claims-tally")).toBeVisible();
  await page.getByLabel("Choose a file").first().setInputFiles(`${PUBLIC}/australian-injury-claims.csv`);
  await expect(page.getByTestId("claims-tally")).toContainText("22,036 claims");
  await box(page, "Size model’s terms").fill("OpTime * Legal");
  await expect(row(page, "size-coefficients", "OpTime:LegalYes")).toBeVisible();
  const ours = await copied(page, "size-coefficients");
  for (const [i, { term, estimate, standard_error }] of expected("australian-injury-size").slice(0, 4).entries()) {
    expectClose(ours[i].Estimate, estimate, term);
    expectClose(ours[i]["Standard error"], standard_error, term);
  }
  for (const title of ["Compare two", "Residuals, and", "Projection", "Emerging size", "Segments", "Size distribution"])
    await unfold(page, title);
  for (const id of ["comparison", "recent-sizes", "emerging", "segments", "quantiles"])
    await expect(exhibit(page, id)).toBeVisible();
  await expect(page.locator(".notice.error")).toHaveCount(0);
  await expect(page.getByText("This data is simulated")).toHaveCount(0);
});

test("two eras are blended at a calendar period", async ({ page, open }) => {
  await open("view=workbench&step=price&tab=development");
  await paste(box(page, "Triangle"), "year,1,2\n2020,100,200\n2021,100,150\n2022,200\n");
  await unfold(page, "Factors:");
  await pick(page, "Blend two eras, parted at", "2022");
  await pick(page, "Eras are by", "Calendar period");
  // 200 × (0.25 × 2 + 0.75 × 1.5 − 1).
  await expect(page.getByTestId("to-come")).toContainText("125.0 to come");
  await box(page, "Earlier era’s weight").fill("0");
  await expect(page.getByTestId("to-come")).toContainText("100.0 to come");
  await pick(page, "Blend two eras, parted at", "No blend");
  await expect(page.getByTestId("to-come")).toContainText("150.0 to come");
});

test("the emerging year is chosen, and nil claims can be left out of the segments", async ({ page, open }) => {
  await open("view=workbench&step=price&tab=claims");
  await unfold(page, "Emerging size");
  await pick(page, "The review takes accidents in the year from", "2014-01");
  await expect(exhibit(page, "emerging")).toContainText("The review takes the year from 2014-01");
  await unfold(page, "Segments, and masking");
  await expect(exhibit(page, "segments")).toContainText("nil ones included");
  await page.getByLabel("Leave out nil claims").check();
  await expect(exhibit(page, "segments")).toContainText("Claims settled for an amount");
});
