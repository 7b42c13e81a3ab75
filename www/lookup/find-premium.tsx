// The front page.

import { useState } from "preact/hooks";
import { chosen, go } from "../address.ts";
import { today } from "../shared/dates.ts";
import { Radios } from "../shared/radios.tsx";
import { asking, YES_OR_NO } from "./cover.ts";
import { Finder } from "./finder.tsx";
import { Breakdown, Headline } from "./price.tsx";
import { ScheduleProblem, ScheduleSource } from "./schedule-source.tsx";
import { type Prices, prices } from "./schedules.ts";

/** In the address, a question's answer goes under its name after this. */
const ANSWER = "q.";

/** Asks where a vehicle is kept, if the schedule has a class for it in each district. */
function District({ prices: { lookup, schedule }, label }: { prices: Prices; label: string }) {
  const places = schedule.classes.filter((item) => lookup.places(label).includes(item.class));
  const options = places.map((item) => [item.class, item.guide.place] as const);
  return options.length > 0 ? (
    <Radios
      label="Where is it kept or driven?"
      options={options}
      value={label}
      onChange={(value) => go({ class: value, place: null })}
    />
  ) : null;
}

function Lookup({ prices }: { prices: Prices }) {
  const { lookup, schedule, tariffs } = prices;
  // What someone pays is their own business, so it stays out of the address.
  const [renewal, setRenewal] = useState("");
  const [searched, setSearched] = useState(false);
  const [isDoubtful, setDoubtful] = useState(false);
  const date = chosen("date") ?? lookup.default_date(today());
  const credits = chosen("credits") === "yes";
  // Until the visitor looks for something, a car shows what the page does.
  const label = chosen("class") ?? (searched || chosen("kind") ? null : schedule.base_class);
  const typed = (name: string) => chosen(ANSWER + name) ?? "";
  const answers = Object.fromEntries(tariffs?.names.map((name) => [name, typed(name)]) ?? []);
  const cover = { class: label ?? schedule.base_class, date, tax_credit: credits };
  const wanted = chosen("months") === null ? undefined : Number(/^\d\d?$/.exec(chosen("months") ?? "") ?? 0);
  const { months, terms, questions, asksCredits } = asking(prices, cover, wanted, answers);
  // The smaller module also words a date that cannot be read.
  const outcome =
    label === null
      ? undefined
      : tariffs && /^\d{4}-/.test(date)
        ? tariffs.engine.price({ ...cover, months }, answers, renewal)
        : lookup.price(label, date, months, credits, renewal);
  const [price, verdict] = outcome?.result ?? [];
  const problem = outcome?.notices.at(-1);
  const isPast = !schedule.illustrative && schedule.periods.every(({ to }) => to < today());
  const tax = schedule.tax || "GST";
  return (
    <div class="lookup">
      <div class="vehicle">
        {schedule.classes.length > 1 && (
          <div onInput={() => setSearched(true)}>
            <Finder prices={prices} onDoubt={setDoubtful} />
          </div>
        )}
        {label !== null && <District prices={prices} label={label} />}
        {label !== null &&
          tariffs &&
          questions.map((asked) => (
            <tariffs.Question
              key={asked.name}
              asked={asked}
              typed={typed(asked.name)}
              onAnswer={(answer) => go({ [ANSWER + asked.name]: answer }, typed(asked.name) !== "")}
            />
          ))}
      </div>
      <div class="result">
        <section class="answer" aria-label="Your premium" aria-live="polite" aria-atomic="true">
          {price && <Headline price={price} schedule={schedule} />}
          {price && isDoubtful && !chosen("kind") && (
            <p class="hint">Other kinds match too. Check that this one is yours.</p>
          )}
          {price && isPast && <p class="tag">These are past prices, and not today’s.</p>}
          {problem?.code === "unanswered" ? (
            <p>
              Answer {questions.length > 1 ? "the questions" : "the question"} about the vehicle, and its price will
              show here.
            </p>
          ) : (
            problem && <p class="notice warning">{problem.message}</p>
          )}
          {!outcome && <p>Tell us more about the vehicle, and its price will show here.</p>}
        </section>
        {price && (
          <section class="breakdown" aria-label="What makes it up">
            <Breakdown price={price} tax={tax} />
          </section>
        )}
      </div>
      <section class="cover" aria-label="Your cover">
        <label class="field">
          <span>Cover starts on</span>
          <input
            type="date"
            defaultValue={date}
            key={chosen("schedule")}
            ref={(input) => {
              if (input && input !== document.activeElement) input.value = date;
            }}
            aria-invalid={problem?.place.field === "date"}
            onInput={({ currentTarget }) => go({ date: currentTarget.value || "none" }, chosen("date") !== null)}
          />
        </label>
        <Radios<number>
          label="Length of cover"
          options={terms}
          value={months}
          onChange={(value) => go({ months: value === 12 ? null : String(value) })}
        />
        {asksCredits && (
          <Radios
            label={`Do you claim ${tax} credits for this vehicle, as a business?`}
            options={YES_OR_NO}
            value={credits}
            onChange={(value) => go({ credits: value ? "yes" : null })}
          />
        )}
        <label class="field">
          <span>Check your renewal price</span>
          <small>
            {tariffs
              ? "The total for all that this price covers"
              : "The total for CTP insurance, in dollars, without the registration fee"}
          </small>
          <input
            inputMode="decimal"
            autocomplete="off"
            value={renewal}
            aria-invalid={verdict?.verdict === "unreadable"}
            onInput={({ currentTarget }) => setRenewal(currentTarget.value)}
          />
        </label>
        <div role="status">
          {verdict && (
            <p class={`notice ${verdict.verdict === "within" ? "info" : "warning"}`}>
              {verdict.message} {price?.illustrative && "These limits are only an illustration."}
            </p>
          )}
        </div>
      </section>
    </div>
  );
}

export function FindPremium() {
  return (
    <div class="narrow">
      <h1>Find a CTP premium</h1>
      <p class="lead">
        Compulsory third party insurance pays for people injured by vehicles. Insurers must price it within set limits.
      </p>
      <ScheduleProblem />
      {prices.value && <Lookup prices={prices.value} />}
      <ScheduleSource />
    </div>
  );
}
