//! Text copied from a PDF, where only spaces part the columns.

use super::number::{is_figure, is_unknown};
use super::period::looks_like_period;
use super::roles::is_heading;
use super::split::lines;
use std::ops::Range;

/// A cell with the characters that it spans.
#[derive(Clone)]
struct Piece<'a> {
    text: &'a str,
    bytes: Range<usize>,
    span: Range<usize>,
}

fn is_value(word: &str) -> bool {
    is_figure(word) || is_unknown(word) || looks_like_period(word) || word.starts_with(|c: char| c.is_ascii_digit())
}

fn words(line: &str) -> Vec<Piece<'_>> {
    let (mut pieces, mut byte, mut character) = (Vec::new(), 0, 0);
    for text in line.split([' ', '\t']) {
        let width = text.chars().count();
        if width > 0 {
            pieces.push(Piece { text, bytes: byte..byte + text.len(), span: character..character + width });
        }
        byte += text.len() + 1;
        character += width + 1;
    }
    pieces
}

/// Joins each word to the cell before it where `joins(cell, word)`.
fn joined<'a>(line: &'a str, joins: impl Fn(&Piece, &Piece) -> bool) -> Vec<Piece<'a>> {
    let mut cells: Vec<Piece> = Vec::new();
    for word in words(line) {
        match cells.last_mut() {
            Some(cell) if joins(cell, &word) => {
                (cell.bytes.end, cell.span.end) = (word.bytes.end, word.span.end);
                cell.text = &line[cell.bytes.clone()];
            }
            _ => cells.push(word),
        }
    }
    cells
}

/// Whether a word carries on the label before it: `Total Australia`, `Class 10A`, `$ 250`.
fn continues_label(cell: &Piece, word: &Piece) -> bool {
    let introduces = ["class", "$"].iter().any(|lead| cell.text.eq_ignore_ascii_case(lead)) && !is_year(word.text);
    introduces || !(is_value(cell.text) || is_value(word.text))
}

fn is_year(word: &str) -> bool {
    word.len() >= 4 && looks_like_period(word)
}

/// The commonest number of cells among the lines that hold figures.
fn usual_width(rows: &[Vec<Piece>]) -> (usize, usize) {
    let mut counts = std::collections::BTreeMap::new();
    for row in rows.iter().filter(|row| row.len() > 1 && row.iter().any(|cell| is_figure(cell.text))) {
        *counts.entry(row.len()).or_insert(0) += 1;
    }
    counts.into_iter().max_by_key(|&(_, lines)| lines).unwrap_or((1, 0))
}

/// The rows, and whether blank cells could be placed by their alignment.
pub fn rows(text: &str) -> (Vec<Vec<&str>>, bool) {
    let lines: Vec<&str> = lines(text).collect();
    let cut = |joins: &dyn Fn(&Piece, &Piece) -> bool| lines.iter().map(|line| joined(line, joins)).collect::<Vec<_>>();
    let padded = lines.iter().filter(|line| line.trim().contains("  ")).count() * 2
        >= lines.iter().filter(|line| !line.trim().is_empty()).count();
    let rows = if padded {
        cut(&|cell, word| word.span.start == cell.span.end + 1 && !(is_value(cell.text) && is_value(word.text)))
    } else {
        let (labels, single) = (cut(&continues_label), cut(&|_, _| false));
        let heading_fits =
            |width| single.iter().any(|row| row.len() == width && !row.iter().any(|cell| is_value(cell.text)));
        let (width, agreeing) = usual_width(&single);
        let has_class_word = single
            .iter()
            .any(|row| row.len() == width && row[0].text.eq_ignore_ascii_case("class") && is_value(row[1].text));
        if agreeing >= usual_width(&labels).1 && heading_fits(width) && !has_class_word { single } else { labels }
    };
    if padded && let Some(columns) = columns(&rows) {
        return (rows.iter().map(|row| placed(row, &columns)).collect(), true);
    }
    let width = usual_width(&rows).0;
    (lines.iter().zip(&rows).map(|(line, row)| unplaced(line, row, width)).collect(), false)
}

/// The span of each column, if the fullest lines line up.
fn columns(rows: &[Vec<Piece>]) -> Option<Vec<Range<usize>>> {
    let data = || rows.iter().filter(|row| row.iter().any(|cell| is_figure(cell.text)));
    let width = data().map(Vec::len).max()?;
    let mut full = data().filter(|row| row.len() == width);
    let mut columns: Vec<Range<usize>> = full.next()?.iter().map(|cell| cell.span.clone()).collect();
    for (column, cell) in full.flat_map(|row| row.iter().enumerate()) {
        columns[column] = columns[column].start.min(cell.span.start)..columns[column].end.max(cell.span.end);
    }
    // In aligned text every figure shares an edge with its column.
    let on_edge = |cell: &Piece| {
        let next = columns.partition_point(|column| column.end < cell.span.end);
        columns.get(next).is_some_and(|column| column.end == cell.span.end || column.start == cell.span.start)
    };
    let mut short = data().filter(|row| row.len() < width).flatten().filter(|cell| is_figure(cell.text));
    (columns.windows(2).all(|pair| pair[0].end < pair[1].start) && short.all(on_edge)).then_some(columns)
}

fn placed<'a>(row: &[Piece<'a>], columns: &[Range<usize>]) -> Vec<&'a str> {
    let mut cells = Vec::new();
    for cell in row {
        let column = if row.len() == columns.len() {
            0
        } else {
            columns.partition_point(|column| column.end <= cell.span.start)
        };
        cells.resize(column.min(columns.len() - 1).max(cells.len()), "");
        cells.push(cell.text);
    }
    cells
}

/// A line without alignment. Headings are made to fit the rows below them where that can be done.
fn unplaced<'a>(line: &'a str, row: &[Piece<'a>], width: usize) -> Vec<&'a str> {
    let texts = |cells: &[Piece<'a>]| cells.iter().map(|cell| cell.text).collect::<Vec<_>>();
    if row.len() == width {
        return texts(row);
    }
    if row.len() + 1 == width && row.iter().all(|cell| is_year(cell.text)) {
        return [vec![""], texts(row)].concat();
    }
    let values = row.iter().filter(|cell| is_value(cell.text)).count();
    if values * 2 >= row.len() && (values > 1 || row.first().is_some_and(|cell| is_value(cell.text))) {
        return texts(row);
    }
    let headings = joined(line, |cell, word| {
        let longer = &line[cell.bytes.start..word.bytes.end];
        longer.len() < 80 && (word.text.starts_with(['(', '$']) || !is_heading(cell.text) || is_heading(longer))
    });
    if headings.len() == width && headings.iter().all(|cell| is_heading(cell.text)) {
        texts(&headings)
    } else {
        vec![line.trim()]
    }
}
