// The front page.

import { useState } from "preact/hooks";
import { chosen, go } from "../address.ts";
import { today } from "../shared/dates.ts";
import { Radios } from "../shared/radios.tsx";
import { Finder } from "./finder.tsx";
import { Breakdown, Headline } from "./price.tsx";
import { ScheduleProblem, ScheduleSource } from "./schedule-source.tsx";
import { type Prices, prices } from "./schedules.ts";

export const TERMS = [
  [1, "1 month"],
  [3, "3 months"],
  [6, "6 months"],
  [12, "12 months"],
] as const;
export const YES_OR_NO = [
  [false, "No"],
  [true, "Yes"],
] as const;

function Lookup({ prices }: { prices: Prices }) {
  const { lookup, schedule } = prices;
  // What someone pays is their own business, so it stays out of the address.
  const [renewal, setRenewal] = useState("");
  const [searched, setSearched] = useState(false);
  const [isDoubtful, setDoubtful] = useState(false);
  const date = chosen("date") ?? lookup.default_date(today());
  const months = Number(chosen("months") ?? 12);
  const credits = chosen("credits") === "yes";
  // Until the visitor looks for something, a car shows what the page does.
  const label = chosen("class") ?? (searched || chosen("kind") ? null : schedule.base_class);
  const outcome =
    label === null
      ? undefined
      : lookup.price(label, date, Number.isInteger(months) && months > 0 && months < 99 ? months : 0, credits, renewal);
  const [price, verdict] = outcome?.result ?? [];
  const problem = outcome?.notices.at(-1);
  return (
    <div class="lookup">
      <div class="vehicle" onInput={() => setSearched(true)}>
        <Finder prices={prices} onDoubt={setDoubtful} />
      </div>
      <div class="result">
        <section class="answer" aria-label="Your premium" aria-live="polite" aria-atomic="true">
          {price && <Headline price={price} />}
          {price && isDoubtful && !chosen("kind") && (
            <p class="hint">Other kinds match too. Check that this one is yours.</p>
          )}
          {problem && <p class="notice warning">{problem.message}</p>}
          {!outcome && <p>Tell us more about the vehicle, and its price will show here.</p>}
        </section>
        {price && (
          <section class="breakdown" aria-label="What makes it up">
            <Breakdown price={price} />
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
          options={TERMS}
          value={months}
          onChange={(value) => go({ months: value === 12 ? null : String(value) })}
        />
        <Radios
          label="Do you claim GST credits for this vehicle, as a business?"
          options={YES_OR_NO}
          value={credits}
          onChange={(value) => go({ credits: value ? "yes" : null })}
        />
        <label class="field">
          <span>Check your renewal price</span>
          <small>The total for CTP insurance, in dollars, without the registration fee</small>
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
