// The other studies that the open one can be set beside.

import type { Study } from "../generated/types.js";
import { EXAMPLES, exampleText } from "../shared/examples.ts";
import { library } from "../storage/library.ts";
import { openId, upToDate } from "./open-study.ts";

export function otherStudies(): [key: string, title: string][] {
  const kept = library.value.filter(({ id, deletedAt }) => !deletedAt && id !== openId.value);
  return [
    ...kept.map(({ id, name }): [string, string] => [id, name]),
    ...EXAMPLES.map(([name, title]): [string, string] => [name, `Example: ${title}`]),
  ];
}

export async function otherStudy(key: string): Promise<Study> {
  const record = library.value.find(({ id }) => id === key);
  return record ? upToDate(record) : JSON.parse(await exampleText(key, "study"));
}
