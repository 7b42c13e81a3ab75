// The one place where a table comes in: pasted, dropped or chosen, with the reader's notices and questions.

import { useContext, useId, useState } from "preact/hooks";
import type { Notice, Place, Role, Source } from "../generated/types.js";
import { useAction } from "../shared/action.tsx";
import { type Binding, set, update } from "../shared/binding.ts";
import { FileButton } from "../shared/file-button.tsx";
import { FoldedNotices, isInvitation, ScreenNotices } from "../shared/notices.tsx";
import { INLINE_BYTES, sourceOf } from "../storage/files.ts";
import { CellEditor } from "./cell-editor.tsx";
import { describe, isEmpty, NO_TABLE, retyped, withdraw } from "./choices.ts";
import { Preview } from "./preview.tsx";
import { Question } from "./question.tsx";
import { isSaidBack, Understood } from "./understood.tsx";
import { useFiles } from "./use-files.tsx";

interface Props {
  label: string;
  hint: string;
  of: Binding<Source>;
  /** The roles that its columns can have. It must be the same array on every render. */
  roles: Role[];
  placeholder?: string;
  /** Folds its warnings too, for a table that the user did not bring. */
  calm?: boolean;
}

export function TableInput({ label, hint, of: source, roles, placeholder, calm }: Props) {
  const id = useId();
  const [run, report] = useAction();
  const [asText, setAsText] = useState(false);
  const [editor, setEditor] = useState<{ target?: Place }>();
  const empty = isEmpty(source.value);
  const own = useContext(ScreenNotices)
    .filter(({ place, code }) => place.field === source.field && !(empty && code === "empty"))
    .map((notice) => ({ ...notice, message: notice.message.replace(`${label}: `, "") }));
  const notices = own.filter((notice) => !isSaidBack(notice));
  const { held, name, text, choices } = source.value;
  const failed = notices.some((notice) => notice.level === "error" && !isInvitation(notice));

  // A table that cannot be read stays as text, where it can be mended.
  const isRead = !empty && (!!held || !(asText || failed));
  const { take, dropping, sheets } = useFiles(source.field, replace, run);
  function replace(next: Source) {
    setAsText(false);
    set(source, next);
  }
  function type(value: string) {
    const isWhole = value.trim().includes("\n");
    if ((isRead || empty) && isWhole) return replace(sourceOf(value));
    setAsText(true);
    // A stray key must not take the place of the table.
    if (!isRead) update(source, (old) => (value.trim() ? retyped(old, sourceOf(value)) : { ...NO_TABLE, text: value }));
  }
  const questions = (some: Notice[]) =>
    some.length > 0 && (
      <ul class="notices">
        {some.map((notice) => (
          <Question
            key={notice.message}
            notice={notice}
            source={source}
            onShow={() => setEditor({ target: { ...notice.place } })}
          />
        ))}
      </ul>
    );
  const isFolded = ({ level }: Notice) => level === "info" || (calm && level === "warning");
  function paste(event: ClipboardEvent & { currentTarget: HTMLTextAreaElement }) {
    const pasted = event.clipboardData?.getData("text/plain") ?? "";
    const { selectionStart, selectionEnd, value } = event.currentTarget;
    // A whole new table starts afresh, and a large one would freeze the text box.
    if (pasted.length <= INLINE_BYTES && selectionEnd - selectionStart < value.length) return;
    event.preventDefault();
    const file = event.clipboardData?.files[0];
    if (pasted) replace(sourceOf(pasted));
    else if (file) void take(file);
  }
  return (
    <fieldset class="table-input" aria-label={`${label} table`} {...dropping}>
      <div class="field wide">
        <label for={id}>{label}</label>
        <small id={`${id}-hint`}>{hint}</small>
        <textarea
          id={id}
          data-field={source.field}
          aria-describedby={`${id}-hint`}
          aria-invalid={failed}
          class={isRead ? "slim" : undefined}
          rows={isRead ? 1 : 6}
          wrap="off"
          spellcheck={false}
          value={isRead ? "" : text}
          placeholder={
            isRead
              ? "Paste or drop another table to replace this one"
              : (placeholder ?? "Paste a table here, or drop a file")
          }
          onPaste={paste}
          onInput={({ currentTarget }) => {
            type(currentTarget.value);
            if (isRead) currentTarget.value = "";
          }}
        />
      </div>
      {isRead && !editor && <Preview label={label} source={source} roles={roles} />}
      <div class="row">
        <FileButton label="Choose a file" onFile={take} />
        {!empty && (
          <button type="button" aria-expanded={!!editor} onClick={() => setEditor(editor ? undefined : {})}>
            Check columns and cells
          </button>
        )}
        {!empty && !held && !failed && (
          <button type="button" class="quiet" onClick={() => setAsText(!asText)}>
            {asText ? "Show as a table" : "Show as text"}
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
      {sheets}
      <Understood notices={own.filter(isSaidBack)} source={source} />
      <div aria-live="polite">{questions(notices.filter((notice) => !isFolded(notice)))}</div>
      <FoldedNotices notices={notices.filter(isFolded)}>{questions(notices.filter(isFolded))}</FoldedNotices>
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
