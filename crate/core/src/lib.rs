//! All of Ratebook's parsing and arithmetic. It has no I/O, no clock and no browser.
//!
//! Each module depends only on those in earlier rows:
//!
//! | Modules | Job |
//! |---|---|
//! | [`table`], with [`notice`], [`text`], [`date`], [`money`], [`exhibit`], [`document`] | Reading, and the shared types |
//! | [`stats`] | The GLM |
//! | [`experience`], [`relativity`] | Class relativities |
//! | [`development`], [`claims`] | Triangles, and single claims |
//! | [`review`] | The Class 1 price |
//! | [`schedule`] | Prices, tariffs and quote checks |
//! | [`study`] | A user's whole work, and the steps that work it out |
//! | [`report`], [`examples`] | Results as tables, and the studies that ship |
//! | [`study::Session`] | Every question that can be asked of a study |

#![warn(missing_docs)]

mod by_label;
mod choice;
pub mod claims;
pub mod date;
pub mod development;
pub mod document;
pub mod examples;
pub mod exhibit;
pub mod experience;
pub mod labels;
pub mod limits;
pub mod listing;
pub mod money;
pub mod notice;
pub mod random;
pub mod relativity;
pub mod report;
pub mod review;
pub mod schedule;
mod session;
pub mod stats;
pub mod strict;
pub mod study;
pub mod table;
pub mod text;
mod wire;
