//! The flags that say how to read a table, and the flag that answers each of the reader's questions.

use clap::Args;
use ratebook_core::notice::{Code, Notice, Result};
use ratebook_core::table::{Choice, Grain, Separator, letter};
use serde::Serialize;
use serde::de::DeserializeOwned;

const TABLES: [&str; 4] = ["exposure", "claims", "cost", "predict"];

#[derive(Args, Default)]
#[command(
    next_help_heading = "Reading tables (start a value with policies:, exposure:, claims:, cost: or predict: to mean one of several)"
)]
pub struct Reading {
    /// A column's role, such as Make=class, Zone=factor or Notes=ignore. A column is its heading or its letter
    #[arg(long, value_name = "COLUMN=ROLE")]
    role: Vec<String>,
    /// What a column's figures stand for, such as Size=average or month-first. A question lists the meanings that apply
    #[arg(long, value_name = "[COLUMN=]MEANING")]
    means: Vec<String>,
    /// The rows with this label are totals of others, and are left out
    #[arg(long, value_name = "LABEL")]
    total: Vec<String>,
    /// The rows with this label are data, whatever they are called
    #[arg(long, value_name = "LABEL")]
    not_total: Vec<String>,
    /// A workbook's hidden rows: count or leave-out
    #[arg(long, value_name = "WHAT")]
    hidden_rows: Vec<String>,
    /// What figures are multiplied by, such as cost=1000
    #[arg(long, value_name = "[COLUMN=]SCALE")]
    unit: Vec<String>,
    /// The decimal mark: point or comma
    #[arg(long, value_name = "[COLUMN=]MARK")]
    decimal: Vec<String>,
    /// tab, comma, semicolon, bar or spaces
    #[arg(long, value_parser = named::<Separator>)]
    separator: Option<Separator>,
    /// The row that holds the headings, or 0 for none
    #[arg(long, value_name = "ROW")]
    heading_row: Vec<String>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    sheet: Vec<String>,
    /// Where each class has several rows, the label of the one to use
    #[arg(long, value_name = "LABEL")]
    rows: Vec<String>,
    /// Add up the rows of a class-by-period table that share a label
    #[arg(long)]
    sum_repeats: bool,
    /// Read dates as years, financial-years, quarters or months
    #[arg(long, value_name = "PERIODS", value_parser = named::<Grain>)]
    group_by: Option<Grain>,
    /// Pair 1996 with 1995/96, not with 1996/97
    #[arg(long)]
    pair_by_year_end: bool,
    /// A row or a cell to do without, such as 12 or C12
    #[arg(long, value_name = "PLACE")]
    leave_out: Vec<String>,
    /// Do without every figure that cannot be used, with a notice
    #[arg(long)]
    leave_out_unusable: bool,
}

/// One of the core's named choices, as a study file writes it.
pub fn named<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    serde_json::from_value(text.to_lowercase().replace(['-', ' '], "_").into())
        .map_err(|error| error.to_string().replace("variant", "value"))
}

fn name(value: &impl Serialize) -> String {
    serde_json::to_value(value).ok().and_then(|value| Some(value.as_str()?.replace('_', "-"))).unwrap_or_default()
}

/// The values of a flag that are meant for one table.
fn meant_for<'a>(values: &'a [String], table: &'a str) -> impl Iterator<Item = &'a str> {
    values.iter().filter_map(move |value| match value.split_once(':') {
        Some(("policies", rest)) => (table == "exposure").then_some(rest),
        Some((prefix, rest)) if TABLES.contains(&prefix) => (prefix == table).then_some(rest),
        // The rows to predict are read as the fitted table was, and their columns may stand elsewhere.
        _ => (table != "predict").then_some(value.as_str()),
    })
}

fn place(text: &str) -> Result<Choice, String> {
    let (letters, digits) = text.split_at(text.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
    let column = (0..ratebook_core::limits::COLUMNS)
        .position(|index| letter(index).eq_ignore_ascii_case(letters))
        .map(|index| index as u32 + 1);
    let row = digits
        .parse()
        .ok()
        .filter(|_| column.is_some() || letters.is_empty())
        .ok_or("expected a row such as 12, or a cell such as C12")?;
    Ok(Choice::LeaveOut { row, column })
}

/// Makes a choice from a flag's column and setting.
type ReadFlag<'a> = &'a dyn Fn(Option<String>, &str) -> Result<Choice, String>;

impl Reading {
    pub fn sheet<'a>(&'a self, table: &'a str) -> Option<&'a str> {
        meant_for(&self.sheet, table).last()
    }

    /// The choices for one table: `exposure`, `claims` or `cost`, or any other name for a lone table.
    pub fn choices(&self, table: &str) -> Result<Vec<Choice>> {
        let switches = [
            (self.sum_repeats, Choice::SumRepeats),
            (self.pair_by_year_end, Choice::PairByYearEnd),
            (self.leave_out_unusable, Choice::LeaveOutUnusable),
        ];
        let mut choices: Vec<Choice> = switches
            .into_iter()
            .filter_map(|(on, choice)| on.then_some(choice))
            .chain(self.separator.map(Choice::Separator))
            .chain(self.group_by.map(Choice::Periods))
            .collect();
        let mut add = |flag: &str, values: &[String], read: ReadFlag| {
            meant_for(values, table).try_for_each(|value| {
                let (column, setting) =
                    value.rsplit_once('=').map_or((None, value), |(column, setting)| (Some(column), setting));
                // Among three tables, `cost=1000` is about the cost table.
                let names_table = TABLES.contains(&table)
                    && !["role", "means"].contains(&flag)
                    && column.is_some_and(|column| TABLES.contains(&column));
                if !names_table || column == Some(table) {
                    let choice = read(column.filter(|_| !names_table).map(str::to_owned), setting);
                    choices
                        .push(choice.map_err(|problem| {
                            Notice::error(Code::BadFlag, format!("--{flag} {value}: {problem}."))
                        })?);
                }
                Ok(())
            })
        };
        add("role", &self.role, &|column, role| {
            Ok(Choice::Role { column: column.ok_or("expected COLUMN=ROLE")?, role: named(role)? })
        })?;
        add("means", &self.means, &|column, meaning| Ok(Choice::Means { column, meaning: named(meaning)? }))?;
        add("hidden-rows", &self.hidden_rows, &|_, what| match what {
            "count" | "leave-out" => Ok(Choice::HiddenRows { counted: what == "count" }),
            _ => Err("expected count or leave-out".to_owned()),
        })?;
        add("unit", &self.unit, &|column, scale| {
            Ok(Choice::Unit { column, scale: scale.parse().map_err(|_| "expected a multiplier such as 1000")? })
        })?;
        add("decimal", &self.decimal, &|column, mark| Ok(Choice::Decimal { column, mark: named(mark)? }))?;
        add("heading-row", &self.heading_row, &|_, row| {
            row.parse().map(Choice::Heading).map_err(|_| "expected a row's number".to_owned())
        })?;
        add("leave-out", &self.leave_out, &|_, text| place(text))?;
        choices.extend(meant_for(&self.rows, table).map(|label| Choice::Rows(label.to_owned())));
        for (labels, is_total) in [(&self.total, true), (&self.not_total, false)] {
            choices.extend(meant_for(labels, table).map(|label| Choice::Total { label: label.to_owned(), is_total }));
        }
        Ok(choices)
    }
}

/// The flag that makes a choice about the table in a study's field.
pub fn flag(choice: &Choice, field: Option<&str>) -> Option<String> {
    let table = field
        .and_then(|field| field.strip_prefix("data."))
        .filter(|table| TABLES.contains(table))
        .map_or_else(String::new, |table| format!("{table}:"));
    let with = |flag: &str, column: Option<&String>, value: String| {
        let value = format!("{table}{}{value}", column.map_or_else(String::new, |column| format!("{column}=")));
        let is_plain = value.chars().all(|c| c.is_ascii_alphanumeric() || "=:._-".contains(c));
        if is_plain { format!("--{flag} {value}") } else { format!("--{flag} '{}'", value.replace('\'', "'\\''")) }
    };
    Some(match choice {
        Choice::Role { column, role } => with("role", Some(column), name(role)),
        Choice::Unit { column, scale } => with("unit", column.as_ref(), scale.to_string()),
        Choice::Decimal { column, mark } => with("decimal", column.as_ref(), name(mark)),
        Choice::Means { column, meaning } => with("means", column.as_ref(), name(meaning)),
        Choice::Total { label, is_total } => with(if *is_total { "total" } else { "not-total" }, None, label.clone()),
        Choice::HiddenRows { counted } => {
            with("hidden-rows", None, if *counted { "count" } else { "leave-out" }.to_owned())
        }
        Choice::Heading(row) => with("heading-row", None, row.to_string()),
        Choice::Rows(label) => with("rows", None, label.clone()),
        Choice::LeaveOut { row, column } => with(
            "leave-out",
            None,
            format!("{}{row}", column.map_or_else(String::new, |column| letter(column as usize - 1))),
        ),
        Choice::Separator(separator) => format!("--separator {}", name(separator)),
        Choice::Periods(grain) => format!("--group-by {}", name(grain)),
        Choice::SumRepeats => "--sum-repeats".to_owned(),
        Choice::PairByYearEnd => "--pair-by-year-end".to_owned(),
        Choice::LeaveOutUnusable => "--leave-out-unusable".to_owned(),
        Choice::Cell { .. } => return None,
    })
}
