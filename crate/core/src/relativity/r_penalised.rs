//! The part of the R script that fits shrunken, smooth and fused terms, and that says what it takes on trust.

use super::estimate::{Fitted, FittedPart};
use super::r_script::{by_label, number, vector};
use crate::notice::Result;
use crate::stats::{Kind, Penalty};

impl FittedPart {
    fn r_term(&self, penalty: &Penalty) -> Result<String> {
        let atoms = penalty.term.0.iter().map(|atom| self.r_atom(atom)).collect::<Result<Vec<_>>>()?;
        let (x, weight) = (atoms.join(", "), number(penalty.weight));
        let figures = |values: &[f64]| vector(values.iter().map(|&value| number(value)));
        let (levels, signs) = (figures(&penalty.levels), figures(&self.fit.signs(penalty)));
        let variable = self.data.frame.get(&penalty.term.0[0].column)?;
        Ok(match (penalty.term.penalised().is_some_and(|own| own.form.is_ordered()), &variable.kind) {
            (true, _) if penalty.is_fused => format!("fuse({x}, {weight}, edges = {levels},\n      signs = {signs})"),
            (true, _) => format!("smooth({x}, {weight}, knots = {levels},\n      signs = {signs})"),
            (false, Kind::Text(labels)) if !penalty.targets.is_empty() => {
                let targets = by_label(&penalty.targets[..labels.len()], variable, &x);
                format!("shrink(list({x}), {weight},\n      towards = {targets})")
            }
            (false, _) => format!("shrink(list({x}), {weight})"),
        })
    }

    /// The lines that fit this measure, given its ordinary terms and its dispersion as R would write them.
    pub(super) fn r_penalised(&self, ordinary: &str, dispersion: &str) -> Result<String> {
        let terms = self.fit.penalties.iter().map(|penalty| self.r_term(penalty)).collect::<Result<Vec<_>>>()?;
        let (name, terms, power) = (self.data.measure.noun(), terms.join(",\n    "), self.fit.family.power());
        Ok(format!(
            "{name} <- penalised_relativity(~ {ordinary},\n  quote(list(\n    {terms})),\n  \
             {power}, {name}_data, {name}_latest, {dispersion})\n"
        ))
    }
}

impl Fitted {
    /// The functions that penalised terms need, and a message of what R does not work out for itself. Blank without any.
    pub(super) fn r_penalised_preamble(&self) -> String {
        let parts = [Some(&self.frequency), self.size.as_ref()].into_iter().flatten();
        let penalties: Vec<&Penalty> = parts.flat_map(|part| &part.fit.penalties).collect();
        let any = |test: fn(&Penalty) -> bool| penalties.iter().any(|penalty| test(penalty));
        let trusted = [
            (any(|own| !own.is_given), "the penalties that the data set"),
            (any(|own| own.is_fused), "where fused bands begin, and which way each steps"),
            (any(|own| !own.is_fused && own.direction.is_some()), "where a curve's direction holds it flat"),
            (any(|own| !own.targets.is_empty()), "the frequencies that the adopted relativities imply"),
        ];
        let trusted: Vec<&str> = trusted.into_iter().filter_map(|(is_so, what)| is_so.then_some(what)).collect();
        match (penalties.is_empty(), trusted.is_empty()) {
            (true, _) => String::new(),
            (false, true) => format!("{}\n", include_str!("penalised.R")),
            (false, false) => format!(
                "{}\ncat(\"Not reproduced, but taken from Ratebook: {}.\\n\")\n\n",
                include_str!("penalised.R"),
                trusted.join("; ")
            ),
        }
    }
}
