// Listings of policies and claims, from the drop to every analysis.

import type { Locator, Page } from "@playwright/test";
import { read } from "../support/data.ts";
import {
  box,
  button,
  copied,
  downloaded,
  exhibit,
  expect,
  expectClose,
  file,
  openExample,
  pick,
  row,
  step,
  test,
  unfold,
} from "./support.ts";

const POLICIES = read("docs/examples/policies.csv");
const PAYMENTS = read("docs/examples/payments.csv");

const triangle = (page: Page) => page.getByRole("group", { name: "Triangle, as read" });

async function drop(target: Locator, files: Record<string, string>) {
  const dataTransfer = await target.page().evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await target.dispatchEvent("drop", { dataTransfer });
}

test("two files on the calculator feed the relativities, development and single claims", async ({ page, open }) => {
  await open("view=workbench");
  await page.getByLabel("Choose a file").setInputFiles([file("b.csv", PAYMENTS), file("a.csv", POLICIES)]);
  await expect(page.getByText("Used 6 of 6 rows of policies and 6 of 7 rows of claims.")).toBeVisible();

  await step(page, "Class 1 price");
  await page.getByRole("link", { name: "Development" }).click();
  // Two claims from each year.
  await expect(triangle(page).getByRole("row", { name: "2022/23 2 2" })).toBeVisible();
  await page.getByRole("link", { name: "Single claims" }).click();
  await expect(page.getByTestId("claims-tally")).toContainText("4 claims");
});

test("listings dropped on an example's table take its place, and are reconciled", async ({ page, open }) => {
  await open("view=workbench&step=data");
  await drop(box(page, "Cost"), { "policies.csv": POLICIES, "payments.csv": PAYMENTS });
  await expect(row(page, "claims-reconciled", "Used")).toContainText("$68,000.00");
  await expect(box(page, "Policies")).toBeVisible();
  await expect(page.getByText("This data is simulated.")).toHaveCount(0);

  await page.getByLabel("Valuation date").fill("2023-06-30");
  await expect(row(page, "claims-reconciled", "Used")).toContainText("$65,000.00");
  // Five whole years, and 20 January to 30 June.
  const used = (await copied(page, "policies-reconciled")).find((line) => line.Step === "Used");
  expectClose(used["Years of cover"], (5 * 365 + 162) / 365.25, "years");
  const list = await downloaded(button(page, "Download claims: Claims with no policy"));
  expect(String(list)).toContain("8,E,099,2023-01-25,2023-02-27,900");

  // Capped at $10,000 the claims cost 18,000 and 20,000, which are scaled up to 65,000.
  await box(page, "Cap on each claim").fill("10000");
  await unfold(page, "Large claims, and where");
  await expect(page.locator('[data-chart="cap-curve"] canvas')).toBeVisible();
  await exhibit(page, "cap-by-class").scrollIntoViewIfNeeded();
  await expect(row(page, "cap-by-class", "3")).toContainText("$17,105");

  await unfold(page, "Triangles from the claims");
  await pick(page, "Triangle to develop", "Payments");
  await page.getByRole("link", { name: "Development" }).click();
  await expect(triangle(page).getByRole("row", { name: "2021/22 29000 45000" })).toBeVisible();
  await button(page, "Undo").click();
  await expect(triangle(page).getByRole("row", { name: "2021/22 2 2" })).toBeVisible();
});

test("the simulated listings are labelled, and opening them is no edit", async ({ page, open }) => {
  await open("view=workbench&step=data");
  await openExample(page, "Simulated listings");
  await step(page, "Data");
  await expect(exhibit(page, "claims-reconciled")).toContainText("This data is simulated.");
  await step(page, "Class 1 price");
  await page.getByRole("link", { name: "Single claims" }).click();
  await expect(page.getByText("These claims come from the listings")).toBeVisible();
  await expect(page.locator(".tag", { hasText: "This data is simulated." }).first()).toBeVisible();
  await expect(page.getByRole("heading", { level: 1 })).not.toContainText("edited");
});
