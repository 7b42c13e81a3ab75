// The benchmark's table. A wrong answer stops the run; a missed target is only reported.

export const median = (values: number[]) => [...values].sort((a, b) => a - b)[Math.floor(values.length / 2)];
export const digits = (value: number) => value.toLocaleString("en-AU", { maximumSignificantDigits: 3 });

export function agree(what: string, ours: number, theirs: number): void {
  if (!(Math.abs(ours - theirs) <= 1e-6 * Math.max(1, Math.abs(theirs))))
    throw new Error(`${what}: we have ${ours}, and they have ${theirs}.`);
}

export function line(work: string, measured: string, verdict = ""): void {
  console.log(`| ${work} | ${measured} | ${verdict} |`);
}

export function atMost(work: string, value: number, unit: string, most: number, aim?: number): void {
  const verdict =
    value > most
      ? `MISSES ${most} ${unit}`
      : aim && value > aim
        ? `meets ${most} ${unit}; misses the aim of ${aim}`
        : `meets ${aim ?? most} ${unit}`;
  line(work, `${digits(value)} ${unit}`, verdict);
}

/** `against` names the peer that the target is about. Without it, the fastest. */
export function race(
  work: string,
  ours: number,
  peers: Record<string, number | undefined>,
  must: number,
  aim: number,
  against?: string,
): void {
  const ran = Object.entries(peers).filter(([, ms]) => ms !== undefined);
  const [name, ms] = ran.filter(([name]) => !against || name === against).sort((a, b) => a[1] - b[1])[0] ?? [];
  const times = [["Ratebook", ours] as const, ...ran].map(([name, ms]) => `${name} ${digits(ms)} ms`).join(", ");
  const ratio = ms / ours;
  line(
    work,
    times,
    name
      ? `${digits(ratio)}× ${name}: ${ratio < must ? `MISSES ${must}×` : ratio < aim ? `meets ${must}×; misses the aim of ${aim}×` : `meets ${aim}×`}`
      : "no peer to compare with",
  );
}
