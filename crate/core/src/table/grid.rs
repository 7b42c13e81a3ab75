//! Every cell of a table, titles and notes included.
//!
//! Rows and columns count from 0, and blank rows are kept, so that a message can give the row that the user sees.

use super::{spaced, split};
use crate::choice::{Choice, Separator};
use crate::limits;
use crate::notice::{Code, Notice, Result};
use hashbrown::{DefaultHashBuilder, HashTable};
use std::hash::BuildHasher;

/// A column keeps each distinct text once, so a figure is parsed once however often it occurs.
#[derive(Clone)]
pub struct Cells {
    /// The distinct texts, end to end.
    text: String,
    /// Text number `n` runs from `bounds[n]` to `bounds[n + 1]`.
    bounds: Vec<u32>,
    /// For each row, its text's number. 0 is the empty text, and so is any row past the end.
    codes: Vec<u32>,
}

impl Cells {
    fn new(rows: usize) -> Self {
        Self { text: String::new(), bounds: vec![0, 0], codes: Vec::with_capacity(rows) }
    }

    /// A column that the grid does not hold, from each row's number and text.
    pub(super) fn of<'a>(texts: impl Iterator<Item = (u32, &'a str)>) -> Self {
        let (mut cells, mut codes) = (Self::new(0), hashbrown::HashMap::<_, _>::from_iter([("", 0)]));
        for (row, text) in texts {
            let code = *codes.entry(text).or_insert_with(|| cells.add(text));
            cells.set(row as usize, code);
        }
        cells
    }

    /// How many texts it keeps, counting the empty one.
    pub fn distinct(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The number of a row's text.
    #[inline]
    pub fn code(&self, row: u32) -> u32 {
        self.codes.get(row as usize).copied().unwrap_or(0)
    }

    /// The numbers of some rows' texts. The rows are in rising order.
    pub fn codes(&self, rows: &[u32]) -> Vec<u32> {
        let unbroken =
            rows.first().zip(rows.last()).and_then(|(&first, &last)| self.codes.get(first as usize..=last as usize));
        match unbroken.filter(|codes| codes.len() == rows.len()) {
            Some(codes) => codes.to_vec(),
            None => rows.iter().map(|&row| self.code(row)).collect(),
        }
    }

    /// The text with a number.
    #[inline]
    pub fn text(&self, code: u32) -> &str {
        &self.text[self.bounds[code as usize] as usize..self.bounds[code as usize + 1] as usize]
    }

    /// Its first distinct texts, which are enough to show how a column is written.
    pub(super) fn sample(&self) -> impl Iterator<Item = &str> {
        (0..self.distinct().min(2_000) as u32).map(|code| self.text(code))
    }

    fn add(&mut self, text: &str) -> u32 {
        self.text.push_str(text);
        self.bounds.push(self.text.len() as u32);
        self.distinct() as u32 - 1
    }

    #[inline]
    fn set(&mut self, row: usize, code: u32) {
        if row >= self.codes.len() {
            self.codes.resize(row, 0);
            self.codes.push(code);
        } else {
            self.codes[row] = code;
        }
    }
}

/// Text split into trimmed cells, before anything is known of what they mean.
#[derive(Clone)]
pub struct Grid {
    /// From the left, as far as the last that holds anything.
    pub columns: Vec<Cells>,
    /// For each row, one past its last cell that is not empty.
    widths: Vec<u16>,
    /// The one that was chosen or guessed.
    pub separator: Separator,
    /// False for spaced text whose blank cells left no trace.
    pub keeps_blanks: bool,
}

/// Called now and then with the share of the text that has been read.
pub type Progress<'a> = &'a dyn Fn(f64);

fn too_large(what: &str) -> Notice {
    Notice::error(
        Code::TooLarge,
        format!(
            "The table has more than {what}, which is the limit. Remove what is not needed, or sum its rows first."
        ),
    )
}

/// Without white space or invisible marks at either end. Most cells have none, and take the first arm.
#[inline]
fn tidy(cell: &str) -> &str {
    match cell.as_bytes() {
        [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => cell,
        _ => cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')),
    }
}

/// Counts in a byte, which the compiler can do for many at once. There must be under 256.
fn line_ends(bytes: &[u8]) -> usize {
    bytes.iter().fold(0u8, |count, &b| count.wrapping_add(u8::from(b == b'\n'))).into()
}

impl Grid {
    /// Splits text into cells, guessing the separator if none is given. Fails only if the table is too large.
    pub fn parse(text: &str, separator: Option<Separator>, progress: Progress) -> Result<Self> {
        super::decode::check_size(text.len() as u64)?;
        let text = text.trim_start_matches('\u{feff}');
        let separator = separator.unwrap_or_else(|| split::sniff(text));
        let grid = Self { columns: Vec::new(), widths: Vec::new(), separator, keeps_blanks: true };
        let expected_rows = text.as_bytes().chunks(128).map(line_ends).sum::<usize>() + 1;
        let mut builder = Builder { grid, known: Vec::new(), hasher: DefaultHashBuilder::default(), expected_rows };
        // A quoted cell can hold line ends, so only plain text can be refused on this count alone.
        if expected_rows > limits::ROWS + SPARE_ROWS && !text.contains('"') {
            return Err(too_large("10 million rows"));
        }
        if separator == Separator::Spaces {
            if text.len() > limits::SPACED_BYTES {
                return Err(Notice::error(
                    Code::TooLarge,
                    "Text with only spaces between its columns is read up to 32 MB. Save this table as CSV.",
                ));
            }
            let (rows, aligned) = spaced::rows(text);
            builder.grid.keeps_blanks = aligned;
            rows.iter().try_for_each(|row| builder.push(row))?;
        } else {
            let (mut rows, mut cells) = (split::Rows::new(text, separator), Vec::new());
            while rows.next_into(&mut cells, limits::COLUMNS + 2) {
                builder.push(&cells)?;
                if builder.grid.rows().is_multiple_of(65_536) {
                    progress(rows.bytes_read() as f64 / text.len() as f64);
                }
            }
        }
        Ok(builder.grid)
    }

    /// The grid with the user's corrections, or `None` if there are none.
    pub fn corrected(&self, choices: &[Choice]) -> Result<Option<Self>> {
        let mut corrected = None;
        for choice in choices {
            let Choice::Cell { row, column, text } = choice else { continue };
            let grid = corrected.get_or_insert_with(|| self.clone());
            let (row, column) = (row.wrapping_sub(1) as usize, column.wrapping_sub(1) as usize);
            if row > grid.widths.len() + SPARE_ROWS || column >= limits::COLUMNS {
                return Err(Notice::error(Code::BadChoice, "A correction is for a cell outside the table. Remove it."));
            }
            grid.columns.resize_with(grid.columns.len().max(column + 1), || Cells::new(0));
            grid.widths.resize(grid.widths.len().max(row + 1), 0);
            let cells = &mut grid.columns[column];
            let code = if tidy(text).is_empty() { 0 } else { cells.add(tidy(text)) };
            cells.set(row, code);
            grid.widths[row] =
                grid.columns.iter().rposition(|cells| cells.code(row as u32) != 0).map_or(0, |last| last as u16 + 1);
        }
        Ok(corrected)
    }

    /// The number of rows, blank ones included.
    pub fn rows(&self) -> u32 {
        self.widths.len() as u32
    }

    /// One past a row's last cell that is not empty. 0 for a blank row, or one past the end.
    #[inline]
    pub fn width(&self, row: u32) -> usize {
        self.widths.get(row as usize).map_or(0, |&width| usize::from(width))
    }

    /// A cell's text, which is empty outside the grid.
    #[inline]
    pub fn cell(&self, row: u32, column: usize) -> &str {
        self.columns.get(column).map_or("", |cells| cells.text(cells.code(row)))
    }

    /// The cells of a row that are not empty, with their columns.
    pub fn filled(&self, row: u32) -> impl Iterator<Item = (usize, &str)> {
        (0..self.width(row)).map(move |column| (column, self.cell(row, column))).filter(|(_, text)| !text.is_empty())
    }
}

/// Room for titles, headings and notes beside the rows of data.
const SPARE_ROWS: usize = 1_000;
/// Past this many distinct texts a column is one of measurements, and remembering more only costs memory.
const MOST_REMEMBERED: usize = 1 << 18;

/// A column with this many distinct texts in hardly more rows is one of identifiers, which are not worth looking up.
const IDENTIFIERS: usize = 1 << 15;
/// Such a column still knows its first texts, so that its heading is known if it comes again.
const FIRST_TEXTS: u32 = 256;

/// A text of up to 16 bytes is known by its length and its two ends, which hold all of it. A longer one has its hash.
#[derive(Clone, Copy, PartialEq)]
struct Key {
    ends: [u64; 2],
    length: u32,
}

impl Key {
    #[inline]
    fn of(text: &str, hasher: &DefaultHashBuilder) -> Self {
        let bytes = text.as_bytes();
        let ends = match (bytes.first_chunk(), bytes.last_chunk()) {
            _ if bytes.len() > 16 => [hasher.hash_one(text), 0],
            (Some(&first), Some(&last)) => [first, last].map(u64::from_le_bytes),
            _ => [bytes.iter().fold(0, |word, &b| word << 8 | u64::from(b)), 0],
        };
        Self { ends, length: bytes.len() as u32 }
    }

    #[inline]
    fn hash(self, hasher: &DefaultHashBuilder) -> u64 {
        hasher.hash_one((self.ends[0], self.ends[1]))
    }
}

/// The texts of a column that have been met so far.
struct Known {
    /// Each one's key and number.
    texts: HashTable<(Key, u32)>,
    /// How many are to be remembered.
    most: usize,
}

/// Fills a grid one row at a time.
struct Builder {
    grid: Grid,
    /// One for each column.
    known: Vec<Known>,
    hasher: DefaultHashBuilder,
    expected_rows: usize,
}

impl Builder {
    fn push(&mut self, cells: &[impl AsRef<str>]) -> Result<()> {
        let row = self.grid.widths.len();
        let mut width = 0;
        // The fence around a Markdown code block is no part of the table.
        let is_fence = matches!(cells, [only] if only.as_ref().starts_with("```"));
        for (column, cell) in cells.iter().enumerate().skip(is_fence.into()) {
            let text = tidy(cell.as_ref());
            if text.is_empty() {
                continue;
            }
            width = column + 1;
            if width > limits::COLUMNS {
                return Err(too_large("1,000 columns"));
            }
            while self.grid.columns.len() < width {
                self.grid.columns.push(Cells::new(self.expected_rows.min(limits::CELLS / cells.len())));
                self.known.push(Known { texts: HashTable::new(), most: MOST_REMEMBERED });
            }
            let code = self.code(column, text);
            self.grid.columns[column].set(row, code);
        }
        self.grid.widths.push(width as u16);
        if row >= limits::ROWS + SPARE_ROWS {
            return Err(too_large("10 million rows"));
        }
        if row.saturating_mul(self.grid.columns.len()) > limits::CELLS {
            return Err(too_large("250 million cells"));
        }
        Ok(())
    }

    /// The number of a text in its column, which is added if it is new.
    #[inline]
    fn code(&mut self, column: usize, text: &str) -> u32 {
        let (cells, known, hasher) = (&mut self.grid.columns[column], &mut self.known[column], &self.hasher);
        let key = Key::of(text, hasher);
        let hash = key.hash(hasher);
        let is_it = |&(other, code): &(Key, u32)| other == key && (text.len() <= 16 || cells.text(code) == text);
        if let Some(&(_, code)) = known.texts.find(hash, is_it) {
            return code;
        }
        let code = cells.add(text);
        if known.texts.len() < known.most {
            known.texts.insert_unique(hash, (key, code), |(key, _)| key.hash(hasher));
            if known.texts.len() == IDENTIFIERS && self.grid.widths.len() < IDENTIFIERS + IDENTIFIERS / 32 {
                known.texts.retain(|(_, code)| *code < FIRST_TEXTS);
                known.texts.shrink_to_fit(|(key, _)| key.hash(hasher));
                known.most = 0;
            }
        }
        code
    }
}
