import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { box, button, copied, downloaded, expect, expectClose, file, test } from "./support.ts";

const adopted = (page, label = "3") => box(page, `Adopted relativity of Class ${label}`);
const saved = (page) => expect(page.getByTestId("saving")).toHaveText("Saved on this device");

test.beforeEach(({ open }) => open("view=workbench&step=relativities"));

test("a study survives a reload and a crash", async ({ page, context }) => {
  await adopted(page).fill("1850");
  await saved(page);
  await page.reload();
  await expect(adopted(page)).toHaveValue("1850");
  await adopted(page).fill("1860");
  await saved(page);
  const url = page.url();
  (await context.newCDPSession(page)).send("Page.crash").catch(() => undefined);
  await page.waitForEvent("crash");
  const again = await context.newPage();
  await again.goto(url);
  await expect(adopted(again)).toHaveValue("1860");
});

test("studies are renamed, duplicated, deleted and brought back", async ({ page }) => {
  await button(page, "Studies").click();
  await box(page, "This study’s name").fill("Taxis");
  await saved(page);
  await button(page, "Duplicate").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Taxis (copy)");
  await button(page, "Studies").click();
  await button(page, "Delete Taxis").click();
  await expect(button(page, "Taxis")).toBeHidden();
  await button(page, "Undo deleting Taxis").click();
  await button(page, "Taxis").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Taxis");
});

test("two tabs never overwrite each other unseen", async ({ page, context }) => {
  await adopted(page).fill("1850");
  await saved(page);
  const [following, deaf] = [await context.newPage(), await context.newPage()];
  // This tab misses the news of other tabs' saves, as a frozen one would.
  await deaf.addInitScript(() => {
    BroadcastChannel.prototype.addEventListener = () => {};
  });
  for (const tab of [following, deaf]) {
    await tab.goto(page.url());
    await expect(adopted(tab)).toHaveValue("1850");
  }
  await adopted(page).fill("1900");
  await expect(adopted(following)).toHaveValue("1900");
  await expect(following.getByText("changed in another tab")).toBeVisible();
  await adopted(deaf, "4").fill("175");
  await expect(deaf.getByText("Both are kept")).toBeVisible();
  await page.reload();
  await expect(adopted(page)).toHaveValue("1900");
  await expect(adopted(page, "4")).toHaveValue("180");
});

test("full storage is reported, and the file offered", async ({ page }) => {
  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("Full", "QuotaExceededError");
    };
  });
  await adopted(page).fill("1850");
  expect(JSON.parse(String(await downloaded(button(page, "Save as a file")))).adopted["3"]).toBe("18.5");
});

test("the study file gives the command the same numbers, and a bad one changes nothing", async ({ page }) => {
  await box(page, "Size terms").fill("class");
  await button(page, "Export").click();
  const text = String(await downloaded(button(page, "Study file")));
  writeFileSync(test.info().outputPath("study.json"), text);
  const { classes } = JSON.parse(
    String(
      execFileSync(
        "target/debug/ratebook",
        ["fit", "--study", test.info().outputPath("study.json"), "--format", "json"],
        { stdio: "pipe" },
      ),
    ),
  );
  for (const [i, own] of (await copied(page, "relativities")).slice(0, classes.length).entries())
    expectClose(own.Premium, classes[i].premium ?? 0, own.Class);

  await button(page, "Studies").click();
  for (const [bad, said] of [
    [text.replace('"size_power"', '"size_pwer"'), "model.size_pwer"],
    [text.slice(0, 900), "damaged"],
    [text.replace(/"version": \d+/, '"version": 99'), "newer"],
  ]) {
    await page.getByLabel("Open a study file").setInputFiles(file("study.json", bad));
    await expect(page.locator(".said.problem")).toContainText(said);
    await expect(box(page, "Size terms")).toHaveValue("class");
  }
  await page
    .getByLabel("Open a study file")
    .setInputFiles(file("study.json", text.replace("Queensland 2016 (edited)", "From a file")));
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("From a file");
});
