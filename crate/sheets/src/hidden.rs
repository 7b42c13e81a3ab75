//! What calamine does not report: a sheet's hidden rows and columns, and whether the workbook was ever calculated.

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use std::io::{BufReader, Cursor};
use std::ops::RangeInclusive;

type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

/// What the workbook's own XML says of one sheet.
#[derive(Default)]
pub struct Hidden {
    /// Both count from 0.
    pub rows: Vec<u32>,
    pub columns: Vec<RangeInclusive<usize>>,
    /// The program that wrote it left the formulas for Excel to work out, and saved a placeholder for each.
    pub is_uncalculated: bool,
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let found = element.attributes().flatten().find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn is_set(element: &BytesStart, name: &str) -> bool {
    attribute(element, name).is_some_and(|value| value == "1" || value == "true")
}

/// Visits each element of a part. calamine reads the same parts, and reports any damage.
fn elements(archive: &mut Archive, path: &str, mut visit: impl FnMut(&str, &BytesStart)) {
    let Ok(part) = archive.by_name(path) else { return };
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(part)), Vec::new());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(element) | Event::Empty(element)) => visit(element.local_name().as_ref(), &element),
            Ok(Event::Eof) | Err(_) => return,
            Ok(_) => {}
        }
    }
}

impl Hidden {
    /// Nothing is hidden in a sheet that cannot be found or read.
    pub fn of(bytes: &[u8], sheet: &str) -> Self {
        let mut hidden = Self::default();
        let Ok(mut archive) = Archive::new(Cursor::new(bytes)) else { return hidden };
        let (mut id, mut target) = (None, None);
        elements(&mut archive, "xl/workbook.xml", |name, element| match name {
            "sheet" if attribute(element, "name").as_deref() == Some(sheet) => id = attribute(element, "id"),
            "calcPr" => hidden.is_uncalculated = is_set(element, "fullCalcOnLoad"),
            _ => {}
        });
        elements(&mut archive, "xl/_rels/workbook.xml.rels", |_, element| {
            if id.is_some() && attribute(element, "Id") == id {
                target = attribute(element, "Target");
            }
        });
        let Some(target) = target else { return hidden };
        let path = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned);
        let mut row = 0u32;
        elements(&mut archive, &path, |name, element| {
            let number = |name: &str| attribute(element, name)?.parse::<u32>().ok().filter(|&number| number > 0);
            if name == "row" {
                row = number("r").unwrap_or(row.saturating_add(1));
                let is_flat = attribute(element, "ht").is_some_and(|height| height.parse() == Ok(0.0));
                hidden.rows.extend((is_set(element, "hidden") || is_flat).then_some(row - 1));
            } else if name == "col" && is_set(element, "hidden") {
                hidden.columns.extend(
                    number("min").zip(number("max")).map(|(first, last)| first as usize - 1..=last as usize - 1),
                );
            }
        });
        hidden
    }
}
