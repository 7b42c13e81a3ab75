// A vehicle's price, and what makes it up.

import type { Price, Schedule } from "../generated/types.js";
import { Illustration } from "../shared/labels.tsx";
import { classTitle, dollars, range } from "../shared/words.ts";

export function Headline({ price, schedule }: { price: Price; schedule: Schedule }) {
  const extras = schedule.tax || schedule.periods.some(({ tariff }) => tariff) ? "in all" : "with GST and levies";
  return (
    <>
      <h2>
        {price.name} <small>{price.name !== classTitle(price.class) && classTitle(price.class)}</small>
      </h2>
      <p class="figure" data-testid="payable">
        {range(price.low, price.high, price.currency)}
      </p>
      <p>
        is what you would pay for cover from {price.dates}, {extras}.
      </p>
      {price.assumed && <p class="hint">{price.assumed}</p>}
      <Illustration when={price.illustrative} />
      {price.note && <p class="notice info">{price.note}</p>}
    </>
  );
}

export function Breakdown({ price, tax }: { price: Price; tax: string }) {
  const money = (amount: string) => dollars(amount, price.currency);
  const isFixed = price.low === price.high;
  return (
    <>
      {price.why && <p>{price.why}</p>}
      <table class="lines">
        <caption>What makes it up</caption>
        <thead>
          <tr>
            <th scope="col">Part</th>
            <th scope="col">{isFixed ? "Amount" : "Lowest"}</th>
            {!isFixed && <th scope="col">Highest</th>}
          </tr>
        </thead>
        <tbody>
          {price.lines.map(({ name, low, high }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{money(low)}</td>
              {!isFixed && <td>{money(high)}</td>}
            </tr>
          ))}
        </tbody>
        <tfoot>
          <tr>
            <th scope="row">Total</th>
            <td>{money(price.low)}</td>
            {!isFixed && <td>{money(price.high)}</td>}
          </tr>
        </tfoot>
      </table>
      {(price.floor !== price.low || price.ceiling !== price.high || price.why) && (
        <p>
          Insurers may charge <strong data-testid="limits">{range(price.floor, price.ceiling, price.currency)}</strong>{" "}
          {price.is_for_term ? "for this cover" : "a year"} for their own part, before {tax}.
        </p>
      )}
      <details>
        <summary>How that is worked out</summary>
        {price.working.map((line) => (
          <p key={line}>{line}</p>
        ))}
      </details>
      {price.insurers.length > 0 && (
        <table class="lines">
          <caption>Insurers’ prices</caption>
          <thead>
            <tr>
              <th scope="col">Insurer</th>
              <th scope="col">You would pay</th>
            </tr>
          </thead>
          <tbody>
            {price.insurers.map(({ name, total }) => (
              <tr key={name}>
                <th scope="row">{name}</th>
                <td>{money(total)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}
