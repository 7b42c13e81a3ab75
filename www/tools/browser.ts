// Finds, or installs, the Chromium that tests and benchmarks drive.

import { installPackages, onPath, run } from "./shell.ts";

const installed = () => process.env.CHROMIUM ?? onPath("chromium");

/** Without a path, Playwright uses its own download. */
export function launchOptions(): { executablePath?: string; args: string[] } {
  return { executablePath: installed(), args: ["--disable-background-networking", "--disable-component-update"] };
}

export function installBrowser(): void {
  if (installed()) return;
  if (onPath("apt-get") && process.getuid?.() === 0)
    installPackages("run the browser tests", ["chromium", "fonts-liberation"]);
  else run(process.execPath, ["node_modules/@playwright/test/cli.js", "install", "chromium"]);
}
