//! A scheme with a known truth, and switches for what real schemes do. It shares no model with the estimators:
//! delays are Weibull, and a claim's size is proportional to its delay. Times are in years from its start.

use ratebook_core::examples::Random;
use std::collections::BTreeMap;

pub const YEARS: usize = 10;
pub const NOW: f64 = YEARS as f64;
const FIRST_YEAR: usize = 2006;
/// When a law, or a new speed of settling, starts to apply to accidents.
pub const CHANGE: f64 = 6.0;
pub const CHANGE_LABEL: &str = "2012Q1";
/// When a calendar shock comes, for old and new claims alike.
const SHOCK: f64 = 8.0;
const CLAIMS_PER_VEHICLE: f64 = 0.002;
/// Class 2's share of the claims, and of the vehicles.
const SECOND_CLASS: (f64, f64) = (0.3, 0.2);

#[derive(Clone, Copy)]
pub struct Scheme {
    /// How much longer Class 2's claims take, which makes them as much dearer.
    pub slow_class: f64,
    /// The share of hospital cases, which take twice as long, at the start and at the end.
    pub hospital: (f64, f64),
    /// The time that accidents after the change take to settle, against before. Their sizes stay.
    pub time_to_settle: f64,
    pub law_cost: f64,
    /// A fall takes away the quickest and smallest claims. A rise adds claims like the others.
    pub law_frequency: f64,
    /// What the shock multiplies awards, case estimates and the speed of notification by.
    pub shock: f64,
    pub nil: (f64, f64),
    /// The size of one more claim, in Class 2.
    pub large_claim: Option<f64>,
    /// What Class 2's frequency is multiplied by each year.
    pub class_trend: f64,
}

pub const STEADY: Scheme = Scheme {
    slow_class: 1.0,
    hospital: (0.3, 0.3),
    time_to_settle: 1.0,
    law_cost: 1.0,
    law_frequency: 1.0,
    shock: 1.0,
    nil: (0.05, 0.05),
    large_claim: None,
    class_trend: 1.0,
};

pub struct Claim {
    pub class: usize,
    pub severity: usize,
    pub in_hospital: bool,
    pub accident: f64,
    pub notified: f64,
    pub settled: f64,
    pub size: f64,
    /// Its size without the noise, which is what an estimator aims at.
    pub mean: f64,
    /// Its case estimate, before any shock.
    estimate: f64,
}

fn vehicles(quarter: usize) -> f64 {
    600_000.0 + 10_000.0 * quarter as f64
}

fn quarter_label(quarter: usize) -> String {
    format!("{}Q{}", FIRST_YEAR + quarter / 4, quarter % 4 + 1)
}

fn date(time: f64) -> String {
    let month = time * 12.0;
    format!("{}-{:02}-{:02}", FIRST_YEAR + time as usize, month as usize % 12 + 1, (month.fract() * 28.0) as usize + 1)
}

/// One run of a scheme, with every claim followed to its end.
pub struct History {
    pub scheme: Scheme,
    pub claims: Vec<Claim>,
}

impl Scheme {
    fn claim(&self, random: &mut Random, class: usize, accident: f64) -> Option<Claim> {
        let by_now = |(first, last): (f64, f64)| first + (last - first) * accident / NOW;
        let since_change = |value: f64| if accident >= CHANGE { value } else { 1.0 };
        let (severity, in_hospital) =
            (1 + usize::from(random.uniform() < 0.25), random.uniform() < by_now(self.hospital));
        let rank = random.uniform();
        if rank < 1.0 - since_change(self.law_frequency) {
            return None;
        }
        let scale = if class == 2 { self.slow_class } else { 1.0 } * if in_hospital { 3.2 } else { 1.6 };
        let usual_delay = scale * (-(1.0 - rank).ln()).sqrt();
        let settled = accident + usual_delay * since_change(self.time_to_settle);
        let lag = random.gamma(0.25, 1.2);
        let lag = lag.min((SHOCK - accident).max(0.0)) + (lag - (SHOCK - accident).max(0.0)).max(0.0) / self.shock;
        let cost = 20_000.0 * usual_delay * [1.0, 2.5][severity - 1] * since_change(self.law_cost);
        let (award, paying) = (if settled >= SHOCK { self.shock } else { 1.0 }, 1.0 - by_now(self.nil));
        let size = random.gamma(cost, 2.0) * f64::from(random.uniform() < paying);
        Some(Claim {
            class,
            severity,
            in_hospital,
            accident,
            notified: accident + lag.min(0.9 * (settled - accident)),
            settled,
            size: (size * award).ceil(),
            mean: cost * award * paying,
            estimate: random.gamma(1.0, 10.0) * (size + cost * paying) / 2.0,
        })
    }

    /// A class's claims for each vehicle-year, before any law.
    pub fn frequency(&self, class: usize, time: f64) -> f64 {
        let (claims, vehicles) = SECOND_CLASS;
        let first = (1.0 - claims) / (1.0 - vehicles);
        CLAIMS_PER_VEHICLE * if class == 2 { claims / vehicles * self.class_trend.powf(time) } else { first }
    }

    pub fn run(self, seed: u64) -> History {
        let (mut random, mut claims) = (Random::new(seed), Vec::new());
        for (quarter, class) in (0..4 * YEARS).flat_map(|quarter| [(quarter, 1), (quarter, 2)]) {
            let start = quarter as f64 / 4.0;
            let law = if start >= CHANGE { self.law_frequency.max(1.0) } else { 1.0 };
            let expected = vehicle_years(class, quarter) * self.frequency(class, start + 0.125) * law;
            for _ in 0..random.poisson(expected) as usize {
                let accident = start + random.uniform() / 4.0;
                claims.extend(self.claim(&mut random, class, accident));
            }
        }
        if let Some(size) = self.large_claim {
            let usual = self.claim(&mut random, 2, 8.3).unwrap();
            claims.push(Claim { notified: 8.4, settled: 9.6, size, estimate: size, ..usual });
        }
        History { scheme: self, claims }
    }
}

fn vehicle_years(class: usize, quarter: usize) -> f64 {
    vehicles(quarter) / 4.0 * if class == 2 { SECOND_CLASS.1 } else { 1.0 - SECOND_CLASS.1 }
}

pub fn exposure() -> String {
    let rows = (0..4 * YEARS).map(|quarter| format!("{},{}\n", quarter_label(quarter), vehicles(quarter)));
    format!("quarter,vehicles\n{}", rows.collect::<String>())
}

impl History {
    /// The case estimate on a claim at a time.
    pub fn outstanding(&self, claim: &Claim, time: f64) -> f64 {
        let is_open = (claim.notified..claim.settled).contains(&time);
        f64::from(is_open) * claim.estimate * if time > SHOCK { self.scheme.shock } else { 1.0 }
    }

    /// The claims that an insurer would list today.
    pub fn table(&self, with_incurred: bool) -> String {
        let line = |claim: &Claim| {
            let (settled, amount, incurred) = match claim.settled < NOW {
                true => (date(claim.settled), claim.size.to_string(), claim.size),
                false => (String::new(), String::new(), self.outstanding(claim, NOW).ceil()),
            };
            format!(
                "{},{},{settled},{},{},{},{amount}{}\n",
                date(claim.accident),
                date(claim.notified),
                claim.class,
                claim.severity,
                if claim.in_hospital { "yes" } else { "no" },
                if with_incurred { format!(",{incurred}") } else { String::new() }
            )
        };
        let rows: String = self.claims.iter().filter(|claim| claim.notified < NOW).map(line).collect();
        format!(
            "accident,notified,settled,class,severity,hospital,amount{}\n{rows}",
            if with_incurred { ",incurred" } else { "" }
        )
    }

    pub fn ultimate_counts(&self) -> String {
        let mut counts = BTreeMap::new();
        for claim in &self.claims {
            *counts.entry(((claim.accident * 4.0) as usize, claim.severity)).or_insert(0) += 1;
        }
        let line = |((quarter, severity), count)| format!("{},{severity},{count}\n", quarter_label(quarter));
        format!("quarter,severity,count\n{}", counts.into_iter().map(line).collect::<String>())
    }

    /// A triangle by year or quarter. `standing` gives a claim's figure at the end of a period.
    pub fn triangle(&self, per_year: usize, standing: impl Fn(&Claim, f64) -> f64) -> String {
        let periods = YEARS * per_year;
        let mut rows: Vec<Vec<f64>> = (0..periods).map(|origin| vec![0.0; periods - origin]).collect();
        for claim in &self.claims {
            let origin = (claim.accident * per_year as f64) as usize;
            for (age, sum) in rows[origin].iter_mut().enumerate() {
                *sum += standing(claim, (origin + age + 1) as f64 / per_year as f64);
            }
        }
        let mut text = format!("origin{}\n", (1..=periods).map(|age| format!(",{age}")).collect::<String>());
        for (origin, row) in rows.iter().enumerate() {
            text += &if per_year == 4 { quarter_label(origin) } else { (FIRST_YEAR + origin).to_string() };
            text += &row.iter().map(|sum| format!(",{sum:.0}")).collect::<String>();
            text += "\n";
        }
        text
    }

    /// Each class's yearly exposure, claims and ultimate cost.
    pub fn experience(&self) -> String {
        let line = |(class, year): (usize, usize)| {
            let own = self.claims.iter().filter(|claim| claim.class == class && claim.accident as usize == year);
            let (count, cost) = own.fold((0, 0.0), |(count, cost), claim| (count + 1, cost + claim.size));
            let exposure: f64 = (4 * year..4 * year + 4).map(|quarter| vehicle_years(class, quarter)).sum();
            format!("{class},{},{exposure},{count},{cost}\n", FIRST_YEAR + year)
        };
        let rows: String = (0..YEARS).flat_map(|year| [(1, year), (2, year)]).map(line).collect();
        format!("class,year,vehicles,claims,cost\n{rows}")
    }

    /// The true mean size of some claims.
    pub fn size(&self, keep: impl Fn(&Claim) -> bool) -> f64 {
        let (count, sum) = self
            .claims
            .iter()
            .filter(|claim| keep(claim))
            .fold((0.0, 0.0), |sums, claim| (sums.0 + 1.0, sums.1 + claim.mean));
        sum / count
    }
}
