// Opens pages to be timed.

import type { Browser, Page } from "@playwright/test";
import { serve } from "../support/server.ts";

/** A new profile keeps two cores busy for about a second, on a blank page, while Chromium builds its own window. */
const START_UP_MS = 1500;

/** `until(test)` gives the time of the first frame after the test passes, and `stall` is the longest wait for a frame. */
const PROBES = `globalThis.until = (test) => new Promise((done) => {
    const observer = new MutationObserver(() => {
      if (!test()) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => done(performance.now())));
    });
    observer.observe(document, { subtree: true, childList: true, characterData: true, attributes: true });
  });
  globalThis.text = (selector) => document.querySelector(selector)?.textContent ?? "";
  globalThis.watch = () => {
    let before = performance.now();
    globalThis.stall = 0;
    const frame = () => { [stall, before] = [Math.max(stall, performance.now() - before), performance.now()]; requestAnimationFrame(frame); };
    frame();
  };
  addEventListener("change", () => { globalThis.chosen = performance.now(); }, true);`;

/** A page with nothing cached or stored, in a browser that has finished starting unless it is `hurried`. */
export async function freshPage(browser: Browser, hurried = false): Promise<Page> {
  const page = await browser.newPage({ serviceWorkers: "block", viewport: { width: 1180, height: 820 } });
  page.setDefaultTimeout(180_000);
  await page.addInitScript(PROBES);
  if (!hurried) await page.waitForTimeout(START_UP_MS);
  return page;
}

export async function visit<T>(
  browser: Browser,
  query: string,
  work: (page: Page, kilobytes: () => number) => Promise<T>,
  hurried = false,
): Promise<T> {
  const site = await serve();
  const page = await freshPage(browser, hurried);
  await page.goto(`${site.url}?${query}`, { waitUntil: "commit" });
  const result = await work(page, site.kilobytes);
  await Promise.all([page.close(), site.stop()]);
  return result;
}
