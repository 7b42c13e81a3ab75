//! The spliced size distribution.

use crate::support::*;
use proptest::prelude::*;
use ratebook_core::claims::spliced::{RangeFamily, Spliced, Splicing, apra};
use ratebook_core::random::Random;
use ratebook_core::stats::distribution::normal_quantile;
use ratebook_core::study::Session;
use serde_json::json;

#[test]
fn apras_curve_gives_its_printed_values() {
    for (size, printed) in [(100.0, 0.3287), (5e3, 0.7161), (5e5, 0.9895), (2e6, 0.9992), (1e9, 1.0)] {
        assert_within(apra(size), printed, 0.0005, "APRA");
    }
}

#[test]
fn a_lognormal_is_recovered() {
    let body = (0..1600).map(|i| 100.0 + (8.0 + normal_quantile((f64::from(i) + 0.5) / 1600.0)).exp());
    let sizes: Vec<f64> = [0.0; 400].into_iter().chain(body).collect();
    let curve = Spliced::fit(&sizes, &Splicing { joins: Some(Vec::new()), ..Splicing::default() }).unwrap();
    let ours =
        [curve.cdf(100.0), curve.quantile(0.6), curve.cost_up_to(f64::INFINITY), curve.cost_up_to(100.0 + 9f64.exp())];
    // The part of the mean below exp(μ + σ²) is a half, and Φ(1) of the claims lie there.
    let expected = [0.2, 100.0 + 8f64.exp(), 0.8 * (100.0 + 8.5f64.exp()), 0.8 * (84.134_474_6 + 8.5f64.exp() / 2.0)];
    ours.into_iter().zip(expected).for_each(|(ours, theirs)| assert_within(ours, theirs, 1e-5 * theirs, "lognormal"));
}

#[test]
fn the_australian_claims_fit_within_six_tenths_of_a_point() {
    let Some(text) = public("australian-injury-claims.csv") else { return };
    let mut sizes: Vec<f64> = records(&text).iter().map(|record| number(record, "AggClaim")).collect();
    sizes.sort_by(f64::total_cmp);
    let curve = Spliced::fit(&sizes, &Splicing::default()).unwrap();
    let miss = |(i, &size): (usize, &f64)| (curve.cdf(size) - (i as f64 + 0.5) / sizes.len() as f64).abs();
    let near = sizes.iter().enumerate().map(miss).filter(|&miss| miss <= 0.006).count();
    assert!(near * 10 >= sizes.len() * 9, "{near}");
    let report = Session::default().size_distribution(&claims_study(&text, json!({}))).unwrap();
    assert!(report.figures.residual <= 0.006);
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_fitted_curve_is_continuous_and_never_falls(
        seed in any::<u64>(),
        shape in 0.3..3.0,
        step in prop::sample::select(&[1.0, 500.0][..]),
        families in prop::collection::vec(prop::sample::select(&[RangeFamily::Lognormal, RangeFamily::Gamma][..]), 4),
        joins in prop::option::weighted(0.8, Just(vec![3e3, 2e4])),
    ) {
        let mut random = Random::new(seed);
        let draw = |_| (random.gamma(1e4, shape) * random.gamma(1.5, 1.0) / step).round() * step;
        let mut sizes: Vec<f64> = (0..400).map(draw).collect();
        sizes.sort_by(f64::total_cmp);
        let curve = Spliced::fit(&sizes, &Splicing { joins, families, ..Splicing::default() }).unwrap();
        let shares: Vec<f64> = (0..300).map(|i| curve.cdf(100.0 * 1.05f64.powi(i))).collect();
        prop_assert!(shares[0] >= 0.0 && shares.windows(2).all(|pair| pair[1] >= pair[0] - 1e-12));
        assert_close(curve.cdf(f64::INFINITY), 1.0, "all claims");
        for range in &curve.ranges {
            assert_within(curve.cdf(range.from), range.levels[0], 1e-9, "start");
            assert_within(curve.cdf(range.to.unwrap_or(f64::INFINITY) * (1.0 - 1e-12)), range.levels[1], 1e-9, "end");
        }
        assert_within(curve.cdf(curve.quantile(0.9)), 0.9, 1e-6, "quantile");
        prop_assert!(curve.cost_up_to(f64::INFINITY).is_finite());
    }
}
