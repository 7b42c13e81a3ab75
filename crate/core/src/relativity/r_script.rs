//! A script, with its data, that reproduces the fit in R.

use super::estimate::{Fitted, FittedPart};
use super::model::Interval;
use crate::notice::Result;
use crate::stats::{Atom, Function, Kind, Variable};

/// R takes at most 4,096 bytes in a line of input, so a long text is pasted together from several lines.
pub(super) fn string(text: &str) -> String {
    const MOST_CHARACTERS: usize = 30;
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        ' '..='~' => c.to_string(),
        _ => format!("\\U{{{:x}}}", u32::from(c)),
    };
    let characters: Vec<String> = text.chars().map(escaped).collect();
    if characters.len() <= MOST_CHARACTERS {
        return format!("\"{}\"", characters.concat());
    }
    let parts: Vec<String> = characters.chunks(MOST_CHARACTERS).map(|part| format!("\"{}\"", part.concat())).collect();
    format!("paste0({})", parts.join(",\n      "))
}

/// `c(…)`, in lines short enough for R's console.
pub(super) fn vector(items: impl IntoIterator<Item = String>) -> String {
    let items: Vec<String> = items.into_iter().collect();
    format!("c({})", items.chunks(12).map(|line| line.join(", ")).collect::<Vec<_>>().join(",\n    "))
}

pub(super) fn number(value: f64) -> String {
    if value.is_finite() { value.to_string() } else { "NA".to_owned() }
}

/// A function of `x`, which holds a variable's values.
fn r_value(function: &Function, variable: &Variable, x: String) -> String {
    let literal =
        |&value: &f64| if let Kind::Text(_) = variable.kind { string(&variable.label(value)) } else { number(value) };
    match function {
        Function::Line | Function::Levels => x,
        Function::Log => format!("log({x})"),
        Function::Arithmetic(arithmetic) => format!("as.numeric({})", arithmetic.written_with(&x)),
        Function::Ramp(from, to) => format!("ramp({x}, {from}, {to})"),
        Function::Step(at) => format!("as.numeric({x} >= {at})"),
        Function::Until(end) => format!("pmax(0, {end} - {x})"),
        Function::Is(values) => format!("as.numeric({x} %in% {})", vector(values.iter().map(literal))),
        Function::Band(width) => format!("floor({x} / {width} + 1e-9) * {width}"),
        Function::Season(per_year) => format!("{x} %% {per_year} + 1"),
        Function::OfLabels(positions, inner) => {
            let position = by_label(positions, variable, &x);
            r_value(inner, &Variable::new("", Kind::Number, []), position)
        }
    }
}

/// For each of `x`, the figure in its label's place.
pub(super) fn by_label(figures: &[f64], variable: &Variable, x: &str) -> String {
    let labels = vector((0..figures.len()).map(|label| string(&variable.label(label as f64))));
    format!("{}[match({x}, {labels})]", vector(figures.iter().map(|&figure| number(figure))))
}

impl FittedPart {
    /// Users' column names are replaced, so that none can be taken for code.
    fn r_name(&self, index: usize) -> String {
        let name = &self.data.frame.variables[index].name;
        if ["class", "district", "period", "scheme"].contains(&name.as_str()) {
            name.clone()
        } else {
            format!("factor{index}")
        }
    }

    /// One part of a term, as R would write it. That is a factor if it has levels, unless it is to be put in order.
    pub(super) fn r_atom(&self, atom: &Atom) -> Result<String> {
        let index = self.data.frame.index_of(&atom.column)?;
        let variable = &self.data.frame.variables[index];
        let function = Function::bind(atom, variable)?;
        let value = r_value(&function, variable, self.r_name(index));
        Ok(if function.is_factor() && atom.penalised().is_none() { format!("factor({value})") } else { value })
    }

    /// A `data.frame` with a row for each point, and `more` columns after the variables.
    fn r_frame(&self, points: &[Vec<f64>], more: &[(&str, Vec<f64>)]) -> String {
        let variables = self.data.frame.variables.iter().enumerate().map(|(index, variable)| {
            let entry = |point: &Vec<f64>| {
                if let Kind::Text(_) = variable.kind {
                    string(&variable.label(point[index]))
                } else {
                    number(point[index])
                }
            };
            (self.r_name(index), vector(points.iter().map(entry)))
        });
        let figures =
            more.iter().map(|(name, values)| (name.to_string(), vector(values.iter().map(|&value| number(value)))));
        format!(
            "data.frame(\n{})",
            variables
                .chain(figures)
                .map(|(name, values)| format!("  {name} = {values}"))
                .collect::<Vec<_>>()
                .join(",\n")
        )
    }

    /// The lines that fit this measure, and read off the log relativities of these classes.
    fn r_fit(&self, classes: &[usize]) -> Result<String> {
        let (data, name) = (&self.data, self.data.measure.noun());
        let rows: Vec<usize> = self.fit.used().map(|(row, ..)| row).collect();
        let of_rows = |values: &[f64]| rows.iter().map(|&row| values[row]).collect::<Vec<f64>>();
        let observed = [
            ("y", of_rows(&data.observations.response)),
            ("weight", of_rows(&data.observations.weights)),
            ("exposure", of_rows(data.observations.exposure.as_deref().unwrap_or_default())),
        ];
        let frame = self.r_frame(&rows.iter().map(|&row| data.frame.point(row)).collect::<Vec<_>>(), &observed);
        let points: Vec<Vec<f64>> =
            classes.iter().map(|&class| data.moved(data.reference(), class, data.last_period())).collect();
        let latest =
            self.r_frame(&points, &[("exposure", classes.iter().map(|&class| data.roots[class].ratio).collect())]);
        let mut terms = vec![
            if data.formula.without_intercept { "0 + offset(log(exposure))" } else { "offset(log(exposure))" }
                .to_owned(),
        ];
        for atom in &data.formula.offsets {
            terms.push(format!("offset({})", self.r_atom(atom)?));
        }
        // R refuses a factor with a single level, which gives no coefficient anyway.
        let sources: Vec<String> = self.fit.coefficients().into_iter().map(|coefficient| coefficient.source).collect();
        for term in
            data.formula.terms.iter().filter(|term| term.penalised().is_none() && sources.contains(&term.to_string()))
        {
            terms.push(term.0.iter().map(|atom| self.r_atom(atom)).collect::<Result<Vec<_>>>()?.join(":"));
        }
        // A dispersion that the cells do not give was assumed, or was measured on single claims.
        let pearson: f64 = self
            .fit
            .used()
            .map(|(_, y, mean, weight)| weight * (y - mean).powi(2) / self.fit.family.variance(mean))
            .sum();
        let is_given = self.fit.residual_df == 0
            || (pearson / (self.fit.rows as f64 - self.fit.edf()) - self.fit.dispersion).abs()
                > 1e-9 * self.fit.dispersion;
        let dispersion = if is_given { number(self.fit.dispersion) } else { "NULL".to_owned() };
        let frames = format!("{name}_data <- {frame}\n{name}_latest <- {latest}\n");
        if !self.fit.penalties.is_empty() {
            return Ok(frames + &self.r_penalised(&terms.join(" +\n    "), &dispersion)?);
        }
        Ok(format!(
            "{frames}{name}_fit <- glm(y ~ {},\n  family = power_family({}), data = {name}_data, weights = weight, \
             control = glm.control(1e-11, 200))\n\
             {name} <- log_relativity({name}_fit, {name}_latest, {dispersion})\n",
            terms.join(" +\n    "),
            self.fit.family.power()
        ))
    }
}

impl Fitted {
    /// An R script that holds the data, fits the same model, and compares its estimates with these. `remark` is put on
    /// one line of a comment.
    pub fn r_script(&self, remark: &str) -> Result<String> {
        let base = self.base()?;
        let estimates = self.estimates(base, &mut Vec::new())?;
        let classes: Vec<usize> = (0..estimates.len()).filter(|&class| estimates[class].premium.is_some()).collect();
        let ours = |pick: &dyn Fn(&super::Estimate) -> Option<f64>| {
            vector(classes.iter().map(|&class| number(pick(&estimates[class]).unwrap_or(f64::NAN))))
        };
        let adjustments = self.size_adjustments()?;
        let limit = match self.model.interval {
            Interval::Gamma => {
                "ifelse(cov < 1e-9, premium, qgamma(p, 1 / pmax(cov, 1e-9)^2, scale = premium * pmax(cov, 1e-9)^2))"
            }
            Interval::Log => "premium * exp(qnorm(p) * sqrt(variance))",
            Interval::InverseGamma => {
                "ifelse(variance < 1e-18, premium, \
                 premium / qgamma(1 - p, 1 / pmax(variance, 1e-18), scale = pmax(variance, 1e-18)))"
            }
        };
        Ok(format!(
            include_str!("reproduce.R"),
            remark = remark.replace(['\n', '\r'], " "),
            classes = vector(classes.iter().map(|&class| string(&estimates[class].class))),
            base = classes.iter().position(|&class| class == base).unwrap_or(0) + 1,
            penalised = self.r_penalised_preamble(),
            frequency = self.frequency.r_fit(&classes)?,
            size = self
                .size
                .as_ref()
                .map_or(Ok("size <- list(estimate = 0, variance = 0)\n".to_owned()), |size| size.r_fit(&classes))?,
            adjustments = vector(classes.iter().map(|&class| number(adjustments[class]))),
            limit = limit,
            level = self.model.level,
            premium = ours(&|estimate| estimate.premium),
            lower = ours(&|estimate| estimate.lower),
            upper = ours(&|estimate| estimate.upper),
        ))
    }
}
