//! The values that an answer or a zone can take.
//!
//! Every one is held as a number, so that tables and formulas treat them alike: a label as its index, no and yes as 0 and
//! 1, and a suburb as −1 less its index.

use super::band::Band;
use crate::money::Exact;
use crate::table::Mark;
use crate::text::{class_label, list, narrowed, quoted, words};
use hashbrown::HashMap;

/// Some labels, to be found however they are written.
#[derive(Clone, Default)]
pub struct Labels {
    pub names: Vec<String>,
    places: HashMap<String, u32>,
    /// Whether `other` is among them only because a table has a row for whatever is not listed.
    pub is_open: bool,
}

#[derive(Clone)]
pub enum Domain {
    Labels(Labels),
    YesNo,
    /// With the band's own text.
    Numbers {
        is_whole: bool,
        range: Option<(Band, String)>,
    },
    /// The months of cover that are sold.
    Terms(Vec<u32>),
    Places {
        range: Option<(Band, String)>,
        suburbs: Labels,
    },
}

pub fn yes_or_no(text: &str) -> Option<bool> {
    match words(text).concat().as_str() {
        "y" | "yes" | "t" | "true" | "1" | "itc" | "withitc" => Some(true),
        "n" | "no" | "f" | "false" | "0" | "noitc" | "nonitc" | "withoutitc" => Some(false),
        _ => None,
    }
}

impl Labels {
    fn key(text: &str) -> String {
        // "St. Kilda" is "St Kilda", but 4.5 is not 45.
        class_label(&narrowed(text).replace(". ", " ")).to_lowercase()
    }

    /// Gives its index, whether or not it is new.
    pub fn add(&mut self, name: &str) -> Exact {
        let place = *self.places.entry(Self::key(name)).or_insert_with(|| {
            self.names.push(name.trim().to_owned());
            self.names.len() as u32 - 1
        });
        Exact::new(place, 0)
    }

    /// Another name for a label, unless it is already taken.
    pub fn alias(&mut self, name: &str, place: usize) {
        self.places.entry(Self::key(name)).or_insert(place as u32);
    }

    pub fn place(&self, text: &str) -> Option<usize> {
        self.places.get(&Self::key(text)).map(|&place| place as usize)
    }

    pub fn find(&self, text: &str) -> Option<Exact> {
        self.place(text).map(|place| Exact::new(place as u32, 0))
    }

    fn name(&self, value: Exact) -> &str {
        value.to_string().parse().ok().and_then(|place: usize| self.names.get(place)).map_or("", String::as_str)
    }
}

pub fn suburb(index: Exact) -> Exact {
    Exact::ZERO - Exact::ONE - index
}

fn in_range(value: Exact, range: Option<&(Band, String)>) -> bool {
    range.map_or(value >= Exact::ZERO, |(band, _)| band.holds(value))
}

impl Domain {
    /// Every value, where there are only so many.
    pub fn listed(&self) -> Vec<Exact> {
        let indices = |labels: &Labels| (0..labels.names.len() as u32).map(|index| Exact::new(index, 0));
        match self {
            Self::Labels(labels) => indices(labels).collect(),
            Self::YesNo => vec![Exact::ZERO, Exact::ONE],
            Self::Terms(terms) => terms.iter().map(|&months| Exact::new(months, 0)).collect(),
            Self::Places { suburbs, .. } => indices(suburbs).map(suburb).collect(),
            Self::Numbers { .. } => Vec::new(),
        }
    }

    pub fn range(&self) -> Option<&(Band, String)> {
        match self {
            Self::Numbers { range, .. } | Self::Places { range, .. } => range.as_ref(),
            _ => None,
        }
    }

    /// Whether a number can be given, apart from those that are listed.
    pub fn takes(&self, value: Exact) -> bool {
        match self {
            Self::Numbers { is_whole, .. } => (!is_whole || value.is_whole()) && in_range(value, self.range()),
            Self::Places { .. } => value.is_whole() && value >= Exact::ZERO && in_range(value, self.range()),
            _ => false,
        }
    }

    /// The error follows the name of the question.
    pub fn read(&self, text: &str) -> Result<Exact, String> {
        let text = text.trim();
        let number = || Exact::parse(text, Mark::Point).filter(|_| !text.contains('%')).map(Exact::without_dust);
        let within = self.range().map(|(_, range)| format!(" in the range {range}"));
        let (value, wanted) = match self {
            Self::Labels(labels) => match labels.find(text) {
                Some(value) => return Ok(value),
                None => (None, format!("one of these: {}", list(&labels.names))),
            },
            Self::YesNo => (yes_or_no(text).map(|yes| Exact::new(yes.into(), 0)), "yes or no".to_owned()),
            Self::Terms(_) => {
                (number().filter(|value| self.listed().contains(value)), "a term that is sold".to_owned())
            }
            Self::Numbers { is_whole, .. } => {
                let kind = if *is_whole { "a whole number" } else { "a number" };
                (
                    number().filter(|&value| self.takes(value)),
                    format!("{kind}{}", within.as_deref().unwrap_or(" from 0 up")),
                )
            }
            Self::Places { suburbs, .. } => {
                // "Carlton 3053" goes by a suburb that is listed. Other text may end in a number that is no postcode.
                let name = text.trim_end_matches(|letter: char| letter.is_ascii_digit()).trim_end_matches([' ', ',']);
                let (named, postcode) = (suburbs.find(text).or_else(|| suburbs.find(name)), number());
                let or_suburb = if suburbs.names.is_empty() { "" } else { ", or a suburb that the schedule lists" };
                let wanted = format!("a postcode{}{or_suburb}", within.unwrap_or_default());
                (named.map(suburb).or(postcode.filter(|&value| self.takes(value))), wanted)
            }
        };
        value.ok_or_else(|| format!("is {}, but must be {wanted}", quoted(text)))
    }

    pub fn written(&self, value: Exact) -> String {
        match self {
            Self::Labels(labels) => labels.name(value).to_owned(),
            Self::YesNo => if value == Exact::ZERO { "no" } else { "yes" }.to_owned(),
            Self::Places { suburbs, .. } if value < Exact::ZERO => suburbs.name(suburb(value)).to_owned(),
            _ => value.trimmed().to_string(),
        }
    }
}
