import type { Page } from "@playwright/test";
import { box, button, expect, expectNoViolation, paste, test } from "./support.ts";

const WORKBENCH = [
  "data",
  "relativities",
  "price",
  "price&tab=review",
  "price&tab=development",
  "price&tab=claims",
  "premiums",
  "consultation",
  "publish",
];
const SCREENS = [
  "class=3",
  "schedule=act",
  "view=quotes",
  "view=workbench",
  "view=workbench&step=consultation&present=1",
  ...WORKBENCH.map((step) => `view=workbench&step=${step}`),
];

/** Opens everything that folds, and waits for the page to stop changing. */
async function unfoldAll(page: Page) {
  await expect(page.locator("main input, main textarea").first()).toBeAttached();
  let [last, steady] = [0, 0];
  while (steady < 3) {
    const size = await page.evaluate(() => {
      for (const fold of document.querySelectorAll("details")) fold.open ||= !fold.closest(".chart");
      return document.querySelector(".busy") ? Math.random() : document.body.innerHTML.length;
    });
    [last, steady] = [size, size === last ? steady + 1 : 0];
    await page.waitForTimeout(300);
  }
}

for (const screen of SCREENS) {
  test(`${screen} passes axe, has 44 px targets, and fits a phone and A4`, async ({ page, open }) => {
    await open(screen);
    await unfoldAll(page);
    await expect(page.getByRole("main")).not.toContainText(/NaN|undefined|Error:/);
    await expectNoViolation(page);
    const small = await page.evaluate(() => {
      const targets = [...document.querySelectorAll("button:not(.skip), select, input, textarea, summary, nav a")].map(
        (control) => control.closest("label, .affixed") ?? control,
      );
      return targets
        .filter(
          (target) =>
            target.checkVisibility() &&
            Math.min(target.getBoundingClientRect().width, target.getBoundingClientRect().height) < 43.5,
        )
        .map((target) => target.outerHTML.slice(0, 120));
    });
    expect(small).toEqual([]);
    // 688 px is A4 inside its margins, and 320 px is also 1,280 px at 400% zoom.
    for (const [media, width] of [
      ["screen", 320],
      ["print", 688],
    ] as const) {
      await page.emulateMedia({ media });
      await page.setViewportSize({ width, height: 800 });
      await expect
        .poll(() => page.evaluate(() => document.documentElement.scrollWidth), media)
        .toBeLessThanOrEqual(width);
    }
  });
}

test("errors, the cell editor and the menus pass axe", async ({ page, open }) => {
  await open("class=1&date=2030-01-01");
  await expect(page.getByText("There are no prices")).toBeVisible();
  await expectNoViolation(page);
  await open("view=workbench&step=data");
  await paste(box(page, "Claims"), "class\t2014\t2015\n1\tmany\t3\n");
  await page.locator(".notice.error").getByRole("button", { name: "Show the cell" }).click();
  await button(page, "Studies").click();
  await expect(box(page, "B2")).toBeVisible();
  await expectNoViolation(page);
  await open("view=workbench&step=premiums");
  await box(page, "Class 1 floor").fill("lots");
  await box(page, "Class 1 ceiling").fill("1");
  await button(page, "Export").click();
  await expect(button(page, "Go there")).toBeVisible();
  await expectNoViolation(page);
});

test("the keyboard alone finds a premium, and reads a chart", async ({ page, open }) => {
  await open();
  await expect(page.getByRole("searchbox")).toBeVisible();
  for (const key of ["Tab", "Enter", "Tab"]) await page.keyboard.press(key);
  await page.keyboard.type("taxi");
  await expect(page.locator('[aria-live="polite"]').getByTestId("payable")).toContainText("$5,561.80");
  await open("view=workbench");
  for (let i = 0; i < 3; i++) await page.locator("canvas").first().press("ArrowDown");
  await expect(page.locator(".reading").first()).toContainText("Class 3: Taxi");
});
