//! A small simulated book, as listings of policies and of payments, with a few faults for the reconciliation to find.
//!
//! Claims are far more frequent than in any real scheme, so that a book small enough to download has enough of them.

use super::Random;
use crate::date::Date;
use crate::notice::Result;
use crate::study::{Layout, Session, Study};
use crate::table::Source;
use std::fmt::Write;

const SEED: u64 = 2024;
const VEHICLES: u32 = 1_050;
/// Each class's label, share of the vehicles, claims a year and mean size.
const CLASSES: [(&str, f64, f64, f64); 4] = [
    ("1", 0.55, 0.15, 60_000.0),
    ("3", 0.08, 0.60, 55_000.0),
    ("6", 0.25, 0.20, 70_000.0),
    ("13", 0.12, 0.08, 110_000.0),
];

struct Simulation {
    random: Random,
    valuation: Date,
    policies: String,
    payments: String,
    claims: u32,
}

impl Simulation {
    fn days(&mut self, mean: f64) -> i32 {
        self.random.gamma(mean, 1.5) as i32
    }

    /// Writes a claim's payments up to the valuation date, each with the estimate that was then left.
    fn claim(&mut self, policy: &str, accident: Date, size: f64) {
        let notified = accident.plus_days(self.days(70.0));
        let cost = (size * self.random.gamma(1.0, 1.2) * self.random.gamma(1.0, 2.0)).round().max(200.0);
        let severity = 1 + [20_000.0, 120_000.0].iter().filter(|&&least| cost > least).count();
        let interim = notified.plus_days(self.days(60.0));
        let settled = interim.plus_days(self.days(130.0 * severity as f64));
        let first = (cost * (0.05 + 0.7 * self.random.uniform())).round();
        let estimate = ((cost - first) * self.random.gamma(0.95, 8.0) / 100.0).ceil() * 100.0;
        self.claims += 1;
        let rows = [(notified, 0.0, estimate + first), (interim, first, estimate), (settled, cost - first, 0.0)];
        for (day, paid, outstanding) in rows.into_iter().filter(|(day, ..)| *day <= self.valuation) {
            let closed = if outstanding == 0.0 { day.iso() } else { String::new() };
            let [accident, notified, day] = [accident, notified, day].map(Date::iso);
            let number = self.claims;
            // Writing to a string cannot fail.
            let _ = writeln!(
                self.payments,
                "C{number:04},{policy},{accident},{notified},{closed},{severity},{day},{paid},{outstanding}"
            );
        }
    }

    /// Writes a vehicle's yearly policies, until it is cancelled or the valuation date has passed.
    fn vehicle(&mut self, number: u32, opening: Date) {
        let mut draw = self.random.uniform();
        let (class, _, frequency, size) =
            *CLASSES.iter().find(|(_, share, ..)| (draw -= share, draw < 0.0).1).unwrap_or(&CLASSES[0]);
        let (policy, made) = (format!("{number:06}"), 2003 + (self.random.uniform() * 16.0) as u32);
        let mut start = opening.plus_days((self.random.uniform() * 540.0) as i32);
        while start <= self.valuation {
            let end = start.end_of_term(12);
            let cancelled =
                (self.random.uniform() < 0.08).then(|| start.plus_days(20 + (self.random.uniform() * 330.0) as i32));
            let row = format!(
                "{policy},{class},{made},{},{},{}\n",
                start.iso(),
                end.iso(),
                cancelled.map(Date::iso).unwrap_or_default()
            );
            self.policies += &row.repeat(if self.random.uniform() < 0.001 { 2 } else { 1 });
            let days = f64::from(cancelled.unwrap_or(end).day_index() - start.day_index() + 1);
            for _ in 0..self.random.poisson(frequency * days / 365.25) as u32 {
                let accident = start.plus_days((self.random.uniform() * days) as i32);
                self.claim(&policy, accident, size);
            }
            if let Some(cancelled) = cancelled {
                if self.random.uniform() < 0.02 {
                    self.claim(&policy, cancelled.plus_days(9), size);
                }
                return;
            }
            start = end.plus_days(1);
        }
    }
}

pub(super) fn study() -> Result<Study> {
    let [opening, valuation] =
        [(2019, 7, 1), (2024, 6, 30)].map(|(year, month, day)| Date::new(year, month, day).unwrap_or(Date::LATEST));
    let mut simulation = Simulation {
        random: Random::new(SEED),
        valuation,
        policies: "Policy number,Class,Year of manufacture,Start date,End date,Cancellation date\n".to_owned(),
        payments: "Claim number,Policy number,Accident date,Notification date,Settlement \
                   date,Severity,Transaction date,Paid,Outstanding\n"
            .to_owned(),
        claims: 0,
    };
    (1..=VEHICLES).for_each(|number| simulation.vehicle(number, opening));
    simulation.claim("009999", opening.plus_days(700), CLASSES[0].3);

    let mut study = Study { name: "Simulated listings".to_owned(), ..Study::default() };
    let data = &mut study.data;
    data.credit = "Simulated by Ratebook. No policy or claim is real, and claims are far more frequent than real ones."
        .to_owned();
    (data.simulated, data.layout, data.listings.as_at) = (true, Layout::ThreeTables, Some(valuation));
    data.exposure = Source { name: "simulated-policies.csv".to_owned(), ..Source::of(simulation.policies) };
    data.claims = Source { name: "simulated-payments.csv".to_owned(), ..Source::of(simulation.payments) };
    Ok(Session::default().with_listed_tables(&study))
}
