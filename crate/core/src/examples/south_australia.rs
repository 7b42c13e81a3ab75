//! Simulated experience with the structure of South Australia's: vehicle types in two districts.

use super::Random;
use crate::table::Grain;

/// A class, its vehicle type and district, its latest exposure, and its true frequency and size relativities.
///
/// The truth is Taylor Fry's published 2021/22 result, and so are the exposures of the taxis, chauffeured and
/// rideshare vehicles. Private vehicles in district 2 take the district effect that the chauffeured classes show.
pub const TRUTH: [(&str, &str, u32, f64, f64, f64); 7] = [
    ("1", "Private", 1, 760_000.0, 1.0, 1.0),
    ("51", "Private", 2, 230_000.0, 0.81 / 1.76, 1.27),
    ("5", "Taxi", 1, 1_017.0, 12.02, 0.93),
    ("55", "Taxi", 2, 264.0, 1.75, 1.17),
    ("7", "Chauffeured", 1, 957.0, 1.76, 1.0),
    ("57", "Chauffeured", 2, 244.0, 0.81, 1.27),
    ("48", "Rideshare", 1, 3_444.0, 2.03, 1.0),
];

/// Twelve years of vehicles, claims and cost drawn from [`TRUTH`], as CSV.
pub fn experience(seed: u64) -> String {
    let mut random = Random::new(seed);
    let mut text = String::from("Simulated experience\n\nclass,district,year,vehicles,claims,cost\n");
    for (_, vehicle, district, latest, frequency, size) in TRUTH {
        for year in 2009..=2020 {
            let age = 2020 - year;
            let vehicles = (latest * if vehicle == "Rideshare" { 0.75f64 } else { 0.99 }.powi(age)).round();
            // Lockdowns kept taxis and hire cars off the road more than private cars.
            let lockdown = if year == 2019 { if vehicle == "Private" { 0.85 } else { 0.55 } } else { 1.0 };
            let claims = random.poisson(vehicles * 0.0021 * 1.03f64.powi(age) * frequency * lockdown);
            let cost = if claims > 0.0 { random.gamma(claims * 70_000.0 * size, claims / 2.0).ceil() } else { 0.0 };
            text += &format!("{vehicle},{district},{},{vehicles},{claims},{cost}\n", Grain::FinancialYears.label(year));
        }
    }
    text
}
