//! Changes to the data that must change nothing.

use crate::support::*;
use proptest::prelude::*;
use ratebook_core::relativity::Estimate;
use serde_json::json;

#[derive(Clone, Copy, Debug)]
struct Row {
    class: usize,
    year: usize,
    /// Exposure, claims and cost.
    figures: [f64; 3],
}

/// Up to six classes over four years. Any cell may have no claims, but for those of the first year.
fn rows() -> impl Strategy<Value = Vec<Row>> {
    let cell = (1u32..100_000, prop_oneof![1 => Just(0), 6 => 1u32..500], 100u32..90_000);
    prop::collection::vec([cell.clone(), cell.clone(), cell.clone(), cell], 2..=6).prop_map(|classes| {
        let cells = classes.into_iter().flatten().enumerate();
        cells
            .map(|(i, (exposure, claims, size))| {
                let claims = claims + u32::from(i % 4 == 0);
                Row { class: i / 4 + 1, year: 2010 + i % 4, figures: [exposure, claims, claims * size].map(f64::from) }
            })
            .collect()
    })
}

fn fitted(rows: &[Row], base: usize) -> Vec<Estimate> {
    let line = |Row { class, year, figures: [exposure, claims, cost] }: &Row| {
        format!("{class},{year},{exposure:.6},{claims:.6},{cost:.6}\n")
    };
    let text = format!("class,year,exposure,claims,cost\n{}", rows.iter().map(line).collect::<String>());
    fit(&text, json!({"base": base.to_string()})).ok().clone()
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn the_order_of_rows((rows, shuffled) in rows().prop_flat_map(|rows| (Just(rows.clone()), Just(rows).prop_shuffle()))) {
        prop_assert_eq!(fitted(&shuffled, 1), fitted(&rows, 1));
    }

    #[test]
    fn splitting_a_row(rows in rows(), which: prop::sample::Index, tenths in [1u8..10, 1..10, 1..10]) {
        let (mut split, row) = (rows.clone(), which.index(rows.len()));
        let part = [0, 1, 2].map(|i| rows[row].figures[i] * f64::from(tenths[i]) / 10.0);
        split[row].figures = [0, 1, 2].map(|i| rows[row].figures[i] - part[i]);
        split.push(Row { figures: part, ..rows[row] });
        assert_same(&fitted(&split, 1), &fitted(&rows, 1));
    }

    #[test]
    fn the_units_of_exposure_and_cost(rows in rows(), exposure in -4..7, cost in -4..4) {
        let scales = [10f64.powi(exposure), 1.0, 10f64.powi(cost)];
        let scaled = rows.iter().map(|row| Row { figures: [0, 1, 2].map(|i| row.figures[i] * scales[i]), ..*row });
        assert_same(&fitted(&scaled.collect::<Vec<_>>(), 1), &fitted(&rows, 1));
    }

    #[test]
    fn the_choice_of_base(rows in rows()) {
        let (first, second) = (fitted(&rows, 1), fitted(&rows, 2));
        for (one, other) in first.iter().zip(&second) {
            assert_close(other.premium, one.premium.unwrap() / first[1].premium.unwrap(), "premium");
        }
        assert_close(second[0].cov, first[1].cov.unwrap(), "CoV");
    }
}
