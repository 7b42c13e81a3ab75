//! Everything that touches the disk or the clock.

use crate::reading::Reading;
use ratebook_core::date::Date;
use ratebook_core::document::Document;
use ratebook_core::limits;
use ratebook_core::notice::{Code, Notice, Result};
use ratebook_core::table::{Source, check_size, decode};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

fn bytes(path: &Path) -> Result<Vec<u8>> {
    let unreadable =
        |error: std::io::Error| Notice::error(Code::UnreadableFile, format!("The file cannot be read: {error}."));
    let drain = |reader: &mut dyn Read, size: u64| {
        let mut bytes = Vec::with_capacity(size as usize);
        reader.take(limits::BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        check_size(bytes.len() as u64).map(|()| bytes)
    };
    let bytes = if path == Path::new("-") {
        drain(&mut std::io::stdin(), 0)?
    } else {
        let mut file = std::fs::File::open(path).map_err(unreadable)?;
        let size = file.metadata().map_err(unreadable)?.len();
        check_size(size)?;
        drain(&mut file, size)?
    };
    if bytes.starts_with(&[0x1f, 0x8b]) {
        drain(&mut flate2::read::MultiGzDecoder::new(&bytes[..]), 0)
    } else {
        Ok(bytes)
    }
}

fn text(bytes: Vec<u8>, notices: &mut Vec<Notice>) -> Result<String> {
    // Plain UTF-8 keeps its buffer, which may be a gigabyte, and is checked only once. Its start shows if it is plain.
    let is_plain = |text: &str| {
        let start: String = text.chars().take(4096).collect();
        decode(start.as_bytes(), &mut Vec::new()).is_ok_and(|read| read == start)
    };
    match String::from_utf8(bytes) {
        Ok(text) if is_plain(&text) => Ok(text),
        Ok(text) => Ok(decode(text.as_bytes(), notices)?.into_owned()),
        Err(error) => Ok(decode(error.as_bytes(), notices)?.into_owned()),
    }
}

/// A table in text, a workbook or gzip. `table` says which of the reading flags are meant for it.
pub fn source(path: &Path, table: &str, reading: &Reading, notices: &mut Vec<Notice>) -> Result<Source> {
    let read = bytes(path).and_then(|bytes| {
        if ratebook_sheets::is_workbook(&bytes) {
            ratebook_sheets::sheet_text(&bytes, reading.sheet(table))
        } else {
            text(bytes, notices)
        }
    });
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let text = read.map_err(|mut error| {
        error.message += if error.code == Code::WhichSheet { " Name it with --sheet." } else { "" };
        error.within(&path.display().to_string())
    })?;
    if text.trim().is_empty() {
        return Err(Notice::error(Code::Empty, format!("{} is empty.", path.display())));
    }
    Ok(Source { name, text, held: None, choices: reading.choices(table)? })
}

/// Reads each file that is given into its place. The reading flags are for a command's main table alone.
pub fn replace<'a>(
    files: impl IntoIterator<Item = (Option<PathBuf>, &'a mut Source)>,
    notices: &mut Vec<Notice>,
) -> Result<()> {
    for (path, place) in files.into_iter().filter_map(|(path, place)| Some((path?, place))) {
        *place = source(&path, "table", &Reading::default(), notices)?;
    }
    Ok(())
}

pub fn document<T: Document>(path: &Path) -> Result<T> {
    bytes(path)
        .and_then(|bytes| T::from_json(&text(bytes, &mut Vec::new())?))
        .map_err(|error| error.within(&path.display().to_string()))
}

/// Writes beside the file and then renames, so that a failure leaves the old one whole.
fn replace_whole(path: &Path, contents: &[u8]) -> std::io::Result<()> {
    let old = std::fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe has nothing to lose, and must not be replaced.
        return std::fs::write(path, contents);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(std::io::ErrorKind::PermissionDenied.into());
    }
    // A link stays a link, and the file that it leads to is replaced.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let draft = path.with_file_name(format!(".ratebook-{}.part", std::process::id()));
    let mut file = std::fs::File::create_new(&draft)?;
    let written = old
        .map_or(Ok(()), |old| file.set_permissions(old.permissions()))
        .and_then(|()| file.write_all(contents))
        .and_then(|()| file.sync_all());
    drop(file);
    written.and_then(|()| std::fs::rename(&draft, &path)).inspect_err(|_| drop(std::fs::remove_file(&draft)))
}

pub fn write(path: &Path, contents: &[u8], notices: &mut Vec<Notice>) -> Result<()> {
    // Unless this signal is caught, a limit on file size kills the process with no message.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Default::default());
    replace_whole(path, contents).map_err(|error| {
        Notice::error(Code::NotWritten, format!("{} cannot be written: {error}. Nothing was changed.", path.display()))
    })?;
    notices.push(Notice::info(Code::Written, format!("Wrote {}.", path.display())));
    Ok(())
}

/// Today in Brisbane, which keeps no summer time.
pub fn today() -> Date {
    const UNIX_EPOCH_DAY: i32 = 719_163;
    let seconds = SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_secs()) + 10 * 3_600;
    Date::from_day_index(UNIX_EPOCH_DAY + (seconds / 86_400) as i32).unwrap_or(Date::LATEST)
}
