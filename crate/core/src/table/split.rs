//! Text to rows of cells.
//!
//! The csv crate skips blank lines, which would shift every row number in a message, and lets one stray quotation
//! mark swallow the rest of a file. Both matter here, so splitting is done by hand.
//!
//! ```text
//! row    = cell {separator cell} (LF | CR | CR LF | end of text)
//! cell   = quoted | any text up to a separator or a line's end
//! quoted = ({space} | "=") '"' {any character but '"' | '""'} '"' {space}
//! ```

use crate::choice::Separator;
use std::borrow::Cow;

/// A quotation mark that is not closed within this many bytes is an ordinary character.
const LONGEST_QUOTED_CELL: usize = 32_768;

/// The lines of a text, whether they end in LF, CR LF or CR alone.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let end = if text.contains('\n') { '\n' } else { '\r' };
    text.split(end).map(|line| line.trim_end_matches('\r'))
}

fn byte(separator: Separator) -> u8 {
    match separator {
        Separator::Tab => b'\t',
        Separator::Comma => b',',
        Separator::Semicolon => b';',
        Separator::Bar => b'|',
        Separator::Spaces => b' ',
    }
}

/// Decides the separator from the first lines.
pub fn sniff(text: &str) -> Separator {
    let marks = [Separator::Tab, Separator::Bar, Separator::Semicolon, Separator::Comma];
    if let Some(declared) = text
        .strip_prefix("sep=")
        .and_then(|rest| marks.into_iter().find(|&s| rest.as_bytes().first() == Some(&byte(s))))
    {
        return declared;
    }
    let start = &text[..(0..=text.len().min(1 << 20)).rev().find(|&i| text.is_char_boundary(i)).unwrap_or(0)];
    let unquoted = |line: &str| line.split('"').step_by(2).collect::<Vec<_>>().join("q");
    let sample: Vec<String> = lines(start).filter(|line| !line.trim().is_empty()).take(200).map(unquoted).collect();
    let holding = |mark: Separator| sample.iter().filter(move |line| line.as_bytes().contains(&byte(mark)));
    // Titles and notes hold no separator, so a short table needs only two lines that do.
    let enough = sample.len().div_ceil(3).max(2).min(sample.len());
    let [rare_in_prose @ .., _comma] = marks;
    if let Some(mark) = rare_in_prose.iter().find(|&&mark| holding(mark).count() >= enough) {
        return *mark;
    }
    // Text from a PDF has commas too, but only inside figures and in prose.
    let separates = |line: &String| {
        let bytes = line.as_bytes();
        let inside_figure =
            |i: usize| i > 0 && bytes[i - 1].is_ascii_digit() && bytes.get(i + 1).is_some_and(u8::is_ascii_digit);
        (0..bytes.len()).filter(|&i| bytes[i] == b',').any(|i| !inside_figure(i))
    };
    let commas = |line: &String| line.matches(',').count();
    let with_commas: Vec<&String> = holding(Separator::Comma).collect();
    let like = |line: &String| with_commas.iter().filter(|other| commas(other) == commas(line)).count();
    let spaced = with_commas.iter().filter(|line| line.trim().contains(' ') && !separates(line)).count();
    let has_heading = with_commas.iter().any(|line| {
        separates(line)
            && like(line) * 4 >= with_commas.len() * 3
            && !line.contains("  ")
            && line.split(',').all(|cell| cell.split(' ').count() < 6)
    });
    if with_commas.len() >= enough && (spaced * 2 < with_commas.len() || has_heading) {
        Separator::Comma
    } else {
        Separator::Spaces
    }
}

/// Reads delimited text one row at a time.
pub struct Rows<'a> {
    text: &'a str,
    at: usize,
    separator: u8,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, separator: Separator) -> Self {
        Self { text, at: 0, separator: byte(separator) }
    }

    pub fn bytes_read(&self) -> usize {
        self.at
    }

    /// Fills `cells` with the next row, up to `most` cells. False at the end of the text.
    pub fn next_into(&mut self, cells: &mut Vec<Cow<'a, str>>, most: usize) -> bool {
        cells.clear();
        let bytes = self.text.as_bytes();
        if self.at >= bytes.len() {
            return false;
        }
        loop {
            let cell = self.quoted().unwrap_or_else(|| {
                let start = self.at;
                self.at += self.plain_length(&bytes[start..]);
                Cow::Borrowed(&self.text[start..self.at])
            });
            // Spreadsheets pad rows with empty cells far beyond the table.
            if cells.len() < most {
                cells.push(cell);
            } else if !cell.is_empty() {
                cells[most - 1] = cell;
            }
            let end = bytes.get(self.at).copied();
            self.at += 1;
            if end != Some(self.separator) {
                self.at += usize::from(end == Some(b'\r') && bytes.get(self.at) == Some(&b'\n'));
                break;
            }
        }
        if self.separator == b'|' {
            markdown(cells);
        }
        true
    }

    /// The length of the cell that some bytes start with. It looks at eight of them at once.
    #[inline]
    fn plain_length(&self, bytes: &[u8]) -> usize {
        const ONES: u64 = u64::from_le_bytes([1; 8]);
        let (words, rest) = bytes.as_chunks();
        for (index, &word) in words.iter().enumerate() {
            // Subtracting one sets the top bit of the first byte that is zero, and of none before it.
            let holds = |byte: u8| {
                let differences = u64::from_le_bytes(word) ^ (ONES * u64::from(byte));
                differences.wrapping_sub(ONES) & !differences & ONES << 7
            };
            let found = holds(self.separator) | holds(b'\n') | holds(b'\r');
            if found != 0 {
                return 8 * index + found.trailing_zeros() as usize / 8;
            }
        }
        8 * words.len() + rest.iter().position(|&b| self.ends_cell(b)).unwrap_or(rest.len())
    }

    fn ends_cell(&self, b: u8) -> bool {
        b == self.separator || b == b'\n' || b == b'\r'
    }

    /// A cell in quotation marks, also in the `="007"` form that keeps a spreadsheet from dropping zeros.
    #[inline]
    fn quoted(&mut self) -> Option<Cow<'a, str>> {
        let bytes = self.text.as_bytes();
        if !matches!(bytes.get(self.at), Some(b'"' | b' ' | b'=')) {
            return None;
        }
        let past_spaces = |from: usize| from + bytes[from..].iter().take_while(|&&b| b == b' ').count();
        let open = past_spaces(self.at) + usize::from(bytes[self.at] == b'=');
        if bytes.get(open) != Some(&b'"') {
            return None;
        }
        let limit = bytes.len().min(open + LONGEST_QUOTED_CELL);
        let mut close = open + 1;
        loop {
            close += bytes.get(close..limit)?.iter().position(|&b| b == b'"')?;
            if bytes.get(close + 1) != Some(&b'"') {
                break;
            }
            close += 2;
        }
        let end = past_spaces(close + 1);
        if bytes.get(end).is_some_and(|&b| !self.ends_cell(b)) {
            return None;
        }
        self.at = end;
        let inner = &self.text[open + 1..close];
        Some(if inner.contains('"') { Cow::Owned(inner.replace("\"\"", "\"")) } else { Cow::Borrowed(inner) })
    }
}

/// Drops a Markdown row's outer bars and bold marks, and empties its rule.
fn markdown(cells: &mut Vec<Cow<str>>) {
    if cells.len() > 2 && cells[0].trim().is_empty() && cells[cells.len() - 1].trim().is_empty() {
        cells.remove(0);
    }
    let is_rule = |cell: &Cow<str>| cell.bytes().all(|b| matches!(b, b'-' | b':' | b'+' | b' '));
    if cells.iter().all(is_rule) && cells.iter().any(|cell| cell.trim().len() > 1) {
        cells.clear();
    }
    for cell in cells {
        if let Some(inner) = cell.trim().strip_prefix("**").and_then(|rest| rest.strip_suffix("**")) {
            *cell = Cow::Owned(inner.to_owned());
        }
    }
}
