// A site that is ready to upload, made from this site's own files. It is loaded only when one is asked for.

import { strToU8, zipSync } from "fflate";
import type { Screen } from "../../generated/types.js";
import { releaseLine } from "../../offline/release.ts";
import { errorNotice } from "../../shared/failure.ts";

export interface Publication {
  name: string;
  screens: Screen[];
  /** The text of its schedule. */
  schedule: string;
}

/** The large files that only some screens use. Scripts are small, and all go in. */
const USED_BY: [file: RegExp, screens: Screen[]][] = [
  [/^assets\/(engine_bg|sheets|charts_bg|worker|check-quotes)/, ["quotes", "workbench"]],
  [/^assets\/(starter_bg|workbench|.*\.(study|schedule)-)/, ["workbench"]],
];
const ONE_FILES = ["ratebook.html", "lookup.html"];

const escaped = (text: string) => text.replace(/[&<>"\n]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** A page with this name, these screens and perhaps a schedule, in place of any that it had. */
function stamped(html: string, { name, screens }: Publication, schedule?: string): string {
  const said = Object.entries({ name, screens: screens.join(" "), schedule });
  const tags = said.map(([key, text]) => (text ? `<meta name="ratebook-${key}" content="${escaped(text)}">` : ""));
  const [start, end] = [html.indexOf("<title>"), html.indexOf("</title>")];
  const before = html.slice(0, start).replace(/<meta name="ratebook-\w+" content="[^"]*">/g, "");
  return `${before}${tags.join("")}<title>${escaped(name)}${html.slice(end)}`;
}

async function fetched(file: string): Promise<Response> {
  const response = await fetch(file).catch(() => undefined);
  if (response?.ok) return response;
  throw errorNotice(
    "unreachable",
    `Publishing needs this site’s ${file}, which could not be fetched. Try again with a network.`,
  );
}

const textOf = async (file: string) => (await fetched(file)).text();

/** The single file that is running, as it was before it drew anything. */
function ownPage(): string {
  const head = document.head.cloneNode(true) as HTMLElement;
  for (const said of head.querySelectorAll('meta[name^="ratebook-"]')) said.remove();
  return `<!doctype html><html lang="en-AU">${head.outerHTML}<body><div id="app"></div></body></html>`;
}

export async function singleFile(publication: Publication): Promise<string> {
  const isLookupOnly = publication.screens.join() === "lookup";
  const page = ONE_FILE ? ownPage() : await textOf(isLookupOnly ? "lookup.html" : "ratebook.html");
  return stamped(page, publication, publication.schedule);
}

/** FNV-1a. It need only change when the text does, and the browser's own hashes need HTTPS. */
function hashOf(text: string): string {
  return [...text]
    .reduce((hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 16_777_619) >>> 0, 2_166_136_261)
    .toString(16);
}

async function siteFiles(publication: Publication): Promise<Record<string, Uint8Array>> {
  const { name, screens, schedule } = publication;
  const [release = "", ...worker] = (await textOf("service-worker.js")).split("\n");
  const all: string[] = JSON.parse(release.slice(release.indexOf("{"), -1)).files;
  const kept = all.filter((file) =>
    USED_BY.every(([pattern, users]) => !pattern.test(file) || users.some((user) => screens.includes(user))),
  );
  const page = stamped(await textOf("index.html"), publication);
  const manifest = { ...JSON.parse(await textOf("manifest.webmanifest")), name, short_name: name };
  const written = {
    "index.html": page,
    "manifest.webmanifest": JSON.stringify(manifest),
    "service-worker.js": releaseLine(kept, hashOf(release + page)) + worker.join("\n"),
    "schedule.json": schedule,
  };
  // A published workbench can publish in its turn.
  const copied = [...kept, ...(screens.includes("workbench") ? ONE_FILES : [])].filter((file) => !(file in written));
  return Object.fromEntries([
    ...Object.entries(written).map(([file, text]) => [file, strToU8(text)]),
    ...(await Promise.all(
      copied.map(async (file) => [file, new Uint8Array(await (await fetched(file)).arrayBuffer())]),
    )),
  ]);
}

export async function siteZip(publication: Publication): Promise<Blob> {
  const files = ONE_FILE ? { "index.html": strToU8(await singleFile(publication)) } : await siteFiles(publication);
  return new Blob([zipSync(files, { level: 1 }) as Uint8Array<ArrayBuffer>], { type: "application/zip" });
}
