import { pathToFileURL } from "node:url";
import { read } from "../support/data.ts";
import { box, button, downloaded, expect, row, step, test } from "./support.ts";

test.use({ serviceWorkers: "allow", hasTouch: true, viewport: { width: 820, height: 1180 } });

const ready = (page) => expect(page.getByText("Ready to use offline")).toBeVisible();

async function expectEverythingToWork(page) {
  await expect(page.getByTestId("limits")).toHaveText("$5,000.00 to $5,400.00");
  await page.getByRole("link", { name: "Check quotes" }).tap();
  await expect(page.getByTestId("tally")).toContainText("3 of 5");
  await page.getByRole("link", { name: "Workbench" }).tap();
  await page.getByRole("link", { name: /Relativities/ }).tap();
  await expect(row(page, "relativities", "4")).toContainText("170.3%");
  await page
    .locator("canvas")
    .first()
    .tap({ position: { x: 200, y: 40 } });
  await expect(page.locator('[data-chart="history"]')).toContainText("Class 2");
  await button(page, "Export").tap();
  expect(String((await downloaded(button(page, "Results for Excel"))).subarray(0, 2))).toBe("PK");
}

test("after one visit it installs, and works with the server stopped", async ({ page, context, open, site }) => {
  await open();
  await ready(page);
  const { installabilityErrors } = await (await context.newCDPSession(page)).send("Page.getInstallabilityErrors");
  expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
  await site.stop();
  await open("class=3");
  await expect(page.getByText("the prices saved on")).toBeVisible();
  await expectEverythingToWork(page);

  site.replaced.set("schedule.json", read("dist/schedule.json").replace('"250.00"', '"255.00"'));
  await site.restart();
  await open("class=3");
  await expect(page.getByTestId("limits")).toHaveText("$5,100.00 to $5,400.00");
  await expect(page.getByText("the prices saved on")).toBeHidden();
});

test("an update waits for consent, and loses no work", async ({ page, open, site }) => {
  await open("view=workbench&step=premiums");
  await ready(page);
  site.replaced.set("service-worker.js", read("dist/service-worker.js").replace(/version-\w+/, "version-next"));
  site.replaced.set("index.html", read("dist/index.html").replace("<body>", '<body data-version="next">'));
  await page.reload();
  await expect(button(page, "Update now")).toBeVisible();
  await box(page, "Class 1 floor").fill("244");
  await expect(page.locator("body")).not.toHaveAttribute("data-version");
  await button(page, "Update now").tap();
  await expect(page.locator("body")).toHaveAttribute("data-version", "next");
  await expect(box(page, "Class 1 floor")).toHaveValue("244");
});

test("the single file runs from disk", async ({ page, site }) => {
  await page.goto(`${pathToFileURL("dist/ratebook.html")}?class=3`);
  await expectEverythingToWork(page);
  await step(page, "Premiums");
  await box(page, "Class 1 floor").fill("244");
  await expect(page.getByTestId("saving")).toHaveText("Saved on this device");
  expect(site.sent).toEqual([]);
});
