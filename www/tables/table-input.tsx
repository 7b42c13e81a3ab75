// The one place where a table comes in: pasted, dropped or chosen, with the reader's notices and questions.

import { useContext, useId, useState } from "preact/hooks";
import type { Notice, Place, Role, Source } from "../generated/types.js";
import { useAction } from "../shared/action.tsx";
import { type Binding, set, update } from "../shared/binding.ts";
import { FileButton } from "../shared/file-button.tsx";
import { NoticeText, ScreenNotices } from "../shared/notices.tsx";
import { INLINE_BYTES, sourceOf } from "../storage/files.ts";
import { CellEditor } from "./cell-editor.tsx";
import { choose, describe, isEmpty, NO_TABLE, retyped, withdraw } from "./choices.ts";
import { readSheet, readText, sheetsOf } from "./read-file.ts";
import { isSaidBack, Understood } from "./understood.tsx";

interface Props {
  label: string;
  hint: string;
  of: Binding<Source>;
  /** The roles that its columns can have. It must be the same array on every render. */
  roles: Role[];
  placeholder?: string;
}

function Question({ notice, source, onShow }: { notice: Notice; source: Binding<Source>; onShow(): void }) {
  return (
    <li class={`notice ${notice.level}`}>
      <NoticeText notice={notice} />
      {notice.place.row && !isEmpty(source.value) && (
        <button type="button" class="link" onClick={onShow}>
          Show the {notice.place.column ? "cell" : "row"}
        </button>
      )}
      {notice.fixes.length > 0 && (
        <div class="row">
          {notice.fixes.map(({ label, choice }) => (
            <button
              key={label}
              type="button"
              class={notice.level === "error" ? undefined : "link"}
              onClick={() => choose(source, choice)}
            >
              {label}
            </button>
          ))}
        </div>
      )}
    </li>
  );
}

export function TableInput({ label, hint, of: source, roles, placeholder }: Props) {
  const id = useId();
  const [run, report] = useAction();
  const [workbook, setWorkbook] = useState<{ file: File; names: string[] }>();
  const [editor, setEditor] = useState<{ target?: Place }>();
  const empty = isEmpty(source.value);
  const own = useContext(ScreenNotices)
    .filter(({ place, code }) => place.field === source.field && !(empty && code === "empty"))
    .map((notice) => ({ ...notice, message: notice.message.replace(`${label}: `, "") }));
  const notices = own.filter((notice) => !isSaidBack(notice));
  const { held, name, text, choices } = source.value;
  const failed = notices.some(({ level }) => level === "error");

  const take = (file: File) =>
    run(async () => {
      const names = await sheetsOf(file);
      setWorkbook(names && names.length > 1 ? { file, names } : undefined);
      if (!names || names.length <= 1)
        set(source, await (names ? readSheet(file, names[0]) : readText(file, source.field)));
    });
  function paste(event: ClipboardEvent & { currentTarget: HTMLTextAreaElement }) {
    const pasted = event.clipboardData?.getData("text/plain") ?? "";
    const { selectionStart, selectionEnd, value } = event.currentTarget;
    // A whole new table starts afresh, and a large one would freeze the text box.
    if (pasted.length <= INLINE_BYTES && selectionEnd - selectionStart < value.length) return;
    event.preventDefault();
    const file = event.clipboardData?.files[0];
    if (pasted) set(source, sourceOf(pasted));
    else if (file) void take(file);
  }
  function drop(event: DragEvent) {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    void take(file);
  }

  return (
    <fieldset
      class="table-input"
      aria-label={`${label} table`}
      onDragOver={(event) => event.preventDefault()}
      onDrop={drop}
    >
      <div class="field wide">
        <label for={id}>{label}</label>
        <small id={`${id}-hint`}>{hint}</small>
        <textarea
          id={id}
          data-field={source.field}
          aria-describedby={`${id}-hint`}
          aria-invalid={failed}
          rows={held ? 2 : 6}
          wrap="off"
          spellcheck={false}
          readOnly={!!held}
          value={text}
          placeholder={
            held
              ? `${name || "This table"} is too large to show as text. Use “Check columns and cells”.`
              : (placeholder ?? "Paste a table here, or drop a file")
          }
          onPaste={paste}
          onInput={({ currentTarget: { value } }) =>
            update(source, (old) => (value.trim() ? retyped(old, sourceOf(value)) : { ...NO_TABLE, text: value }))
          }
        />
      </div>
      <div class="row">
        <FileButton label="Choose a file" onFile={take} />
        {!empty && (
          <button type="button" aria-expanded={!!editor} onClick={() => setEditor(editor ? undefined : {})}>
            Check columns and cells
          </button>
        )}
        {!empty && (
          <button type="button" class="quiet" onClick={() => set(source, NO_TABLE)}>
            Clear
          </button>
        )}
        {name && <span class="hint">{name}</span>}
        {report}
      </div>
      {workbook && (
        <fieldset class="row">
          <legend>Which sheet of {workbook.file.name}?</legend>
          {workbook.names.map((sheet) => (
            <button
              key={sheet}
              type="button"
              onClick={() => run(async () => set(source, await readSheet(workbook.file, sheet)))}
            >
              {sheet}
            </button>
          ))}
        </fieldset>
      )}
      <Understood notices={own.filter(isSaidBack)} source={source} />
      <div aria-live="polite">
        {notices.length > 0 && (
          <ul class="notices">
            {notices.map((notice) => (
              <Question
                key={notice.message}
                notice={notice}
                source={source}
                onShow={() => setEditor({ target: { ...notice.place } })}
              />
            ))}
          </ul>
        )}
      </div>
      {choices.length > 0 && (
        <ul class="chips" aria-label="Your choices for this table">
          {choices.map((choice) => (
            <li key={describe(choice)}>
              {describe(choice)}{" "}
              <button
                type="button"
                class="link"
                aria-label={`Undo: ${describe(choice)}`}
                onClick={() => withdraw(source, choice)}
              >
                Undo
              </button>
            </li>
          ))}
        </ul>
      )}
      {editor && !empty && <CellEditor source={source} roles={roles} target={editor.target} />}
    </fieldset>
  );
}
