// A notice about a table, with the answers that it takes.

import type { Notice, Source } from "../generated/types.js";
import type { Binding } from "../shared/binding.ts";
import { isInvitation, NoticeText } from "../shared/notices.tsx";
import { choose, isEmpty } from "./choices.ts";

export function Question({ notice, source, onShow }: { notice: Notice; source: Binding<Source>; onShow(): void }) {
  return (
    <li class={`notice ${isInvitation(notice) ? "invitation" : notice.level}`}>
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
