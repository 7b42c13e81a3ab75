//! Prints a result in the chosen format, and its notices.

use crate::reading::flag;
use clap::ValueEnum;
use ratebook_core::exhibit::Exhibit;
use ratebook_core::labels::{ILLUSTRATIVE, ILLUSTRATIVE_EXPENSES, SIMULATED};
use ratebook_core::notice::{Code, Level, Notice, Outcome, Result};
use ratebook_core::report::Report;
use ratebook_core::schedule::quotes::Verdicts;
use ratebook_core::text::{list, words};
use serde::Serialize;
use serde_json::{Value, json};
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
}

#[derive(Default)]
pub struct Output {
    pub figures: Value,
    pub exhibits: Vec<Exhibit>,
    /// Whether a check found something wrong.
    pub failed: bool,
    /// What to write, and where, once everything else has succeeded.
    pub file: Option<(PathBuf, Vec<u8>)>,
    /// The rows of the table `quotes`, which may be millions, and so are written only in the form that is asked for.
    pub quotes: Option<Verdicts>,
}

impl<T: Serialize> From<Report<T>> for Output {
    fn from(report: Report<T>) -> Self {
        Self { figures: json!(report.figures), exhibits: report.exhibits, ..Self::default() }
    }
}

impl Output {
    /// Adds tables that have no figures of their own, so JSON carries them as `tables`.
    pub fn append(&mut self, exhibits: Vec<Exhibit>) {
        if let Some(Value::Array(tables)) =
            self.figures.as_object_mut().map(|figures| figures.entry("tables").or_insert(json!([])))
        {
            tables.extend(exhibits.iter().map(|exhibit| json!(exhibit)));
        }
        self.exhibits.extend(exhibits);
    }

    pub fn only(mut self, id: Option<&str>) -> Result<Self> {
        let ids = list(self.exhibits.iter().map(|exhibit| &exhibit.id));
        self.exhibits.retain(|exhibit| id.is_none_or(|id| exhibit.id == id));
        match id.filter(|_| self.exhibits.is_empty()) {
            Some(id) => Err(Notice::error(Code::BadFlag, format!("There is no table {id}. The tables are {ids}."))),
            None => Ok(self),
        }
    }
}

/// Users' text must not be able to move the terminal's cursor.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// How one column of a table is laid out in the terminal.
struct Alignment {
    /// In the terminal's cells, of which a Chinese character takes two and a combining accent none.
    width: usize,
    is_figures: bool,
}

impl Alignment {
    /// One long remark must not push every other row's columns apart.
    const WIDEST: usize = 60;

    fn padded(&self, text: &str) -> String {
        let padding = " ".repeat(self.width.saturating_sub(text.width()));
        if self.is_figures { padding + text } else { text.to_owned() + &padding }
    }
}

fn aligned(exhibit: &Exhibit) -> String {
    let mut lines: Vec<Vec<String>> = vec![exhibit.headings.iter().map(|heading| printable(heading)).collect()];
    lines.extend(exhibit.rows.iter().map(|row| row.iter().map(|entry| printable(&entry.text)).collect()));
    let alignment = |column: usize| Alignment {
        width: lines.iter().map(|line| line[column].width()).max().unwrap_or(0).min(Alignment::WIDEST),
        is_figures: exhibit.rows.iter().any(|row| row[column].value.is_some()),
    };
    let columns: Vec<Alignment> = (0..exhibit.headings.len()).map(alignment).collect();

    let mut text = printable(&exhibit.title) + "\n\n";
    for line in &lines {
        let cells: Vec<String> = line.iter().zip(&columns).map(|(cell, column)| column.padded(cell)).collect();
        text += cells.join("  ").trim_end();
        text.push('\n');
    }
    if !exhibit.notes.is_empty() {
        text.push('\n');
    }
    text.extend(exhibit.notes.iter().map(|note| printable(note) + "\n"));
    text
}

fn render(Output { figures, mut exhibits, .. }: Output, notices: &[Notice], format: Format) -> String {
    match format {
        Format::Table => exhibits.iter().map(aligned).collect::<Vec<_>>().join("\n"),
        Format::Csv => exhibits.first_mut().map_or_else(String::new, |exhibit| {
            // Scripts want plain headings.
            let plain = exhibit.headings.iter_mut().filter(|heading| !heading.contains(|c: char| c.is_ascii_digit()));
            plain.for_each(|heading| *heading = words(&heading.to_lowercase()).join("_"));
            exhibit.delimited(b',', false)
        }),
        Format::Json => {
            let mut object = if figures.is_object() { figures } else { json!({ "tables": exhibits }) };
            object["notices"] = json!(notices);
            format!("{object:#}\n")
        }
    }
}

fn write(mut output: Output, notices: &[Notice], format: Format, out: &mut impl Write) -> std::io::Result<()> {
    let first = output.exhibits.first_mut().filter(|exhibit| exhibit.id == "quotes");
    match (output.quotes.take(), format, first) {
        (Some(quotes), Format::Csv, Some(_)) => {
            return quotes.csv(quotes.rows()).try_for_each(|piece| out.write_all(piece.as_bytes()));
        }
        (Some(quotes), Format::Table, Some(first)) => *first = quotes.exhibit(quotes.rows()),
        (Some(quotes), Format::Json, _) => {
            output.figures["quotes"] = quotes.rows().map(|row| json!(quotes.quote(row))).collect()
        }
        _ => {}
    }
    out.write_all(render(output, notices, format).as_bytes())
}

pub fn print(Outcome { result, mut notices }: Outcome<Output>, format: Format) -> ExitCode {
    // JSON and CSV have no room for the notes under a table, and these must never be lost.
    for (code, label) in
        [(Code::Illustrative, ILLUSTRATIVE), (Code::Illustrative, ILLUSTRATIVE_EXPENSES), (Code::Simulated, SIMULATED)]
    {
        let is_labelled = result
            .iter()
            .flat_map(|output| &output.exhibits)
            .flat_map(|exhibit| &exhibit.notes)
            .any(|note| note == label);
        notices.extend((is_labelled && format != Format::Table).then(|| Notice::info(code, label)));
    }
    let mut stderr = std::io::stderr();
    // What was read just as it is headed takes one line.
    let (plain, others): (Vec<&Notice>, Vec<&Notice>) =
        notices.iter().partition(|notice| notice.code == Code::AsHeaded);
    if !plain.is_empty() {
        let parts: Vec<&str> = plain.iter().map(|notice| notice.message.as_str()).collect();
        let _ = writeln!(stderr, "note: {}", printable(&parts.join(" ")));
    }
    for notice in others {
        let level = match notice.level {
            Level::Info => "note",
            Level::Warning => "warning",
            Level::Error => "error",
        };
        let fixes = notice.fixes.iter().filter_map(|fix| {
            Some(format!(
                "\n  {}: {}",
                printable(&fix.label),
                printable(&flag(&fix.choice, notice.place.field.as_deref())?)
            ))
        });
        let _ = writeln!(stderr, "{level}: {}{}", printable(&notice.message), fixes.collect::<String>());
    }
    let Some(output) = result else { return ExitCode::from(2) };
    let code = ExitCode::from(u8::from(output.failed));
    match write(output, &notices, format, &mut std::io::stdout().lock()) {
        // A closed pipe, as after `| head`, is no fault.
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            let _ = writeln!(stderr, "error: The result could not be written: {error}.");
            ExitCode::from(2)
        }
        _ => code,
    }
}
