//! What each cap on large claims would do, and what the chosen one does to each class.

use crate::exhibit::{Exhibit, dollars, number, percent, row};
use crate::listing::{Book, Size, capped, trial_caps};
use crate::report::{Report, columns, tables};
use crate::stats::diagnostics::ratio;
use crate::study::Study;

/// The sum of some figure over claims.
fn total(sizes: &[Size], figure: impl Fn(f64) -> f64) -> f64 {
    sizes.iter().map(|size| size.claims * figure(size.size)).sum()
}

fn curve(sizes: &[Size]) -> Exhibit {
    let (claims, cost) = (total(sizes, |_| 1.0), total(sizes, |size| size));
    let rows = trial_caps(sizes).into_iter().map(|cap| {
        let mean = total(sizes, |size| size.min(cap)) / claims;
        let deviation = (total(sizes, |size| (size.min(cap) - mean).powi(2)) / claims).sqrt();
        row![
            dollars(cap, 0),
            number(total(sizes, |size| f64::from(size > cap)), 0),
            percent(total(sizes, |size| (size - cap).max(0.0)) / cost, 1),
            percent(deviation / mean, 0)
        ]
    });
    columns::CAP_CURVE.exhibit("What each cap would do", rows).note(
        "A lower cap steadies each class's size, as the CoV shows. It also spreads more of the cost, and so hides any \
         class whose claims really are larger.",
    )
}

fn by_class(book: &Book, sizes: &[Size], cap: Option<f64>) -> Exhibit {
    let experience = &book.experience;
    let split = |sizes: &[Size]| {
        let mut classes = vec![Vec::new(); experience.classes().len()];
        sizes.iter().for_each(|size| classes[experience.cells[size.cell].levels[0]].push(*size));
        classes
    };
    let after = split(&cap.map(|cap| capped(sizes, cap)).unwrap_or_default());
    let classes = experience.classes().iter().zip(split(sizes)).zip(after);
    let rows = classes.filter(|((_, before), _)| !before.is_empty()).map(|((class, before), after)| {
        let (claims, cost) = (total(&before, |_| 1.0), total(&before, |size| size));
        let largest = before.iter().map(|size| size.size).fold(0.0, f64::max);
        let capped_cost = cap.map(|_| total(&after, |size| size));
        row![
            class,
            number(claims, 0),
            dollars(largest, 0),
            percent(ratio(largest, cost), 1),
            dollars(cost / claims, 0),
            number(cap.map(|cap| total(&before, |size| f64::from(size > cap))), 0),
            dollars(capped_cost.map(|capped| capped / claims), 0),
            percent(capped_cost.and_then(|capped| Some(ratio(capped, cost)? - 1.0)), 1).signed()
        ]
    });
    let headings = [
        "Class",
        "Claims",
        "Largest",
        "Its share of cost",
        "Average size",
        "Claims capped",
        "Average with the cap",
        "Change",
    ];
    Exhibit::new("cap-by-class", "Large claims by class", headings, rows).compact().note(if cap.is_some() {
        "The excess is spread in proportion to capped cost, so the total is kept."
    } else {
        ""
    })
}

pub(crate) fn cap_report(study: &Study, book: &Book) -> Report<()> {
    let (sizes, cap) = (book.sizes(), study.data.listings.cap.filter(|&cap| cap >= 1.0));
    let exhibits = if book.experience.has_cost { vec![curve(&sizes), by_class(book, &sizes, cap)] } else { Vec::new() };
    tables(exhibits).labelled(study.data_label())
}
