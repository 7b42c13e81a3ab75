//! Bytes to text.
//!
//! UTF-16 is known by its byte-order mark, or by a zero in most alternate bytes. Anything else is UTF-8 if it is valid,
//! and otherwise Windows-1252. Workbooks, PDFs and other binary files are refused with a way out.

use crate::limits;
use crate::notice::{Code, Notice, Result};
use std::borrow::Cow;

/// Bytes 0x80 to 0x9F. The rest of Windows-1252 is Latin-1. encoding_rs would bring every Asian code page into the
/// page's download for the sake of these 32 characters.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}', '‘', '’',
    '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// Refuses a file of more than 1 GB. A caller can ask before it loads the file.
pub fn check_size(bytes: u64) -> Result<()> {
    if bytes > limits::BYTES as u64 {
        return Err(Notice::error(
            Code::TooLarge,
            "The file is larger than 1 GB, which is the limit. Sum its rows first, or split it.",
        ));
    }
    Ok(())
}

/// The text of a file in UTF-8, UTF-16 or Windows-1252.
pub fn decode<'a>(bytes: &'a [u8], notices: &mut Vec<Notice>) -> Result<Cow<'a, str>> {
    check_size(bytes.len() as u64)?;
    let start = &bytes[..bytes.len().min(512)];
    let zeros_at = |parity: usize| start.iter().skip(parity).step_by(2).filter(|&&b| b == 0).count() * 3 > start.len();
    let not_text = |what: &str, way_out: &str| {
        Err(Notice::error(Code::NotText, format!("This is {what}, not a table of text. {way_out}")))
    };
    let text = match bytes {
        [b'P', b'K', 3, 4, ..] => {
            return not_text("a workbook or a zip file", "Open it as an .xlsx file, or unpack it first.");
        }
        [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            return not_text("an old or password-protected workbook", "Save it as .xlsx or CSV.");
        }
        [b'%', b'P', b'D', b'F', ..] => return not_text("a PDF", "Select the table in it, copy it and paste it."),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ if zeros_at(1) => utf16(bytes, u16::from_le_bytes),
        _ if zeros_at(0) => utf16(bytes, u16::from_be_bytes),
        _ => {
            let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
            std::str::from_utf8(bytes).map(Cow::Borrowed).unwrap_or_else(|_| {
                notices.push(Notice::info(
                    Code::Encoding,
                    "The file is not UTF-8, so it was read as Windows-1252. Check any accented names.",
                ));
                let character =
                    |&b: &u8| WINDOWS_1252.get(usize::from(b.wrapping_sub(0x80))).copied().unwrap_or(char::from(b));
                bytes.iter().map(character).collect()
            })
        }
    };
    if text.bytes().take(4096).any(|b| b == 0) {
        return not_text("a binary file", "Save the table as CSV or .xlsx.");
    }
    Ok(text)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, str> {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
