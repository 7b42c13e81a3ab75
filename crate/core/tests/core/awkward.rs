//! The inputs that trip up other packages. None may give a silent wrong number.

use crate::glm::STEEP;
use crate::support::*;
use ratebook_core::examples::example;
use ratebook_core::relativity::Model;
use ratebook_core::stats::Status;
use ratebook_core::table::Choice;
use serde_json::json;

const TWO: &str = "class,year,exposure,claims,cost
1,2014,1000,10,1000
1,2015,1000,20,2400
1,2016,1000,30,2600
2,2014,100,4,800
2,2015,100,3,700
2,2016,100,5,900
";

#[test]
fn claims_without_exposure_count_for_size_alone() {
    for exposure in ["0", ""] {
        let text = format!("{TWO}2,2013,{exposure},8,3600\n");
        let fit = fit(&text, json!({"size": {"terms": "class"}}));
        assert_close(fit.ok()[1].frequency, (12.0 / 300.0) / (60.0 / 3000.0), "frequency");
        assert_close(fit.ok()[1].size, (6000.0 / 20.0) / (6000.0 / 60.0), "size");
        assert_mentions(fit.notice("claims_without_exposure"), &["Class 2 (2013)", "row 8, column D"]);
    }
}

#[test]
fn a_class_without_claims_has_a_bound_and_leaves_the_others_alone() {
    let fit = fit(&format!("{TWO}3,2014,50,0,0\n3,2015,50,0,0\n3,2016,50,0,0\n"), json!({}));
    let empty = class(fit.ok(), "3");
    assert_eq!((empty.frequency, empty.size, empty.premium), (Some(0.0), None, None));
    assert_mentions(fit.notice("no_claims"), &["Class 3"]);
    // At Class 1's rate it would have had 3 claims. A Poisson count is 0 one time in 20 at a mean of ln 20.
    assert_close(empty.upper, 20f64.ln() / 3.0, "bound");

    let text = fixture("qld/experience.csv") + "30,2013/14,90000,0,0\n30,2014/15,500000,0,0\n";
    for model in [Model::default(), example("qld-2016").unwrap().model] {
        assert_same(estimate(read(&text, &[]).ok(), &model).ok(), estimate(&queensland(), &model).ok());
    }
}

#[test]
fn a_class_without_claims_gets_no_price() {
    let text = format!("{TWO}3,2016,50,0,0\n");
    let study = from_json(json!({"data": {"table": {"text": text}}, "pricing": {"floor": "250", "ceiling": "270"}}));
    let schedule = ratebook_core::study::Session::default().draft(&study, &mut Vec::new()).unwrap();
    let error = schedule.limits(&schedule.periods[0], schedule.class("3").unwrap()).unwrap_err();
    assert_mentions(&error, &["Class 3 has no price", "No claims"]);
}

#[test]
fn a_base_without_claims_asks_for_another() {
    let text = "class,exposure,claims\n1,900,0\n2,100,4\n3,100,8\n";
    assert_mentions(fit(text, json!({})).error("base_without_claims"), &["Class 1", "2 and 3"]);
    assert_close(fit(text, json!({"base": "2"})).ok()[2].frequency, 2.0, "frequency");
}

#[test]
fn one_row_per_class_is_exact_with_stated_dispersions() {
    for claim_cov in [2.5, 1.0] {
        let fit = fit("class,exposure,claims,cost\n1,1000,100,5000\n2,50,25,2500\n", json!({"claim_cov": claim_cov}));
        let variance: f64 = (1.0 + claim_cov * claim_cov) * (1.0 / 100.0 + 1.0 / 25.0);
        let expected = [5.0, 2.0, 10.0, variance.sqrt() / (1.0 + variance / 2.0)];
        (0..4).for_each(|i| assert_close(figures(&fit.ok()[1])[i], expected[i], FIGURES[i]));
        assert_eq!(fit.notices.iter().filter(|notice| notice.code == "no_dispersion").count(), 2);
    }
}

#[test]
fn a_term_that_others_determine_is_named_and_dropped() {
    let aliased = fit(TWO, json!({"frequency": {"terms": "class + period + step(period, 2015)"}}));
    assert_mentions(aliased.notice("aliased"), &["step(period, 2015)"]);
    assert_same(aliased.ok(), fit(TWO, json!({})).ok());
}

#[test]
fn a_step_whose_side_has_no_claims_has_no_estimate() {
    for (text, intercept) in [("x,y\n1,3\n2,5\n3,0\n4,0\n", Some(4f64.ln())), ("x,y\n1,0\n2,0\n3,3\n4,5\n", None)] {
        let fit = glm(text, "y ~ step(x, 3)", 1.0, json!({}), &[]);
        assert_mentions(fit.notice("unbounded"), &["step(x, 3)"]);
        let coefficients = fit.ok().coefficients();
        assert_eq!((coefficients[1].status, coefficients[1].estimate), (Status::Unbounded, None));
        assert_close(coefficients[0].estimate.unwrap_or(1.0), intercept.unwrap_or(1.0), "intercept");
    }
    let terms = json!({"frequency": {"terms": "class + period + is(class, 2):step(period, 2016)"}});
    let fit = fit(&TWO.replace("100,5,900", "100,0,0"), terms);
    assert!(fit.says("unbounded") && fit.ok()[1].premium.is_none());
}

#[test]
fn a_covariate_in_millions_fits_as_in_units() {
    let fit = |change: &dyn Fn(f64) -> f64| {
        let rows: String =
            (1..).zip([2, 1, 5, 9, 14, 11]).map(|(x, y)| format!("{},{y}\n", change(x.into()))).collect();
        glm(&format!("x,y\n{rows}"), "y ~ x", 1.0, json!({}), &[]).ok().summary()
    };
    let units = fit(&|x| x);
    for (scale, shift) in [(1e6, 0.0), (1e12, 0.0), (1e-6, 0.0), (1.0, 2e7)] {
        let other = fit(&|x| x * scale + shift);
        assert_close(other.deviance, units.deviance, "deviance");
        assert_close(other.coefficients[1].estimate, units.coefficients[1].estimate.unwrap() / scale, "slope");
        assert_close(other.coefficients[1].t_value, units.coefficients[1].t_value.unwrap(), "t");
    }
}

#[test]
fn steps_that_overshoot_are_halved() {
    // The least deviance that R's `optim()` finds.
    for (power, slope, deviance) in [(2.5, 0.8884368746, 2.124930883096), (3.0, 0.7382907295, 1.069374236094)] {
        let fit = glm(STEEP, "y ~ x", power, json!({"weights": "w"}), &[]);
        assert_close(fit.ok().coefficients()[1].estimate, slope, "slope");
        assert_close(fit.ok().deviance, deviance, "deviance");
    }
}

#[test]
fn a_fit_that_does_not_converge_is_an_error() {
    glm("x,y\n1,1e-300\n2,1e30\n3,1e-300\n4,1e30\n", "y ~ factor(x)", 3.0, json!({}), &[]).error("not_converged");
}

#[test]
fn fractional_counts_are_accepted() {
    assert_close(fit("class,exposure,claims\n1,100,2.5\n2,100,0.75\n", json!({})).ok()[1].frequency, 0.3, "frequency");
}

#[test]
fn an_impossible_figure_is_named_and_can_be_left_out() {
    // What is left of class 2 once the cell is out: its exposure with claims, and its claims with cost.
    for (row, code, column, left) in [
        ("-100,3,700", "negative", 3, (200.0, 12.0)),
        ("100,(3),700", "negative", 4, (200.0, 9.0)),
        ("100,3,-700", "negative", 5, (300.0, 9.0)),
        ("100,3,0", "zero_cost", 5, (300.0, 9.0)),
        ("100,3x,700", "not_a_number", 4, (200.0, 9.0)),
    ] {
        let text = TWO.replace("100,3,700", row);
        let error = read(&text, &[]).error(code).clone();
        assert_eq!(place(&error), (Some(6), Some(column)), "{row}");
        for choices in [fix(&error, 0), [Choice::LeaveOutUnusable]] {
            let experience = read(&text, &choices);
            let cells = experience.ok().cells.iter().filter(|cell| cell.levels == [1]);
            assert_eq!(cells.fold((0.0, 0.0), |(e, c), cell| (e + cell.exposure, c + cell.costed_claims)), left);
        }
    }
    assert_eq!(
        place(glm("x,y\n1,2\n2,0\n3,4\n", "y ~ x", 2.0, json!({}), &[]).error("bad_figure")),
        (Some(3), Some(2))
    );
}

#[test]
fn the_null_model_keeps_the_offset() {
    let text = "kind,e,y\na,10,4\nb,30,4\n";
    // One rate of 0.2 expects 2 and 6.
    let deviance = 2.0 * (4.0 * (4.0f64 / 2.0).ln() + 4.0 * (4.0f64 / 6.0).ln());
    let [null, full] = ["y ~ 1", "y ~ kind"].map(|formula| glm(text, formula, 1.0, json!({"exposure": "e"}), &[]));
    assert_close(null.ok().coefficients()[0].estimate, 0.2f64.ln(), "intercept");
    assert_close(null.ok().deviance, deviance, "deviance");
    assert_close(full.ok().summary().null_deviance, deviance, "null deviance");
}
