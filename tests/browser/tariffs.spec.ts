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
  step,
  test,
  unfold,
} from "./support.ts";

const tariff = (name: string) => read(`docs/examples/tariffs/${name}.json`);
const printed = (name: string) => read(`tests/fixtures/tariffs/${name}.csv`);

test("an owner answers only what matters, and can share the address", async ({ page, open, site }) => {
  site.replaced.set("schedule.json", tariff("zones"));
  await open("class=2&months=6");
  await expect(page.getByText("its price will show here")).toBeVisible();
  await expect(page.getByLabel("How many seats")).toBeHidden();
  await page.getByLabel("The postcode").fill("3037");
  await expect(page.getByTestId("payable")).toHaveText("$269.60 to $294.75");
  await page.reload();
  await unfold(page, "How that is worked out");
  await expect(page.getByText("Zone, for postcode 3037: high")).toBeVisible();
  await page.getByRole("searchbox").fill("bus");
  await expect(page.getByLabel("How many seats")).toBeVisible();
  await expect(page.getByText("pensioner")).toBeHidden();

  await open("schedule=act&class=Taxi&credits=yes");
  await expect(page.getByTestId("payable")).toHaveText("$9,598.50");
  await expect(page.getByText("past prices")).toBeVisible();
  await open("schedule=sa-2021&class=5");
  await page.getByLabel("In the country").check();
  await expect(page.getByRole("region", { name: "Your premium" })).toContainText("Country taxi");
});

test("a quote's columns answer the questions, and its row opens to the working", async ({ page, open, site }) => {
  site.replaced.set("schedule.json", tariff("osago"));
  await page.setViewportSize({ width: 360, height: 740 });
  await open("view=quotes");
  await paste(box(page, "Quotes"), printed("osago/answers").replace("most", "premium").replace("47850.26", "47850.27"));
  await expect(page.getByTestId("tally")).toHaveText("39 of 40 quotes within the limits");
  await button(page, "Above").scrollIntoViewIfNeeded();
  await expect(page.getByRole("cell", { name: "₽0.01", exact: true }).first()).toBeInViewport({ ratio: 1 });
  await button(page, "Above").click();
  await expect(page.getByText("Driver factor, for age 69 and years driving 2: 1.35")).toBeVisible();
});

test("a regulator builds a tariff from printed tables, and a failing example blocks it", async ({ page, open }) => {
  await open("view=workbench");
  await newStudy(page);
  await step(page, "Publish");
  await button(page, "Add a period").click();
  await page.getByLabel("From", { exact: true }).fill("2024-01-01");
  await unfold(page, "Tables, questions and lines");
  const yearly = printed("nt/published")
    .replace(/^([^,]*,[^,]*),.*,/gm, "$1,")
    .replace("engine,cc,12", "class,cc,yearly price");
  await paste(box(page, "Add a table"), yearly.replace("501-1000", "601-1000"));
  await button(page, "Write the price as lines").click();
  for (const line of [3, 1]) await button(page, `Remove line ${line}`).click();
  await box(page, "Formula").fill("round(14 + (yearly price - 14) * months / 12, 0.05)");
  await expect(page.getByRole("alert").filter({ hasText: "cc 501" })).toBeVisible();
  await unfold(page, "Replace it");
  await paste(box(page, "A table in place of yearly price"), yearly);
  await expect(button(page, "Download schedule.json")).toBeEnabled();

  await unfold(page, "Worked examples");
  await paste(
    box(page, "Worked examples"),
    `${printed("nt/answers")}up to 4 cylinders,2024-08-01,6,500,341.60,341.60\n`,
  );
  await expect(exhibit(page, "worked-examples")).toContainText("The schedule gives $341.65, and not $341.60");
  await expect(button(page, "Download schedule.json")).toBeDisabled();
  await box(page, "Formula").fill("round(14 + (yearly price - 14) * months / 12, 0.05, half down)");
  await expect(page.getByText("Every example agrees")).toBeVisible();
  const schedule = JSON.parse(String(await downloaded(button(page, "Download schedule.json"))));
  expect(schedule.classes.map((item) => item.class)).toEqual(["larger", "up to 4 cylinders"]);
});

test("a fitted factor is adopted, and reaches the premium", async ({ page, open }) => {
  await open("view=workbench");
  await newStudy(page);
  await paste(
    box(page, "Experience"),
    "class,usage,vehicles,claims\n1,city,10000,200\n1,farm,2000,20\n3,city,1000,60\n3,farm,1000,30",
  );
  await button(page, "Check columns and cells").click();
  await pick(page, "usage", "Another factor");
  await step(page, "Relativities");
  await box(page, "Adopted relativity of usage farm").fill("60");
  await expect(page.locator('[data-chart="factor"]')).toBeVisible();
  await step(page, "Premiums");
  await box(page, "Class 1 floor").fill("100");
  await box(page, "Class 1 ceiling").fill("200");
  await expect(page.getByTestId("limits")).toHaveText("$300.00 to $600.00");
  await pick(page, "usage", "farm");
  await expect(page.getByTestId("limits")).toHaveText("$180.00 to $360.00");
});

test("a book is seen under a scenario, and under two schedules with a cap", async ({ page, open }) => {
  await open("view=workbench&step=consultation&class=3");
  await box(page, "Relativity").fill("2500");
  await unfold(page, "A book of policies");
  await paste(box(page, "Policies"), "policy,class,postcode,term\nA,1,3791,12\nB,3,3000,12");
  await expect(page.getByText("Of 2 policies, 1 pay more and 1 pay less")).toBeVisible();
  await paste(box(page, "Policies"), "policy,class,postcode,term\nA,1,3791,12\nB,2,3037,6");
  for (const text of [tariff("zones"), tariff("zones").replace('"8.45"', '"48.45"')]) {
    await page.getByLabel("Open a schedule file").setInputFiles(file("schedule.json", text));
    await expect(page.getByTestId("impact")).toContainText(
      text.includes("48.45") ? "$797.85 becomes $877.85" : "becomes $797.85",
    );
  }
  await box(page, "Cap on any one rise").fill("10");
  // The second may rise by $29.47 of its $40.
  await expect(page.getByText("holds back 1 rise, at a cost of $10.53")).toBeVisible();
  await expect(exhibit(page, "largest-rises")).toContainText("+13.6%");
});
