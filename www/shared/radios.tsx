import { useId } from "preact/hooks";

export type Options<T> = readonly (readonly [value: T, label: string])[];

interface Props<T> {
  label: string;
  options: Options<T>;
  value: T;
  onChange(value: T): void;
}

/** A few options side by side, of which one is chosen. */
export function Radios<T>({ label, options, value, onChange }: Props<T>) {
  const name = useId();
  return (
    <fieldset class="radios">
      <legend>{label}</legend>
      <div>
        {options.map(([option, text]) => (
          <label key={text}>
            <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
            {text}
          </label>
        ))}
      </div>
    </fieldset>
  );
}
