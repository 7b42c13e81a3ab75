//! The core writes and reads figures as the page does. `tests/browser/writing.spec.ts` takes the same cases.

use ratebook_core::exhibit::money;
use ratebook_core::money::Exact;
use ratebook_core::study::Study;
use ratebook_core::table::letter;
use ratebook_core::text::{class_title, count};

#[derive(serde::Deserialize)]
struct Cases {
    figures: Vec<(String, Option<Exact>)>,
    dollars: Vec<(Exact, String)>,
    counts: Vec<(usize, String, String)>,
    class_titles: Vec<(String, String)>,
    column_letters: Vec<(usize, String)>,
    simulated: Vec<(Study, bool)>,
}

#[test]
fn the_core_writes_as_the_shared_cases_say() {
    let cases: Cases = serde_json::from_str(include_str!("../../../tests/fixtures/writing.json")).unwrap();
    for (typed, value) in cases.figures {
        assert_eq!(Exact::parse_dollars(&typed).ok(), value, "{typed}");
    }
    for (amount, text) in cases.dollars {
        assert_eq!(money(amount).text, text);
    }
    for (n, noun, text) in cases.counts {
        assert_eq!(count(n, &noun), text);
    }
    for (label, text) in cases.class_titles {
        assert_eq!(class_title(&label), text);
    }
    for (column, text) in cases.column_letters {
        assert_eq!(letter(column - 1), text);
    }
    for (study, is_simulated) in cases.simulated {
        assert_eq!(study.data_is_simulated(), is_simulated);
    }
}
