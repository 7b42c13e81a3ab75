//! No text may make the term parser or a fit panic or hang, and terms that are written out read back the same.

#![no_main]

use ratebook_core::stats::{Formula, Regression, regress};
use ratebook_core::table::{Source, Table};

const TABLE: &str = "y,x,a,t\n2,1,p,2015Q1\n0,2,q,2015Q2\n5,3,p,2015Q3\n9,4,r,2015Q4\n0,5,q,2016Q1\n7,1e6,r,2016Q2\n";

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(formula) = Formula::parse(text, &["x".to_owned(), "a b".to_owned()]) else { return };
    assert_eq!(Formula::parse(&formula.to_string(), &[]), Ok(Formula { response: None, ..formula }));

    let table = Table::read(&Source::of(TABLE), &mut Vec::new()).unwrap();
    let regression = Regression { formula: format!("y ~ {text}"), power: 1.0, exposure: None, weights: None };
    if let Ok(fit) = regress(&table, &regression, &mut Vec::new()) {
        assert!(fit.coefficients().iter().filter_map(|coefficient| coefficient.estimate).all(f64::is_finite));
    }
});
