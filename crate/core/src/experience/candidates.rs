//! Which of a table's columns, or blocks, give exposure, claims and cost.
//!
//! Each is first given a [`Kind`] from its whole heading. A measure then takes the best of its kind, and asks where two
//! are as good. One that is left over is named beside the one that was used.

use super::EXACT_FIT;
use crate::notice::{Code, Level, Notice, Result};
use crate::table::number::{self, is_masked, is_unknown};
use crate::table::{Column, Mark, Meaning, Role, Subject, Wording, understood};
use crate::text::{list, quoted};

const TIME_UNITS: [Meaning; 3] = [Meaning::Years, Meaning::Months, Meaning::Days];
/// Words for claims in a heading. In these lists, `*` stands for any ending.
const CLAIMS: &str = "claim*,clm*,notifi*,lodge*,accidents,crashes,losses,nclaims,numclaims";
const COST: &str =
    "cost*,incurred,paid,payment*,payout*,amount*,amt,loss,losses,size*,settlement*,damages,compensation,benefits";
const EXPOSURE: &str =
    "exposure*,expo,exposed,vehicle*,veh,cars,polic*,registr*,rego*,risks,units,fleet,in force,inforce,ecy,evy,epy";
/// Figures that stand beside experience, and are no part of it.
const UNRELATED: &str = "premium*,gwp,gep,ratio,relativit*,share,change,growth,index,id,age,sum insured,\
    value,excess,deductible,limit,levy,fee*,commission,expense*,score,rank,since,expected,fitted,predicted,budget";
/// How an exposure that is measured in time is headed.
const TIME_ON_RISK: &str = "vehicle years,veh years,car years,policy years,risk years,exposure years,\
    vehicle yrs,vehicle months,car months,policy months,exposure months,vehicle days,car days,\
    policy days,exposure days";

/// The answer that makes a candidate part of the cost.
const ADD_TO_COST: (&str, Meaning) = ("Add it to the cost", Meaning::Outstanding);

/// What the first of a candidate's figures show.
#[derive(Clone, Default)]
pub struct Sample {
    /// Whether at least half of the cells, besides those that are blank or withheld, are figures.
    pub has_figures: bool,
    /// Of those above zero.
    pub median: f64,
    pub is_whole: bool,
    pub varies: bool,
    pub has_percent_signs: bool,
    pub has_dollar_signs: bool,
    /// Whether any cell is withheld or marked as unknown.
    pub has_masked: bool,
}

impl Sample {
    pub fn of<'t>(columns: impl IntoIterator<Item = Column<'t>>, rows: usize) -> Self {
        let cells = columns.into_iter().take(40).flat_map(|column| (0..rows.min(300)).map(move |row| column.text(row)));
        let texts: Vec<&str> = cells.filter(|text| !text.is_empty()).collect();
        let read = |text: &&str| number::value(text, Mark::Point).or_else(|| number::value(text, Mark::Comma));
        let mut values: Vec<f64> = texts.iter().filter_map(read).collect();
        let is_withheld = |text: &&str| is_masked(text) || is_unknown(text);
        let formulas = texts.iter().filter(|text| text.starts_with('=')).count();
        let (figures, withheld) = (values.len() + formulas, texts.iter().copied().filter(is_withheld).count());
        let most_have = |sign: char| texts.iter().filter(|text| text.contains(sign)).count() * 2 > figures;
        values.retain(|&value| value > 0.0);
        values.sort_by(f64::total_cmp);
        Self {
            has_figures: figures * 2 >= texts.len() - withheld,
            median: values.get(values.len() / 2).copied().unwrap_or(0.0),
            is_whole: values.iter().all(|value| value.fract() == 0.0),
            varies: values.first() != values.last(),
            has_percent_signs: most_have('%'),
            has_dollar_signs: most_have('$'),
            has_masked: withheld > 0,
        }
    }
}

/// A column, or a block of columns or rows, that may give a measure.
#[derive(Clone)]
pub struct Candidate {
    pub subject: Subject,
    pub sample: Sample,
    /// The measure whose own table it is in, with that table's name and field.
    pub table_of: Option<Role>,
}

/// What a candidate holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Exposure,
    /// How long each policy was covered for, on average.
    Duration,
    Claims,
    /// Claims for each vehicle, or for so many vehicles.
    Rate,
    /// A number of claims that are not yet settled.
    OpenClaims,
    Cost,
    AverageCost,
    CostPerVehicle,
    /// Cost that is still to be paid.
    Outstanding,
    Recoveries,
    /// Known to be something else, such as a premium.
    Unrelated,
    /// Its heading does not say.
    Unknown,
}

impl Kind {
    pub fn measure(self) -> Option<Role> {
        match self {
            Self::Exposure | Self::Duration => Some(Role::Exposure),
            Self::Claims | Self::Rate | Self::OpenClaims => Some(Role::Claims),
            Self::Unrelated | Self::Unknown => None,
            _ => Some(Role::Cost),
        }
    }
}

impl Candidate {
    fn wording(&self) -> &Wording {
        &self.subject.wording
    }

    fn fit(&self, role: Role) -> u8 {
        role.fit(&self.subject.name)
    }

    /// Gives a notice the name and field of the table that it is about, where there are several.
    pub fn label(&self, notice: Notice) -> Notice {
        match self.table_of.map(super::subject) {
            Some((name, field)) => notice.within(name).at(field),
            None => notice,
        }
    }

    /// Whether it is time on risk, and not a count of policies or vehicles.
    pub fn is_earned(&self) -> bool {
        self.wording().says(Meaning::Earned) && !self.wording().has("unearned") || self.wording().has(TIME_ON_RISK)
    }

    /// What its heading and cells say that it holds.
    pub fn kind(&self) -> Kind {
        let (wording, sample) = (self.wording(), &self.sample);
        let is_money = self.subject.name.contains('$') || sample.has_dollar_signs || wording.has("aud,dollars");
        let is_count = wording.says(Meaning::Count) && !is_money;
        let is_cost =
            (wording.has(COST) || self.fit(Role::Cost) == EXACT_FIT || is_money && wording.has(CLAIMS)) && !is_count;
        let is_per_vehicle =
            wording.says(Meaning::PerVehicle) || wording.says(Meaning::PerThousand) || wording.per().is_some();
        let open_kind = || {
            let is_small = sample.is_whole && sample.median < 10_000.0 && !is_money && !is_cost;
            if is_count || is_small && (wording.has(CLAIMS) || wording.has("open,active")) {
                Kind::OpenClaims
            } else {
                Kind::Outstanding
            }
        };
        match self.subject.own.first() {
            Some(Meaning::Outstanding) if wording.has(CLAIMS) && !is_cost && !is_money && sample.is_whole => {
                return Kind::OpenClaims;
            }
            Some(Meaning::Outstanding) => return open_kind(),
            Some(Meaning::Recoveries) => return Kind::Recoveries,
            Some(unit) if TIME_UNITS.contains(unit) && self.is_duration() => return Kind::Duration,
            _ => {}
        }
        let is_exact = super::MEASURES.into_iter().any(|measure| self.fit(measure) == EXACT_FIT);
        // "Incurred, including estimates" is the whole cost, and "paid net of recoveries" is not the recoveries.
        let is_whole_cost = wording.has("incurred,ultimate,incl*,inc,plus,net of,gross of,before,after,excl*")
            && !wording.has("not reported,not yet reported")
            || wording.has("paid and");
        // The first test that passes decides, so the narrower kinds come before those that their words also suggest.
        match () {
            _ if wording.has("burning,burn cost,pure premium") => Kind::CostPerVehicle,
            _ if !is_exact
                && (wording.has(UNRELATED) || !sample.has_figures)
                && !wording.has("value of claims,claim value,claims value") =>
            {
                Kind::Unrelated
            }
            _ if wording.has("freq*,incidence")
                || !is_cost
                    && wording.has(CLAIMS)
                    && (is_per_vehicle
                        || wording.has("rate,percent,pct")
                        || wording.has("per")
                            && !wording.has("per year,per annum,per quarter,per month,per period,per class")) =>
            {
                Kind::Rate
            }
            _ if sample.has_percent_signs && self.fit(Role::Claims) < EXACT_FIT => Kind::Unrelated,
            _ if wording.says(Meaning::Recoveries) && !is_whole_cost => Kind::Recoveries,
            _ if wording.says(Meaning::Outstanding)
                && (wording.is_outstanding_cost() || is_count && wording.has(CLAIMS) || sample.median > 1_000.0)
                && !is_whole_cost
                && !wording.has(EXPOSURE)
                && !wording.says(Meaning::Average) =>
            {
                open_kind()
            }
            _ if is_cost && is_per_vehicle => Kind::CostPerVehicle,
            _ if (is_cost || wording.has("claim,acs,acpc") || wording.has("claims") && sample.median > 500.0)
                && wording.says(Meaning::Average) =>
            {
                Kind::AverageCost
            }
            _ if wording.has("size,sizes") && !wording.has("engine,fleet,vehicle")
                || wording.has("severity") && sample.median > 100.0 =>
            {
                Kind::AverageCost
            }
            _ if is_cost && !wording.has("engine,fleet") || wording.has("value") && wording.has(CLAIMS) => Kind::Cost,
            _ if self.fit(Role::Claims) > 0 || wording.has(CLAIMS) && !wording.has("free,discount") => Kind::Claims,
            _ if self.is_duration() => Kind::Duration,
            _ if is_money => Kind::Unknown,
            _ if self.fit(Role::Exposure) > 0 || self.is_earned() => Kind::Exposure,
            _ if wording.has(EXPOSURE)
                && (is_count || wording.says(Meaning::Average) || wording.says(Meaning::Written)) =>
            {
                Kind::Exposure
            }
            _ if wording.has("years,months,days") && wording.has("cover*,insured,force,risk,registered") => {
                Kind::Exposure
            }
            _ => Kind::Unknown,
        }
    }

    /// The measure that it goes into.
    pub fn measure(&self) -> Option<Role> {
        self.subject.role.or(self.kind().measure())
    }

    /// Whether it is only the payments so far, by the user's word or else by its heading.
    fn is_paid(&self) -> bool {
        let wording = self.wording();
        match self.subject.chosen(&[Meaning::Paid, Meaning::Incurred]) {
            Some(said) => said == Meaning::Paid,
            None => {
                wording.says(Meaning::Paid) && !wording.says(Meaning::Incurred) && !wording.says(Meaning::Outstanding)
            }
        }
    }

    /// Whether it is said to include what is still to pay.
    fn is_incurred(&self) -> bool {
        !self.is_paid() && (self.wording().says(Meaning::Incurred) || self.wording().says(Meaning::Outstanding))
    }

    /// Whether its heading is the very word for exposure.
    fn is_named_exposure(&self) -> bool {
        self.wording().has("exposure*,expo") && self.fit(Role::Exposure) == EXACT_FIT
    }

    /// Whether it is headed as how long each policy ran, and not as the time on risk of them all.
    fn is_duration(&self) -> bool {
        let wording = self.wording();
        let is_time = wording.has("years,months,days,term,duration");
        is_time
            && (wording.says(Meaning::Average) && !wording.has("vehicles")
                || wording.has("term,duration,per polic*,per vehicle"))
    }
}

/// The candidates that make up each measure, by their places in the list.
#[derive(Default)]
pub struct Selection {
    pub exposure: Option<usize>,
    /// Multiplies the exposure.
    pub duration: Option<usize>,
    pub claims: Option<usize>,
    pub open_claims: Vec<usize>,
    pub cost: Option<usize>,
    pub outstanding: Vec<usize>,
    pub recoveries: Vec<usize>,
    /// Those that were passed over for a better one, and have been named in a notice.
    pub rivals: Vec<usize>,
}

impl Selection {
    /// Each candidate that is read, with the measure that it goes into.
    pub fn used(&self) -> Vec<(usize, Role)> {
        let exposure = self.exposure.iter().chain(&self.duration).map(|&index| (index, Role::Exposure));
        let claims = self.claims.iter().chain(&self.open_claims).map(|&index| (index, Role::Claims));
        let cost = self.cost.iter().chain(&self.outstanding).chain(&self.recoveries).map(|&index| (index, Role::Cost));
        exposure.chain(claims).chain(cost).collect()
    }

    /// The candidate that a measure is chiefly read from, before any parts are added.
    pub fn main(&self, measure: Role) -> Option<usize> {
        match measure {
            Role::Exposure => self.exposure,
            Role::Claims => self.claims,
            _ => self.cost,
        }
    }
}

/// A selection that is being made, one measure at a time.
struct Selector<'a> {
    candidates: &'a [Candidate],
    kinds: Vec<Kind>,
    selection: Selection,
    notices: &'a mut Vec<Notice>,
}

/// Keeps those that pass a test, if any do.
fn prefer(found: &mut Vec<usize>, test: impl Fn(usize) -> bool) {
    if found.iter().any(|&index| test(index)) {
        found.retain(|&index| test(index));
    }
}

impl Selector<'_> {
    fn says(&self, index: usize, meaning: Meaning) -> bool {
        self.candidates[index].wording().says(meaning)
    }

    fn title(&self, index: usize) -> String {
        self.candidates[index].subject.title()
    }

    /// Those of a kind that the user has given no other use.
    fn of(&self, kind: Kind) -> Vec<usize> {
        let used = self.selection.used();
        let is_free = |&index: &usize| {
            let candidate = &self.candidates[index];
            self.kinds[index] == kind
                && candidate.subject.role.is_none()
                && candidate.table_of.is_none_or(|measure| kind.measure().is_none_or(|own| own == measure))
                && used.iter().all(|(other, _)| *other != index)
        };
        (0..self.candidates.len()).filter(is_free).collect()
    }

    /// The candidate that the user gave this role.
    fn chosen(&self, measure: Role) -> Option<usize> {
        self.candidates.iter().rposition(|candidate| candidate.subject.role == Some(measure))
    }

    /// Adds to a notice an answer for each candidate, which takes it for the measure.
    fn offer(&self, notice: Notice, measure: Role, found: &[usize]) -> Notice {
        found.iter().take(12).fold(notice, |notice, &index| {
            notice.fix(format!("Use {}", self.title(index)), self.candidates[index].subject.with_role(measure))
        })
    }

    /// The only candidate found, if any. Where there are several, asks which.
    fn one(&self, measure: Role, found: &[usize]) -> Result<Option<usize>> {
        let [first, _, ..] = *found else { return Ok(found.first().copied()) };
        let names = list(found.iter().map(|&index| self.title(index)));
        let question = Notice::error(
            Code::WhichColumn,
            format!("{names} could each be the {}. Say which one it is.", measure.noun()),
        );
        let question = self.offer(question, measure, found);
        Err(self.candidates[first].label(match *found {
            [_, second] if measure != Role::Exposure => {
                question.fix("Add the two", self.candidates[second].subject.answer(Meaning::Outstanding))
            }
            _ => question,
        }))
    }

    /// Names those that might have been used instead.
    fn pass_over(&mut self, level: Level, measure: Role, used: usize, rivals: Vec<usize>) {
        if rivals.is_empty() {
            return;
        }
        let names = list(rivals.iter().map(|&index| self.title(index)));
        let notice = understood(format!("{} was taken for the {}, and not {names}.", self.title(used), measure.noun()));
        let notice = self.offer(Notice { level, ..notice }, measure, &rivals);
        self.notices.push(self.candidates[used].label(notice));
        self.selection.rivals.extend(rivals);
    }

    /// A question, or with `Level::Warning` a warning, about a candidate that may belong in a measure.
    fn raise(&mut self, level: Level, index: usize, doubt: &str, (label, meaning): (&str, Meaning)) -> Result<()> {
        let candidate = &self.candidates[index];
        let notice = Notice { level, ..Notice::error(Code::SpareMeasure, format!("{} {doubt}", self.title(index))) }
            .fix(label, candidate.subject.answer(meaning))
            .fix("Do not use it", candidate.subject.with_role(Role::Ignore));
        if level == Level::Error {
            return Err(candidate.label(notice));
        }
        self.notices.push(candidate.label(notice));
        self.selection.rivals.push(index);
        Ok(())
    }

    /// The exposures of a plausible size, narrowed to those that are earned if any are.
    fn exposures_by_meaning(&self) -> Vec<usize> {
        let candidates = self.candidates;
        let mut found = self.of(Kind::Exposure);
        // "Earned" alone may be a premium: time on risk cannot be many times the number of policies.
        let counted = found
            .iter()
            .filter(|&&index| candidates[index].fit(Role::Exposure) == EXACT_FIT)
            .map(|&index| candidates[index].sample.median)
            .fold(0.0, f64::max);
        found.retain(|&index| {
            let wording = candidates[index].wording();
            counted == 0.0
                || wording.has(EXPOSURE)
                || wording.has("years,months,days")
                || candidates[index].sample.median < 3.0 * counted
        });
        // Nor can it be a tiny share of them, as "years in force" for the typical policy would be.
        found.retain(|&index| {
            candidates[index].is_earned()
                || candidates[index].fit(Role::Exposure) == EXACT_FIT
                || candidates[index].sample.median > 0.05 * counted
        });
        prefer(&mut found, |index| !self.says(index, Meaning::Written) && !candidates[index].wording().has("unearned"));
        prefer(&mut found, |index| self.says(index, Meaning::Earned));
        if !found.iter().any(|&index| candidates[index].is_named_exposure()) {
            prefer(&mut found, |index| candidates[index].is_earned());
        }
        found
    }

    /// Takes a duration that the user has given a unit, and asks about one that may multiply a count of policies.
    fn duration(&mut self, used: usize, is_count: bool) -> Result<()> {
        let candidates = self.candidates;
        for index in self.of(Kind::Duration) {
            let Candidate { subject, sample, .. } = &candidates[index];
            if subject.own.iter().any(|meaning| TIME_UNITS.contains(meaning)) {
                self.selection.duration = Some(index);
            } else if is_count && sample.varies {
                let by_size = if sample.median > 12.0 {
                    Meaning::Days
                } else if sample.median > 1.0 {
                    Meaning::Months
                } else {
                    Meaning::Years
                };
                let unit = subject.means(&[Meaning::Days, Meaning::Months, Meaning::Years]).unwrap_or(by_size);
                let doubt = format!(
                    "may be how long each of {} was on risk, and so part of the earned exposure. Say whether it is.",
                    self.title(used)
                );
                self.raise(Level::Error, index, &doubt, ("Multiply the two", unit))
                    .map_err(|question| self.offer(question, Role::Exposure, &[index]))?;
            }
        }
        Ok(())
    }

    /// Chooses the exposure, and any duration that multiplies it.
    fn exposure(&mut self) -> Result<()> {
        let candidates = self.candidates;
        let found = self.exposures_by_meaning();
        let by_meaning = found.len();
        // Time under a vaguer heading, as in "years insured", has as good a right as a count.
        let is_time = |index: usize| {
            candidates[index].wording().has("years,months,days")
                && !found.iter().any(|&other| candidates[other].is_named_exposure())
        };
        let mut best = found.clone();
        prefer(&mut best, |index| candidates[index].fit(Role::Exposure) == EXACT_FIT || is_time(index));
        let chosen = self.chosen(Role::Exposure);
        let Some(used) = chosen.map_or_else(|| self.one(Role::Exposure, &best), |index| Ok(Some(index)))? else {
            return Ok(());
        };
        self.selection.exposure = Some(used);
        let exposure = &candidates[used];
        let is_count = !exposure.is_earned() && !exposure.wording().has("exposure*,expo,years,months,days");
        if chosen.is_none() {
            let level = if by_meaning > 1 && is_count { Level::Warning } else { Level::Info };
            self.pass_over(level, Role::Exposure, used, self.of(Kind::Exposure));
        }
        self.duration(used, is_count)?;
        // Figures a little below the number of policies, under a heading that says nothing, may be their earned years.
        let is_near = |&index: &usize| {
            let Sample { median, is_whole, .. } = candidates[index].sample;
            (0.1..=1.0).contains(&(median / exposure.sample.median))
                && !(is_whole && (1900.0..2100.0).contains(&median))
                && !candidates[index].wording().has("per,km,average,mean")
        };
        if is_count && chosen.is_none() && exposure.sample.median >= 100.0 {
            self.pass_over(
                Level::Warning,
                Role::Exposure,
                used,
                self.of(Kind::Unknown).into_iter().filter(is_near).collect(),
            );
        }
        Ok(())
    }

    /// Chooses the claims, from counts before rates, and adds open claims to settled ones.
    fn claims(&mut self) -> Result<()> {
        let candidates = self.candidates;
        let mut found = self.of(Kind::Claims);
        // "Reported claims" is one kind of claims, and has no better right than "settled claims" beside it.
        let is_exact = |index: usize| candidates[index].fit(Role::Claims) == EXACT_FIT;
        if !found.iter().any(|&index| is_exact(index) && candidates[index].wording().has("reported,ultimate")) {
            prefer(&mut found, is_exact);
            prefer(&mut found, |index| candidates[index].fit(Role::Claims) > 0);
        }
        let found = [found, self.of(Kind::Rate), self.of(Kind::OpenClaims)].into_iter().find(|found| !found.is_empty());
        let chosen = self.chosen(Role::Claims);
        let one = || self.one(Role::Claims, &found.unwrap_or_default());
        let Some(used) = chosen.map_or_else(one, |index| Ok(Some(index)))? else { return Ok(()) };
        self.selection.claims = Some(used);
        if chosen.is_none() {
            self.pass_over(Level::Info, Role::Claims, used, self.of(Kind::Claims));
        }
        let is_settled = candidates[used].wording().has("settled,closed,finali*,paid");
        for index in self.of(Kind::OpenClaims) {
            if is_settled || candidates[index].subject.own.contains(&Meaning::Outstanding) {
                self.selection.open_claims.push(index);
            } else {
                let doubt = format!("was not added to {}, which is taken to hold all the claims.", self.title(used));
                self.raise(Level::Warning, index, &doubt, ("Add it to the claims", Meaning::Outstanding))?;
            }
        }
        Ok(())
    }

    /// Chooses the cost, from totals before averages, and then what to add to it or take off it.
    fn cost(&mut self) -> Result<()> {
        let candidates = self.candidates;
        let mut found = self.of(Kind::Cost);
        if found.iter().any(|&index| candidates[index].is_incurred()) {
            found.retain(|&index| !candidates[index].is_paid());
        }
        prefer(&mut found, |index| candidates[index].fit(Role::Cost) == EXACT_FIT);
        prefer(&mut found, |index| candidates[index].fit(Role::Cost) > 0);
        let found = [found, self.of(Kind::AverageCost), self.of(Kind::CostPerVehicle)]
            .into_iter()
            .find(|found| !found.is_empty());
        let chosen = self.chosen(Role::Cost);
        let one = || self.one(Role::Cost, &found.unwrap_or_default());
        let Some(used) = chosen.map_or_else(one, |index| Ok(Some(index)))? else {
            let spare = self.of(Kind::Outstanding);
            return spare.into_iter().try_for_each(|index| {
                let notice = Notice::warning(
                    Code::SpareMeasure,
                    format!("{} is only part of the cost, so it was not used.", self.title(index)),
                );
                self.notices.push(candidates[index].label(self.offer(notice, Role::Cost, &[index])));
                Ok(())
            });
        };
        self.selection.cost = Some(used);
        if chosen.is_none() {
            self.pass_over(Level::Info, Role::Cost, used, self.of(Kind::Cost));
        }
        let has_outstanding = self.outstanding(used)?;
        self.recoveries(used)?;
        if candidates[used].is_paid() && !has_outstanding && chosen.is_none() {
            self.ask_about_unknown_sums(used)?;
        }
        Ok(())
    }

    /// Adds outstanding cost to payments, or raises it. Returns whether any candidate is surely outstanding cost.
    fn outstanding(&mut self, used: usize) -> Result<bool> {
        let (candidates, cost) = (self.candidates, self.title(used));
        let (is_paid, is_incurred) = (candidates[used].is_paid(), candidates[used].is_incurred());
        let is_sure = |&index: &usize| {
            candidates[index].wording().is_outstanding_cost()
                || candidates[index].subject.own.contains(&Meaning::Outstanding)
        };
        let (outstanding, doubtful): (Vec<usize>, Vec<usize>) =
            self.of(Kind::Outstanding).into_iter().partition(is_sure);
        for index in doubtful.into_iter().filter(|_| !is_incurred && outstanding.is_empty()) {
            self.raise(
                Level::Warning,
                index,
                &format!("was not added to {cost}. Add it if it is outstanding cost that those figures leave out."),
                ADD_TO_COST,
            )?;
        }
        for &index in &outstanding {
            let is_unreported = candidates[index].wording().has("ibnr,ibner,not reported,not yet reported");
            let is_clear = is_paid && outstanding.len() == 1 && self.kinds[used] == Kind::Cost;
            if is_clear || candidates[index].subject.own.contains(&Meaning::Outstanding) {
                self.selection.outstanding.push(index);
            } else if is_incurred {
                let level = if is_unreported { Level::Warning } else { Level::Info };
                let why = if is_unreported { "is for the claims that are counted" } else { "holds it already" };
                self.raise(level, index, &format!("was not added to {cost}, which {why}."), ADD_TO_COST)?;
            } else {
                self.raise(
                    Level::Error,
                    index,
                    &format!("may be outstanding cost that {cost} leaves out. Say whether to add it."),
                    ADD_TO_COST,
                )?;
            }
        }
        Ok(!outstanding.is_empty())
    }

    /// Takes off the recoveries that the user has asked to, and warns of the others.
    fn recoveries(&mut self, used: usize) -> Result<()> {
        let (candidates, cost) = (self.candidates, self.title(used));
        for index in self.of(Kind::Recoveries) {
            if candidates[index].subject.own.contains(&Meaning::Recoveries) {
                self.selection.recoveries.push(index);
            } else {
                self.raise(
                    Level::Warning,
                    index,
                    &format!("holds recoveries, which were not taken off {cost}."),
                    ("Take it off the cost", Meaning::Recoveries),
                )?;
            }
        }
        Ok(())
    }

    /// Beside payments, other sums of their size may be what is still to pay, whatever they are called.
    fn ask_about_unknown_sums(&mut self, used: usize) -> Result<()> {
        let (candidates, cost) = (self.candidates, self.title(used));
        let is_like = |index: &usize| {
            let sample = &candidates[*index].sample;
            sample.median > 1_000.0 && (0.05..20.0).contains(&(sample.median / candidates[used].sample.median))
        };
        match self.of(Kind::Unknown).into_iter().find(is_like) {
            Some(index) => {
                let doubt = format!("may be outstanding cost that {cost} leaves out, or the whole cost. Say which.");
                self.raise(Level::Error, index, &doubt, ADD_TO_COST).map_err(|question| {
                    question.fix(
                        format!("Use {} instead", quoted(&candidates[index].subject.name)),
                        candidates[index].subject.with_role(Role::Cost),
                    )
                })
            }
            None => Ok(()),
        }
    }
}

/// Chooses the candidates for each measure. An error is a question for the user, with its answers.
pub fn select(candidates: &[Candidate], notices: &mut Vec<Notice>) -> Result<Selection> {
    let kinds = candidates.iter().map(Candidate::kind).collect();
    let mut selector = Selector { candidates, kinds, selection: Selection::default(), notices };
    selector.exposure()?;
    selector.claims()?;
    selector.cost()?;
    Ok(selector.selection)
}
