//! Text copied from a PDF, where only spaces part the columns.
//!
//! Where most lines are padded with runs of spaces and their figures line up, a cell's position gives its column.
//! Otherwise words are joined into labels and headings until each line fits the usual number of cells.

use super::number::{is_figure, is_unknown};
use super::period::looks_like_period;
use super::roles::is_heading;
use super::split::lines;
use super::sums::is_total;
use crate::text::class_label;
use std::ops::Range;

/// A line of more words than this is not searched for headings.
const MOST_HEADING_WORDS: usize = 24;

/// A cell with the characters that it spans.
#[derive(Clone)]
struct Piece<'a> {
    text: &'a str,
    /// Its place in its line, for slicing.
    bytes: Range<usize>,
    /// The same place in characters, for lining up.
    span: Range<usize>,
}

impl<'a> Piece<'a> {
    fn extend(&mut self, word: &Self, line: &'a str) {
        (self.bytes.end, self.span.end) = (word.bytes.end, word.span.end);
        self.text = &line[self.bytes.clone()];
    }
}

fn is_value(word: &str) -> bool {
    is_figure(word) || is_unknown(word) || looks_like_period(word) || is_code(word)
}

/// Whether it starts with a digit, or is written like `Class 10A`.
fn is_code(text: &str) -> bool {
    let has_digit_first = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    has_digit_first(text) || text.starts_with(['C', 'c']) && has_digit_first(&class_label(text))
}

/// `Class 10A` counts as one word.
fn words(line: &str) -> Vec<Piece<'_>> {
    let (mut pieces, mut byte, mut character) = (Vec::<Piece>::new(), 0, 0);
    for text in line.split([' ', '\t']) {
        let width = text.chars().count();
        let word = Piece { text, bytes: byte..byte + text.len(), span: character..character + width };
        match pieces.last_mut() {
            _ if width == 0 => {}
            Some(last)
                if last.text.eq_ignore_ascii_case("class")
                    && last.bytes.end + 1 == byte
                    && is_code(text)
                    && !is_year(text) =>
            {
                last.extend(&word, line)
            }
            _ => pieces.push(word),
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
            Some(cell) if joins(cell, &word) => cell.extend(&word, line),
            _ => cells.push(word),
        }
    }
    cells
}

/// Whether a word carries on the label before it: `Total Australia`, `$ 250`.
fn continues_label(cell: &Piece, word: &Piece) -> bool {
    cell.text == "$" && !is_year(word.text) || !(is_value(cell.text) || is_value(word.text))
}

/// A period of four characters or more, such as `2021` or `2021/22`.
fn is_year(word: &str) -> bool {
    word.len() >= 4 && looks_like_period(word)
}

/// A number of cells, and how many lines have it.
struct Width {
    cells: usize,
    lines: usize,
}

/// The commonest number of cells among the lines that hold figures.
fn usual_width(rows: &[Vec<Piece>]) -> Width {
    let mut counts = std::collections::BTreeMap::new();
    for row in rows.iter().filter(|row| row.len() > 1 && row.iter().any(|cell| is_figure(cell.text))) {
        *counts.entry(row.len()).or_insert(0) += 1;
    }
    let (cells, lines) = counts.into_iter().max_by_key(|&(_, lines)| lines).unwrap_or((1, 0));
    Width { cells, lines }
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
        let Width { cells: width, lines: agreeing } = usual_width(&single);
        // Only the lines just above the figures can be headings. A title or a note may have as many words by chance.
        let first = single.iter().position(|row| row.len() == width && row.iter().any(|cell| is_figure(cell.text)));
        let above = single[..first.unwrap_or(single.len())].iter().rev().skip_while(|row| row.is_empty());
        let heading_fits = above
            .take_while(|row| !row.is_empty())
            .any(|row| row.len() == width && !row.iter().any(|cell| is_value(cell.text)));

        if agreeing >= usual_width(&labels).lines && heading_fits { single } else { labels }
    };
    if padded && let Some(columns) = columns(&rows) {
        return (rows.iter().map(|row| placed(row, &columns)).collect(), true);
    }
    let width = usual_width(&rows).cells;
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

/// An aligned line's cells, with a blank for each column that it skips.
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
    let words = words(line);
    let values = row.iter().filter(|cell| is_value(cell.text)).count();
    if values * 2 >= row.len() && (values > 1 || row.first().is_some_and(|cell| is_value(cell.text))) {
        // A row of totals may have a word in each column of labels.
        let is_whole_total = words.len() == width && words.iter().any(|word| is_total(word.text));
        return texts(if is_whole_total { &words } else { row });
    }
    headings(line, &words, width).unwrap_or_else(|| vec![line.trim()])
}

/// Parts some words into exactly `width` of the usual headings, each as short as it can be.
fn headings<'a>(line: &'a str, words: &[Piece], width: usize) -> Option<Vec<&'a str>> {
    if !(width..=MOST_HEADING_WORDS).contains(&words.len()) {
        return None;
    }
    // `ways[start][count]` is where the first heading ends, if the words from `start` make `count` headings.
    let mut ways = vec![vec![None; width + 1]; words.len() + 1];
    ways[words.len()][0] = Some(0);
    let text = |start: usize, end: usize| &line[words[start].bytes.start..words[end - 1].bytes.end];
    for start in (0..words.len()).rev() {
        for end in (start + 1..=words.len().min(start + 5)).rev() {
            let heading = text(start, end);
            // These words can be headings alone, but not in "accident year" or "vehicle class".
            let leads_on =
                ["vehicle", "accident", "claim"].iter().any(|word| words[end - 1].text.eq_ignore_ascii_case(word))
                    && end < words.len()
                    && is_heading(text(end - 1, end + 1));
            // A unit in brackets ends the heading before it, and "number of" starts the one after.
            let is_whole = !heading.starts_with(['(', '$'])
                && !words[start].text.eq_ignore_ascii_case("of")
                && !words[end - 1].text.eq_ignore_ascii_case("of")
                && !leads_on
                && heading.contains('(') == heading.ends_with(')');
            if ways[end].iter().any(Option::is_some) && is_whole && is_heading(heading) {
                for count in 0..width {
                    ways[start][count + 1] = ways[end][count].map(|_| end).or(ways[start][count + 1]);
                }
            }
        }
    }
    let mut start = 0;
    (1..=width)
        .rev()
        .map(|count| {
            let end = ways[start][count]?;
            Some(text(std::mem::replace(&mut start, end), end))
        })
        .collect()
}
