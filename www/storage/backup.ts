// Every study on this device as one file, and back.

import type { Study } from "../generated/types.js";
import { asNotice, errorNotice } from "../shared/failure.ts";
import { count } from "../shared/words.ts";
import { newId, type Stored } from "./database.ts";
import { library, refresh, save } from "./library.ts";
import { checkSize, readStudy, studyFile } from "./study-file.ts";

const FORMAT = "ratebook-backup";
const VERSION = 1;

async function keptStudies(): Promise<Stored[]> {
  await refresh();
  return library.value.filter(({ deletedAt }) => !deletedAt);
}

/** The file, and what to tell the user of it. One study that cannot be written does not hold back the rest. */
export async function backup(): Promise<[file: Blob, said: string]> {
  const [files, problems]: [Blob[], string[]] = [[], []];
  for (const { name, study } of await keptStudies()) {
    await studyFile(study as Study).then(
      (file) => files.push(file),
      (thrown) => problems.push(`“${name}” is left out. ${asNotice(thrown).message}`),
    );
  }
  const file = new Blob(
    [
      `{"format": "${FORMAT}", "version": ${VERSION}, "studies": [\n`,
      ...files.flatMap((file, i) => (i > 0 ? [",", file] : [file])),
      "]}\n",
    ],
    { type: "application/json" },
  );
  checkSize(file.size);
  return [file, [`Backed up ${count(files.length, "study", "studies")}.`, ...problems].join(" ")];
}

async function studiesIn(file: Blob): Promise<Study[]> {
  checkSize(file.size);
  const json = await file
    .text()
    .then(JSON.parse)
    .catch(() => undefined);
  if (json?.format !== FORMAT || !Array.isArray(json.studies))
    throw errorNotice("wrong_format", "This is not a Ratebook backup, or it is damaged. Nothing was changed.");
  if (json.version > VERSION)
    throw errorNotice("newer_version", "This backup is from a newer Ratebook. Update Ratebook to restore it.");
  const studies: Study[] = [];
  for (const [index, study] of json.studies.entries()) {
    const read = await readStudy(new Blob([JSON.stringify(study)])).catch((thrown) => {
      throw errorNotice(
        "bad_field",
        `Study ${index + 1} in the backup: ${asNotice(thrown).message} Nothing was changed.`,
      );
    });
    studies.push(read);
  }
  return studies;
}

/** The same for two studies with the same contents, whatever their names and however they were stored. */
async function contents(study: unknown): Promise<string> {
  const upToDate = await readStudy(await studyFile(study as Study));
  return (await studyFile({ ...upToDate, name: "" })).text();
}

/** Adds the studies that the device lacks, and replaces nothing. */
export async function restore(file: Blob): Promise<string> {
  const [studies, kept] = [await studiesIn(file), await keptStudies()];
  let added = 0;
  for (const study of studies) {
    const besideName = `${study.name} (restored)`;
    const namesakes = kept.filter(({ name }) => name === study.name || name === besideName);
    const theirs = await Promise.all(namesakes.map((other) => contents(other.study).catch(() => "")));
    if (theirs.length > 0 && theirs.includes(await contents(study))) continue;
    await save(newId(), 0, namesakes.length > 0 ? { ...study, name: besideName } : study);
    added += 1;
  }
  const rest = added < studies.length ? ` Already here: ${studies.length - added}.` : "";
  return `Restored ${count(added, "study", "studies")}.${rest}`;
}
