// Figures and names in running text. Tables come from the core already written.

/** An exact amount as dollars, digit for digit. */
export function dollars(amount: string): string {
  const [whole = "", fraction = ""] = amount.replace("-", "").split(".");
  return `${amount.startsWith("-") ? "−" : ""}$${whole.replace(/\B(?=(\d{3})+$)/g, ",")}.${fraction.padEnd(2, "0")}`;
}

export function range(low: string, high: string): string {
  return low === high ? dollars(low) : `${dollars(low)} to ${dollars(high)}`;
}

export function percent(ratio: number, digits = 1): string {
  return ratio.toLocaleString("en-AU", { style: "percent", maximumFractionDigits: digits });
}

export function count(n: number, noun: string): string {
  return `${n.toLocaleString("en-AU")} ${noun}${n === 1 ? "" : "s"}`;
}

export function classTitle(label: string, name = ""): string {
  return `${/^\d/.test(label) ? `Class ${label}` : label}${name && `: ${name}`}`;
}
