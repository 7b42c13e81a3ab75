//! Segment tables, and their masking.

use crate::support::*;
use proptest::prelude::*;
use ratebook_core::claims::masking::is_sensitive;
use ratebook_core::claims::segments;
use ratebook_core::study::Session;
use serde_json::json;

#[test]
fn segments_split_at_the_threshold() {
    let text = "severity,amount\n2,100\n2,500000\n2,500001\n3,700\n3,0\n";
    let report = Session::default().segment_report(&claims_study(text, json!({})), &mut Vec::new()).unwrap();
    assert_eq!(row(&report, "segments", "3"), [2.0, 700.0, 0.0, 0.0, 2.0, 700.0]);
    assert_eq!(row(&report, "segments", "Total"), [4.0, 500_800.0, 1.0, 500_001.0, 5.0, 1_000_801.0]);
    let without_nil = claims_study(text, json!({"segments": {"without_nil": true}}));
    let report = Session::default().segment_report(&without_nil, &mut Vec::new()).unwrap();
    assert_eq!(row(&report, "segments", "3"), [1.0, 700.0, 0.0, 0.0, 1.0, 700.0]);
    let masked = claims_study(text, json!({"segments": {"masked": true}}));
    assert_eq!(
        field(&Session::default().segment_report(&masked, &mut Vec::new()).err().unwrap()),
        "claims.segments.masked"
    );
}

#[test]
fn a_cell_is_sensitive_by_the_three_rules() {
    for (costs, expected) in [
        (&[50.0, 50.0][..], true),
        (&[4.0, 86.0, 4.0, 3.0, 3.0], true),
        (&[5.0, 85.0, 5.0, 5.0], false),
        (&[45.0, 9.0, 46.0], true),
        (&[45.0, 10.0, 45.0], false),
    ] {
        assert_eq!(is_sensitive(costs), expected, "{costs:?}");
    }
}

/// By Gaussian elimination.
fn rank(mut rows: Vec<Vec<f64>>) -> usize {
    let mut rank = 0;
    while let Some(row) = rows.pop() {
        let pivot = (0..row.len()).max_by(|&a, &b| row[a].abs().total_cmp(&row[b].abs()));
        let Some(pivot) = pivot.filter(|&pivot| row[pivot].abs() > 1e-9) else { continue };
        for other in &mut rows {
            let times = other[pivot] / row[pivot];
            other.iter_mut().zip(&row).for_each(|(value, own)| *value -= times * own);
        }
        rank += 1;
    }
    rank
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn no_hidden_figure_can_be_solved_for(claims in prop::collection::vec((0..3, 0..4, 0..5usize, 1..130), 5..220)) {
        let line = |(a, b, insurer, amount): &(i32, i32, usize, i32)| format!("a{a},b{b},I{insurer},{amount}\n");
        let text = format!("a,b,insurer,amount\n{}", claims.iter().map(line).collect::<String>());
        let study = claims_study(&text, json!({"segments": {"by": "a + b", "threshold": 100, "masked": true}}));
        let prepared = Session::default().prepared(&study, &mut Vec::new()).unwrap();
        let (mut shown, mut hidden) = (Vec::new(), Vec::new());
        for (labels, figures) in segments(&prepared, &study.claims.segments, &mut Vec::new()).unwrap().rows {
            for (part, figure) in figures.into_iter().enumerate() {
                let holds = |a: i32, b: i32, is_large: bool| {
                    [format!("a{a}"), format!("b{b}")].iter().zip(&labels).all(|(own, label)| label == own || label == "Total")
                        && [!is_large, is_large, true][part]
                };
                // The unknowns are the cells that have claims: a reader can tell which are empty.
                let (mut cells, mut costs) = (vec![0.0; 24], [0; 5]);
                for &(a, b, insurer, amount) in claims.iter().filter(|claim| holds(claim.0, claim.1, claim.3 > 100)) {
                    cells[(a * 8 + b * 2) as usize + usize::from(amount > 100)] = 1.0;
                    costs[insurer] += amount;
                }
                costs.sort_unstable();
                let total: i32 = costs.iter().sum();
                let Some((_, cost)) = figure else { hidden.push(cells); continue };
                prop_assert_eq!(cost, f64::from(total));
                prop_assert!(total == 0 || costs[2] > 0 && costs[4] * 100 <= total * 85 && (costs[3] + costs[4]) * 10 <= total * 9);
                shown.push(cells);
            }
        }
        prop_assert!(claims.len() < 60 || shown.iter().flatten().any(|&cell| cell > 0.0), "everything is hidden");
        let known = rank(shown.clone());
        for cells in hidden {
            prop_assert_eq!(rank([&shown[..], &[cells]].concat()), known + 1);
        }
    }
}
