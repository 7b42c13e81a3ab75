//! A model of one table, and what it predicts for the rows of another.

use super::coded_atom::Basis;
use super::coding::Coding;
use super::formula::{Operation, columns_of};
use super::function::Function;
use super::positions::position;
use super::regression::{Prepared, Reader, Regression};
use super::{Fit, Formula, Frame, Kind, Variable, sorted_distinct};
use crate::notice::{Code, Notice, Result};
use crate::table::number::is_unknown;
use crate::table::{Coded, Column, Table};
use crate::text::{class_label, count, list, quoted};
use hashbrown::HashMap;
use std::borrow::Cow;

/// Stands for text in a column of numbered levels.
const UNSEEN_CODE: f64 = f64::MAX;

/// A fit that remembers its table's columns.
pub struct TableModel {
    /// The fit itself.
    pub fit: Fit,
    formula: Formula,
    frame: Frame,
    /// The columns that each mean is multiplied by.
    exposures: Vec<String>,
    /// The rows that were fitted.
    table: Table,
}

/// One of the model's variables in the rows to predict.
struct Values<'t> {
    column: Column<'t>,
    values: Coded<f64>,
    /// The labels that the fit never saw. They are numbered on from its own.
    new_labels: Vec<String>,
}

/// Numbers each label as the fit does.
fn of_labels<'t>(column: Column<'t>, labels: &[String]) -> Values<'t> {
    let key = |label: &str| class_label(label).to_lowercase();
    let exact: HashMap<&str, usize> = labels.iter().map(String::as_str).zip(0..).collect();
    let loose: HashMap<String, usize> = labels.iter().enumerate().rev().map(|(at, label)| (key(label), at)).collect();
    let mut new_labels = Vec::new();
    let values = column.texts().map(|text| match exact.get(text).or_else(|| loose.get(&key(text))) {
        Some(&index) => index as f64,
        None if is_unknown(text) => f64::NAN,
        None => {
            new_labels.push(text.to_owned());
            (labels.len() + new_labels.len() - 1) as f64
        }
    });
    Values { column, values, new_labels }
}

impl TableModel {
    /// Fits a regression, as [`regress`](super::regress) does.
    pub fn new(table: &Table, regression: &Regression, notices: &mut Vec<Notice>) -> Result<Self> {
        let Prepared { formula, frame, observations, family, exposures, table, .. } =
            Prepared::new(table, regression, notices)?;
        let fit = Fit::new(&formula, &frame, observations, family, notices)?;
        if fit.residual_df == 0 {
            let message = "There are as many coefficients as rows, so the dispersion cannot be estimated. \
                           The standard errors take it to be 1.";
            notices.push(Notice::warning(Code::NoDispersion, message));
        }
        Ok(Self { fit, formula, frame, exposures, table })
    }

    fn read<'t>(&self, variable: &Variable, reader: &Reader<'t>, notices: &mut Vec<Notice>) -> Result<Values<'t>> {
        let mut atoms = self.formula.atoms().filter(|atom| atom.column == variable.name);
        let is_levels = self.formula.is_levels_only(&variable.name);
        if let Some(Operation::Arithmetic(arithmetic)) = atoms.next().map(|atom| atom.inner())
            && let [first, _, ..] = &arithmetic.columns()[..]
        {
            let values = Variable::new("", Kind::Number, reader.worked_out(arithmetic, notices)?).values;
            return Ok(Values { column: reader.table.named(first)?, values, new_labels: Vec::new() });
        }
        let column = reader.table.named(&variable.name)?;
        let each_alone = |texts: Coded<Cow<str>>| {
            let unread = |text: &str| if is_unknown(text) || !is_levels { f64::NAN } else { UNSEEN_CODE };
            let literal = Variable::new("", variable.kind.clone(), []);
            texts.map(|text| literal.value_of(&text).unwrap_or_else(|_| unread(&text)))
        };
        let values = match &variable.kind {
            Kind::Text(labels) => return Ok(of_labels(column, labels)),
            Kind::Number => match column.amounts(None, notices) {
                Err(error) if is_levels && error.code == Code::NotANumber => each_alone(column.texts().map(Cow::from)),
                amounts => amounts?,
            },
            // A few dates can seem to be of another grain than the fit's.
            Kind::Period(timeline) => match column.read_periods(&mut Vec::new()) {
                Ok((own, values)) if own == *timeline => values,
                _ => each_alone(column.dates(notices)?),
            },
        };
        Ok(Values { column, values, new_labels: Vec::new() })
    }

    /// Each row's mean, times its exposure. It is `None`, with a warning, where the model cannot say.
    ///
    /// ```
    /// use ratebook_core::stats::{Regression, TableModel};
    /// use ratebook_core::table::{Source, Table};
    ///
    /// let notices = &mut Vec::new();
    /// let past = Table::read(&Source::of("class,years,claims\nCar,100,4\nCar,300,8\nTaxi,10,3"), notices)?;
    /// let exposure = Some("years".to_owned());
    /// let model = Regression { formula: "claims ~ class".to_owned(), power: 1.0, exposure, weights: None };
    /// let model = TableModel::new(&past, &model, notices)?;
    ///
    /// let predictions = model.predict(&Table::read(&Source::of("class,years\nCar,50\nBus,2"), notices)?, notices)?;
    /// assert!((predictions[0].unwrap() - 1.5).abs() < 1e-9);
    /// assert_eq!(predictions[1], None);
    /// # Ok::<(), ratebook_core::notice::Notice>(())
    /// ```
    pub fn predict(&self, table: &Table, notices: &mut Vec<Notice>) -> Result<Vec<Option<f64>>> {
        let table = table.with_sections(notices).without_totals(notices);
        table.require_fit(false)?;
        let named = self.frame.variables.iter().map(|variable| &variable.name).chain(&self.exposures);
        let names: Vec<String> = named.flat_map(|name| columns_of(name)).collect();
        let is_labels = |first: &Column| self.frame.index_of(&first.name()).is_ok();
        let first = table.columns().next().filter(is_labels).map(|first| first.index);
        let table = &table.read_like(&self.table, &names).with_labels_repeated(&Vec::from_iter(first), notices);
        let reader = Reader::excusing(table);
        let columns = self.frame.variables.iter().map(|variable| self.read(variable, &reader, notices));
        let columns = columns.collect::<Result<Vec<_>>>()?;
        let mut scales = vec![1.0; table.len()];
        for name in &self.exposures {
            let (column, values) = reader.measure(name, notices)?;
            if let Some(row) = values.iter().position(|&value| value < 0.0) {
                table.excuse(column.unusable(row, Code::BadFigure, "is negative."), notices)?;
            }
            scales
                .iter_mut()
                .zip(values)
                .for_each(|(scale, value)| *scale *= if value < 0.0 { f64::NAN } else { value });
        }

        // A new label that is a number has its place on a curve.
        let mut coding = self.fit.coding.clone();
        for part in coding.terms.iter_mut().flat_map(|term| &mut term.parts) {
            if let (Function::OfLabels(own, _), Kind::Text(labels)) =
                (&mut part.function, &self.frame.variables[part.variable].kind)
            {
                let has_numbers = super::positions(labels).is_some();
                let place = |label: &String| position(label).filter(|_| has_numbers).unwrap_or(f64::NAN);
                own.extend(columns[part.variable].new_labels.iter().map(place));
            }
        }
        let mut point = vec![0.0; columns.len()];
        let predict = |row: usize| {
            point.iter_mut().zip(&columns).for_each(|(x, own)| *x = *own.values.at(row));
            Some(self.fit.mean_of(&coding.row(&point)?, &point)? * scales[row]).filter(|mean| mean.is_finite())
        };
        let predictions: Vec<Option<f64>> = (0..table.len()).map(predict).collect();
        for (variable, values) in columns.iter().enumerate() {
            notices.extend(self.unseen(&coding, variable, values));
        }
        notices.extend(unpredicted(table, &predictions));
        Ok(predictions)
    }

    /// A warning of the values in one column that the fit never saw, and of what they were given.
    fn unseen(&self, coding: &Coding, variable: usize, own: &Values) -> Option<Notice> {
        let fitted = &self.frame.variables[variable];
        let mut is_used = vec![false; fitted.values.entries.len()];
        let rows = self.fit.fitted.iter().zip(&fitted.values.codes).filter(|(mean, _)| !mean.is_nan());
        rows.for_each(|(_, &code)| is_used[code as usize] = true);
        let parts = coding.terms.iter().flat_map(|term| &term.parts).filter(|part| part.variable == variable);
        // The parts come in the order of their terms, so a one-way term speaks before any table.
        parts.filter(|part| part.basis != Basis::Number).find_map(|part| {
            let used = fitted.values.entries.iter().zip(&is_used).filter(|(_, is_used)| **is_used);
            let seen = sorted_distinct(used.map(|(&x, _)| part.function.of(x)));
            let is_new = |x: &f64| match part.function.of(*x) {
                _ if x.is_nan() => false,
                value if part.is_ordered() => !(seen[0]..=seen[seen.len() - 1]).contains(&value),
                value => seen.binary_search_by(|level| level.total_cmp(&value)).is_err(),
            };
            let rows: Vec<usize> = (0..own.values.codes.len()).filter(|&row| is_new(own.values.at(row))).collect();
            let mut labels: Vec<String> = rows.iter().take(1_000).map(|&row| quoted(own.column.text(row))).collect();
            labels.sort();
            labels.dedup();
            let outcome = match part.basis {
                Basis::Levels => "They have no prediction. With shrink(x), they would take a default.",
                Basis::Shrunk | Basis::Side => "They take the shrunken default.",
                _ => "A number beyond the fitted range takes the value at its end.",
            };
            let message = format!(
                "{} has a value that the fit never saw in {}: {}. {outcome}",
                quoted(&fitted.name),
                count(rows.len(), "row"),
                list(labels)
            );
            Some(own.column.pointing(Notice::warning(Code::UnseenLevel, message), *rows.first()?))
        })
    }
}

fn unpredicted(table: &Table, predictions: &[Option<f64>]) -> Option<Notice> {
    let rows: Vec<usize> = (0..table.len()).filter(|&row| predictions[row].is_none()).collect();
    let message = format!(
        "There is no prediction for {}, where a figure is unknown or a level has no estimate: row {}.",
        count(rows.len(), "row"),
        list(rows.iter().map(|&row| table.line(row).to_string()))
    );
    Some(table.column(0).pointing(Notice::warning(Code::NoPrediction, message), *rows.first()?))
}
