//! No bytes may make the table reader, or anything that reads a table, panic or hang.

#![no_main]

use ratebook_core::date::Date;
use ratebook_core::document::Document;
use ratebook_core::experience::Experience;
use ratebook_core::notice::Result;
use ratebook_core::schedule::{Schedule, list, quotes};
use ratebook_core::table::{Role, Source, Table, decode};
use std::sync::LazyLock;

static SCHEDULE: LazyLock<Schedule> =
    LazyLock::new(|| Schedule::from_json(include_str!("../../fixtures/formats/schedule-1.json")).unwrap());

fn read(source: &Source, reader: usize) -> Result<()> {
    let notices = &mut Vec::new();
    let table = Table::read(source, notices)?;
    match reader {
        0 => Experience::of_table(&table, notices).map(drop),
        1 => Experience::of_tables(&table, &table, None, notices).map(drop),
        2 => list::read(&table, Role::Relativity, notices).map(drop),
        _ => quotes::check(&SCHEDULE, &table, quotes::QuoteBasis::Total, Date::EARLIEST, notices).map(drop),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes, &mut Vec::new()) else { return };
    for reader in 0..4 {
        let mut source = Source::of(&*text);
        // Answering a few of the reader's questions reaches the code behind them.
        for _ in 0..3 {
            let fixes = read(&source, reader).err().map(|error| error.fixes).unwrap_or_default();
            let Some(fix) = fixes.get(bytes.len() % fixes.len().max(1)) else { break };
            source.choices.push(fix.choice.clone());
        }
    }
});
