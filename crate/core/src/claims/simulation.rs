//! A simulated scheme whose truth is known: ten years of claims, a law change, and a fall in small claims.

use crate::date::Date;
use crate::random::Random;
use crate::table::Grain;

pub const SEVERITIES: [&str; 8] = ["1N", "1Y", "2", "3", "4", "5", "6", "9NA"];
/// Each severity's share of the claims before the change, its size at the start of operational time, and the months
/// within which about two thirds settle.
const KINDS: [(f64, f64, f64); 8] = [
    (0.12, 2_700.0, 10.0),
    (0.64, 37_000.0, 29.0),
    (0.135, 48_000.0, 34.0),
    (0.055, 98_000.0, 41.0),
    (0.011, 255_000.0, 50.0),
    (0.006, 520_000.0, 56.0),
    (0.009, 60_000.0, 31.0),
    (0.024, 4_800.0, 14.0),
];
/// A class, its share of the claims, and its size against Class 1's.
pub const CLASSES: [(&str, f64, f64); 5] =
    [("1", 0.7, 1.0), ("3", 0.03, 0.85), ("6", 0.15, 1.05), ("7", 0.08, 1.3), ("13", 0.04, 1.0)];
const INSURERS: [(&str, f64); 4] = [("A", 0.42), ("B", 0.3), ("C", 0.19), ("D", 0.09)];

/// The true terms, whose coefficients follow.
pub const TERMS: &str = "severity + time + ramp(settled, 2008Q1, 2012Q1)\n+ is(severity, 1N, 1Y):time\n+ is(severity, 1N, 1Y):step(accident, 2011Q1):until(time, 1)\n+ is(severity, 2):step(accident, 2011Q1):until(time, 0.5)";
pub const TIME: f64 = 1.8;
pub const SUPERIMPOSED: f64 = 0.008;
pub const SMALL_TIME: f64 = -0.7;
/// The law change takes away this share of severity 1 claims: the quickest and smallest.
pub const LOST: f64 = 0.3;
pub const LAW_CHANGE: f64 = -1.0;

/// In quarters from year 0.
pub const FIRST_QUARTER: i32 = 2006 * 4;
pub const QUARTERS: i32 = 40;
const CHANGE: i32 = 2011 * 4;
/// In months: the end of 2015.
pub const VALUATION: f64 = 2016.0 * 12.0;
const NIL: f64 = 0.02;

/// Times are in months from year 0.
pub struct Claim {
    pub severity: usize,
    pub accident: f64,
    pub notified: f64,
    pub settled: f64,
    /// In the valuation date's dollars.
    pub size: f64,
    class: &'static str,
    insurer: &'static str,
}

pub fn vehicles(quarter: i32) -> f64 {
    (900_000.0 * 1.005f64.powi(quarter - FIRST_QUARTER)).round()
}

pub fn wage_index(quarter: i32) -> f64 {
    (10_000.0 * 1.0085f64.powi(quarter - FIRST_QUARTER)).round() / 10.0
}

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
    for (quarter, (severity, (share, start, months))) in (FIRST_QUARTER..FIRST_QUARTER + QUARTERS)
        .flat_map(|quarter| KINDS.into_iter().enumerate().map(move |kind| (quarter, kind)))
    {
        let (is_small, is_after) = (severity < 2, quarter >= CHANGE);
        let lost = if is_small && is_after { LOST } else { 0.0 };
        let season = [0.96, 1.04, 1.02, 0.98][quarter as usize % 4];
        for _ in 0..random.poisson(vehicles(quarter) / 4.0 * 0.00215 * season * share * (1.0 - lost)) as usize {
            let (time, accident) = (random.uniform(), 3.0 * (f64::from(quarter) + random.uniform()));
            let settled = accident + 0.5 + months * (-(1.0 - time).ln()).sqrt();
            let notified = accident + random.gamma(3.0, 0.9).min((settled - accident) * 0.9).min(32.0);
            let (class, _, relativity) = pick(&CLASSES, |class| class.1, random.uniform());
            let log = (TIME + if is_small { SMALL_TIME } else { 0.0 }) * (lost + (1.0 - lost) * time)
                + SUPERIMPOSED * ((settled / 3.0).floor() - 2008.0 * 4.0).clamp(0.0, 16.0)
                + if severity == 2 && is_after { LAW_CHANGE * (0.5 - time).max(0.0) } else { 0.0 };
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
        let digit = [1, 1, 2, 3, 4, 5, 6, 9][claim.severity];
        let other = if i % 3 == 0 && digit != 9 { "210202.1" } else { "" };
        let legal = if [0, 7].contains(&claim.severity) { "no" } else { "yes" };
        let (settled, amount) = if claim.settled < VALUATION {
            (date(claim.settled), format!("{:.0}", claim.dollars_in(claim.settled).ceil()))
        } else {
            Default::default()
        };
        text += &format!(
            "{},{},{settled},640278.{digit},{other},{legal},{},{},{amount}\n",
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
