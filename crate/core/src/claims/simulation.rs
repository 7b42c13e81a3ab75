//! A simulated scheme whose truth is known: ten years of claims, a law change, and a fall in small claims.

use crate::date::Date;
use crate::random::Random;
use crate::table::Grain;

/// The severities' labels. `1Y` and `1N` are severity 1 with and without a lawyer, and `9NA` is ungraded.
pub const SEVERITIES: [&str; 8] = ["1N", "1Y", "2", "3", "4", "5", "6", "9NA"];

/// What the claims of one severity are like.
#[derive(Clone, Copy)]
struct Kind {
    /// The last digit of the injury code.
    grade: u8,
    is_represented: bool,
    /// Of the claims before the law change.
    share: f64,
    /// The size at the start of operational time.
    start: f64,
    /// About two thirds settle within so many months.
    months: f64,
}

/// One for each of `SEVERITIES`.
const KINDS: [Kind; 8] = [
    Kind { grade: 1, is_represented: false, share: 0.12, start: 2_700.0, months: 10.0 },
    Kind { grade: 1, is_represented: true, share: 0.64, start: 37_000.0, months: 29.0 },
    Kind { grade: 2, is_represented: true, share: 0.135, start: 48_000.0, months: 34.0 },
    Kind { grade: 3, is_represented: true, share: 0.055, start: 98_000.0, months: 41.0 },
    Kind { grade: 4, is_represented: true, share: 0.011, start: 255_000.0, months: 50.0 },
    Kind { grade: 5, is_represented: true, share: 0.006, start: 520_000.0, months: 56.0 },
    Kind { grade: 6, is_represented: true, share: 0.009, start: 60_000.0, months: 31.0 },
    Kind { grade: 9, is_represented: false, share: 0.024, start: 4_800.0, months: 14.0 },
];
/// A class, its share of the claims, and its size against Class 1's.
pub const CLASSES: [(&str, f64, f64); 5] =
    [("1", 0.7, 1.0), ("3", 0.03, 0.85), ("6", 0.15, 1.05), ("7", 0.08, 1.3), ("13", 0.04, 1.0)];
const INSURERS: [(&str, f64); 4] = [("A", 0.42), ("B", 0.3), ("C", 0.19), ("D", 0.09)];

/// The true terms, whose coefficients follow.
pub const TERMS: &str = "severity + time + ramp(settled, 2008Q1, 2012Q1)\n\
    + is(severity, 1N, 1Y):time\n\
    + is(severity, 1N, 1Y):step(accident, 2011Q1):until(time, 1)\n\
    + is(severity, 2):step(accident, 2011Q1):until(time, 0.5)";
/// The rise in log size from the start of operational time to its end.
pub const TIME: f64 = 1.8;
/// The rise in log size for each quarter of settlement, from 2008 to 2012.
pub const SUPERIMPOSED: f64 = 0.008;
/// What severity 1 adds to [`TIME`].
pub const SMALL_TIME: f64 = -0.7;
/// The law change takes away this share of severity 1 claims: the quickest and smallest.
pub const LOST: f64 = 0.3;
/// After the law change, what severity 2 adds to log size for each unit of operational time short of a half.
pub const LAW_CHANGE: f64 = -1.0;

/// The first quarter of accidents, counted from year 0.
pub const FIRST_QUARTER: i32 = 2006 * 4;
/// How many quarters of accidents there are.
pub const QUARTERS: i32 = 40;
/// The first quarter under the new law.
const CHANGE: i32 = 2011 * 4;
/// In months: the end of 2015.
pub const VALUATION: f64 = 2016.0 * 12.0;
/// The share of claims that settle for nothing.
const NIL: f64 = 0.02;
/// Claims for each vehicle-year, before the law change.
const FREQUENCY: f64 = 0.00215;

/// One simulated claim. Times are in months from year 0.
pub struct Claim {
    /// A place in [`SEVERITIES`].
    pub severity: usize,
    /// When the accident happened.
    pub accident: f64,
    /// When the insurer hears of it, which may be after the valuation date.
    pub notified: f64,
    /// When it settles, which may be after the valuation date.
    pub settled: f64,
    /// In the valuation date's dollars.
    pub size: f64,
    class: &'static str,
    insurer: &'static str,
}

/// The vehicles insured in a quarter, counted from year 0. They grow by 0.5% a quarter.
pub fn vehicles(quarter: i32) -> f64 {
    (900_000.0 * 1.005f64.powi(quarter - FIRST_QUARTER)).round()
}

/// Wages in a quarter, counted from year 0. They start at 1,000 and grow by 0.85% a quarter.
pub fn wage_index(quarter: i32) -> f64 {
    (10_000.0 * 1.0085f64.powi(quarter - FIRST_QUARTER)).round() / 10.0
}

/// The option that a uniform draw falls in, when their shares are laid end to end.
fn pick<T: Copy>(options: &[T], share: fn(&T) -> f64, draw: f64) -> T {
    let mut sum = 0.0;
    let found = options.iter().find(|option| {
        sum += share(option);
        draw < sum
    });
    *found.unwrap_or(&options[0])
}

/// Every claim, with those not yet notified or settled.
pub fn claims(seed: u32) -> Vec<Claim> {
    let (mut random, mut claims) = (Random::new(seed.into()), Vec::new());
    for (quarter, (severity, Kind { grade, share, start, months, .. })) in (FIRST_QUARTER..FIRST_QUARTER + QUARTERS)
        .flat_map(|quarter| KINDS.into_iter().enumerate().map(move |kind| (quarter, kind)))
    {
        let (is_small, is_after) = (grade == 1, quarter >= CHANGE);
        let lost = if is_small && is_after { LOST } else { 0.0 };
        let season = [0.96, 1.04, 1.02, 0.98][quarter as usize % 4];
        let expected = vehicles(quarter) / 4.0 * FREQUENCY * season * share * (1.0 - lost);
        for _ in 0..random.poisson(expected) as usize {
            let (time, accident) = (random.uniform(), 3.0 * (f64::from(quarter) + random.uniform()));
            let settled = accident + 0.5 + months * (-(1.0 - time).ln()).sqrt();
            let notified = accident + random.gamma(3.0, 0.9).min((settled - accident) * 0.9).min(32.0);
            let (class, _, relativity) = pick(&CLASSES, |class| class.1, random.uniform());
            let by_time = (TIME + if is_small { SMALL_TIME } else { 0.0 }) * (lost + (1.0 - lost) * time);
            let inflation = SUPERIMPOSED * ((settled / 3.0).floor() - 2008.0 * 4.0).clamp(0.0, 16.0);
            let by_law = if grade == 2 && is_after { LAW_CHANGE * (0.5 - time).max(0.0) } else { 0.0 };
            let log = by_time + inflation + by_law;
            let size = random.gamma(start * relativity * log.exp(), 1.5) * f64::from(random.uniform() >= NIL);
            claims.push(Claim {
                severity,
                accident,
                notified,
                settled,
                size,
                class,
                insurer: pick(&INSURERS, |insurer| insurer.1, random.uniform()).0,
            });
        }
    }
    claims
}

impl Claim {
    /// What was, or would have been, paid in a month, in the dollars of its day.
    pub fn dollars_in(&self, month: f64) -> f64 {
        self.size * wage_index((month / 3.0) as i32) / wage_index(FIRST_QUARTER + QUARTERS - 1)
    }
}

/// The claims that are known at the valuation date, as an insurer would list them.
pub fn table(seed: u32) -> String {
    let date = |month: f64| {
        Date::new(month as i32 / 12, month as u32 % 12 + 1, (month.fract() * 28.0) as u32 + 1)
            .map(Date::iso)
            .unwrap_or_default()
    };
    let mut text =
        String::from("Simulated claims\n\naccident,notified,settled,injury 1,injury 2,legal,class,insurer,amount\n");
    for (i, claim) in claims(seed).iter().enumerate().filter(|(_, claim)| claim.notified < VALUATION) {
        let Kind { grade, is_represented, .. } = KINDS[claim.severity];
        let other = if i % 3 == 0 && grade != 9 { "210202.1" } else { "" };
        let legal = if is_represented { "yes" } else { "no" };
        let (settled, amount) = if claim.settled < VALUATION {
            (date(claim.settled), format!("{:.0}", claim.dollars_in(claim.settled).ceil()))
        } else {
            Default::default()
        };
        text += &format!(
            "{},{},{settled},640278.{grade},{other},{legal},{},{},{amount}\n",
            date(claim.accident),
            date(claim.notified),
            claim.class,
            claim.insurer
        );
    }
    text
}

/// A table with a figure for each quarter.
pub fn by_quarter(title: &str, heading: &str, figure: fn(i32) -> f64) -> String {
    let rows = (FIRST_QUARTER..FIRST_QUARTER + QUARTERS)
        .map(|quarter| format!("{}\t{}\n", Grain::Quarters.label(quarter), figure(quarter)));
    format!("{title}\n\nQuarter\t{heading}\n{}", rows.collect::<String>())
}
