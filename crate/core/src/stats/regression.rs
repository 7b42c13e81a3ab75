//! Fits a formula to any table.

use super::arithmetic::Arithmetic;
use super::formula::{arithmetic_of, columns_of};
use super::{Family, Fit, Formula, Frame, Observations, Operation, ProposedTerm, Selection, TableModel, Variable};
use crate::notice::{Code, Notice, Result};
use crate::table::{Choice, Column, EXACT_FIT, Meaning, Parting, Progress, Role, Roles, Table, Wording};
use crate::text::{count, list, quoted};
use crate::wire::{apply, shown, stored};

/// A model of a table, which names columns by their headings.
#[apply(stored!)]
pub struct Regression {
    /// `response ~ terms`.
    pub formula: String,
    /// The variance power, from 1 for counts to 3. A gamma's is 2.
    pub power: f64,
    /// The column that the mean is proportional to.
    #[cfg_attr(feature = "ts", ts(optional))]
    pub exposure: Option<String>,
    /// The column of prior weights. Without one, rows count alike.
    #[cfg_attr(feature = "ts", ts(optional))]
    pub weights: Option<String>,
}

/// Reads a regression's columns of figures, and leaves out the rows that cannot count.
pub(super) struct Reader<'t> {
    pub table: &'t Table,
    weights: Vec<f64>,
}

impl<'t> Reader<'t> {
    /// One in which no row counts, so that arithmetic with no value is no error.
    pub fn excusing(table: &'t Table) -> Self {
        Self { table, weights: vec![0.0; table.len()] }
    }

    fn figures(&self, column: Column, notices: &mut Vec<Notice>) -> Result<Vec<f64>> {
        let amounts = column.volumes(None, notices)?;
        Ok(amounts.codes.iter().map(|&code| amounts.entries[code as usize]).collect())
    }

    /// The value of some arithmetic on each row.
    pub fn worked_out(&self, arithmetic: &Arithmetic, notices: &mut Vec<Notice>) -> Result<Vec<f64>> {
        let (names, mut columns) = (arithmetic.columns(), Vec::new());
        for name in &names {
            columns.push(self.figures(self.table.named(name).map_err(|error| error.at("formula"))?, notices)?);
        }
        let value = |row: usize| {
            let value = arithmetic
                .value(&|name| names.iter().position(|own| own == name).map_or(f64::NAN, |index| columns[index][row]));
            if value.is_finite() || self.weights[row] == 0.0 || columns.iter().any(|column| column[row].is_nan()) {
                return Ok(value);
            }
            Err(self.table.named(&names[0])?.unusable(
                row,
                Code::BadTerm,
                &format!("leaves {arithmetic} with no value."),
            ))
        };
        (0..self.table.len()).map(value).collect()
    }

    /// A response or its divisor: its figures, and the column that a notice about them points at.
    pub fn measure(&self, text: &str, notices: &mut Vec<Notice>) -> Result<(Column<'t>, Vec<f64>)> {
        match (self.table.named(text), arithmetic_of(text)) {
            (Err(_), Some(arithmetic)) => {
                Ok((self.table.named(&arithmetic.columns()[0])?, self.worked_out(&arithmetic, notices)?))
            }
            (column, _) => column.and_then(|column| Ok((column, self.figures(column, notices)?))),
        }
    }

    /// Gives no weight to the rows that pass the test, and returns them.
    fn leave_out(&mut self, test: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut rows = Vec::new();
        for (row, weight) in self.weights.iter_mut().enumerate() {
            if test(row) && *weight != 0.0 {
                *weight = 0.0;
                rows.push(row);
            }
        }
        rows
    }

    /// Leaves out the rows that pass the test, with a warning that says why.
    fn report(&mut self, column: Column, why: &str, test: impl Fn(usize) -> bool, notices: &mut Vec<Notice>) {
        let rows = self.leave_out(test);
        if let Some(&first) = rows.first() {
            let lines = list(rows.iter().map(|&row| self.table.line(row).to_string()));
            let message = format!(
                "{} is {why} in {}, which the fit leaves out: row {lines}.",
                column.name(),
                count(rows.len(), "row")
            );
            notices.push(column.pointing(Notice::warning(Code::RowsLeftOut, message), first));
        }
    }

    /// Fails at the first row that passes the test, unless the table excuses such rows, which are then left out.
    fn refuse(
        &mut self,
        column: Column,
        problem: &str,
        test: impl Fn(usize) -> bool,
        notices: &mut Vec<Notice>,
    ) -> Result<()> {
        match self.leave_out(test).first() {
            Some(&row) => self.table.excuse(column.unusable(row, Code::BadFigure, problem), notices),
            None => Ok(()),
        }
    }

    /// A column that may be zero, which takes its row out of the fit, but never negative.
    fn volume(&mut self, name: &str, notices: &mut Vec<Notice>) -> Result<Vec<f64>> {
        let (column, values) = self.measure(name, notices)?;
        self.refuse(column, "is negative.", |row| values[row] < 0.0, notices)?;
        self.report(column, "zero or unknown", |row| values[row] == 0.0 || values[row].is_nan(), notices);
        Ok(values)
    }
}

/// The table without subtotals, with labels that it gives once repeated down their rows, and with one set of rows.
fn data_rows(table: &Table, regression: &Regression, formula: &Formula, notices: &mut Vec<Notice>) -> Result<Table> {
    let index = |name: &String| {
        let names = if table.named(name).is_ok() { vec![name.clone()] } else { columns_of(name) };
        names.into_iter().filter_map(|name| table.named(&name).ok().map(|column| column.index))
    };
    let (response, divisor) = formula.response.clone().unzip();
    let is_mean = regression.weights.is_some() && divisor.as_ref().is_none_or(Option::is_none);
    let summed =
        [response.filter(|_| !is_mean), divisor.flatten(), regression.exposure.clone(), regression.weights.clone()];
    let offsets = formula.offsets.iter().filter(|atom| atom.operation == Operation::Log).map(|atom| &atom.column);
    let measures: Vec<usize> = summed.iter().flatten().chain(offsets).flat_map(index).collect();
    let mut named: Vec<&String> = formula.atoms().map(|atom| &atom.column).collect();
    named.sort_unstable();
    named.dedup();
    let terms: Vec<usize> = named.into_iter().flat_map(index).collect();
    let spare: Vec<Column> =
        table.columns().filter(|column| !terms.contains(&column.index) && !measures.contains(&column.index)).collect();
    let chosen = spare.iter().find_map(|column| column.chosen_rows(notices));
    for column in spare.iter().filter(|_| chosen.is_none() && !table.choices().contains(&Choice::SumRepeats)) {
        let is_valuation = || Wording::of(&column.name()).says(Meaning::Valuation) && column.holds_periods();
        if column.is_section() || is_valuation() && column.texts().entries.len() > 1 {
            let message = format!(
                "The rows differ by {}, which is not in the formula. All were fitted, so any claims or exposure that they repeat count more than once.",
                quoted(&column.name())
            );
            notices.push(column.offer_rows(Notice::warning(Code::RepeatedExposure, message), &column.texts().entries));
        }
    }
    let table = chosen.unwrap_or_else(|| table.clone());
    let first = table.columns().next().map(|first| first.index).filter(|first| terms.contains(first));
    let table = table.with_labels_repeated(&Vec::from_iter(first), notices);
    let others: Vec<usize> = (0..table.width()).filter(|index| !measures.contains(index)).collect();
    let is_sum =
        table.find_totals(&Parting { keys: &[], others: &others, measures: &measures, codes: false }, notices)?;
    Ok(table.without(&is_sum, notices))
}

/// The exposure's column and that of every `offset(log(x))`, which are taken out of the formula.
fn take_exposures(formula: &mut Formula, regression: &Regression) -> Result<Vec<String>> {
    // offset(log(x)) is an exposure by another name, and its zeros are treated alike.
    let mut exposures: Vec<String> =
        formula.offsets.extract_if(.., |atom| atom.operation == Operation::Log).map(|atom| atom.column).collect();
    if let Some(name) = &regression.exposure {
        if exposures.iter().any(|other| other.eq_ignore_ascii_case(name)) {
            return Err(Notice::error(
                Code::BadFormula,
                format!("{name} is both the exposure and an offset, and would count twice. Give it once."),
            )
            .at("formula"));
        }
        exposures.push(name.clone());
    }
    Ok(exposures)
}

/// Their product. `None` without any.
fn read_exposure(reader: &mut Reader, exposures: &[String], notices: &mut Vec<Notice>) -> Result<Option<Vec<f64>>> {
    let mut exposure: Option<Vec<f64>> = None;
    for name in exposures {
        let mut values = reader.volume(name, notices)?;
        values.iter_mut().zip(exposure.unwrap_or_default()).for_each(|(value, other)| *value *= other);
        exposure = Some(values);
    }
    Ok(exposure)
}

/// A variable for each column that the formula's terms and offsets name.
fn read_frame(reader: &mut Reader, formula: &Formula, roles: &Roles, notices: &mut Vec<Notice>) -> Result<Frame> {
    let table = reader.table;
    let mut frame = Frame::default();
    for atom in formula.atoms() {
        if let Operation::Arithmetic(arithmetic) = atom.inner()
            && arithmetic.columns().len() > 1
        {
            frame.variables.push(Variable::new(
                &atom.column,
                super::Kind::Number,
                reader.worked_out(arithmetic, notices)?,
            ));
            continue;
        }
        let column = table.named(&atom.column).map_err(|error| error.at("formula"))?;
        if !frame.variables.iter().any(|variable| variable.name == atom.column) {
            // In factor(x), a code such as 10A among plain numbers is a level like the rest.
            let only_levels = formula.is_levels_only(&atom.column);
            let variable =
                match Variable::read(column, roles.of(column) == Some(Role::Factor), notices) {
                    Err(error)
                        if error.code == Code::NotANumber
                            && (only_levels || Role::Class.fit(&atom.column) == EXACT_FIT) =>
                    {
                        Variable::read(column, true, notices)
                    }
                    Err(error) if error.code == Code::NotANumber => Err(error
                        .fix("Read the column as labels", Choice::Role { column: column.key(), role: Role::Factor })),
                    read => read,
                };
            frame.variables.push(Variable { name: atom.column.clone(), ..variable? });
        }
        if *atom.inner() == Operation::Log {
            let variable = frame.get(&atom.column)?;
            reader.refuse(
                column,
                "has no logarithm.",
                |row| variable.kind == super::Kind::Number && variable.at(row) <= 0.0,
                notices,
            )?;
        }
    }
    Ok(frame)
}

/// Reads the columns that a regression names, and fits it. Totals and rows with unknown figures are left out.
///
/// ```
/// use ratebook_core::stats::{Regression, regress};
/// use ratebook_core::table::{Source, Table};
///
/// let notices = &mut Vec::new();
/// let table = Table::read(&Source::of("class,claims\nCar,1\nCar,3\nTaxi,5\nTaxi,7"), notices)?;
/// let model = Regression { formula: "claims ~ class".to_owned(), power: 1.0, exposure: None, weights: None };
/// let fit = regress(&table, &model, notices)?;
/// // Taxis average 6 claims, and cars 2.
/// let relativity = fit.coefficients()[1].estimate.unwrap().exp();
/// assert!((relativity - 3.0).abs() < 1e-6);
/// # Ok::<(), ratebook_core::notice::Notice>(())
/// ```
pub fn regress(table: &Table, regression: &Regression, notices: &mut Vec<Notice>) -> Result<Fit> {
    Ok(TableModel::new(table, regression, notices)?.fit)
}

/// A formula with suggested changes made.
#[apply(shown!)]
pub struct SuggestedFormula {
    /// In full, ready to fit.
    pub formula: String,
    /// The changes, with those that add most first.
    pub steps: Vec<ProposedTerm>,
}

/// Chooses shrinkage, curves, bands and tables among the columns of a regression's formula.
pub fn suggest_formula(
    table: &Table,
    regression: &Regression,
    progress: Progress,
    notices: &mut Vec<Notice>,
) -> Result<SuggestedFormula> {
    let Prepared { mut written, formula, frame, observations, family, .. } = Prepared::new(table, regression, notices)?;
    if formula.without_intercept {
        let message = "Suggested terms are measured from the intercept, so the formula must keep it.";
        return Err(Notice::error(Code::BadFormula, message).at("formula"));
    }
    let (formula, frame, observations) = (&formula, &frame, &observations);
    let selection =
        Selection { formula, frame, observations, family, assumed_dispersion: 1.0, fixed: &[], classes: &[] };
    let steps = selection.propose(progress)?;
    steps.iter().try_for_each(|step| written.change(&step.change))?;
    Ok(SuggestedFormula { formula: written.in_full(), steps })
}

/// A regression's columns, read and ready to fit.
pub(super) struct Prepared {
    written: Formula,
    /// The same without the offsets that are exposures.
    pub formula: Formula,
    pub frame: Frame,
    pub observations: Observations,
    pub family: Family,
    /// The columns that each mean is multiplied by.
    pub exposures: Vec<String>,
    /// Its rows of data.
    pub table: Table,
}

impl Prepared {
    pub fn new(table: &Table, regression: &Regression, notices: &mut Vec<Notice>) -> Result<Self> {
        let family = Family::new(regression.power, "power")?;
        let table = &table.with_sections(notices).without_totals(notices);
        table.require_fit(false)?;
        let roles = Roles::chosen(table)?;
        let volumes = [&regression.exposure, &regression.weights]
            .into_iter()
            .flatten()
            .map(|name| Ok(table.named(name)?.index))
            .collect::<Result<Vec<_>>>()?;
        let others: Vec<String> = table
            .columns()
            .filter(|column| !volumes.contains(&column.index) && roles.of(*column) != Some(Role::Ignore))
            .map(Column::name)
            .collect();
        let mut formula = Formula::parse(&regression.formula, &others).map_err(|error| error.at("formula"))?;
        let Some((response_name, divisor)) = formula.response.clone() else {
            return Err(Notice::error(
                Code::BadFormula,
                "The formula needs a response before its terms, as in claims ~ class.",
            )
            .at("formula"));
        };

        let table = &data_rows(table, regression, &formula, notices)?;
        let roles = Roles::chosen(table)?;
        let mut reader = Reader { table, weights: vec![1.0; table.len()] };
        if let Some(name) = &regression.weights {
            let weights = reader.volume(name, notices)?;
            reader
                .weights
                .iter_mut()
                .zip(weights)
                .filter(|(kept, _)| **kept > 0.0)
                .for_each(|(kept, weight)| *kept = weight);
        }
        let written = formula.clone();
        let exposures = take_exposures(&mut formula, regression)?;
        let exposure = read_exposure(&mut reader, &exposures, notices)?;
        let (column, mut response) = reader.measure(&response_name, notices)?;
        if exposure.is_some()
            && divisor.is_none()
            && (0..table.len().min(20)).any(|row| column.text(row).ends_with('%'))
        {
            let message = format!(
                "{} holds percentages, so it is a rate already. Give its exposure as the weights instead, or it counts twice.",
                quoted(&column.name())
            );
            return Err(Notice::error(Code::WhichMeaning, message));
        }
        if let Some(name) = divisor {
            response.iter_mut().zip(reader.volume(&name, notices)?).for_each(|(y, per)| *y /= per);
        }
        reader.report(column, "unknown", |row| response[row].is_nan(), notices);
        let problem =
            if family.admits(0.0) { "is negative." } else { "must be above zero for a variance power of 2 or more." };
        reader.refuse(column, problem, |row| !family.admits(response[row]), notices)?;

        let frame = read_frame(&mut reader, &formula, &roles, notices)?;
        let observations = Observations { response, weights: reader.weights, exposure };
        Ok(Self { written, formula, frame, observations, family, exposures, table: table.clone() })
    }
}
