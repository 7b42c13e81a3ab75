// The consultation for a room: the whole screen, large type, and nothing that needs a keyboard.

import "../../styles/presenting.css";
import { useLayoutEffect, useRef } from "preact/hooks";
import { call } from "../../engine/client.ts";
import { useWork } from "../../engine/use-query.ts";
import type { Consultation, ConsultedClass, Override, Study } from "../../generated/types.js";
import type { Binding } from "../../shared/binding.ts";
import { Illustration, isSimulated, Simulated } from "../../shared/labels.tsx";
import { classTitle, count, dollars } from "../../shared/words.ts";
import { chosenLabel } from "../vehicle.ts";
import { Room } from "./room.tsx";

interface Props {
  study: Study;
  figures: Consultation;
  /** Why the figures are out of date, if they are. */
  problem?: string;
  overrides: Binding<Record<string, Override>>;
  scenario: number;
  onScenario(index: number): void;
  onNew(): void;
  onClose(): void;
}

const nameOf = (row: ConsultedClass) => row.name || classTitle(row.class);
const signed = (change: string | null) => (Number(change) > 0 ? "+" : "") + dollars(change ?? "0");

function Movers({ title, rows }: { title: string; rows: ConsultedClass[] }) {
  const largestFirst = rows.toSorted((a, b) => Math.abs(Number(b.change)) - Math.abs(Number(a.change)));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it.
    <section class="movers" aria-label={title} tabIndex={0}>
      <h3>
        {title} <small>{rows.length > 0 ? count(rows.length, "class") : "No one"}</small>
      </h3>
      <ul>
        {largestFirst.map((row) => (
          <li key={row.class}>
            <span>{nameOf(row)}</span> <strong>{signed(row.change)}</strong>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Scenarios({ study, figures, scenario, onScenario, onNew }: Omit<Props, "overrides" | "onClose">) {
  const { last } = useWork(async () => {
    const outcomes = await Promise.all(study.scenarios.map((_, index) => call("consultation", study, index)));
    return { result: outcomes.map(({ result }) => result?.figures), notices: [] };
  }, [study]);
  const labels = [...new Set([chosenLabel(), figures.anchor])];
  const prices = (own: Consultation | undefined, when: "premium_now" | "premium_then") =>
    labels
      .flatMap((label) => own?.classes.find((row) => row.class === label) ?? [])
      .map((row) => (
        <span key={row.class} class="priced">
          <span>{nameOf(row)}</span> <b>{row[when] ? dollars(row[when]) : "No price"}</b>
        </span>
      ));
  return (
    <section class="scenarios" aria-label="Scenarios side by side">
      <div>
        <strong>Now</strong>
        {prices(figures, "premium_now")}
      </div>
      {study.scenarios.map(({ name }, index) => (
        <button key={index} type="button" aria-pressed={index === scenario} onClick={() => onScenario(index)}>
          <strong>{name}</strong>
          {prices(index === scenario ? figures : last?.[index], "premium_then")}
        </button>
      ))}
      {study.scenarios.length > 0 && (
        <button type="button" class="another" onClick={onNew}>
          + Another scenario
        </button>
      )}
    </section>
  );
}

export function Presenting(props: Props) {
  const { study, figures, problem, overrides, onClose } = props;
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    dialog.current?.showModal();
    // What goes full screen is put on top of everything, so the dialog is raised again.
    const raise = () => {
      if (!document.fullscreenElement || !dialog.current?.open) return;
      dialog.current.close();
      dialog.current.showModal();
    };
    document.addEventListener("fullscreenchange", raise);
    return () => {
      document.removeEventListener("fullscreenchange", raise);
      if (document.fullscreenElement) void document.exitFullscreen();
    };
  }, []);
  const moving = (sign: number) =>
    figures.classes.filter(({ change }) => !problem && Math.sign(Number(change)) === sign);
  return (
    <dialog ref={dialog} class="presenting" aria-label="Presenting" onClose={() => dialog.current?.open || onClose()}>
      <div class="heading">
        <h2>Who pays</h2>
        <Illustration when={study.pricing.illustrative} />
        <Simulated when={isSimulated(study)} />
        <button type="button" onClick={onClose}>
          Stop presenting
        </button>
      </div>
      <div class="moving">
        <Room figures={figures} isCurrent={!problem} overrides={overrides} presenting />
        {problem && <p class="notice error">{problem}</p>}
      </div>
      <div class="who">
        <Movers title="Pay more" rows={moving(1)} />
        <Movers title="Pay less" rows={moving(-1)} />
      </div>
      <Scenarios {...props} />
    </dialog>
  );
}
