// One class by period, with its ramps, steps and one-off periods to add, move and remove.

import { useMemo, useRef, useState } from "preact/hooks";
import { Figure } from "../../charts/figure.tsx";
import { ask, call } from "../../engine/client.ts";
import { useWork } from "../../engine/use-query.ts";
import type { Coefficient, Measure, Shape, Trend } from "../../generated/types.js";
import { useAction } from "../../shared/action.tsx";
import { at, set } from "../../shared/binding.ts";
import { Notices } from "../../shared/notices.tsx";
import { fitInputs, fitOnly, type StepProps } from "../open-study.ts";
import { historyPlot } from "./plot.ts";
import { MeasureChoice } from "./terms.tsx";

const NAMES: Record<Shape, string> = { ramp: "Ramp", step: "Step", one_off: "One-off" };
const digits = (value: number | null, most: number) =>
  value === null ? "" : String(Number(value.toPrecision(most))).replace("-", "−");

function test({ status, estimate, standard_error, t_value, p_value }: Coefficient): string {
  if (status !== "estimated")
    return status === "aliased" ? "Dropped: other terms determine it." : "No estimate: one side has no claims.";
  const chance =
    p_value === null ? "" : `, t ${digits(t_value, 3)}, p ${p_value < 0.001 ? "< 0.001" : digits(p_value, 2)}`;
  return `Estimate ${digits(estimate, 3)}, standard error ${digits(standard_error, 2)}${chance}`;
}

interface HandlesProps {
  trend: Trend;
  coefficient?: Coefficient;
  periods: string[];
  onChange(trend: Trend | undefined): void;
}

function Handles({ trend, coefficient, periods, onChange }: HandlesProps) {
  const [from, to, name] = [periods.indexOf(trend.from), periods.indexOf(trend.to), NAMES[trend.shape]];
  const isRamp = trend.shape === "ramp";
  const handle = (label: string, value: number, move: (index: number) => [number, number]) => (
    <input
      type="range"
      aria-label={label}
      aria-valuetext={periods[value]}
      min={0}
      max={periods.length - 1}
      value={value}
      onInput={({ currentTarget }) => {
        const [start = trend.from, end = trend.to] = move(currentTarget.valueAsNumber).map((index) => periods[index]);
        onChange({ ...trend, from: start, to: end });
      }}
    />
  );
  return (
    <fieldset class="trend" style={{ "--periods": periods.length }} aria-label={name}>
      {isRamp
        ? handle("Start of the ramp", from, (index) => [Math.min(index, to - 1), to])
        : handle(`Period of the ${name.toLowerCase()}`, from, (index) => [index, index])}
      {isRamp && handle("End of the ramp", to, (index) => [from, Math.max(index, from + 1)])}
      <div class="row">
        <p>
          <strong>
            {name} {isRamp ? `from ${trend.from} to ${trend.to}` : `in ${trend.from}`}.
          </strong>{" "}
          <span>{coefficient && test(coefficient)}</span>
        </p>
        <button
          type="button"
          class="quiet"
          aria-label={`Remove the ${name.toLowerCase()} at ${trend.from}`}
          onClick={() => onChange(undefined)}
        >
          Remove
        </button>
      </div>
    </fieldset>
  );
}

interface Move {
  of: string;
  vehicle: string;
  trends: Trend[];
  /** True once the study has them, or has refused them. */
  settled: boolean;
}

export function ClassTrends({ study, label, hasCost }: StepProps & { label: string; hasCost: boolean }) {
  const [wanted, setMeasure] = useState<Measure>("frequency");
  const measure = hasCost ? wanted : "frequency";
  const subject = `${label} ${measure}`;
  // A handle stays under the finger while the fit catches up.
  const [moving, setMoving] = useState<Move>();
  const turn = useRef(0);
  // The fit starts with the move, a frame before the study has its new terms.
  const early = moving?.of === subject && !moving.settled ? moving : undefined;
  const { result, notices, pending } = useWork(
    () =>
      early
        ? call("class_detail_with", fitOnly(study.value), label, measure, early.vehicle, early.trends)
        : call("class_detail", fitOnly(study.value), label, measure),
    [...fitInputs(study.value), subject, early],
  );
  const [run, report] = useAction();
  const [touched, setTouched] = useState<number>();
  const chart = useMemo(() => historyPlot(result), [result]);
  if (!result) return <Notices notices={notices} />;
  const { vehicle, periods, trends: fitted } = result.figures;
  const ahead = moving?.of === subject && (!moving.settled || pending) ? moving.trends : undefined;
  if (moving?.settled && !pending) setMoving(undefined);
  const trends = ahead ?? fitted.map(([trend]) => trend);
  const isFitted = JSON.stringify(trends) === JSON.stringify(fitted.map(([trend]) => trend));

  const change = (next: Trend[]) =>
    run(async () => {
      const own = ++turn.current;
      setMoving({ of: subject, vehicle, trends: next, settled: false });
      try {
        const terms = await ask("with_trends", fitOnly(study.value), measure, vehicle, next);
        if (own === turn.current) set(at(at(at(study, "model"), measure), "terms"), terms);
      } finally {
        if (own === turn.current) setMoving({ of: subject, vehicle, trends: next, settled: true });
      }
    });
  function add(shape: Shape) {
    const free = periods.filter(
      (period, i) => i > 0 && !trends.some((trend) => trend.shape === shape && trend.to === period),
    );
    const to = free.find((period) => period === periods[touched ?? -1]) ?? free[Math.floor(free.length / 2)];
    if (to) void change([...trends, { shape, from: shape === "ramp" ? (periods[0] ?? to) : to, to }]);
  }

  return (
    <Figure plot={chart} onPick={setTouched}>
      {trends.map((trend, i) => (
        <Handles
          key={`${subject} ${i}`}
          trend={trend}
          coefficient={isFitted ? fitted[i]?.[1] : undefined}
          periods={periods}
          onChange={(next) => change(trends.flatMap((other, j) => (i === j ? (next ?? []) : other)))}
        />
      ))}
      <div class="row screen-only">
        {periods.length > 1 &&
          Object.entries(NAMES).map(([shape, name]) => (
            <button key={shape} type="button" class="quiet" onClick={() => add(shape as Shape)}>
              Add a {name.toLowerCase()}
            </button>
          ))}
        {report}
      </div>
      {hasCost && <MeasureChoice value={measure} onChange={setMeasure} />}
    </Figure>
  );
}
