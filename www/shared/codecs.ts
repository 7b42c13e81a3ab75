// How a field's value is typed. Only the writing of figures is handled here: nothing is calculated.

export interface Codec<T> {
  format(value: T): string;
  /** Undefined if the text is not a value. */
  parse(text: string): T | undefined;
  /** What to type instead. */
  expected: string;
  /** Whether it takes a keypad of digits. A figure that may be negative cannot: some keypads have no minus. */
  keypad?: "decimal" | "numeric";
  before?: string;
  after?: string;
}

/** Moves the point of a decimal, digit for digit. */
function shifted(decimal: string, places: number): string {
  const [, sign = "", whole = "", fraction = ""] = /^(-?)(\d*)\.?(\d*)$/.exec(decimal) ?? [];
  const digits = `00${whole}${fraction}00`;
  const point = 2 + whole.length + places;
  return `${sign}${digits.slice(0, point).replace(/^0+/, "") || "0"}.${digits.slice(point)}`.replace(/\.?0*$/, "");
}

/**
 * A typed figure as plain digits. A field must answer at once, so this is a part of the core's grammar, and never reads
 * a figure otherwise than the core does: `tests/browser/writing.spec.ts` holds it to that.
 */
function digits(text: string): string | undefined {
  const narrow = text.replace(/[！-～]/g, (wide) => wide.normalize("NFKC")).replace("−", "-");
  const [, before = "", after = "", figure = ""] =
    /^(?:(-)|\+)? *\$? *(-?)((?:[1-9]\d{0,2}(?:,\d{3})+|\d*)(?:\.\d*)?) *[$%]?$/.exec(narrow.trim()) ?? [];
  return /\d/.test(figure) && !(before && after) ? before + after + figure.replaceAll(",", "") : undefined;
}

const written = (value: number) => value.toLocaleString("en-AU", { useGrouping: false, maximumSignificantDigits: 15 });

function exact(places: number, expected: string): Codec<string> {
  return {
    format: (value) => (places ? shifted(value, places) : value),
    parse(text) {
      const plain = digits(text);
      if (plain === undefined || plain.length > 20 || Math.abs(Number(plain)) > 1e9) return undefined;
      return places ? shifted(plain, -places) : plain;
    },
    expected,
    keypad: "decimal",
  };
}

function figure(places: number, expected: string): Codec<number> {
  return {
    format: (value) => shifted(written(value), places),
    parse(text) {
      const plain = digits(text);
      return plain === undefined || plain.length > 30 ? undefined : Number(shifted(plain, -places));
    },
    expected,
    keypad: "decimal",
  };
}

/** A sign that belongs to another kind of figure shows a mistake, and is not dropped. */
function without<T>(sign: "$" | "%", codec: Codec<T>): Codec<T> {
  return { ...codec, parse: (text) => (text.normalize("NFKC").includes(sign) ? undefined : codec.parse(text)) };
}

export const text: Codec<string> = { format: (value) => value, parse: (value) => value, expected: "text" };
export const number = without("%", figure(0, "a number, such as 1.5"));
export const percentage = { ...without("$", figure(2, "a percentage, such as 12.5")), after: "%" };
export const amount = { ...without("%", figure(0, "an amount, such as 1250.50")), before: "$" };
export const exactAmount = { ...without("%", exact(0, "an amount, such as 250.00")), before: "$" };
export const exactPercentage = { ...without("$", exact(2, "a percentage, such as 115")), after: "%" };
export const whole: Codec<number> = {
  format: String,
  parse: (value) => (/^\d{1,9}$/.test(value.trim()) ? Number(value) : undefined),
  expected: "a whole number",
  keypad: "numeric",
};

export function signed<T>(codec: Codec<T>): Codec<T> {
  return { ...codec, keypad: undefined };
}

/** Blank is null. */
export function optional<T>(codec: Codec<T>): Codec<T | null> {
  return {
    ...codec,
    format: (value) => (value === null ? "" : codec.format(value)),
    parse: (value) => (value.trim() ? codec.parse(value) : null),
  };
}

/** Several values, parted by commas, or by tabs and line ends as when they are pasted. */
export function several<T>(codec: Codec<T>): Codec<T[]> {
  return {
    after: codec.after,
    expected: `values parted by commas, each ${codec.expected}`,
    format: (values) => values.map(codec.format).join(", "),
    parse(value) {
      // In “5,000, 500,000” or a lone “5,000”, a comma before exactly three digits marks thousands.
      const values = value
        .split(codec === text ? "," : /[;\s]+|,(?!\d{3}(?!\d))/)
        .filter((part) => part.trim())
        .map((part) => codec.parse(part.trim()));
      return values.every((item): item is T => item !== undefined) ? values : undefined;
    },
  };
}
