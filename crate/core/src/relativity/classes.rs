//! The classes that get a relativity: each vehicle type, in each district if there are districts.

use super::model::{Measure, Model};
use crate::by_label::label_key;
use crate::experience::{Cell, Experience};
use crate::notice::{Code, Notice, Result};
use crate::text::{class_title, list, quoted, same_class};
use hashbrown::HashMap;

/// One vehicle type in one district, with its experience summed over all periods.
#[derive(Clone, Debug)]
pub struct RatingClass {
    /// Its code in the model, or else `type/district`, or just the type where there is one district.
    pub label: String,
    /// An index into [`Experience::classes`].
    pub vehicle: usize,
    /// An index into [`Experience::districts`], and 0 where there are none.
    pub district: usize,
    /// In years, where the claims are known too.
    pub exposure: f64,
    /// All that are known, with or without exposure.
    pub claims: f64,
    /// In years, in the last period in which any class has exposure.
    pub latest_exposure: f64,
}

/// Every rating class, by vehicle type and then by district.
pub(super) struct Classes {
    pub list: Vec<RatingClass>,
    /// How many there are, and 1 where the data has none.
    pub districts: usize,
}

/// The class whose level another takes in the fit. A class that is tied to none is its own root.
#[derive(Clone, Copy)]
pub(super) struct Root {
    pub class: usize,
    /// The other's mean over this class's.
    pub ratio: f64,
}

impl Classes {
    pub fn new(experience: &Experience, model: &Model) -> Self {
        let mut list = Vec::new();
        let unnamed = [String::new()];
        let districts = experience.districts().unwrap_or(&unnamed);
        let key = |vehicle: &str, district: &str| (label_key(vehicle), label_key(district));
        let codes: HashMap<_, _> =
            model.codes.iter().rev().map(|own| (key(&own.vehicle, &own.district), own)).collect();
        for (vehicle, name) in experience.classes().iter().enumerate() {
            for (district, place) in districts.iter().enumerate() {
                let code = codes.get(&key(name, place));
                let label = code.map_or_else(
                    || if districts.len() == 1 { name.clone() } else { format!("{name}/{place}") },
                    |code| code.code.clone(),
                );
                list.push(RatingClass { label, vehicle, district, exposure: 0.0, claims: 0.0, latest_exposure: 0.0 });
            }
        }
        let mut classes = Self { list, districts: districts.len() };
        let latest = experience
            .cells
            .iter()
            .filter(|cell| cell.all_exposure > 0.0)
            .fold(f64::MIN, |latest, cell| latest.max(cell.period));
        for cell in &experience.cells {
            let index = classes.of(cell);
            let class = &mut classes.list[index];
            class.exposure += cell.exposure;
            class.claims += cell.all_claims;
            class.latest_exposure += if cell.period == latest { cell.all_exposure } else { 0.0 };
        }
        classes
    }

    /// The index of the class that a cell belongs to.
    pub fn of(&self, cell: &Cell) -> usize {
        cell.levels[0] * self.districts + if self.districts > 1 { cell.levels[1] } else { 0 }
    }

    /// The index of the class with this label, or an error at `field`.
    pub fn find(&self, label: &str, field: &str) -> Result<usize> {
        self.list.iter().position(|class| same_class(&class.label, label)).ok_or_else(|| {
            let classes = list(self.list.iter().map(|class| &class.label));
            Notice::error(
                Code::UnknownClass,
                format!("The data has no class {}. Its classes are {classes}.", quoted(label)),
            )
            .at(field)
        })
    }

    /// What each class's fitted size is multiplied by.
    pub fn size_adjustments(&self, model: &Model) -> Result<Vec<f64>> {
        let mut factors = vec![1.0; self.list.len()];
        for (i, adjustment) in model.size_adjustments.iter().enumerate() {
            factors[self.find(&adjustment.class, &format!("model.size_adjustments.{i}.class"))?] = adjustment.factor;
        }
        Ok(factors)
    }

    /// The class named 1, or else the one with most exposure.
    pub fn default_base(&self) -> usize {
        let most_exposed = |among: &dyn Fn(&RatingClass) -> bool| {
            (0..self.list.len())
                .rev()
                .filter(|&i| among(&self.list[i]))
                .max_by(|&a, &b| self.list[a].exposure.total_cmp(&self.list[b].exposure))
        };
        most_exposed(&|class| class.label == "1")
            .or_else(|| most_exposed(&|class| self.districts > 1 && class.label.starts_with("1/")))
            .or_else(|| most_exposed(&|_| true))
            .unwrap_or(0)
    }

    /// For each class, the class whose level it takes in the fit, and its fixed ratio to that class.
    pub fn roots(&self, model: &Model, measure: Measure) -> Result<Vec<Root>> {
        // One step towards each root. A district with no exposure follows the first district.
        let mut links: Vec<Option<Root>> = vec![None; self.list.len()];
        for (index, class) in
            self.list.iter().enumerate().filter(|(_, class)| class.district > 0 && class.exposure == 0.0)
        {
            links[index] = Some(Root { class: index - class.district, ratio: 1.0 });
        }
        for (i, tie) in model.ties.iter().enumerate().filter(|(_, tie)| tie.measure == measure) {
            let to =
                tie.to.as_ref().map_or(Ok(self.default_base()), |to| self.find(to, &format!("model.ties.{i}.to")))?;
            links[self.find(&tie.class, &format!("model.ties.{i}.class"))?] =
                Some(Root { class: to, ratio: tie.ratio });
        }
        // Each tie can lead to a district without exposure, which is one more link.
        let longest_chain = 2 * model.ties.len() + 2;
        let follow =
            |from: &Root| links[from.class].map(|link| Root { class: link.class, ratio: from.ratio * link.ratio });
        let root_of = |class: usize| {
            let chain = std::iter::successors(Some(Root { class, ratio: 1.0 }), follow);
            chain.take(longest_chain).find(|root| links[root.class].is_none()).ok_or_else(|| {
                let title = class_title(&self.list[class].label);
                let message = format!("{title} is tied to itself, directly or through other classes. Remove a tie.");
                Notice::error(Code::CircularTie, message).at("model.ties")
            })
        };
        (0..links.len()).map(root_of).collect()
    }
}
