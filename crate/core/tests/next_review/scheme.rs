//! A simulated scheme that is unlike the models: lognormal delays and sizes, sizes that rise with the delay itself,
//! claims that are regraded, seasons, growth, nil claims and wage inflation.

use crate::study;
use ratebook_core::random::Random;
use ratebook_core::stats::distribution::normal_quantile;
use ratebook_core::study::{Session, Study};
use ratebook_core::table::Source;
use serde_json::json;

/// Times are in quarters from the start of 2010. The earlier review is at the end of 2017.
const EARLIER: f64 = 32.0;
const AGES: usize = 12;
/// Each severity's share, median quarters from notification to settlement, and median size.
const SEVERITIES: [(f64, f64, f64); 3] = [(0.75, 6.0, 30_000.0), (0.22, 8.0, 110_000.0), (0.03, 11.0, 500_000.0)];

/// What is multiplied after the earlier review.
#[derive(Clone, Copy)]
pub struct Shift {
    pub frequency: f64,
    pub speed: f64,
    pub size: f64,
}

pub const NO_CHANGE: Shift = Shift { frequency: 1.0, speed: 1.0, size: 1.0 };

struct Claim {
    severity: usize,
    accident: f64,
    notified: f64,
    /// Until then it is graded one lower.
    regraded: f64,
    settled: f64,
    size: f64,
}

fn vehicles(quarter: usize) -> f64 {
    (1e6 * 1.006f64.powi(quarter as i32)).round()
}

fn wages(quarter: usize) -> f64 {
    1000.0 * 1.009f64.powi(quarter as i32)
}

fn label(quarter: usize) -> String {
    format!("{}Q{}", 2010 + quarter / 4, quarter % 4 + 1)
}

fn claim(random: &mut Random, quarter: usize, shift: Shift) -> Claim {
    let [reporting, settling, noise] = [(); 3].map(|()| normal_quantile(random.uniform().max(1e-12)));
    let draw = random.uniform();
    let severity = usize::from(draw > SEVERITIES[0].0) + usize::from(draw > 1.0 - SEVERITIES[2].0);
    let (_, quarters, size) = SEVERITIES[severity];
    let accident = quarter as f64 + random.uniform();
    let notified = accident + (0.6 * (0.9 * reporting).exp()).min(10.0);
    let usual = notified + quarters * (0.6 * settling).exp();
    let from = notified.max(EARLIER);
    let settled = if usual > from { from + (usual - from) / shift.speed } else { usual };
    let is_regraded = severity > 0 && random.uniform() < 0.3;
    let regraded =
        if is_regraded { (notified + 4.0 * random.uniform()).min(settled).min(accident + 11.0) } else { 0.0 };
    let is_paid = random.uniform() > 0.05;
    let size = size * (0.45 * settling + 0.8 * noise).exp() * if settled > EARLIER { shift.size } else { 1.0 };
    Claim { severity, accident, notified, regraded, settled, size: size * f64::from(is_paid) }
}

/// The triangle by severity, the exposure, the index and the settled claims, as at a time.
fn load(study: &mut Study, claims: &[Claim], now: usize) {
    let mut counts = vec![vec![[0; AGES]; now]; SEVERITIES.len()];
    let mut settled = String::from("accident,settled,severity,amount\n");
    for claim in claims.iter().filter(|claim| claim.accident < now as f64) {
        let origin = claim.accident as usize;
        for (age, end) in (0..AGES).map(|age| (age, (origin + age + 1) as f64)).filter(|own| claim.notified < own.1) {
            counts[claim.severity - usize::from(end < claim.regraded)][origin][age] += 1;
        }
        if claim.settled < now as f64 {
            let (quarter, severity) = (claim.settled as usize, claim.severity + 1);
            settled +=
                &format!("{},{},{severity},{:.0}\n", label(origin), label(quarter), claim.size * wages(quarter) / 1e3);
        }
    }
    let mut triangle = String::from("severity,accident quarter,development,claims\n");
    for (severity, rows) in counts.iter().enumerate() {
        for (origin, row) in rows.iter().enumerate() {
            for (age, count) in row.iter().enumerate().take(now - origin) {
                triangle += &format!("{},{},{},{count}\n", severity + 1, label(origin), age + 1);
            }
        }
    }
    let series = |heading: &str, figure: fn(usize) -> f64| {
        let rows = (0..now).map(|quarter| format!("{},{:.2}\n", label(quarter), figure(quarter)));
        Source::of(format!("quarter,{heading}\n{}", rows.collect::<String>()))
    };
    (study.development.triangle, study.development.exposure) = (Source::of(triangle), series("vehicles", vehicles));
    (study.claims.table, study.claims.index) = (Source::of(settled), series("index", wages));
}

/// The later of two reviews a year apart, of a scheme that starts with about so many claims a year.
pub fn reviewed_twice(seed: u64, claims_a_year: f64, shift: Shift) -> Study {
    let (mut random, mut claims) = (Random::new(seed), Vec::new());
    for quarter in 0..EARLIER as usize + 4 {
        let level = if quarter >= EARLIER as usize { shift.frequency } else { 1.0 };
        let mean = claims_a_year / 4.0 * vehicles(quarter) / 1e6 * [0.93, 1.06, 1.04, 0.97][quarter % 4] * level;
        for _ in 0..random.poisson(mean) as usize {
            claims.push(claim(&mut random, quarter, shift));
        }
    }
    let mut earlier = study(json!({
        "name": "December 2017",
        "claims": {"counts": "development", "terms": "severity + time + log(time) + ramp(time, 0.9, 1)"},
        "review": {
            "links": {"frequency": true, "shares": true, "sizes": true},
            "economy": {"pattern": [0.5, 0.5], "wages": [0.03], "returns": [0.02]},
            "mean_relativity": 1,
        },
    }));
    load(&mut earlier, &claims, EARLIER as usize);
    let mut later = Session::default().start_next_review(&earlier, "December 2018", &mut Vec::new()).unwrap();
    load(&mut later, &claims, EARLIER as usize + 4);
    later
}
