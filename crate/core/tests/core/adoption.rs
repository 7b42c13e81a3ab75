//! Adoption rules, and who pays for a change.

use crate::support::*;
use ratebook_core::examples::example;
use ratebook_core::relativity::Estimate;
use ratebook_core::relativity::adoption::Rule;
use ratebook_core::relativity::who_pays::{Move, base_factor};
use ratebook_core::study::Session;
use serde_json::json;

#[test]
fn each_rule_gives_its_path() {
    let estimate = Estimate { premium: Some(1.52), lower: Some(1.22), upper: Some(1.88), ..Estimate::default() };
    for (rule, adopted, path) in [
        (json!({}), "2.345", "2.345"),
        (json!({"target": "estimate"}), "1", "1.52"),
        (json!({"target": "estimate", "step": "0.05"}), "1", "1.5"),
        (json!({"target": "estimate", "step": "5"}), "1", "5"),
        (json!({"target": "estimate", "cap": 0.2}), "1", "1.2 1.44 1.52"),
        (json!({"target": "estimate", "cap": 0.2}), "2.5", "2 1.6 1.52"),
        // 1.44 and 1.68 would round up to 1.45 and 1.7, which break the cap.
        (json!({"target": "estimate", "cap": 0.2, "step": "0.05"}), "1", "1.2 1.4 1.5"),
        (json!({"target": "estimate", "cap": 0.2}), "", "1.52"),
        (json!({"target": "estimate_if_outside"}), "1.88", "1.88"),
        (json!({"target": "estimate_if_outside"}), "1.89", "1.52"),
        (json!({"target": "nearest_limit"}), "3", "1.88"),
        (json!({"target": "nearest_limit", "step": "0.1"}), "1", "1.3"),
    ] {
        let ours = from_json::<Rule>(rule.clone()).path(adopted.parse().ok(), &estimate);
        assert_eq!(ours, path.split(' ').map(exact).collect::<Vec<_>>(), "{rule} from {adopted}");
    }
    let no_claims = Estimate { frequency: Some(0.0), lower: Some(0.0), upper: Some(0.4), ..Estimate::default() };
    for target in ["estimate", "estimate_if_outside", "nearest_limit"] {
        assert_eq!(from_json::<Rule>(json!({"target": target})).path(Some(exact("2")), &no_claims), [exact("2")]);
    }
}

#[test]
fn moving_to_the_published_estimates() {
    let experience = records(&fixture("qld/experience.csv"));
    let moves: Vec<Move> = records(&fixture("qld/published-2016.csv"))
        .iter()
        .map(|class| {
            let latest = experience.iter().find(|row| row["class"] == class["class"] && row["year"] == "2014/15");
            let [now, then] = ["adopted_pct", "premium_pct"].map(|column| number(class, column) / 100.0);
            Move { exposure: number(latest.unwrap(), "vehicles"), now, then }
        })
        .collect();
    let factor = base_factor(&moves).unwrap();
    assert_close(factor, 1.018830, "Class 1's change");
    assert_within(moves[0].cross_subsidy(250.0, factor), -4.7075, 1e-3, "a car's subsidy");
    let total: f64 = moves.iter().map(|class| class.exposure * class.cross_subsidy(250.0, factor)).sum();
    assert_within(total, 0.0, 0.005, "all cross-subsidies");
}

#[test]
fn halving_taxis_in_a_scenario() {
    let rates = Session::default().rates(&example("qld-2016").unwrap(), &mut Vec::new()).unwrap();
    let scenario = |class: &str| from_json(json!({"overrides": {class: {"relativity": "10", "reason": "Asked for."}}}));
    let consulted = rates.consult(&scenario("3"), "scenario").unwrap();
    assert_close(consulted.factors[0], 1.006370, "Class 1's change");
    assert_eq!(consulted.classes[2].reason, "Asked for.");
    assert_mentions(&rates.consult(&scenario("1"), "scenario").err().unwrap(), &["always 100%"]);
}
