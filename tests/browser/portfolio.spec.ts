import { load } from "../../lib/module/index.js";
import { csv, read } from "../support/data.ts";
import {
  box,
  button,
  copied,
  exhibit,
  expect,
  expectClose,
  expectNoViolation,
  newStudy,
  paste,
  pick,
  step,
  test,
  unfold,
} from "./support.ts";

const PORTFOLIO = read("tests/fixtures/penalised/portfolio.csv");
const POLICIES = csv(PORTFOLIO);
const EXPERIENCE = [
  "class,area,age,exposure,claims",
  ...POLICIES.map((own) => [own.body, own.zone, own.age, own.years, own.claims]),
].join("\n");

test("a portfolio's terms are suggested, chosen by hand, and given a penalty", async ({ page, open }) => {
  await open("view=workbench");
  await newStudy(page);
  await paste(box(page, "Experience"), EXPERIENCE);
  await button(page, "Check columns and cells").click();
  for (const column of ["area", "age"]) await pick(page, column, "Another factor");
  await step(page, "Relativities");
  await button(page, "Suggest a model").click();
  const table = page.getByRole("listitem").filter({ hasText: "table of class by area" });
  await table.getByRole("button").click();
  await expect(table).toContainText("✓ Accepted");
  const terms = box(page, "Frequency terms");
  await expect(terms).toHaveValue("class + area + age\n+ shrink(class:area)");

  await unfold(page, "Shrinking, smoothing and tables");
  await pick(page, "Age", "A falling curve");
  await pick(page, "Area", "Left out");
  await expect(terms).toHaveValue("class + smooth(age, falling)\n+ shrink(class:area)");
  await box(page, "Penalty of shrink(class:area)").fill("1000000000");
  await expect(terms).toHaveValue(/shrink\(class:area, 1000000000\)/);
  await expect(exhibit(page, "frequency")).toContainText("You");
  // So large a penalty leaves the table nothing.
  const [, shrunk] = await copied(page, "frequency");
  expect(Number(shrunk["Effective degrees of freedom"])).toBeLessThan(0.01);
  await expectNoViolation(page);
  await button(page, "Remove shrink(class:area)").click();
  await expect(terms).toHaveValue("class + smooth(age, falling)");
});

test("the module suggests a formula, and predicts as mgcv does", async () => {
  const ratebook = await load();
  const model = { formula: "claims ~ shrink(zone, 20)", power: 1, exposure: "years" };
  const { predictions } = ratebook.glmPredict(PORTFOLIO, model, PORTFOLIO);
  const theirs = csv(read("tests/fixtures/penalised/mgcv.csv"));
  for (const { row, mean } of theirs.slice(0, 20)) expectClose(predictions[Number(row) - 1], mean, `row ${row}`);
  expectClose(ratebook.glm(PORTFOLIO, model).penalised[0].edf + 1, theirs[0].edf, "degrees of freedom");
  // The simulation has a table of zone by body.
  expect(ratebook.glmSuggest(PORTFOLIO, { ...model, formula: "claims ~ zone + body + age" }).formula).toContain(
    "shrink(zone:body)",
  );
  const choices = ["area", "age"].map((column) => ({ role: { column, role: "factor" } }));
  const { model: suggested } = ratebook.suggest({ data: { table: { text: EXPERIENCE, choices } } });
  expect(suggested.frequency.terms).toContain("shrink(class:area)");
});
