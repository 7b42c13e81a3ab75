//! How quickly claims settle, and so when their cost is paid.
//!
//! The share of a severity's claims still open t months after the accident is exp(−Λ(s·t)). Each severity has its own
//! Λ, which is Nelson and Aalen's estimate with open claims as censored, and a power of time beyond the data. The speed
//! s belongs to the accident period. It is constant, or has one step or one trend, whichever the data bear out.
//! Where the later accidents are not simply quicker or slower, as when a law removes the quickest claims, they have a Λ
//! of their own as far as they have been seen, and the earlier one's shape from there.

use super::model::Prepared;
use super::time::{Cohort, SLICES, slice_of};
use crate::notice::{Code, Notice};
use crate::stats::sorted_distinct;
use crate::table::Timeline;

/// No claim is taken to stay open for more months than this.
const LONGEST: f64 = 600.0;
/// The tail starts where fewer claims than this are left to settle from, or a fifth of them in a small severity.
const FEWEST_AT_RISK: f64 = 25.0;
/// What a step or a trend must add to twice the log likelihood. Chance reaches it in about one scheme in a hundred.
const EVIDENCE: f64 = 12.0;
const ROUNDS: usize = 12;

/// Some claims that were seen to be open from one delay to another.
#[derive(Clone, Copy)]
struct Spell {
    /// The accident period's place in the list of them.
    period: usize,
    accident: f64,
    from: f64,
    to: f64,
    claims: f64,
    is_settled: bool,
}

/// A severity's Λ at each whole month, at a speed of 1.
struct Pace {
    sums: Vec<f64>,
    tail_power: f64,
}

impl Pace {
    fn new(spells: &[Spell], speeds: &[f64]) -> Self {
        let month = |time: f64| time.min(LONGEST) as usize;
        let months = spells.iter().map(|spell| month(spell.to * speeds[spell.period]) + 1).max().unwrap_or(1);
        // A spell adds to every month from its start and takes off from its end, less the parts of those two months.
        let (mut settled, mut steps, mut parts) = (vec![0.0; months], vec![0.0; months], vec![0.0; months]);
        for spell in spells {
            let [from, to] = [spell.from, spell.to].map(|time| (time * speeds[spell.period]).min(LONGEST));
            for (time, claims) in [(from, spell.claims), (to, -spell.claims)] {
                steps[month(time)] += claims;
                parts[month(time)] -= claims * time.fract();
            }
            settled[month(to)] += f64::from(spell.is_settled) * spell.claims;
        }
        let open = steps.iter().zip(&parts).scan(0.0, |open, (step, part)| {
            *open += step;
            Some(*open + part)
        });
        let at_risk: Vec<f64> = open.collect();
        let fewest = FEWEST_AT_RISK.min(0.2 * settled.iter().sum::<f64>());
        let last = (0..months).rfind(|&month| at_risk[month] >= fewest && settled[month] > 0.0);
        let last = last.or(settled.iter().position(|&count| count > 0.0)).unwrap_or(0);
        let mut sums = vec![0.0];
        for month in 0..=last {
            let hazard =
                if settled[month] > 0.0 { settled[month] / at_risk[month].max(settled[month] / 3.0) } else { 0.0 };
            sums.push(sums[month] + hazard);
        }
        let mut pace = Self { sums, tail_power: 1.0 };
        let end = (last + 1) as f64;
        let power = (pace.at(end) / pace.at(0.6 * end)).ln() / (1.0f64 / 0.6).ln();
        pace.tail_power = if power.is_finite() { power.clamp(0.8, 3.0) } else { 2.0 };
        pace
    }

    /// The last month that the data reach, and Λ there. The tail goes on from it.
    fn end(&self) -> (f64, f64) {
        ((self.sums.len() - 1) as f64, self.sums[self.sums.len() - 1])
    }

    /// Λ after so many months: straight between whole months, then a power of time.
    fn at(&self, months: f64) -> f64 {
        match self.end() {
            (end, sum) if months >= end => sum * (months / end).powf(self.tail_power),
            _ => self.sums[months as usize] * (1.0 - months.fract()) + self.sums[months as usize + 1] * months.fract(),
        }
    }

    /// The months by which Λ reaches a figure.
    fn months(&self, reached: f64) -> f64 {
        match self.end() {
            (end, sum) if reached >= sum => (end * (reached / sum).powf(self.tail_power.recip())).min(LONGEST),
            _ => {
                let month = self.sums.partition_point(|&sum| sum <= reached) - 1;
                month as f64 + (reached - self.sums[month]) / (self.sums[month + 1] - self.sums[month])
            }
        }
    }

    /// The settlements expected in a spell, at some speed.
    fn expected(&self, spell: &Spell, speed: f64) -> f64 {
        spell.claims * (self.at(spell.to * speed) - self.at(spell.from * speed))
    }

    /// The settlements that some spells had between two delays, and those expected at each period's speed.
    fn tally(&self, spells: &[Spell], speeds: &[f64], from: f64, to: f64) -> (f64, f64) {
        spells.iter().filter(|spell| spell.to > from && spell.from < to).fold(
            (0.0, 0.0),
            |(actual, expected), spell| {
                let part = Spell { from: spell.from.max(from), to: spell.to.min(to), ..*spell };
                let settled = f64::from(spell.is_settled && spell.to <= to) * spell.claims;
                (actual + settled, expected + self.expected(&part, speeds[spell.period]))
            },
        )
    }

    /// The paces of the accidents before a period and from it on, if the later clearly differ in shape from this one.
    fn reshaped(&self, spells: &[Spell], speeds: &[f64], from: usize) -> Option<[Self; 2]> {
        /// For a chi-squared on four bands of delay, which chance reaches about once in a thousand.
        const MISFIT: f64 = 18.0;
        let (earlier, later): (Vec<Spell>, Vec<Spell>) = spells.iter().partition(|spell| spell.period < from);
        let mut delays: Vec<f64> = later.iter().filter(|spell| spell.is_settled).map(|spell| spell.to).collect();
        if delays.len() < 100 || earlier.iter().filter(|spell| spell.is_settled).count() < 100 {
            return None;
        }
        delays.sort_by(f64::total_cmp);
        let after = |share: f64| delays[(share * delays.len() as f64) as usize];
        let edges = [0.0, after(0.05), after(0.3), after(0.65), LONGEST];
        let bands = edges.windows(2).map(|band| self.tally(&later, speeds, band[0], band[1]));
        if bands.map(|(actual, expected)| (actual - expected).powi(2) / expected.max(5.0)).sum::<f64>() < MISFIT {
            return None;
        }
        let unchanged = vec![1.0; speeds.len()];
        let (old, mut own) = (Self::new(&earlier, &unchanged), Self::new(&later, &unchanged));
        let (actual, expected) = old.tally(&later, &unchanged, after(0.6), LONGEST);
        let ((end, sum), ratio) = (own.end(), Some(actual / expected).filter(|ratio| ratio.is_normal())?);
        let beyond = end as usize + 1..old.sums.len();
        own.sums.extend(beyond.map(|month| sum + ratio * (old.sums[month] - old.at(end))));
        own.tail_power = old.tail_power;
        Some([old, own])
    }
}

/// How the speed of settling changes with the accident period, from the period at a place in the list.
#[derive(Clone, Copy, PartialEq)]
enum Change {
    Step(usize),
    Trend(usize),
}

impl Change {
    fn start(self) -> usize {
        let (Self::Step(from) | Self::Trend(from)) = self;
        from
    }

    /// What the slope is multiplied by, in the period at a place in the list.
    fn term(self, period: usize) -> f64 {
        match self {
            Self::Step(from) => f64::from(period >= from),
            Self::Trend(from) => period.saturating_sub(from) as f64,
        }
    }

    /// A weighted line through each period's log speed.
    fn fit(self, logs: &[LogSpeed]) -> Line {
        let weight: f64 = logs.iter().map(|own| own.weight).sum();
        let mean = logs.iter().enumerate().map(|(period, own)| self.term(period) * own.weight).sum::<f64>() / weight;
        let (mut product, mut square) = (0.0, 0.0);
        for (period, own) in logs.iter().enumerate() {
            let centred = self.term(period) - mean;
            product += own.weight * centred * own.log;
            square += own.weight * centred * centred;
        }
        if square > 1.0 {
            Line { slope: product / square, evidence: product * product / square }
        } else {
            Line::default()
        }
    }
}

/// An estimate of one accident period's log speed.
#[derive(Default)]
struct LogSpeed {
    log: f64,
    /// The inverse of its variance.
    weight: f64,
}

/// How well a change accounts for the log speeds.
#[derive(Default)]
struct Line {
    slope: f64,
    /// The weighted squares that it explains.
    evidence: f64,
}

/// The fitted model of how long claims take to settle.
pub(super) struct Settlement {
    periods: Vec<f64>,
    /// One for each accident period. 2 is twice as quick.
    speeds: Vec<f64>,
    change: Option<Change>,
    /// By severity.
    spells: Vec<Vec<Spell>>,
    paces: Vec<Pace>,
    /// Before the change and since, for each severity in which it is more than one of speed.
    eras: Vec<Option<[Pace; 2]>>,
}

impl Prepared {
    /// A cohort's first month, and the month after its last.
    pub(super) fn months(&self, cohort: &Cohort) -> (f64, f64) {
        (self.grain().start(cohort.period as i32).into(), self.grain().start(cohort.period as i32 + 1).into())
    }

    /// Each severity's spells. A cohort's claims still to come, listed or not, have accidents spread evenly through it.
    fn spells(&self, periods: &[f64]) -> Vec<Vec<Spell>> {
        const POINTS: usize = 6;
        let ((first, now), delays) = (self.book.observed(), self.book.delays());
        let times = self.timing.times.as_deref().unwrap_or_default();
        let mut all: Vec<Vec<Spell>> = self.book.severities().iter().map(|_| Vec::new()).collect();
        for cohort in &self.timing.cohorts {
            let period = periods.partition_point(|&period| period < cohort.period);
            let mut add = |accident: f64, to: f64, claims: f64, is_settled: bool| {
                // A table of settlements from some date on has not seen the months before it.
                let from = (first - accident).clamp(0.0, to);
                all[cohort.severity].push(Spell { period, accident, from, to, claims, is_settled });
            };
            cohort
                .rows
                .iter()
                .filter_map(|&row| delays[row])
                .for_each(|delay| add(delay.accident, delay.length, 1.0, true));
            // Where times are given, the claims that the table lacks may also be those that settled before it starts.
            let reached =
                cohort.rows.iter().map(|&row| times[row]).filter(|_| self.timing.is_given).fold(0.0, f64::max);
            let (open, (start, end)) = (cohort.to_come[slice_of(reached)..].iter().sum::<f64>(), self.months(cohort));
            for point in (0..POINTS).filter(|_| open > 0.0 && start < now) {
                let accident = start + (end.min(now) - start) * (point as f64 + 0.5) / POINTS as f64;
                add(accident, now - accident, open / POINTS as f64, false);
            }
        }
        all
    }
}

impl Settlement {
    /// With a `window`, the accidents of so many latest years have one speed, and those before them another.
    pub fn fit(claims: &Prepared, window: Option<u32>) -> Self {
        let periods = sorted_distinct(claims.timing.cohorts.iter().map(|cohort| cohort.period));
        let per_year = Timeline::Calendar(claims.grain()).per_year();
        let changes: Vec<Change> = match (window, periods.last()) {
            (Some(years), Some(last)) => {
                vec![Change::Step(
                    periods.partition_point(|period| last - period >= f64::from(years) * per_year as f64),
                )]
            }
            _ => {
                let starts = 0..periods.len().saturating_sub(per_year - 1);
                starts.clone().map(Change::Step).chain(starts.step_by(per_year).map(Change::Trend)).collect()
            }
        };
        let mut model = Self {
            speeds: vec![1.0; periods.len()],
            spells: claims.spells(&periods),
            periods,
            change: None,
            paces: Vec::new(),
            eras: Vec::new(),
        };
        model.estimate_paces();
        for round in 0..ROUNDS {
            let logs = model.log_speeds();
            let fits = changes.iter().map(|&change| (change, change.fit(&logs)));
            let best = fits.max_by(|(_, a), (_, b)| a.evidence.total_cmp(&b.evidence));
            let Some((change, Line { slope, evidence })) = best else { break };
            if round == 0 && evidence < if window.is_some() { 1e-9 } else { EVIDENCE } {
                break;
            }
            model.change = Some(change);
            model.speeds = (0..logs.len()).map(|period| (slope * change.term(period)).clamp(-1.5, 1.5).exp()).collect();
            model.estimate_paces();
        }
        let reshaped =
            |(pace, spells): (&Pace, &Vec<Spell>)| pace.reshaped(spells, &model.speeds, model.change?.start());
        model.eras = model.paces.iter().zip(&model.spells).map(reshaped).collect();
        model
    }

    fn estimate_paces(&mut self) {
        self.paces = self.spells.iter().map(|spells| Pace::new(spells, &self.speeds)).collect();
    }

    /// Each period's log speed, one Newton step towards expecting as many settlements as it has had, with its weight.
    fn log_speeds(&self) -> Vec<LogSpeed> {
        const NUDGE: f64 = 0.1;
        let mut sums = vec![[0.0; 3]; self.speeds.len()];
        for (spell, pace) in
            self.spells.iter().zip(&self.paces).flat_map(|(spells, pace)| spells.iter().map(move |spell| (spell, pace)))
        {
            let expected = |nudge: f64| pace.expected(spell, self.speeds[spell.period] * nudge.exp());
            let [actual, mean, slope] = &mut sums[spell.period];
            *actual += f64::from(spell.is_settled);
            *mean += expected(0.0);
            *slope += (expected(NUDGE) - expected(-NUDGE)) / (2.0 * NUDGE);
        }
        let step = |([actual, mean, slope], speed): ([f64; 3], &f64)| match mean > 0.0 && slope > 0.0 {
            true => {
                LogSpeed { log: speed.ln() + ((actual - mean) / slope).clamp(-1.0, 1.0), weight: slope * slope / mean }
            }
            false => LogSpeed::default(),
        };
        sums.into_iter().zip(&self.speeds).map(step).collect()
    }

    /// A severity's pace in the period at a place in the list, and the speed to take it at.
    fn pace(&self, severity: usize, period: usize) -> (&Pace, f64) {
        match (&self.eras[severity], self.change) {
            (Some(eras), Some(change)) => (&eras[usize::from(period >= change.start())], 1.0),
            _ => (&self.paces[severity], self.speeds[period]),
        }
    }

    fn pace_of(&self, cohort: &Cohort) -> (&Pace, f64) {
        self.pace(cohort.severity, self.periods.partition_point(|&period| period < cohort.period))
    }

    /// The share of a cohort's claims that settle within so many months.
    pub fn share(&self, cohort: &Cohort, months: f64) -> f64 {
        let (pace, speed) = self.pace_of(cohort);
        -(-pace.at(months.max(0.0) * speed)).exp_m1()
    }

    /// The years from accident to settlement, for a claim with this share of its cohort before it.
    pub fn years(&self, cohort: &Cohort, share: f64) -> f64 {
        let (pace, speed) = self.pace_of(cohort);
        (pace.months(-(-share).ln_1p()) / speed).min(LONGEST) / 12.0
    }

    /// Adds the cost of each slice of claims to the years after underwriting. Accidents fall evenly through the first.
    pub fn pay(&self, cohort: &Cohort, claims: &[f64], sizes: &[f64], pattern: &mut Vec<f64>) {
        const PARTS: usize = 10;
        let (total, mut before) = (claims.iter().sum::<f64>(), 0.0);
        for slice in (0..SLICES).flat_map(|slice| [slice; PARTS]).filter(|&slice| claims[slice] > 0.0) {
            let part = claims[slice] / PARTS as f64;
            let years = self.years(cohort, ((before + part / 2.0) / total).min(0.9995));
            pattern.resize(pattern.len().max(years as usize + 2), 0.0);
            pattern[years as usize] += part * sizes[slice] * (1.0 - years.fract());
            pattern[years as usize + 1] += part * sizes[slice] * years.fract();
            before += part;
        }
    }

    /// Says how the speed has changed, and warns if the latest settlements do not follow the model.
    pub fn describe(&self, claims: &Prepared, notices: &mut Vec<Notice>) {
        const FIELD: &str = "claims.outlook.settlement_years";
        if let Some((change, speed)) = self.change.zip(self.speeds.last()) {
            let from = claims.grain().label(self.periods[change.start().min(self.periods.len() - 1)] as i32);
            let who = if matches!(change, Change::Step(_)) {
                format!("Accidents from {from} on")
            } else {
                format!("By a trend since {from}, the latest accidents")
            };
            let (gap, way) = (100.0 * (speed.recip() - 1.0).abs(), if *speed > 1.0 { "less" } else { "more" });
            let finding = match self.eras.iter().any(Option::is_some) {
                true => format!("Accidents from {from} on settle to another pattern than earlier ones"),
                false => format!("{who} take {gap:.0}% {way} time to settle than earlier ones"),
            };
            let message = format!("{finding}. The payment pattern follows the latest.");
            notices.push(Notice::info(Code::SettlementSpeed, message).at(FIELD));
        }
        let now = claims.book.observed().1;
        let within = |months: f64| {
            let (mut actual, mut expected) = (0.0, 0.0);
            for (severity, spells) in self.spells.iter().enumerate() {
                for spell in spells.iter().filter(|spell| spell.accident + spell.to > now - months) {
                    let recent = Spell { from: spell.from.max(now - months - spell.accident), ..*spell };
                    let (pace, speed) = self.pace(severity, spell.period);
                    actual += f64::from(spell.is_settled);
                    expected += pace.expected(&recent, speed);
                }
            }
            (actual, expected)
        };
        let is_apart = |(actual, expected): (f64, f64)| {
            (actual - expected).abs() > (3.0 * expected.sqrt()).max(0.05 * expected) && expected > 30.0
        };
        if let Some((years, (actual, expected))) =
            (1..=3).map(|years| (years, within(12.0 * f64::from(years)))).find(|(_, sums)| is_apart(*sums))
        {
            let message = format!(
                "In the last {}, {actual:.0} claims settled where the pace by accident period expects \
                 {expected:.0}. Settlement has changed for old and new claims alike, so the payment pattern may \
                 be wrong.",
                crate::text::count(years as usize, "year")
            );
            notices.push(Notice::warning(Code::SettlementShift, message).at(FIELD));
        }
    }
}
