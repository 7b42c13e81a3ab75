// Work outlasts sweeps, upgrades and the ways in which iOS differs, which are imitated here.

import { read } from "../support/data.ts";
import { box, button, downloaded, exhibit, expect, file, newStudy, step, test } from "./support.ts";

const LARGE = `class,vehicles,claims,cost\n${Array.from({ length: 30_000 }, (_, i) => `${1 + (i % 2)},${100 + i},1,1000\n`).join("")}`;
const adopted = (page) => box(page, "Adopted relativity of Class 3");
const saved = (page) => expect(page.getByTestId("saving")).toHaveText("Saved on this device");
const hasLarge = (page) => expect(page.getByText("Understood:").locator("..")).toContainText("30,000 claims");

/** Runs a request on one of the page's stores. */
const inStore = (page, store: string, method: string, ...values: unknown[]) =>
  page.evaluate(
    ([store, method, values]) =>
      new Promise((resolve) => {
        indexedDB.open("ratebook").onsuccess = ({ target: { result: db } }) => {
          const transaction = db.transaction(store, "readwrite");
          const request = transaction.objectStore(store)[method](...values);
          transaction.oncomplete = () => resolve(db.close() ?? request.result);
        };
      }),
    [store, method, values],
  );

async function loadLarge(page) {
  await newStudy(page);
  await page.getByLabel("Choose a file").setInputFiles(file("large.csv", LARGE));
  await hasLarge(page);
  await saved(page);
}

test("undo brings back a large table, however long ago another tab swept it", async ({ page, context, open }) => {
  await open("view=workbench&step=relativities");
  await loadLarge(page);
  await page.reload();
  await button(page, /^Clear/).click();
  await saved(page);
  for (const [days, files] of [
    [8, 1],
    [16, 0],
  ]) {
    const other = await context.newPage();
    await other.addInitScript((days) => {
      const now = Date.now;
      Date.now = () => now() + days * 86_400_000;
    }, days);
    await other.goto(page.url());
    await saved(other);
    await expect.poll(() => inStore(other, "files", "count")).toBe(files);
    await other.close();
  }
  await button(page, "Undo").click();
  await hasLarge(page);
  await saved(page);
  await page.reload();
  await hasLarge(page);
});

test("a large table is kept where Blobs are refused", async ({ page, open }) => {
  await page.addInitScript(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (value, key) {
      if (value.file instanceof Blob) throw new DOMException("Error preparing Blob", "UnknownError");
      return put.call(this, value, key);
    };
  });
  await open("view=workbench&step=relativities");
  await loadLarge(page);
  await page.reload();
  await hasLarge(page);
});

test("the last keystroke is kept when the page closes with no warning", async ({ page, open }) => {
  await page.addInitScript(() => addEventListener("beforeunload", (event) => event.stopImmediatePropagation()));
  await open("view=workbench&step=relativities");
  await adopted(page).evaluate((input) => {
    input.value = "1875";
    input.dispatchEvent(new Event("input", { bubbles: true }));
    IDBObjectStore.prototype.put = () => {
      throw new Error("The page has gone.");
    };
  });
  await page.reload();
  await expect(adopted(page)).toHaveValue("1875");
  await saved(page);
});

test("the page goes on when changes of address are refused, and the address catches up", async ({ page, open }) => {
  await open("view=workbench&step=relativities");
  await page.evaluate(() => {
    history.pushState = history.replaceState = () => {
      throw new DOMException("Too many", "SecurityError");
    };
  });
  await step(page, "Premiums");
  await expect(box(page, "Class 1 floor")).toBeVisible();
  await page.evaluate(() => delete history.pushState);
  await expect(page).toHaveURL(/step=premiums/);
});

test("erasable storage is said once, and a backup restores every study", async ({ page, open }) => {
  await page.addInitScript(() => {
    navigator.storage.persist = async () => false;
  });
  await open("view=workbench&step=relativities");
  await adopted(page).fill("1850");
  await expect(page.getByText("may erase your studies")).toBeVisible();
  await button(page, "Got it").click();
  await page.reload();
  await loadLarge(page);
  await expect(page.getByText("may erase your studies")).toBeHidden();

  await button(page, "Studies").click();
  const backup = await downloaded(button(page, "Back up all studies"));
  const restore = (contents) => page.getByLabel("Restore a backup").setInputFiles(file("backup.json", contents));
  await restore(backup);
  await expect(page.getByText("Restored 0 studies. Already here: 2.")).toBeVisible();
  for (const store of ["studies", "files"]) await inStore(page, store, "clear");
  await page.reload();
  await button(page, "Studies").click();
  await restore(backup.subarray(0, 9000));
  await expect(page.getByText("damaged. Nothing was changed")).toBeVisible();
  await restore(backup);
  await expect(page.getByText("Restored 2 studies.")).toBeVisible();
  await page.getByRole("listitem").getByRole("button", { name: "New study", exact: true }).click();
  await hasLarge(page);
});

test("an open tab lets the database be upgraded, and goes on saving", async ({ page, open }) => {
  await open("view=workbench&step=relativities");
  await adopted(page).fill("1850");
  await saved(page);
  const upgrade = () =>
    new Promise((resolve) => {
      const request = indexedDB.open("ratebook", 7);
      request.onblocked = () => resolve("blocked");
      request.onsuccess = () => resolve(request.result.close() ?? "upgraded");
    });
  expect(await page.evaluate(upgrade)).toBe("upgraded");
  await adopted(page).fill("1860");
  await saved(page);
  await page.reload();
  await expect(adopted(page)).toHaveValue("1860");
});

test("a stored study of version 1 is upgraded, and a newer one is left alone", async ({ page, open }) => {
  await open("view=workbench&step=relativities");
  await adopted(page).fill("1850");
  await saved(page);
  const study = JSON.parse(read("tests/fixtures/formats/study-1.json"));
  for (const [id, version] of Object.entries({ Old: 1, Newer: 99 }))
    await inStore(page, "studies", "put", { id, name: id, revision: 1, savedAt: 1, study: { ...study, version } });
  await page.reload();
  await button(page, "Studies").click();
  await button(page, "Newer").click();
  await expect(page.locator(".said.problem")).toContainText("from a newer Ratebook");
  await button(page, "Old").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(study.name);
  await button(page, "Export").click();
  expect(JSON.parse(String(await downloaded(button(page, "Study file"))))).toMatchObject({ ...study, version: 2 });
});

test("a table is copied where there is no clipboard interface, as over plain HTTP", async ({ page, open }) => {
  await page.addInitScript(() => {
    const { clipboard } = navigator;
    window.readClipboard = () => clipboard.readText();
    Object.defineProperty(navigator, "clipboard", { value: undefined });
    delete window.ClipboardItem;
  });
  await open("view=workbench&step=relativities");
  await exhibit(page, "relativities").getByRole("button", { name: /^Copy/ }).click();
  await expect.poll(() => page.evaluate(() => window.readClipboard())).toContain("Class\t");
});
