//! Studies and schedules as versioned JSON, and the one path by which older versions are read.

use crate::notice::{Code, Notice, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// Rewrites a document of one version as the next version would have it.
pub type Upgrade = fn(&mut Value);

/// A file that must open in every later release.
pub trait Document: Serialize + DeserializeOwned {
    /// `study` or `schedule`. A file's `format` is this after `ratebook-`.
    const KIND: &'static str;
    /// The newest version that is read.
    const VERSION: u32;
    /// The step from version 1 to 2, then from 2 to 3, and so on.
    const UPGRADES: &'static [Upgrade] = &[];

    /// What a file of this kind has as its `format`.
    fn format() -> String {
        format!("ratebook-{}", Self::KIND)
    }

    /// What a file must satisfy beyond having the right fields.
    fn check_file(&self) -> Result<()>;

    /// Whatever is left to do to a document that has just been read.
    fn settle(&mut self) {}

    /// Brings any earlier version up to date. Without a version, it is taken to be of the newest.
    fn from_value(mut json: Value) -> Result<Self> {
        let version = json["version"].as_u64().filter(|&version| version > 0).unwrap_or(Self::VERSION.into());
        if version > Self::VERSION.into() {
            let message = format!(
                "This {} is in format version {version}, from a newer Ratebook. This one reads up to version {}. Update Ratebook to open it.",
                Self::KIND,
                Self::VERSION
            );
            return Err(Notice::error(Code::NewerVersion, message));
        }
        for (upgrade, next) in Self::UPGRADES.iter().zip(2u32..).skip(version as usize - 1) {
            upgrade(&mut json);
            json["version"] = next.into();
        }
        let mut document: Self = crate::strict::read(json, Self::KIND)?;
        document.settle();
        Ok(document)
    }

    /// Reads and checks a file of any version up to [`Self::VERSION`]. A mistake is named by its field.
    ///
    /// ```
    /// use ratebook_core::{document::Document, study::Study};
    ///
    /// let study = Study::from_json(r#"{"format": "ratebook-study", "version": 1, "name": "June review"}"#)?;
    /// assert_eq!(study.name, "June review");
    /// # Ok::<(), ratebook_core::notice::Notice>(())
    /// ```
    fn from_json(text: &str) -> Result<Self> {
        let (kind, text) = (Self::KIND, text.trim_start_matches('\u{feff}'));
        let json: Value = serde_json::from_str(text).map_err(|error| {
            Notice::error(Code::DamagedFile, format!("This is not a {kind} file, or it is damaged: {error}."))
        })?;
        Self::from_parsed(json)
    }

    /// The same, for a file that has already been parsed as JSON.
    fn from_parsed(json: Value) -> Result<Self> {
        let kind = Self::KIND;
        match (json["format"].as_str().map(str::to_owned), json["version"].as_u64()) {
            (Some(format), Some(1..)) if format == Self::format() => {
                let document = Self::from_value(json)?;
                document.check_file().map(|()| document)
            }
            (Some(format), _) if format != Self::format() => Err(Notice::error(
                Code::WrongFormat,
                format!("This file's format is {}, not a Ratebook {kind}.", crate::text::quoted(&format)),
            )),
            _ => Err(Notice::error(
                Code::WrongFormat,
                format!("This is not a Ratebook {kind}: it needs a “format” and a “version”."),
            )),
        }
    }

    /// The text of its file, indented.
    fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }
}
