//! The largest inputs that are accepted. `docs/formats.md` states them for users.

/// In one file of text.
pub const BYTES: usize = 1 << 30;
/// In one table.
pub const ROWS: usize = 10_000_000;
/// Across one table.
pub const COLUMNS: usize = 1_000;
/// Four bytes a cell, beside the file itself, is what a 4 GB WebAssembly memory can hold.
pub const CELLS: usize = 250_000_000;
/// In one model, besides those of its largest term.
pub const COEFFICIENTS: usize = 2_000;
/// The coefficients of a model's largest term. With the others, they are numbered in 16 bits.
pub const LEVELS: usize = 50_000;
/// The largest term's coefficients times the others', each of which takes eight bytes.
pub const CROSSED: usize = 20_000_000;
/// In a list of classes, or in a schedule that has a tariff.
pub const CLASSES: usize = 100_000;
/// Brackets within brackets, in a formula.
pub const FORMULA_DEPTH: usize = 32;
/// Of a workbook once it is unzipped.
pub const WORKBOOK_BYTES: u64 = 256 << 20;
/// Along either side of a triangle.
pub const TRIANGLE_PERIODS: usize = 600;
/// Spaced text is lined up as a whole, which takes many times its size in memory.
pub const SPACED_BYTES: usize = 32 << 20;
/// In one sheet.
pub const WORKBOOK_CELLS: usize = 25_000_000;
/// In one tariff.
pub const TARIFF_QUESTIONS: usize = 32;
/// In one tariff, and as many lines.
pub const TARIFF_TABLES: usize = 64;
/// In all the tables of a schedule.
pub const TARIFF_CELLS: usize = 500_000;
/// That one table can be by.
pub const TARIFF_KEYS: usize = 6;
/// In one line's formula.
pub const FORMULA_LETTERS: usize = 1_000;
/// Of cover, under a tariff.
pub const TERM_MONTHS: u32 = 60;
/// In a schedule that has a tariff.
pub const TARIFF_PERIODS: usize = 200;
