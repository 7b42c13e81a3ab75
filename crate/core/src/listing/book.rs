//! Exposure and claims joined: the experience, each claim's place in it, and the account of both listings.

use super::claim_list::{Claim, ClaimList};
use super::cover::Cover;
use super::days::{Days, chosen_grain, date, offer_grains};
use super::earning::{InForce, earn, sum_stated};
use super::headings::{CLAIM, Finder, POLICY};
use super::join::{ByLabel, ByPolicy, OnRisk, Placed, Spot};
use super::ledger::{self, Ledger};
use super::policies::{Policies, Terms};
use crate::experience::{Cell, Experience};
use crate::notice::{Code, Notice, Result, about};
use crate::table::{Grain, understood};
use crate::text::{fixed, same_class};
use std::rc::Rc;

/// A stretch with no claims is warned of once this many were to be expected in it.
const MISSED_CLAIMS: f64 = 5.0;

/// Where the exposure comes from.
pub(crate) enum Exposed {
    Policies(Rc<Policies>),
    /// A table of exposure by class and period.
    Summed(Experience),
}

/// A claim, or a share of one, in a cell.
pub(super) struct Share {
    /// An index into the list's claims.
    pub claim: usize,
    pub cell: usize,
    pub share: f64,
}

/// A book of business.
pub(crate) struct Book {
    /// With every claim at its full cost.
    pub experience: Experience,
    pub(super) list: Rc<ClaimList>,
    /// In the order of the claims.
    pub(super) shares: Vec<Share>,
    /// `None` unless the exposure was earned from dates.
    pub(super) in_force: Option<InForce>,
    /// `None` for a table of exposure.
    pub policy_ledger: Option<Ledger>,
    pub claim_ledger: Ledger,
}

/// The exposure, with each claim's cells.
struct Joined {
    exposure: Experience,
    placed: Vec<Placed>,
    in_force: Option<InForce>,
    ledger: Option<Ledger>,
    /// The claims' own column of classes, where their policies' classes are used instead.
    class: Option<usize>,
}

fn by_label(list: &ClaimList, exposure: &Experience, notices: &mut Vec<Notice>) -> Result<Vec<Placed>> {
    let join = ByLabel::new(list, exposure, notices)?;
    Ok(list.claims.iter().map(|claim| join.place(claim)).collect())
}

fn by_policy(policies: &Policies, list: &ClaimList, fields: [&str; 2], notices: &mut Vec<Notice>) -> Result<Joined> {
    let (mut ledger, cover, years) = (policies.ledger.clone(), std::cell::OnceCell::new(), std::cell::OnceCell::new());
    let (exposure, in_force, on_risk) = about("", fields[0], notices, |notices| {
        let earned = match &policies.terms {
            Terms::Dated { days, cancelled } => {
                let last_start = days.iter().map(|days| days.from + 1).max();
                let open_until = list.until.or(list.seen_until.max(last_start)).unwrap_or(0);
                let holds_claims = list.is_own && list.columns.count.is_none();
                let cover = cover.get_or_init(|| {
                    Cover::new(policies, (days, cancelled.as_ref()), open_until, holds_claims, &mut ledger)
                });
                let grain = chosen_grain(&policies.table).or(chosen_grain(&list.table)).or(list.accident_grain);
                earn(policies, cover, list.until, grain, &mut ledger).map(|(exposure, in_force)| {
                    let grain =
                        exposure.timeline.as_ref().and_then(|timeline| timeline.grain()).unwrap_or(Grain::Years);
                    notices.push(offer_grains(understood(format!("Cover is split among {}.", grain.noun())), grain));
                    let on_risk = OnRisk::Dated { cover, earned: in_force.days, grain };
                    (exposure, Some(in_force), on_risk)
                })
            }
            Terms::Stated(periods) => sum_stated(policies, periods.as_ref(), &mut ledger).map(|(exposure, own)| {
                let periods = periods.as_ref().map(|(_, periods)| periods);
                (exposure, None, OnRisk::Stated { years: years.get_or_init(|| own), periods })
            }),
        };
        ledger.close(notices);
        earned
    })?;
    let (placed, class) = about("", fields[1], notices, |notices| {
        if !list.is_own && (policies.numbers.is_none() || list.columns.policy.is_none()) {
            // The likelier cure is a policy number that was not recognised.
            let unjoined = |error: Notice| match Finder::new(&list.table) {
                Ok(finder) if error.code == Code::MissingColumn && policies.numbers.is_some() => {
                    finder.missing(&POLICY, "by which each claim takes its policy's class")
                }
                _ => error,
            };
            return Ok((by_label(list, &exposure, notices).map_err(unjoined)?, None));
        }
        let join = ByPolicy::new(list, policies, on_risk, exposure.timeline.as_ref())?;
        let placed = list.claims.iter().map(|claim| join.place(claim)).collect();
        notices.extend(join.near_miss_notice());
        Ok((placed, join.class))
    })?;
    Ok(Joined { exposure, placed, in_force, ledger: Some(ledger), class })
}

/// A warning if the claims' cost is what has been paid so far, and no more.
fn only_paid(list: &ClaimList) -> Option<Notice> {
    let message = "The cost is payments alone, with nothing for what is outstanding. A class whose claims take longer \
                   comes out too cheap. Add the estimates, or leave the latest periods out of the size model.";
    (list.when.is_some() && list.amounts.has_paid() && !list.amounts.has_incurred())
        .then(|| Notice::warning(Code::OnlySettled, message))
}

fn order(cell: &Cell, levels: &[usize], period: f64) -> std::cmp::Ordering {
    cell.levels[..].cmp(levels).then(cell.period.total_cmp(&period))
}

impl Book {
    /// `fields` are the study's fields that hold the exposure and the claims, which notices point at.
    pub fn new(exposed: Exposed, list: Rc<ClaimList>, fields: [&str; 2], notices: &mut Vec<Notice>) -> Result<Self> {
        if !list.can_count() {
            let why = "so the payments cannot be told apart into claims";
            return Err(Finder::new(&list.table)?.missing(&CLAIM, why).at(fields[1]));
        }
        let Joined { mut exposure, placed, in_force, ledger, class } = match exposed {
            Exposed::Policies(policies) => by_policy(&policies, &list, fields, notices)?,
            Exposed::Summed(mut exposure) => {
                exposure.cells.iter_mut().for_each(|cell| cell.exposure = cell.all_exposure);
                let placed = about("", fields[1], notices, |notices| by_label(&list, &exposure, notices))?;
                Joined { exposure, placed, in_force: None, ledger: None, class: None }
            }
        };
        // A claim's cell may have no exposure. Of two cells that are the same, the one with exposure sorts first.
        let unexposed = |spot: &Spot| Cell { levels: spot.levels.clone(), period: spot.period, ..Cell::default() };
        exposure.cells.extend(placed.iter().flatten().flatten().map(unexposed));
        exposure.cells.sort_by(|a, b| order(a, &b.levels, b.period));
        exposure.cells.dedup_by(|later, first| order(first, &later.levels, later.period).is_eq());

        let claim_ledger = list.ledger.clone();
        let mut book = Self {
            experience: exposure,
            list: list.clone(),
            shares: Vec::new(),
            in_force,
            policy_ledger: ledger,
            claim_ledger,
        };
        for (index, (claim, placed)) in list.claims.iter().zip(placed).enumerate() {
            match placed {
                Ok(spots) => book.add(index, claim, &spots, list.text(claim, class)),
                Err(reason) => book.claim_ledger.enter(reason, claim.rows.iter().copied(), claim.written),
            }
        }
        about("", fields[1], notices, |notices| {
            book.claim_ledger.close(notices);
            if book.shares.is_empty() {
                let message =
                    "No claim could be matched with any exposure. Check the policy numbers, classes and dates.";
                return Err(Notice::error(Code::NoClaims, message));
            }
            notices.extend(only_paid(&list));
            notices.extend(book.is_spread().then(|| {
                let message = "Some claims have no accident date within one period, so each is spread over its cover. \
                               That smooths the periods, so the intervals may be too narrow, and no trend \
                               should be read from them.";
                Notice::warning(Code::SpreadClaims, message)
            }));
            Ok(())
        })?;
        book.experience.has_cost = book.experience.cells.iter().any(|cell| cell.cost > 0.0);
        book.check_span(notices);
        Ok(book)
    }

    /// Adds a claim to its cells, and enters anything odd about it.
    fn add(&mut self, index: usize, claim: &Claim, spots: &[Spot], own_class: Option<&str>) {
        let (cells, whole) = (&mut self.experience.cells, spots.iter().map(|spot| spot.weight).sum::<f64>());
        let (first, mut is_unexposed) = (self.shares.len(), false);
        for spot in spots {
            let place = cells.partition_point(|cell| order(cell, &spot.levels, spot.period).is_lt());
            let (cell, share) = (&mut cells[place], spot.weight / whole);
            cell.all_claims += claim.count * share;
            cell.claims += if cell.exposure > 0.0 { claim.count * share } else { 0.0 };
            is_unexposed |= cell.exposure == 0.0;
            if !claim.cost.is_nan() {
                cell.costed_claims += claim.count * share;
                cell.cost += claim.cost.max(0.0) * share;
            }
            match self.shares[first..].iter_mut().find(|other| other.cell == place) {
                Some(other) => other.share += share,
                None => self.shares.push(Share { claim: index, cell: place, share }),
            }
        }
        let class = &self.experience.factors[0].levels[spots[0].levels[0]];
        let is_shared = spots.iter().any(|spot| spot.levels[0] != spots[0].levels[0]);
        let doubts = [
            (is_unexposed, ledger::UNEXPOSED),
            (is_shared, ledger::SHARED),
            (!is_shared && own_class.is_some_and(|own| !same_class(own, class)), ledger::OTHER_CLASS),
            (claim.cost.is_nan() && !self.list.amounts.is_empty(), ledger::NO_AMOUNT),
        ];
        for (_, reason) in doubts.into_iter().filter(|(holds, _)| *holds) {
            self.claim_ledger.enter(reason, claim.rows.iter().copied(), 0.0);
        }
        // Less than half a cent is only the dust of adding up.
        if claim.cost < -0.005 {
            self.claim_ledger.enter(ledger::NEGATIVE, claim.rows.iter().copied(), claim.cost);
        }
        if (claim.written - claim.cost).abs() > 0.005 {
            let earlier = &claim.rows[..claim.rows.len().saturating_sub(1)];
            self.claim_ledger.enter(ledger::REPLACED, earlier.iter().copied(), claim.written - claim.cost);
        }
    }

    /// Whether more than one claim in twenty is spread over several periods.
    pub fn is_spread(&self) -> bool {
        let period = |share: &Share| self.experience.cells[share.cell].period;
        let claims = || self.shares.chunk_by(|a, b| a.claim == b.claim);
        claims().filter(|own| own.iter().any(|share| period(share) != period(&own[0]))).count() * 20 > claims().count()
    }

    /// Whether a valuation date has any dates to act on.
    pub fn is_dated(&self) -> bool {
        self.in_force.is_some() || self.list.seen_until.is_some()
    }

    /// The claims that are used, each with the cell that holds most of it.
    pub(super) fn claims(&self) -> impl Iterator<Item = (&Claim, &Cell)> {
        self.shares.chunk_by(|a, b| a.claim == b.claim).filter_map(|own| {
            let most = own.iter().max_by(|a, b| a.share.total_cmp(&b.share))?;
            Some((&self.list.claims[most.claim], &self.experience.cells[most.cell]))
        })
    }

    /// A warning if exposure that was given as figures runs past the valuation date, since it cannot be cut there.
    fn stated_past_valuation(&self) -> Option<Notice> {
        let (grain, until) = (self.experience.timeline.as_ref()?.grain()?, self.list.until?);
        let last = *self.experience.periods().last()? as i32;
        let message = format!(
            "The exposure of {} runs past the valuation date, {}. It is given as figures, and so was used in full.",
            grain.label(last),
            date(until - 1)
        );
        (Days::of_period(grain, last).until > until).then(|| Notice::warning(Code::ValuationDate, message).at("data"))
    }

    /// Warns of cover before the first accident or after the last, whose claims seem to be missing.
    fn check_span(&self, notices: &mut Vec<Notice>) {
        let Some(in_force) = &self.in_force else { return notices.extend(self.stated_past_valuation()) };
        let accidents = || self.claims().filter_map(|(claim, _)| claim.accident);
        let Some((from, until)) = accidents().map(|days| days.from).min().zip(accidents().map(|days| days.until).max())
        else {
            let message = "The claims have no dates, so all cover counts, even any that has not yet run. \
                           Set a valuation date if some has not.";
            return notices.extend(
                self.list.until.is_none().then(|| Notice::info(Code::ValuationDate, message).at("data.listings.as_at")),
            );
        };
        let rate = accidents().count() as f64 / in_force.years(Days { from, until });
        // A few claims close together say little of the rate.
        let is_missed = |years: f64| accidents().count() >= 10 && years * rate >= MISSED_CLAIMS;
        let before = in_force.years(Days { from: 0, until: from });
        notices.extend(is_missed(before).then(|| {
            let message = format!(
                "{} years of cover come before the first accident, on {}. If the claims of that time are not listed, \
                 leave those periods out of the model.",
                fixed(before, 0),
                date(from)
            );
            Notice::warning(Code::CoverWithoutClaims, message).at("data")
        }));
        let seen_until = self.list.seen_until.unwrap_or(until);
        let after = in_force.years(Days { from: seen_until, until: i32::MAX });
        if is_missed(after) || self.list.until.is_none() && after > 0.0 {
            let message = format!(
                "{} years of cover come after the last date in the claims, {}, and count as having had none. \
                 If the claims stop there, set that as the valuation date.",
                fixed(after, 1),
                date(seen_until - 1)
            );
            let say = if is_missed(after) { Notice::warning } else { Notice::info };
            notices.push(say(Code::ValuationDate, message).at("data.listings.as_at"));
        }
    }
}
