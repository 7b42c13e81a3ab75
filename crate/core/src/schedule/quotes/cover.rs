//! The cover that each quote is for: its first day, its term and the owner's tax status.

use super::{Doubt, Read, Reading, When};
use crate::date::Date;
use crate::notice::{Code, Level, Notice, Result};
use crate::table::{
    Choice, Coded, Column, EXACT_FIT, Mark, Meaning, Role, Roles, Table, Wording, as_headed, not_a_figure, number,
    understood,
};
use crate::text::{count, list, narrowed, quoted, words};

/// What a term's bare numbers can count, each with the label of the choice that says so.
const UNITS: [(Meaning, &str); 4] = [
    (Meaning::Months, "It is in months"),
    (Meaning::Years, "It is in years"),
    (Meaning::Days, "It is in days"),
    (Meaning::Weeks, "It is in weeks"),
];
/// The units that are tried where a heading gives none. The last wins a tie.
const GUESSED_UNITS: [Meaning; 3] = [Meaning::Days, Meaning::Years, Meaning::Months];
pub const UP_TO_A_YEAR: [u32; 12] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
const DAYS_IN_MONTH: f64 = 365.25 / 12.0;
/// Dates in a table of quotes that say nothing of the cover.
const OTHER_DATES: &str =
    "birth,dob,born,licen*,manufact*,built,valid,quote*,issue*,created,updated,paid,payment,purchase*,extract*,due";

/// All that the heading of the end of cover may hold.
const END_DATES: &str = "end*,expir*,exp,until,till,thru,through,cease*,finish*,terminat*,last,day,stop,renew*,next,\
    valid,off,date,dt,time,utc,cover*,policy,pol,period,term,risk,insur*,ctp,contract,certificate";
/// Terms that are not the cover's.
const OTHER_TERMS: &str = "pay*,loan,since,lease,financ*,notice,waiting,credit,licen*,warranty,age,held";

/// Reads a column that may be absent. Then, or where a cell is blank, a row takes `default`. `problem` follows the text
/// of a cell that cannot be read.
fn optional<T: Clone>(
    texts: Option<Coded<impl AsRef<str>>>,
    rows: usize,
    default: T,
    read: impl Fn(&str) -> Option<T>,
    problem: &str,
) -> Read<T> {
    let Some(texts) = texts else { return Coded { codes: vec![0; rows], entries: vec![Ok(default)] } };
    texts.map(|text| match text.as_ref() {
        "" => Ok(default.clone()),
        text => read(text).ok_or_else(|| format!("{} {}", quoted(text), not_a_figure(text, problem))),
    })
}

/// A term that is sold, in whole months. `unit` is for a bare number.
fn months(text: &str, unit: Meaning, sold: &[u32]) -> Option<u32> {
    if let Some((start, end)) = [" - ", " – ", " to "].into_iter().find_map(|mark| text.split_once(mark)) {
        return months_between(Date::parse(start)?, Date::parse(end)?, sold);
    }
    // ISO 8601 writes six months as P6M.
    let lower = narrowed(text.strip_prefix('P').unwrap_or(text)).to_lowercase();
    let (number, written) =
        lower.split_at(lower.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(lower.len()));
    let unit = match (number, written.trim_matches([' ', '-'])) {
        ("", "annual" | "annually" | "yearly") => return Some(12),
        ("", "half-yearly" | "half yearly" | "half year" | "semi-annual") => return Some(6),
        ("", "quarterly") => return Some(3),
        ("", "monthly") => return Some(1),
        (_, "") => unit,
        (_, "m" | "mo" | "mth" | "mths" | "month" | "months") => Meaning::Months,
        (_, "y" | "yr" | "yrs" | "year" | "years") => Meaning::Years,
        (_, "w" | "wks" | "week" | "weeks") => Meaning::Weeks,
        (_, "d" | "day" | "days") => Meaning::Days,
        _ => return None,
    };
    // Months differ in length by up to three days, and a fraction of a year may be rounded to two places.
    let (months_in_unit, slack) = match unit {
        Meaning::Years => (12.0, 0.061),
        Meaning::Days => (DAYS_IN_MONTH.recip(), 0.1),
        Meaning::Weeks => (7.0 / DAYS_IN_MONTH, 0.1),
        _ => (1.0, 1e-6),
    };
    let months = number.parse::<f64>().ok()? * months_in_unit;
    Some(months.round() as u32).filter(|whole| sold.contains(whole) && (months - months.round()).abs() <= slack)
}

/// The term that runs between two dates. The end may be the last day of cover, or the day after it.
fn months_between(start: Date, end: Date, sold: &[u32]) -> Option<u32> {
    sold.iter().copied().find(|&months| {
        [end, end.plus_days(-1)].contains(&start.end_of_term(months))
            || end.plus_days(1) == start.end_of_term(months) && end.plus_days(2).day() == 1
    })
}

/// An owner with any entitlement at all pays the loading.
fn claims_credits(text: &str) -> Option<bool> {
    if let Some(share) = number::value(text, Mark::Point) {
        return (0.0..=100.0).contains(&share).then_some(share > 0.0);
    }
    match words(text).concat().as_str() {
        "y" | "yes" | "t" | "true" | "itc" | "entitled" | "itcentitled" | "registered" | "full" | "partial"
        | "part" => Some(true),
        "n" | "no" | "f" | "false" | "noitc" | "nonitc" | "nil" | "none" | "notentitled" | "unregistered"
        | "notregistered" => Some(false),
        _ => None,
    }
}

/// The filled cells among a column's first rows.
fn sample<'t>(table: &Table, column: Column<'t>) -> impl Iterator<Item = &'t str> + Clone {
    (0..table.len().min(300)).map(move |row| column.text(row)).filter(|text| !text.is_empty())
}

/// Whether over half of a column's sample passes a test.
fn mostly(table: &Table, column: Column, test: impl Fn(&str) -> bool) -> bool {
    sample(table, column).filter(|text| test(text)).count() * 2 > sample(table, column).count()
}

/// Gives roles to the columns whose whole headings, and contents, show more than one word would. Returns the end date's.
pub fn choose_columns<'t>(table: &'t Table, roles: &mut Roles<'t>) -> Option<Column<'t>> {
    let wording = |column: &Column| Wording::of(&column.name());
    let dated: Vec<Column> = roles
        .unassigned()
        .filter(|column| column.holds_periods() && mostly(table, *column, |text| text.len() > 4))
        .collect();
    let is_start = |column: &Column| wording(column).has("start*,from,begin*,commenc*,incept*,effective,on risk");
    let has_start = roles.get(Role::Date).is_some() || dated.iter().any(is_start);
    let is_end = |column: &&Column| {
        let wording = wording(column);
        let is_worded = (wording.says(Meaning::EndDate) && !wording.has("valid")
            || has_start && wording.has("renew*,valid,off"))
            && wording.has_only(END_DATES);
        column.subject().own.contains(&Meaning::EndDate) || is_worded && !is_start(column)
    };
    let end = dated.iter().find(is_end).copied();
    end.into_iter().for_each(|column| roles.account_for(column));
    let is_other_term = |column: &Column| Role::Term.fit(&column.name()) > 0 && wording(column).has(OTHER_TERMS);
    roles
        .unassigned()
        .filter(is_other_term)
        .collect::<Vec<_>>()
        .into_iter()
        .for_each(|column| roles.account_for(column));
    let mut take = |role: Role, is_it: &dyn Fn(&Column) -> bool| {
        let is_headed =
            roles.get(role).is_some() || roles.unassigned().any(|column| role.fit(&column.name()) == EXACT_FIT);
        if let ([only], false) = (&roles.unassigned().filter(is_it).collect::<Vec<_>>()[..], is_headed) {
            roles.assume(*only, role);
        }
    };
    take(Role::Date, &|column| is_start(column) && dated.iter().any(|other| other.index == column.index));
    take(Role::Term, &|column| {
        let wording = wording(column);
        let is_time = wording.has("months,mths,years,yrs,days,period,length");
        let is_of_cover = wording.has("cover*,policy,rego*,registration,contract,risk,insurance")
            || words(&column.name()).len() == 1 && !wording.has("length");
        (wording.has("term,duration,tenor") || is_time && is_of_cover)
            && !wording.has(OTHER_TERMS)
            && mostly(table, *column, |text| UNITS.iter().any(|(unit, _)| months(text, *unit, &UP_TO_A_YEAR).is_some()))
    });
    take(Role::TaxCredit, &|column| {
        let wording = wording(column);
        let is_about_credits = wording.has("itc*,input tax,tax credit*")
            || wording.has("entitle*") && wording.has_only("entitle*,gst,tax,percent")
            || wording.has("gst") && wording.has("regist*,reg,claim*,credit*");
        is_about_credits
            && !wording.has("amount,loading,premium")
            && mostly(table, *column, |text| claims_credits(text).is_some())
    });
    end
}

/// Each quote's first day of cover, and its months.
pub struct Terms {
    pub starts: Read<Date>,
    pub months: Read<u32>,
    /// Whether any quote took the default date.
    pub has_default: bool,
}

impl Reading<'_> {
    fn sold_in_words(&self) -> String {
        if self.sold == UP_TO_A_YEAR {
            "1 to 12".to_owned()
        } else {
            list(self.sold.iter().map(u32::to_string)).replace(" and ", " or ")
        }
    }

    fn dates(&mut self, column: Option<Column>) -> Result<Read<Option<Date>>> {
        let labels = column.map(|column| column.dates(&mut self.notices)).transpose()?;
        let problem = "is not a date. Write the day first, as in 1/7/2016";
        Ok(optional(labels, self.table.len(), None, |text| Date::parse(text).map(Some), problem))
    }

    /// The unit of a term's bare numbers: as it is headed, or else the only one in which they are terms at all.
    fn unit(&mut self, column: Column) -> Meaning {
        let subject = column.subject();
        let read =
            |unit: Meaning| sample(self.table, column).filter(|text| months(text, unit, &self.sold).is_some()).count();
        let said = subject.means(&UNITS.map(|(unit, _)| unit));
        let unit = said.or(GUESSED_UNITS.into_iter().max_by_key(|&unit| read(unit))).unwrap_or(Meaning::Months);
        if said.is_none()
            && unit == Meaning::Months
            && read(Meaning::Years) == read(unit)
            && sample(self.table, column).any(|text| text.parse() == Ok(1.0))
        {
            let question = Notice::error(
                Code::WhichMeaning,
                format!("A term of 1 in {} could be a month or a year. Say which.", subject.title()),
            );
            let [in_months, in_years, ..] = UNITS;
            self.doubts.push(Doubt {
                question: subject.offer(question, &[in_months, in_years], None),
                otherwise: subject.answer(Meaning::Years),
                when: When::MoreAreWithin,
            });
        }
        let notice = match unit {
            Meaning::Months => as_headed(format!("The term is {}, in months.", subject.title())),
            _ => understood(format!("The term is {}, in {}.", subject.title(), format!("{unit:?}").to_lowercase())),
        };
        self.notices.push(subject.offer(notice, &UNITS, Some(unit)));
        unit
    }

    /// Each quote's cover, from whichever of its start, end and term are given. Otherwise it is a year from `default`.
    pub(super) fn terms(&mut self, roles: &Roles, end: Option<Column>, default: Date) -> Result<Terms> {
        let (rows, term) = (self.table.len(), roles.get(Role::Term));
        let unit = term.map_or(Meaning::Months, |column| self.unit(column));
        term.into_iter().for_each(|column| column.note_workbook(&mut self.notices));
        let given = optional(
            term.map(Column::texts),
            rows,
            None,
            |text| months(text, unit, &self.sold).map(Some),
            &format!("is not a term of {} months", self.sold_in_words()),
        );
        let starts = self.dates(roles.get(Role::Date))?;
        let has_default = starts.entries.contains(&Ok(None));
        let Some(end) = end else {
            let months = given.map(|months| months.map(|months| months.unwrap_or(12)));
            return Ok(Terms {
                starts: starts.map(|start| start.map(|start| start.unwrap_or(default))),
                months,
                has_default,
            });
        };
        let notice = understood(format!("Cover runs to {}.", quoted(&end.name())));
        self.notices.push(notice.fix("Do not use it", end.subject().with_role(Role::Ignore)));
        let ends = self.dates(Some(end))?;
        let cover = |row: usize| {
            let (start, end, months) = (starts.at(row).clone()?, ends.at(row).clone()?, given.at(row).clone()?);
            match (start, end) {
                (Some(start), Some(end)) => match (months_between(start, end, &self.sold), months) {
                    (None, _) => Err(format!(
                        "Cover from {start} to {end} is not a term of {} whole months",
                        self.sold_in_words()
                    )),
                    (Some(between), Some(months)) if between != months => Err(format!(
                        "The term is {}, but the dates are {between} apart",
                        count(months as usize, "month")
                    )),
                    (Some(between), _) => Ok((start, between)),
                },
                (None, Some(end)) => Ok((end.start_of_term(months.unwrap_or(12)), months.unwrap_or(12))),
                (start, None) => Ok((start.unwrap_or(default), months.unwrap_or(12))),
            }
        };
        let (mut numbers, mut covers) = (hashbrown::HashMap::new(), Vec::new());
        let number = |row: usize| {
            *numbers.entry([starts.codes[row], ends.codes[row], given.codes[row]]).or_insert_with(|| {
                covers.push(cover(row));
                covers.len() as u32 - 1
            })
        };
        let covers = Coded { codes: (0..rows).map(number).collect(), entries: covers };
        Ok(Terms {
            has_default: has_default && ends.entries.contains(&Ok(None)),
            starts: covers.clone().map(|cover| cover.map(|(start, _)| start)),
            months: covers.map(|cover| cover.map(|(_, months)| months)),
        })
    }

    /// Whether each owner claims input tax credits. A heading such as "No ITC" reverses its cells.
    pub(super) fn tax_credits(&self, roles: &Roles) -> Read<bool> {
        let column = roles.get(Role::TaxCredit);
        let is_denied = column.is_some_and(|column| {
            Wording::of(&column.name()).has("no itc*,non itc*,not entitled,not registered,no input")
        });
        let read = |text: &str| claims_credits(text).map(|claims| claims != is_denied);
        optional(column.map(Column::texts), self.table.len(), false, read, "is not a tax status. Write yes or no")
    }

    /// Raises a doubt about each column left over that looks like a part of the cover which no column gave.
    pub(super) fn doubt_spare_columns(&mut self, roles: &Roles, has_end: bool) {
        for column in roles.unassigned() {
            let (subject, lacks) = (column.subject(), |role| roles.get(role).is_none());
            let is_date = column.holds_periods()
                && mostly(self.table, column, |text| text.len() > 5)
                && !subject.wording.has(OTHER_DATES);
            let is_yes_or_no = mostly(self.table, column, |text| {
                claims_credits(text).is_some() && (text.contains('%') || !text.contains('.'))
            });
            let is_term = mostly(self.table, column, |text| {
                text.contains(char::is_alphabetic) && months(text, Meaning::Months, &self.sold).is_some()
            });
            let says_with_gst = |text: &str| Wording::of(text).has("gst") && Wording::of(text).says(Meaning::WithGst);
            let is_about_gst =
                is_yes_or_no && says_with_gst(&subject.name) || sample(self.table, column).take(20).any(says_with_gst);
            // "Card expiry" is the end of something, but hardly of the cover.
            let level = if is_date && subject.wording.says(Meaning::EndDate) { Level::Warning } else { Level::Error };
            let (otherwise, what, when): (Choice, _, _) = match () {
                _ if is_about_gst => {
                    let with_gst = Choice::Means { column: None, meaning: Meaning::WithGst };
                    (with_gst, "saying that every premium has GST in it", When::AnyVerdictDiffers)
                }
                _ if is_date && lacks(Role::Date) => {
                    (subject.with_role(Role::Date), "the start date", When::LimitsDiffer)
                }
                _ if is_date && lacks(Role::Term) && !has_end => {
                    (subject.answer(Meaning::EndDate), "the end date", When::LimitsDiffer)
                }
                _ if is_term && lacks(Role::Term) && !has_end => {
                    let is_billing = subject.wording.has("pay*,bill*,instal*");
                    (
                        subject.with_role(Role::Term),
                        "the term",
                        if is_billing { When::MoreAreWithin } else { When::AnyVerdictDiffers },
                    )
                }
                _ if is_yes_or_no
                    && lacks(Role::TaxCredit)
                    && subject.wording.has("gst,abn,business,tax regist*,tax entitle*") =>
                {
                    (
                        subject.with_role(Role::TaxCredit),
                        "the owner's entitlement to GST credits",
                        When::AnyVerdictDiffers,
                    )
                }
                _ => continue,
            };
            let message =
                format!("{} may be {what}, and that would change the result. Say whether it is.", subject.title());
            let question = Notice::error(Code::SpareColumn, message)
                .fix("It is", otherwise.clone())
                .fix("Do not use it", subject.with_role(Role::Ignore));
            self.doubts.push(Doubt { question: Notice { level, ..question }, otherwise, when });
        }
    }
}
