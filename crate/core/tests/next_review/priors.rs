//! Against chainladder-python 0.10.1, on the RAA triangle (Mack 1994).

use crate::{assert_close, study};
use ratebook_core::development::Development;
use ratebook_core::study::Session;
use serde_json::{Value, json};

const RAA: [&[u32]; 10] = [
    &[5012, 8269, 10907, 11805, 13539, 16181, 18009, 18608, 18662, 18834],
    &[106, 4285, 5396, 10666, 13782, 15599, 15496, 16169, 16704],
    &[3410, 8992, 13873, 16141, 18735, 22214, 22863, 23466],
    &[5655, 11555, 15766, 21266, 23425, 26083, 27067],
    &[1092, 9565, 15836, 22169, 25955, 26180],
    &[1513, 6445, 11702, 12935, 15852],
    &[557, 4020, 10946, 12314],
    &[1351, 6947, 13112],
    &[3133, 5395],
    &[2063],
];

/// The triangle as it stood so many years before its end.
fn raa(years_before: usize, mut settings: Value) -> Development {
    let cells = RAA.iter().zip(1981..).flat_map(|(row, year)| {
        let known = row.iter().zip(1..).take(row.len().saturating_sub(years_before));
        known.map(move |(amount, age)| format!("{year},{age},{amount}\n"))
    });
    settings["triangle"] = json!({"text": format!("origin,development,value\n{}", cells.collect::<String>())});
    settings["amounts"] = json!(true);
    study(json!({ "development": settings })).development
}

fn rising(heading: &str, first: u32, step: u32) -> Value {
    let rows = (0..10).map(|i| format!("{},{}\n", 1981 + i, first + i * step));
    json!({"text": format!("year,{heading}\n{}", rows.collect::<String>())})
}

fn with_priors(ladder: Value) -> Development {
    let prior = json!({"ultimates": rising("prior", 20_000, 1000)});
    raa(0, json!({"ladder": ladder, "exposure": rising("exposure", 100, 10), "prior": prior}))
}

#[test]
fn bornhuetter_ferguson_and_cape_cod_agree_with_chainladder() {
    let cases = [
        (json!({}), 73_580.640_260_347_86, 76_535.092_435_304_73, 163.808_339_610_554_98),
        (json!({"window": 5, "tail": 1.05}), 83_064.277_653_600_61, 90_733.617_565_847_85, 173.600_425_907_481_25),
    ];
    for (ladder, by_prior, by_exposure, rate) in cases {
        let figures = Session::default().prior_report(&with_priors(ladder), &mut Vec::new()).unwrap().figures;
        assert_close(figures.bornhuetter_ferguson.unwrap().to_come, by_prior);
        assert_close(figures.cape_cod.as_ref().unwrap().to_come, by_exposure);
        assert_close(figures.cape_cod.unwrap().rate.unwrap(), rate);
    }
}

#[test]
fn a_method_replaces_only_the_immature_periods() {
    let mut settings = with_priors(json!({}));
    let prior = settings.prior.as_mut().unwrap();
    (prior.method, prior.periods) = (Some(ratebook_core::development::PriorMethod::CapeCod), Some(2));
    let developed = Session::default().developed(&settings, &mut Vec::new()).unwrap();
    assert_eq!(developed.ultimates[..8], developed.projection.ultimates[..8]);
    assert_close(developed.ultimates[8], 24_966.232_7);
    assert_close(developed.ultimates[9], 29_697.484_9);
}

#[test]
fn a_prior_in_other_periods_is_refused_and_one_in_thousands_is_queried() {
    let report = |prior: Value, notices: &mut Vec<_>| {
        Session::default().prior_report(&raa(0, json!({"prior": {"ultimates": prior}})), notices)
    };
    let error = report(json!({"text": "quarter,prior\n1990Q1,9\n1990Q2,9"}), &mut Vec::new()).unwrap_err();
    assert_eq!(
        (error.code.as_str(), error.place.field.as_deref()),
        ("periods_differ", Some("development.prior.ultimates"))
    );
    let mut notices = Vec::new();
    report(rising("prior", 20, 1), &mut notices).unwrap();
    assert!(notices.iter().any(|notice| notice.code == "odd_prior"));
}

#[test]
fn the_movement_since_an_earlier_triangle_agrees_with_chainladder() {
    for (years, expected, actual) in [(1, 22_360.314_882_477_825, 15_231.0), (2, 31_158.116_930_757_053, 34_544.0)] {
        let report = Session::default().since_earlier(&raa(0, json!({})), &raa(years, json!({})), &mut Vec::new());
        let total = report.unwrap().figures.total;
        assert_close(total.expected, expected);
        assert_close(total.actual, actual);
    }
}

#[test]
fn the_range_for_a_whole_run_off_is_macks() {
    let rows = RAA.iter().zip(1981..).flat_map(|(row, year)| {
        (0..10).map(move |age| format!("{year},{},{}\n", age + 1, row[age.min(row.len() - 1)] + age as u32))
    });
    let mut square = raa(0, json!({}));
    square.triangle.text = format!("origin,development,value\n{}", rows.collect::<String>());
    let total = Session::default().since_earlier(&square, &raa(0, json!({})), &mut Vec::new()).unwrap().figures.total;
    // Published: 52,135.23 to come, with a standard error of 26,909.01.
    assert!((total.expected - 52_135.23).abs() < 0.01);
    assert!(((total.high.unwrap() - total.expected) / 1.644_853_627 - 26_909.01).abs() < 0.01);
}
