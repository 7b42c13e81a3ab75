// A vehicle's price, and what makes it up.

import type { Price } from "../generated/types.js";
import { Illustration } from "../shared/labels.tsx";
import { classTitle, dollars, range } from "../shared/words.ts";

export function Headline({ price }: { price: Price }) {
  return (
    <>
      <h2>
        {price.name} <small>{price.name !== classTitle(price.class) && classTitle(price.class)}</small>
      </h2>
      <p class="figure" data-testid="payable">
        {range(price.low, price.high)}
      </p>
      <p>is what you would pay for cover from {price.dates}, with GST and levies.</p>
      <Illustration when={price.illustrative} />
      {price.note && <p class="notice info">{price.note}</p>}
    </>
  );
}

export function Breakdown({ price }: { price: Price }) {
  return (
    <>
      <p>{price.why}</p>
      <table class="lines">
        <caption>What makes it up</caption>
        <thead>
          <tr>
            <th scope="col">Part</th>
            <th scope="col">Lowest</th>
            <th scope="col">Highest</th>
          </tr>
        </thead>
        <tbody>
          {price.lines.map(({ name, low, high }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{dollars(low)}</td>
              <td>{dollars(high)}</td>
            </tr>
          ))}
        </tbody>
        <tfoot>
          <tr>
            <th scope="row">Total</th>
            <td>{dollars(price.low)}</td>
            <td>{dollars(price.high)}</td>
          </tr>
        </tfoot>
      </table>
      <p>
        Insurers may charge <strong data-testid="limits">{range(price.floor, price.ceiling)}</strong> a year for their
        own part, before GST.
      </p>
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
                <td>{dollars(total)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}
