//! What the page asks to have drawn.

use plotters::style::RGBColor;
use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
pub struct Chart {
    pub x: Axis,
    pub y: Axis,
    pub marks: Vec<Series>,
}

#[derive(Default, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(default)]
pub struct Axis {
    pub title: String,
    /// With categories, a point's coordinate is the index of its own.
    pub categories: Vec<String>,
    /// The index of a category to pick out, on the side axis.
    #[cfg_attr(feature = "ts", ts(optional))]
    pub marked: Option<f64>,
    pub log: bool,
    pub percent: bool,
    pub dollars: bool,
}

#[derive(Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
pub struct Series {
    pub form: Form,
    pub tone: Tone,
    pub points: Vec<Point>,
}

#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Form {
    Line,
    Dashes,
    Dot,
    Ring,
    Diamond,
    Cross,
    /// From each point to its second end.
    Whisker,
    Bar,
    /// A tile of a heat map, shaded by its point's `heat`.
    Tile,
}

#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Tone {
    Accent,
    Ink,
    Muted,
    Alert,
    Wash,
}

#[derive(Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS), ts(optional_fields, rename = "ChartPoint"))]
pub struct Point {
    pub x: f64,
    pub y: f64,
    pub x2: Option<f64>,
    pub y2: Option<f64>,
    /// From −1 to 1.
    pub heat: Option<f64>,
}

#[derive(Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
pub struct Theme {
    pub ratio: f64,
    pub font: String,
    pub font_size: f64,
    pub paper: [u8; 3],
    pub rule: [u8; 3],
    /// In the order of `Tone`.
    pub tones: [[u8; 3]; 5],
}

/// For each point of each series, where it fell in CSS pixels, so that a touch can find it.
#[derive(Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
pub struct Drawn {
    pub places: Vec<Vec<[f64; 2]>>,
    /// The margins to the left and right of the plot.
    pub margins: [f64; 2],
}

impl Theme {
    pub fn colour(&self, tone: Tone) -> RGBColor {
        let [red, green, blue] = self.tones[tone as usize];
        RGBColor(red, green, blue)
    }
}
