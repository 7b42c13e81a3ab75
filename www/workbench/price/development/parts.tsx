// The analyses that build on a triangle.

import { useState } from "preact/hooks";
import { Figure } from "../../../charts/figure.tsx";
import { heatMap, plot, residualPlots } from "../../../charts/plots.ts";
import { useQuery } from "../../../engine/use-query.ts";
import type { Development, Dimension, Report } from "../../../generated/types.js";
import { type Binding, fields, local } from "../../../shared/binding.ts";
import { optional, several, text, whole } from "../../../shared/codecs.ts";
import { asOptions, Choose, Field, List, Select, TermsField } from "../../../shared/fields.tsx";
import { Fold } from "../../../shared/fold.tsx";
import { Noticed, Notices } from "../../../shared/notices.tsx";
import { isEmpty } from "../../../tables/choices.ts";
import { exhibitOf, Tables } from "../../../tables/exhibit.tsx";
import { TableInput } from "../../../tables/table-input.tsx";
import { TermsHelp } from "../../terms-help.tsx";
import { EXPOSURE_ROLES, TRIANGLE_ROLES } from "../roles.ts";

export const ACCUMULATIONS = [
  ["cumulative", "Cumulative"],
  ["incremental", "Incremental"],
  ["incremental_without_zeros", "Incremental, and a blank is zero"],
] as const;

const EXPOSURES = [
  ["vehicles", "Vehicles insured"],
  ["vehicle_years", "Vehicle-years"],
  ["written", "Yearly policies written"],
] as const;
const DIMENSIONS = [
  ["accident", "Accident period"],
  ["development", "Development"],
  ["severity", "Severity"],
] as const;
const NAMES = several(text);

interface Props {
  settings: Binding<Development>;
  report: Report<unknown> | null;
}

function NotificationModel({ settings }: Pick<Props, "settings">) {
  const { result, last, notices } = useQuery("notification_model", settings.value);
  return (
    <Noticed notices={notices}>
      <TermsField label="Notification model’s terms" of={fields(settings).terms} standing={last?.figures} />
      <TermsHelp
        example="factor(development) + season(accident) + ramp(notified, 2012Q1, 2014Q1)"
        columns="accident, development and notified"
      />
      <Tables of={result} ids={["notification-coefficients"]} />
      <Fold title="Its ultimates and residuals">
        <div class="pair">
          {residualPlots(exhibitOf(result, "residuals")).map((chart, i) => (
            <Figure key={i} plot={chart} />
          ))}
        </div>
        <div class="pair">
          <Tables of={result} ids={["notifications", "notification-statistics"]} />
        </div>
      </Fold>
    </Noticed>
  );
}

export function Frequency({ settings, report }: Props) {
  const own = fields(settings);
  const chart = plot(exhibitOf(report, "frequency"), {
    layers: [
      { name: "Each period", form: "dot", tone: "ink", column: "frequency" },
      { name: "One-year average", form: "dashes", tone: "alert", column: "one_year_average" },
      { name: "Two-year average", form: "line", tone: "accent", column: "two_year_average" },
    ],
  });
  return (
    <>
      <TableInput
        label="Exposure"
        hint="An accident period and a figure on each line."
        of={own.exposure}
        roles={EXPOSURE_ROLES}
      />
      <div class="row">
        <Select label="The exposure is" of={own.exposure_kind} options={EXPOSURES} />
        <Choose
          label="Ultimates come from"
          of={own.method}
          options={[
            ["chain_ladder", "The chain ladder"],
            ["notification_model", "The notification model"],
          ]}
        />
      </div>
      <Figure plot={chart} />
      {own.method.value === "notification_model" && <NotificationModel settings={settings} />}
    </>
  );
}

export function Severities({ settings, report, names }: Props & { names: string[] }) {
  const own = fields(settings);
  return (
    <>
      <TableInput
        label="Triangle by severity"
        hint="The same layout, with a column headed severity. Head it class instead, to develop each vehicle class for the relativities."
        of={own.by_severity}
        roles={TRIANGLE_ROLES}
      />
      <div class="pair">
        <List
          label="Pools"
          hint="Small segments that share their factors."
          of={own.pools}
          noun="pool"
          fresh={() => names.slice(-2)}
        >
          {(pool) => <Field label="Severities" of={pool} as={NAMES} />}
        </List>
        <List label="Borrowing the total’s factors" of={own.borrowing} noun="borrower" fresh={() => names.at(-1) ?? ""}>
          {(name) => <Select label="Severity" of={name} options={asOptions(names)} />}
        </List>
      </div>
      <Tables of={report} ids={["shares", "severity-ultimates"]} />
    </>
  );
}

export function ActualAgainstExpected({ settings }: { settings: Development }) {
  const [down, across] = [local(useState<Dimension>("accident")), local(useState<Dimension>("development"))];
  const { result, notices } = useQuery("actual_against_expected", settings, down.value, across.value);
  return (
    <>
      <div class="row">
        <Select label="Down" of={down} options={DIMENSIONS} />
        <Select label="Across" of={across} options={DIMENSIONS} />
      </div>
      <Notices notices={notices} />
      <Figure
        plot={heatMap(exhibitOf(result, "actual-expected"), DIMENSIONS.find(([key]) => key === across.value)?.[1])}
      />
      <Tables of={result} ids={["actual-less-expected"]} />
    </>
  );
}

export function CaseEstimates({ settings }: Pick<Props, "settings">) {
  const own = fields(settings);
  const { result, notices } = useQuery("case_estimates", settings.value);
  return (
    <Noticed
      notices={isEmpty(own.case_estimates.value) || isEmpty(own.payments.value) ? [] : notices}
      tables={[own.case_estimates.field, own.payments.field]}
    >
      <div class="pair">
        <TableInput
          label="Case estimates"
          hint="A triangle of what is outstanding at the end of each period."
          of={own.case_estimates}
          roles={TRIANGLE_ROLES}
        />
        <TableInput
          label="Payments"
          hint="A triangle with the same periods."
          of={own.payments}
          roles={TRIANGLE_ROLES}
        />
      </div>
      <div class="row">
        <Select label="The payments are" of={own.payments_accumulation} options={ACCUMULATIONS} />
        <Field label="Periods to average" of={own.estimates_window} as={optional(whole)} placeholder="All" />
      </div>
      <Tables of={result} />
    </Noticed>
  );
}
