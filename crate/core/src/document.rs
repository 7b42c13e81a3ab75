//! Studies and schedules as versioned JSON files.

use crate::notice::{Notice, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;

pub trait Document: Serialize + DeserializeOwned {
    /// `study` or `schedule`. A file's `format` is this after `ratebook-`.
    const KIND: &'static str;
    const VERSION: u32;

    fn format() -> String {
        format!("ratebook-{}", Self::KIND)
    }

    /// What a file must satisfy beyond having the right fields.
    fn check_file(&self) -> Result<()>;

    fn from_json(text: &str) -> Result<Self> {
        let (kind, text) = (Self::KIND, text.trim_start_matches('\u{feff}'));
        let json: serde_json::Value = serde_json::from_str(text).map_err(|error| {
            Notice::error("damaged_file", format!("This is not a {kind} file, or it is damaged: {error}."))
        })?;
        match (json["format"].as_str().map(str::to_owned), json["version"].as_u64()) {
            (Some(format), Some(version)) if format == Self::format() && version > Self::VERSION.into() => {
                Err(Notice::error(
                    "newer_version",
                    format!(
                        "This {kind} is in format version {version}, from a newer Ratebook. This one reads up to version {}. Update Ratebook to open it.",
                        Self::VERSION
                    ),
                ))
            }
            (Some(format), Some(1..)) if format == Self::format() => {
                let document: Self = crate::strict::read(json, kind)?;
                document.check_file().map(|()| document)
            }
            (Some(format), _) if format != Self::format() => Err(Notice::error(
                "wrong_format",
                format!("This file's format is {}, not a Ratebook {kind}.", crate::text::quoted(&format)),
            )),
            _ => Err(Notice::error(
                "wrong_format",
                format!("This is not a Ratebook {kind}: it needs a “format” and a “version”."),
            )),
        }
    }

    fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }
}
