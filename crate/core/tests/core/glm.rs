//! The term language, the families and the distributions. Constants without a working are R's.

use crate::support::*;
use ratebook_core::stats::Formula;
use ratebook_core::stats::credibility::buhlmann_straub;
use ratebook_core::stats::diagnostics::nested_test;
use ratebook_core::stats::distribution::{f_tail, gamma_quantile, t_tails};
use serde_json::json;

/// So steep that R's `glm()` overshoots and fails at a power of 2.5.
pub const STEEP: &str = "x,y,w\n1,2,1\n2,1,2\n3,5,1\n4,9,3\n5,14,1\n6,60,1\n7,300,2\n8,4000,1\n";

#[test]
fn gamma_quantiles_match_r() {
    for (shape, lower, upper) in [
        (0.01, 4.46553501891e-131, 0.003362623998075),
        (0.1, 5.930711291414e-14, 0.5804351053231),
        (0.5, 0.00196607000001, 1.920729410347),
        (0.999, 0.05111419613201, 2.993795190091),
        (2.0, 0.3553615106987, 4.743864518391),
        (30.0, 21.59397922699, 39.54097224392),
        (1830.0, 1760.208714599, 1900.928280768),
        (5e5, 498837.4816382, 501163.6553906),
        (2e6, 1997674.394346, 2002326.742683),
    ] {
        assert_close(gamma_quantile(shape, 0.05), lower, &format!("shape {shape}"));
        assert_close(gamma_quantile(shape, 0.95), upper, &format!("shape {shape}"));
    }
}

#[test]
fn tails_match_r() {
    for (f, top, bottom, tail) in [
        (1.0, 1.0, 1.0, 0.5),
        (4.5, 3.0, 12.0, 0.02457347884095),
        (0.2, 10.0, 400.0, 0.996224604566),
        (60.0, 1.0, 380.0, 8.71691429821e-14),
        (3.9, 1.0, 677_000.0, 0.04828651332139),
    ] {
        assert_close(f_tail(f, top, bottom), tail, &format!("F {f}"));
    }
    for (t, df, tails) in [
        (2.0, 5, 0.1019394788299),
        (-1.3, 40, 0.2010425149922),
        (8.0, 300, 2.735015390154e-14),
        (1.96, 0, 0.04999579029644),
    ] {
        assert_close(t_tails(t, df), tails, &format!("t {t}"));
    }
}

#[test]
fn each_power_matches_r() {
    let weighted = |formula, power| glm(STEEP, formula, power, json!({"weights": "w"}), &[]);
    for (power, slope, error, deviance, dispersion, aic) in [
        (1.0, 2.244939266769, 1.260168653275, 274.9182473253, 1387.090194917, Some(336.8136301127)),
        (1.5, 1.408058126833, 0.2786166532036, 56.42572665345, 18.65478570762, None),
        (2.0, 1.090432151375, 0.1855895584, 7.472768313098, 1.891521339942, Some(106.2601725792)),
    ] {
        let summary = weighted("y ~ x", power).ok().summary();
        assert_close(summary.coefficients[1].estimate, slope, "slope");
        assert_close(summary.coefficients[1].standard_error, error, "standard error");
        assert_close(summary.deviance, deviance, "deviance");
        assert_close(summary.dispersion, dispersion, "dispersion");
        assert_close(summary.aic.unwrap_or(0.0), aic.unwrap_or(0.0), "AIC");
    }
    let test = nested_test(weighted("y ~ 1", 2.0).ok(), weighted("y ~ x", 2.0).ok()).unwrap();
    assert_close(test.f_value, 34.47466143828, "F");
    assert_close(test.p_value, 0.001080223572902, "p");
    for power in [0.5, 3.5] {
        weighted("y ~ x", power).error("bad_value");
    }
}

#[test]
fn rows_of_zero_weight_count_for_nothing() {
    let [with, without] = [&format!("{STEEP}9,1,0\n"), STEEP]
        .map(|text| glm(text, "y ~ x", 2.0, json!({"weights": "w"}), &[]).ok().summary());
    assert_eq!((with.residual_df, &with), (6, &without));
}

#[test]
fn each_term_equals_its_column_worked_by_hand() {
    for (term, by_hand, column) in [
        ("ramp(x, 3, 6)", "z", ["0", "0", "0", "1", "2", "3", "3", "3"]),
        ("step(x, 4)", "z", ["0", "0", "0", "1", "1", "1", "1", "1"]),
        ("until(x, 4)", "z", ["3", "2", "1", "0", "0", "0", "0", "0"]),
        ("is(x, 2, 7)", "z", ["0", "1", "0", "0", "0", "0", "1", "0"]),
        ("step(x, 6):x", "z", ["0", "0", "0", "0", "0", "6", "7", "8"]),
        ("band(x, 3)", "z", ["a", "a", "b", "b", "b", "c", "c", "c"]),
        ("factor(w)", "z", ["a", "b", "a", "c", "a", "a", "b", "a"]),
        ("x * w", "x + w + z", ["1", "4", "3", "12", "5", "6", "14", "8"]),
    ] {
        let lines = STEEP.lines().zip(["z"].into_iter().chain(column));
        let text: String = lines.map(|(line, z)| format!("{line},{z}\n")).collect();
        let [ours, theirs] =
            [term, by_hand].map(|terms| glm(&text, &format!("y ~ {terms}"), 2.0, json!({}), &[]).ok().coefficients());
        assert_eq!(ours.len(), theirs.len(), "{term}");
        ours.iter().zip(theirs).for_each(|(ours, theirs)| assert_close(ours.estimate, theirs.estimate.unwrap(), term));
    }
    let cubes = glm("x,y\n1,2\n2,16\n3,54\n", "y ~ log(x)", 1.0, json!({}), &[]);
    assert_close(cubes.ok().coefficients()[1].estimate, 3.0, "power of x");
}

#[test]
fn formulas_expand_as_in_r() {
    let columns = ["y", "a", "b"].map(String::from);
    for (text, expanded) in [
        ("y ~ a*b", "a + b + a:b"),
        ("(a + b):c", "a:c + b:c"),
        ("a*b - a:b", "a + b"),
        ("a + a + a:b + b:a", "a + a:b"),
        ("y ~ .", "a + b"),
        ("a - 1", "0 + a"),
        ("y ~ 1", "1"),
        ("`my col` + is(a, 10A, \"x, y\")", "`my col` + is(a, 10A, \"x, y\")"),
    ] {
        assert_eq!(Formula::parse(text, &columns).unwrap().to_string().replace('\n', " "), expanded);
    }
}

#[test]
fn a_bad_formula_says_where() {
    let (deep, wide) = ("(".repeat(100_000), (0..40).map(|i| format!("x{i}")).collect::<Vec<_>>().join("*"));
    for (text, says) in [
        ("a +", "character 4"),
        ("a b", "a + between terms"),
        ("a +\nrmp(x, 1, 2)", "line 2, character 1"),
        ("ramp(x, 1)", "is not a term"),
        ("(a + b", "“)”"),
        (&deep, "32 deep"),
        (&wide, "2,000 terms"),
    ] {
        assert_mentions(&Formula::parse(text, &[]).unwrap_err(), &[says]);
    }
    for (formula, code) in [
        ("y ~ q", "missing_column"),
        ("x", "bad_formula"),
        ("y ~ ramp(x, 5, 2)", "bad_term"),
        ("y ~ band(x, 0)", "bad_term"),
    ] {
        glm(STEEP, formula, 1.0, json!({}), &[]).error(code);
    }
}

#[test]
fn credibility_by_hand() {
    // Within: 4 ÷ 2 = 2. Between: (16 − 2) ÷ 2 = 7. Credibility: 2 ÷ (2 + 2/7) = 7/8.
    let fit = buhlmann_straub(&[vec![(1.0, 1.0), (3.0, 1.0)], vec![(5.0, 1.0), (7.0, 1.0)]]).unwrap();
    assert_eq!((fit.within, fit.between, fit.collective), (2.0, 7.0, 4.0));
    assert_close(fit.groups[0].premium, 2.25, "premium");
    let alike = buhlmann_straub(&[vec![(1.0, 1.0), (7.0, 1.0)], vec![(2.0, 1.0), (8.0, 1.0)]]).unwrap();
    assert!(alike.groups.iter().all(|group| group.credibility == 0.0 && group.premium == 4.5));
}

/// Enough rows, and few enough levels, for the design to be kept as halves.
#[test]
fn a_large_crossed_design_matches_r() {
    let mut text = String::from("a,x,b,z,y\n");
    for row in (0..6 * 7 * 8 * 9).filter(|row| row % 5 != 0) {
        let [a, x, b, z] = [row % 6, 2000 + row / 6 % 7, row / 42 % 8, row / 336];
        text += &format!("a{a},{x},b{b},{z},{}\n", 1 + row * row % 11 + a + z * b);
    }
    for (power, term, estimate, error) in [
        (1.0, "(Intercept)", 1.7794098398, 4.0262410979665),
        (1.0, "aa5", 0.2334245495, 0.0140175850826),
        (1.0, "bb7", 0.59137596862, 0.0416545191658),
        (1.0, "bb3:z", 0.15520787414, 0.008873323418),
        (2.0, "aa5", 0.35425588864825, 0.0186607289187),
        (2.0, "bb3:z", 0.17304109058317, 0.0083291300676),
    ] {
        let summary = glm(&text, "y ~ a + x + b * z", power, json!({}), &[]).ok().summary();
        let found = summary.coefficients.iter().find(|found| found.term == term).unwrap();
        assert_close(found.estimate, estimate, term);
        assert_close(found.standard_error, error, term);
    }
}
