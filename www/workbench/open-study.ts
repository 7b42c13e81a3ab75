// The study that is open: its edits, their undoing, and its saving as it changes.

import { batch, signal } from "@preact/signals";
import { ask } from "../engine/client.ts";
import { workerFor } from "../engine/workers.ts";
import type { Draft, Study } from "../generated/types.js";
import { beforeUpdate } from "../offline/register.ts";
import type { Binding } from "../shared/binding.ts";
import { exampleText, FIRST_EXAMPLE } from "../shared/examples.ts";
import { asNotice } from "../shared/failure.ts";
import { newId, type Stored } from "../storage/database.ts";
import { holdFiles } from "../storage/files.ts";
import { forgetSetAside, recoverSetAside, setAside } from "../storage/last-moment.ts";
import { library, onSavedElsewhere, refresh, save, sweep } from "../storage/library.ts";
import { askToPersist } from "../storage/persistence.ts";

export type Saving = "example" | "saving" | "saved" | "failed";

export interface StepProps {
  study: Binding<Study>;
}

/** The parts of a study that its fit depends on. */
export function fitInputs(study: Study): unknown[] {
  const { adopted, adopted_factors } = shrunkTowards(study);
  return [study.data, study.model, study.development, adopted, adopted_factors];
}

/** Those parts alone, which the engine reads in a fraction of the time. */
export function fitOnly(study: Study): Draft<Study> {
  const { data, model, development } = study;
  return { data, model, ...(data.developed && { development }), ...shrunkTowards(study) };
}

/** The adopted relativities, if a term may shrink towards them. */
function shrunkTowards({ model, adopted, adopted_factors }: Study): Partial<Study> {
  return model.frequency.terms.includes("adopted") ? { adopted, adopted_factors } : {};
}

interface Open {
  id: string;
  /** 0 until it has been stored. */
  revision: number;
  /** The newest state that is not yet stored. */
  unsaved?: Study;
}

const LAST_OPEN = "ratebook-open-study";
const MOST_UNDOS = 200;
/** Keystrokes in one field that come this close together are undone together. */
const TYPING_MS = 1200;

/** Lets an edit's result be painted first. */
const SAVE_AFTER_MS = 120;

export const study = signal<Study | undefined>(undefined);
export const saving = signal<Saving>("example");
export const openId = signal("");
/** Goes up when another study is opened, so that no screen carries anything over. */
export const opening = signal(0);
/** Something the user should know about their study's storage. */
export const news = signal("");
export const past = signal<Study[]>([]);
export const future = signal<Study[]>([]);

let open: Open = { id: "", revision: 0 };
let writing = Promise.resolve();
/** Each ends one edit's wait for its painting. */
const waits = new Set<() => void>();
let lastEdit = { field: "", at: 0 };

function remember(id: string): void {
  openId.value = id;
  try {
    for (const store of [sessionStorage, localStorage]) store.setItem(LAST_OPEN, id);
  } catch {
    // The newest study opens instead.
  }
}

async function write(target: Open): Promise<void> {
  const state = target.unsaved;
  if (!state) return;
  const revision = await save(target.id, target.revision, state);
  if (revision === undefined) {
    const copy = { ...(target.unsaved ?? state), name: `${state.name} (this tab’s copy)` };
    Object.assign(target, { id: newId(), revision: 0, unsaved: copy });
    news.value = `Another tab changed “${state.name}” at the same time. Both are kept: yours is now “${copy.name}”.`;
    if (target === open) study.value = copy;
    return write(target);
  }
  void askToPersist();
  forgetSetAside(target.id);
  target.revision = revision;
  if (target.unsaved === state) target.unsaved = undefined;
  if (target !== open) return;
  if (openId.peek() !== target.id) remember(target.id);
  if (!target.unsaved) saving.value = "saved";
}

function change(next: Study): void {
  const target = open;
  study.value = target.unsaved = next;
  if (saving.value !== "failed") saving.value = "saving";
  const painted = new Promise<void>((resolve) => {
    const end = () => {
      waits.delete(end);
      resolve();
    };
    waits.add(end);
    setTimeout(end, SAVE_AFTER_MS);
  });
  writing = Promise.all([writing, painted])
    .then(() => write(target))
    .catch(() => {
      saving.value = "failed";
    });
}

function edit(update: (old: Study) => Study, field: string): void {
  const old = study.peek();
  if (!old) return;
  const next = update(old);
  batch(() => {
    const isTyping =
      field === lastEdit.field &&
      Date.now() - lastEdit.at < TYPING_MS &&
      document.activeElement?.matches("input, textarea");
    if (!isTyping) past.value = [...past.value.slice(-MOST_UNDOS), old];
    lastEdit = { field, at: Date.now() };
    future.value = [];
    change(saving.value === "example" && next.name === old.name ? { ...next, name: `${next.name} (edited)` } : next);
  });
}

export function bind(value: Study): Binding<Study> {
  return { value, field: "", update: edit };
}

function travel(from: typeof past, to: typeof past): void {
  const [next, now] = [from.value.at(-1), study.value];
  if (!next || !now) return;
  lastEdit = { field: "", at: 0 };
  batch(() => {
    from.value = from.value.slice(0, -1);
    to.value = [...to.value, now];
    change(next);
  });
}

export const undo = () => travel(past, future);
export const redo = () => travel(future, past);

/** Whether the open study can be left without loss, or the user agrees to lose it. */
async function mayLeave(): Promise<boolean> {
  await writing;
  return (
    !open.unsaved || confirm("The open study could not be stored on this device. Leave it without saving it to a file?")
  );
}

function show(next: Study, id: string, revision: number, state: Saving): void {
  open = { id, revision };
  batch(() => {
    [study.value, saving.value, past.value, future.value, news.value] = [next, state, [], [], ""];
    opening.value += 1;
    remember(revision > 0 ? id : "");
  });
}

export async function openExample(name: string): Promise<void> {
  workerFor(name !== FIRST_EXAMPLE);
  const example: Study = JSON.parse(await exampleText(name, "study"));
  if (await mayLeave()) show(example, newId(), 0, "example");
}

/** Opens a study as a new one on this device. */
export async function openNew(draft: Draft<Study>): Promise<void> {
  const next = await ask("complete", draft);
  if (!(await mayLeave())) return;
  show(next, newId(), 0, "saving");
  change(next);
}

/** Goes through the core, which brings an older format up to date. */
export async function upToDate(record: Stored): Promise<Study> {
  await holdFiles(record.study);
  return ask("complete", record.study as Draft<Study>);
}

export async function openStored(record: Stored): Promise<void> {
  const next = await upToDate(record);
  if (await mayLeave()) show(next, record.id, record.revision, "saved");
}

/** Empty if no stored study was open, and null if the browser will not say. */
function lastOpenId(): string | null {
  try {
    return sessionStorage.getItem(LAST_OPEN) ?? localStorage.getItem(LAST_OPEN) ?? "";
  } catch {
    return null;
  }
}

/** Opens the study that was open last time, or else the example. */
export async function resume(): Promise<void> {
  if (study.value) return;
  const id = lastOpenId();
  const ignore = () => undefined;
  const listed = recoverSetAside()
    .catch(ignore)
    .then(refresh)
    .then(() => void sweep().catch(ignore), ignore);
  // A first visit need not wait for the database to be made.
  if (id !== "") await listed;
  const kept = library.value.filter(({ deletedAt }) => !deletedAt);
  const last = id === "" ? undefined : (kept.find((record) => record.id === id) ?? kept[0]);
  try {
    await (last ? openStored(last) : openExample(FIRST_EXAMPLE));
  } catch (thrown) {
    await openExample(FIRST_EXAMPLE);
    news.value = `“${last?.name}” is still stored, but could not be opened. ${asNotice(thrown).message}`;
  }
}

onSavedElsewhere(async (id) => {
  const [target, record] = [open, library.value.find((other) => other.id === id)];
  if (!record || id !== target.id) return;
  if (record.deletedAt) news.value = "Another tab deleted this study. Changing it here brings it back.";
  if (record.revision <= target.revision) return;
  const next = await upToDate(record).catch(() => undefined);
  if (!next) {
    news.value = "A newer Ratebook in another tab changed this study. Update to see that change.";
    return;
  }
  // With an edit of our own on its way, that save will meet the conflict and keep both.
  if (target !== open || target.unsaved || !study.value || record.revision <= target.revision) return;
  target.revision = record.revision;
  past.value = [...past.value, study.value];
  study.value = next;
  news.value = "This study was changed in another tab, and now shows that change.";
});

/** Resolves, once every edit has been tried, to whether all are stored. */
export const allStored = () => writing.then(() => !open.unsaved);

beforeUpdate.add(allStored);
// A hidden tab may be closed with no further event.
document.addEventListener("visibilitychange", () => {
  for (const end of waits) end();
});
addEventListener("pagehide", () => {
  if (!open.unsaved) return;
  setAside({ id: open.id, revision: open.revision, study: open.unsaved });
  remember(open.id);
});
addEventListener("beforeunload", (event) => open.unsaved && event.preventDefault());
