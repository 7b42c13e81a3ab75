import { Fold } from "../shared/fold.tsx";

const TERMS = [
  ["x", "A factor if the column is text or periods, and otherwise a straight line"],
  ["factor(x), band(x, width), log(x)", "A level for each value, a level for each band, and the logarithm"],
  ["ramp(x, from, to)", "A trend that starts at one value and flattens at another"],
  ["until(x, at)", "How far x is short of a value: an effect that wears off"],
  ["step(x, at)", "1 from that value on"],
  ["is(x, a, b)", "1 where x is one of these"],
  ["season(x)", "A level for each quarter or month of the year"],
  ["pmin(x, most), pmax(x, least)", "x held down to a value, or up to one"],
  ["I(x^2), I(x > 25)", "Arithmetic or a comparison on one column, as in R"],
  ["offset(log(x))", "A term whose coefficient is fixed at 1"],
  ["shrink(x), shrink(x, adopted)", "Levels drawn towards their mean or their adopted values, the thin ones most"],
  ["shrink(a:b)", "A two-way table whose thin cells are drawn towards no effect"],
  ["smooth(x), smooth(x, rising)", "A smooth curve in a number, which can be held rising or falling"],
  ["fuse(x), fuse(x, falling)", "Neighbouring values joined into bands"],
  ["shrink(x, 50)", "Any of those three with your own penalty, in place of the data’s"],
  ["a + b, a:b, a*b", "Both terms, their product, and all three"],
];

export function TermsHelp({ example, columns }: { example: string; columns: string }) {
  return (
    <Fold title="How to write terms">
      <p>
        The columns are {columns}. For example: <code>{example}</code>
      </p>
      <table aria-label="The terms">
        <tbody>
          {TERMS.map(([term, meaning]) => (
            <tr key={term}>
              <th scope="row">
                <code>{term}</code>
              </th>
              <td>{meaning}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Fold>
  );
}
