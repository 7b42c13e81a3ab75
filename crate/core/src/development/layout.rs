//! Finds a triangle's figures in a table: origins down the side, origins across the top, or a row for each figure.

use super::ages::{Age, ages, written_age};
use super::triangle::Accumulation;
use crate::notice::{Code, Notice, Result};
use crate::stats::sorted_distinct;
use crate::table::{
    Choice, Coded, Column, EXACT_FIT, Meaning, Parting, Role, Roles, Table, Timeline, Wording, is_total, understood,
};
use crate::text::{list, quoted};

/// One figure of the table.
pub struct Given<'t> {
    pub column: Column<'t>,
    pub row: usize,
    /// A position on the timeline.
    pub origin: f64,
    pub age: f64,
    /// NaN for a blank.
    pub value: f64,
}

/// What the columns of a triangle's table are for.
pub struct Columns<'t> {
    table: &'t Table,
    pub roles: Roles<'t>,
    /// Whether each figure has a row of its own.
    pub is_long: bool,
}

/// The development that a column's heading names, unless the heading is a period.
fn headed_age(column: Column) -> Option<f64> {
    column
        .heading()
        .iter()
        .rev()
        .find_map(|part| written_age(part))
        .map(|(age, _)| age)
        .filter(|_| column.period().is_none())
}

/// The part of a heading that gives its column's development, if any does.
fn age_label(column: Column<'_>) -> &str {
    let mut parts = column.heading().iter().rev().map(String::as_str);
    column.period().or_else(|| parts.find(|part| written_age(part).is_some())).unwrap_or("")
}

/// Whether a column is headed by a period or an age, as those of a wide triangle are.
fn is_numbered(column: &Column) -> bool {
    // "Year end" and "First year" head columns of periods too.
    column.period().is_some()
        || headed_age(*column).is_some() && (column.name().contains(char::is_numeric) || !column.holds_periods())
}

/// A calendar year and a lag say the same thing, so a long table that has both takes its development from the lag.
fn prefer_lag(roles: &mut Roles) {
    let lags: Vec<Column> =
        roles.unassigned().filter(|column| Role::Development.fit(&column.name()) == EXACT_FIT).collect();
    if let ([first, second], None) = (&lags[..], roles.get(Role::Development))
        && first.holds_periods() != second.holds_periods()
    {
        let (dated, lag) = if first.holds_periods() { (first, second) } else { (second, first) };
        roles.assume(*lag, Role::Development);
        roles.account_for(*dated);
    }
}

/// The unassigned column that says when each figure was valued or paid, from which its development follows.
fn calendar_column<'t>(roles: &Roles<'t>) -> Option<Column<'t>> {
    let is_calendar = |column: &Column| {
        let wording = Wording::of(&column.name());
        wording.has("calendar,notification,notified,payment,transaction") || wording.says(Meaning::Valuation)
    };
    let is_origin =
        |column: &Column| Wording::of(&column.name()).has("origin*,accident,loss,occurr*,underwriting,ay,cohort");
    let dated: Vec<Column> = roles.unassigned().filter(|column| column.holds_periods()).collect();
    let beside_origin = match dated[..] {
        [first, second] if is_origin(&first) != is_origin(&second) => {
            Some(if is_origin(&first) { second } else { first })
        }
        _ => None,
    };
    roles.unassigned().find(is_calendar).or(beside_origin)
}

impl<'t> Columns<'t> {
    /// Tells a long table from a wide one, and gives roles to the columns that the user has not.
    pub fn find(table: &'t Table) -> Result<Self> {
        let is_long = table.columns().filter(is_numbered).count() < 2
            && table.columns().filter(|column| !column.is_section()).count() > 2;
        let mut roles = Roles::chosen(table)?;
        if is_long && roles.get(Role::Value).is_none() {
            table
                .columns()
                .filter(|column| column.subject().own.contains(&Meaning::Outstanding))
                .for_each(|column| roles.account_for(column));
        }
        if is_long {
            prefer_lag(&mut roles);
        }
        let wanted: &[Role] = if is_long {
            &[Role::Severity, Role::Class, Role::Development, Role::Value]
        } else {
            &[Role::Severity, Role::Class]
        };
        roles.complete(wanted)?;
        if is_long && roles.get(Role::Development).is_none() {
            let found = calendar_column(&roles);
            found.into_iter().for_each(|column| roles.assume(column, Role::Development));
        }
        let origin = roles
            .unassigned()
            .find(|column| is_long && Role::Period.fit(&column.name()) > 0)
            .or(roles.unassigned().next());
        let is_said_to_have_none = !is_long
            && table.columns().next().is_some_and(|first| {
                matches!(roles.of(first), Some(Role::Value | Role::Development))
                    && roles.unassigned().all(|column| is_numbered(&column) || !column.holds_periods())
            });
        if let (None, Some(origin), false) = (roles.get(Role::Period), origin, is_said_to_have_none) {
            roles.assume(origin, Role::Period);
        }
        if is_long {
            roles.need(Role::Development)?;
            roles.or_only_figures(Role::Value);
        }
        Ok(Self { table, roles, is_long })
    }

    /// The column that divides the table into several triangles: severities, classes or sections.
    pub fn segment(&self) -> Option<Column<'t>> {
        self.roles.get(Role::Severity).or(self.roles.get(Role::Class)).or(self.table.section())
    }

    /// The columns of a wide table that may hold its figures.
    fn across(&self) -> impl Iterator<Item = Column<'t>> {
        self.table.columns().filter(|column| {
            !column.is_section() && matches!(self.roles.of(*column), None | Some(Role::Value | Role::Development))
        })
    }

    /// The table without its totals and its row for earlier periods, and with just one triangle's rows.
    pub fn own_rows(&self, notices: &mut Vec<Notice>) -> Result<Table> {
        let labelling = || {
            self.table.columns().filter(|column| {
                column.is_section()
                    || !column.holds_figures()
                        && !column.holds_periods()
                        && self.roles.of(*column) != Some(Role::Period)
            })
        };
        if let Some(chosen) =
            labelling().filter(|column| column.texts().entries.len() > 1).find_map(|column| column.chosen_rows(notices))
        {
            return Columns::find(&chosen)?.own_rows(notices);
        }
        for column in labelling().filter(|_| !self.table.choices().contains(&Choice::SumRepeats)) {
            let labels = column.texts().entries;
            let measures = [
                Meaning::Paid,
                Meaning::Incurred,
                Meaning::Outstanding,
                Meaning::Count,
                Meaning::Cumulative,
                Meaning::Movement,
            ];
            let names_measure = |label: &&&str| {
                measures.iter().any(|&meaning| Wording::of(label).says(meaning)) && !Wording::of(label).has("no,n,open")
            };
            let is_unassigned_section = column.is_section() && self.roles.of(column).is_none();
            if (2..=12).contains(&labels.len())
                && (is_unassigned_section || labels.iter().filter(names_measure).count() > 1)
            {
                return Err(column.ask_rows(&labels));
            }
        }
        let (origin, segment) =
            (self.roles.get(Role::Period), self.segment().filter(|column| column.texts().entries.len() > 1));
        let mut is_left_out = vec![false; self.table.len()];
        if let Some(segment) = segment {
            let development = self.roles.get(Role::Development).filter(|_| self.is_long);
            let keys: Vec<usize> =
                [Some(segment), origin, development].into_iter().flatten().map(|column| column.index).collect();
            let measures = self.across().filter(|column| {
                if self.is_long { self.roles.of(*column) == Some(Role::Value) } else { is_numbered(column) }
            });
            let measures: Vec<usize> = measures.map(|column| column.index).collect();
            is_left_out = self
                .table
                .find_totals(&Parting { keys: &keys, others: &[], measures: &measures, codes: false }, notices)?;
        }
        if let Some(origins) = origin.map(Column::texts).filter(|origins| origins.entries.len() > 1) {
            let is_prior = |label: &&str| {
                label.starts_with('<') || Wording::of(label).has("prior,earlier,before,pre,previous,older")
            };
            if let Some((column, row)) = origin.zip(origins.find(is_prior)).filter(|_| !self.is_transposed()) {
                let problem = "holds several accident periods together, so it was left out. What is still to come on them is not in the result.";
                notices.push(Notice {
                    level: crate::notice::Level::Warning,
                    ..column.error(row, Code::PriorPeriods, problem)
                });
            }
            let marks = origins.map(|label| is_total(label) || is_prior(&label));
            is_left_out.iter_mut().enumerate().for_each(|(row, is_left_out)| *is_left_out |= marks.at(row));
        }
        Ok(self.table.filter(|row| !is_left_out[row]))
    }

    /// Whether the origins run across the top, as they do in company accounts.
    fn is_transposed(&self) -> bool {
        let Some(side) = self.table.columns().next().filter(|_| !self.is_long && self.table.is_by_period()) else {
            return false;
        };
        match side.subject().role {
            Some(role) => role == Role::Development,
            None if side.period().is_some() => false,
            None if !side.holds_periods() => {
                let side = self.roles.get(Role::Period).unwrap_or(side);
                !side.holds_periods()
                    && (0..self.table.len()).filter(|&row| written_age(side.text(row)).is_some()).count() > 1
            }
            // With periods both ways, the corner that is empty is the one before each origin.
            None => {
                let Ok((timeline, rows)) = side.periods() else { return false };
                let lags = self
                    .across()
                    .filter_map(|column| Some((column, timeline.position(column.period()?)?)))
                    .flat_map(|(column, period)| {
                        let is_given = move |&row: &usize| column.text(row).contains(|c| ('1'..='9').contains(&c));
                        (0..self.table.len()).filter(is_given).map(|row| period - rows.at(row)).collect::<Vec<_>>()
                    });
                let lags: Vec<f64> = lags.collect();
                lags.iter().all(|&lag| lag <= 0.0) && lags.iter().filter(|&&lag| lag < 0.0).count() > 2
            }
        }
    }

    /// Each row's origin. Without a column of them, the rows are taken as consecutive periods.
    fn origins(&mut self, notices: &mut Vec<Notice>) -> Result<(Timeline, Coded<f64>)> {
        let rows = self.table.len() as u32;
        let numbered =
            (Timeline::Numbers, Coded { codes: (0..rows).collect(), entries: (1..=rows).map(f64::from).collect() });
        let Some(column) = self.roles.get(Role::Period) else { return Ok(numbered) };
        let as_given = Choice::Role { column: column.key(), role: Role::Period };
        let is_plain = column.holds_figures() && !self.is_long && column.subject().role.is_none();
        let periods = column.read_periods(notices);
        let in_sequence = |origins: &Coded<f64>| {
            let origins = sorted_distinct(origins.entries.iter().copied());
            let gaps: Vec<f64> = origins.windows(2).map(|pair| pair[1] - pair[0]).collect();
            let is_even = gaps.len() > 1 && gaps.iter().all(|&gap| gap == gaps[0]);
            is_even && !is_numbered(&column)
                || gaps.iter().sum::<f64>() <= 3.0 * gaps.len() as f64
                    && origins.iter().all(|origin| origin.fract() == 0.0)
        };
        if is_plain && !periods.as_ref().is_ok_and(|(_, origins)| in_sequence(origins)) {
            if column.period().is_some() {
                return Err(Notice::error(
                    Code::NoOrigins,
                    "No column names the accident periods. Copy the triangle with its first column.",
                )
                .fix("The first column does", as_given));
            } else if is_numbered(&column) {
                self.roles.assume(column, Role::Value);
                let message = "No column names the accident periods, so the rows were taken as consecutive origins, oldest first.";
                notices.push(Notice::warning(Code::NoOrigins, message).fix("The first column does", as_given));
                return Ok(numbered);
            } else if periods.as_ref().is_ok_and(|(timeline, _)| *timeline == Timeline::Numbers) {
                let problem = "and the figures below it are not in sequence, as origins would be. Say whether they are the accident periods.";
                let question = column.error(0, Code::NoOrigins, problem);
                return Err(question
                    .fix("They are", as_given)
                    .fix("They are not: number the rows", Choice::Role { column: column.key(), role: Role::Value }));
            }
        }
        let (timeline, origins) = periods?;
        match origins.find(|position| position.is_nan()) {
            Some(row) => {
                Err(column.error(row, Code::BadPeriod, "should be an accident period. Fill it in, or remove the row."))
            }
            None => Ok((timeline, origins)),
        }
    }

    /// Every figure, with the timeline of their origins.
    pub fn figures(
        &mut self,
        accumulation: Accumulation,
        notices: &mut Vec<Notice>,
    ) -> Result<(Timeline, Vec<Given<'t>>)> {
        let (timeline, placed) = if self.is_transposed() {
            self.transposed(notices)?
        } else {
            let (timeline, origins) = self.origins(notices)?;
            if self.is_long {
                let given = self.long(&timeline, &origins, accumulation, notices)?;
                return Ok((timeline, given));
            }
            let placed = self.wide(&timeline, &origins, notices)?;
            (timeline, placed)
        };
        if placed.is_empty() {
            return Err(Notice::error(
                Code::NoTriangle,
                "This is not a triangle. Give it a row for each accident period and columns headed 1, 2, 3 and so on, or three columns: origin, development and value.",
            ));
        }
        let mut given = Vec::new();
        for (cell, age) in placed {
            match age.from(cell.origin) {
                // In a table by calendar period, the cells before an origin are no part of it.
                Some(early) if age.is_calendar() && early < 1.0 => {
                    if !cell.value.is_nan() && cell.value != 0.0 {
                        return Err(cell.column.unusable(
                            cell.row,
                            Code::BadFigure,
                            "falls before its accident period.",
                        ));
                    }
                }
                age => given.extend(age.map(|age| Given { age, ..cell })),
            }
        }
        Ok((timeline, given))
    }

    /// The multiplier that a section's heading or the title states, as in "$000".
    fn scale(&self) -> Option<f64> {
        let in_section = self.table.section().and_then(|section| crate::table::number::stated_scale(section.text(0)));
        in_section.or(self.table.title_scale())
    }

    /// The columns of the triangle, and those beside it that use its labels again for other figures.
    fn one_block(&self) -> Result<(Vec<Column<'t>>, Vec<Column<'t>>)> {
        let mut blocks: Vec<Vec<Column>> = vec![Vec::new()];
        for column in self.across() {
            let last = blocks.len() - 1;
            let is_again = |other: &Column| age_label(*other) == age_label(column) && other.name() != column.name();
            if !age_label(column).is_empty() && blocks[last].iter().any(is_again) {
                blocks.push(vec![column])
            } else {
                blocks[last].push(column)
            }
        }
        let is_chosen = |block: &Vec<Column>| block.iter().any(|column| column.subject().role == Some(Role::Value));
        let triangles: Vec<&Vec<Column>> =
            blocks.iter().filter(|block| block.len() * 2 > blocks[0].len() && block.len() > 1).collect();
        if triangles.len() > 1 && !blocks.iter().any(is_chosen) {
            let question =
                Notice::error(Code::WhichColumn, "There is more than one triangle side by side. Say which to use.");
            let offer = |question: Notice, block: &&Vec<Column>| {
                question.fix(
                    format!("Use the one from {}", quoted(&block[0].name())),
                    block[0].subject().with_role(Role::Value),
                )
            };
            return Err(triangles.iter().fold(question, offer));
        }
        let own = blocks.remove(blocks.iter().position(is_chosen).unwrap_or(0));
        Ok((own, blocks.concat()))
    }

    /// The figures of a table with a row for each origin and a column for each development.
    fn wide(
        &self,
        timeline: &Timeline,
        origins: &Coded<f64>,
        notices: &mut Vec<Notice>,
    ) -> Result<Vec<(Given<'t>, Age)>> {
        let (columns, beside) = self.one_block()?;
        let label = |column: &Column<'t>| age_label(*column);
        let (mut placed, mut unused) = (Vec::new(), Vec::from_iter(beside.iter().map(|column| quoted(&column.name()))));
        for (&column, age) in
            columns.iter().zip(ages(&columns.iter().map(label).collect::<Vec<_>>(), timeline, false, notices))
        {
            let Some(age) = age else {
                unused.push(quoted(&column.name()));
                continue;
            };
            let values = column.amounts(self.scale(), notices)?;
            placed.extend(
                (0..self.table.len()).map(|row| {
                    (Given { column, row, origin: *origins.at(row), age: 0.0, value: *values.at(row) }, age)
                }),
            );
        }
        notices.extend((!unused.is_empty() && !placed.is_empty()).then(|| {
            Notice::warning(
                Code::UnusedColumns,
                format!("Not used, because the heading is not a development period: {}.", list(unused)),
            )
        }));
        Ok(placed)
    }

    /// The figures of a table with a column for each origin and a row for each development.
    fn transposed(&self, notices: &mut Vec<Notice>) -> Result<(Timeline, Vec<(Given<'t>, Age)>)> {
        let side = self.roles.get(Role::Development).map_or_else(|| self.roles.need(Role::Period), Ok)?;
        let (columns, others): (Vec<Column>, Vec<Column>) =
            self.across().filter(|column| column.index != side.index).partition(|column| column.period().is_some());
        let headings: Vec<&str> = columns.iter().filter_map(|column| column.period()).collect();
        let timeline = self.table.timeline(&headings, |odd, problem| {
            Notice::error(Code::BadPeriod, format!("The heading {} {problem}", quoted(headings[odd])))
        })?;
        let labels = side.dates(notices)?;
        let ages = ages(&labels.entries.iter().map(|label| &**label).collect::<Vec<_>>(), &timeline, false, notices);
        // Accounts go on below the triangle with payments and provisions, and perhaps a second triangle of their own.
        let age = |row: usize| ages[labels.codes[row] as usize];
        let rows: Vec<usize> = (0..self.table.len()).filter(|&row| age(row).is_some()).collect();
        let notice = understood("Accident periods run across the top, and development down the side.".to_owned());
        notices.push(notice.fix("They run down the side", Choice::Role { column: side.key(), role: Role::Period }));
        let passed = (0..self.table.len()).filter(|&row| age(row).is_none()).map(|row| quoted(side.text(row)));
        let passed: Vec<String> = passed
            .chain(others.iter().filter(|column| !is_total(&column.name())).map(|column| quoted(&column.name())))
            .collect();
        notices.extend((!passed.is_empty()).then(|| {
            Notice::warning(
                Code::UnusedColumns,
                format!("Not used, because they are no part of the triangle: {}.", list(passed)),
            )
        }));
        let own = self.table.filter(|row| age(row).is_some());
        let position = timeline.positions(&headings);
        let mut placed = Vec::new();
        for (&column, origin) in
            columns.iter().zip(headings.iter().map(|heading| position(heading).unwrap_or(f64::NAN)))
        {
            let values = own.column(column.index).amounts(self.scale(), notices)?;
            let given = |(place, &row): (usize, &usize)| {
                Some((Given { column, row, origin, age: 0.0, value: *values.at(place) }, age(row)?))
            };
            placed.extend(rows.iter().enumerate().filter_map(given));
        }
        drop(position);
        Ok((timeline, placed))
    }

    /// The columns that add up to a long table's figure: its own, and any outstanding cost that the user has added.
    fn summed_values(&mut self, column: Column<'t>, notices: &mut Vec<Notice>) -> Result<Vec<Coded<f64>>> {
        let mut values = vec![column.amounts(self.scale(), notices)?];
        let is_outstanding = |other: &Column| {
            other.index != column.index
                && other.holds_figures()
                && other.subject().role.is_none()
                && (other.subject().own.contains(&Meaning::Outstanding)
                    || other.subject().wording.is_outstanding_cost())
        };
        for other in self.table.columns().filter(is_outstanding) {
            let (name, subject) = (quoted(&column.name()), other.subject());
            self.roles.account_for(other);
            if subject.own.contains(&Meaning::Outstanding) {
                values
                    .push(other.amounts(self.scale(), notices)?.map(|value| if value.is_nan() { 0.0 } else { value }));
                notices.push(understood(format!("The triangle is {name} + {}.", subject.title())));
            } else if !Wording::of(&name).says(Meaning::Incurred) {
                let message =
                    format!("The triangle is {name} alone, without the outstanding cost in {}.", subject.title());
                notices.push(
                    Notice::warning(Code::SpareMeasure, message)
                        .fix("Add it", subject.answer(Meaning::Outstanding))
                        .fix("Do not use it", subject.with_role(Role::Ignore)),
                );
            }
        }
        Ok(values)
    }

    /// The figures of a table with a row for each.
    fn long(
        &mut self,
        timeline: &Timeline,
        origins: &Coded<f64>,
        accumulation: Accumulation,
        notices: &mut Vec<Notice>,
    ) -> Result<Vec<Given<'t>>> {
        let (development, column) = (self.roles.need(Role::Development)?, self.roles.need(Role::Value)?);
        let values = self.summed_values(column, notices)?;
        self.roles.describe(notices);
        let labels = development.dates(notices)?;
        let ages = ages(
            &labels.entries.iter().map(|label| &**label).collect::<Vec<_>>(),
            timeline,
            accumulation != Accumulation::Cumulative,
            notices,
        );
        // Where origins are numbered 1, 2, 3, only the heading tells a calendar period from an age.
        let is_numbered = *timeline == Timeline::Numbers && Wording::of(&development.name()).has("calendar");
        // Numbers such as 2211 name calendar periods where each origin's first figure has the origin's own number.
        let number = |row: usize| ages[labels.codes[row] as usize].and_then(|age| age.from(0.0)).unwrap_or(f64::NAN);
        let rows = || 0..self.table.len();
        let starts_at_origin = *timeline == Timeline::Numbers
            && rows().all(|row| number(row) >= *origins.at(row) && *origins.at(row) > 100.0)
            && rows().filter(|&row| number(row) == *origins.at(row)).count() > 1;
        let periods =
            sorted_distinct(rows().filter(|_| starts_at_origin).map(number).chain(origins.entries.iter().copied()));
        let rank = |period: f64| periods.partition_point(|&other| other < period) as f64;
        let mut given = Vec::new();
        for row in rows() {
            let origin = *origins.at(row);
            let age = ages[labels.codes[row] as usize].map(|age| match age {
                Age::Fixed(period) if starts_at_origin => Age::In(origin + rank(period) - rank(origin)),
                Age::Fixed(period) if is_numbered => Age::In(period),
                age => age,
            });
            match age.map(|age| (age.from(origin), age.is_calendar())) {
                Some((None, _)) => {}
                Some((Some(age), is_calendar)) if age >= 1.0 || !is_calendar => given.push(Given {
                    column,
                    row,
                    origin,
                    age,
                    value: values.iter().map(|values| values.at(row)).sum(),
                }),
                _ => {
                    return Err(development.error(
                        row,
                        Code::BadPeriod,
                        "is not a development period. Write a number, or a period like the origin's and no earlier.",
                    ));
                }
            }
        }
        Ok(given)
    }
}
