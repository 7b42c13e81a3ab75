//! Finds a listing's columns, from the user's word or else from their headings.
//!
//! A database may write `Policy start date`, `POL_START_DT` or `policystartdate`. So a heading is squeezed to its
//! letters, and fits a [`Field`] if it can be spelt wholly from that field's words, with at least one of its cues.

use crate::notice::{Code, Notice, Result};
use crate::table::{Choice, Column, Meaning, Role, Roles, Table, Wording, as_headed};
use crate::text::{list, quoted};

/// How a user says that a column holds a field.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Named {
    Role(Role),
    Meaning(Meaning),
}

/// What a field's cells must hold.
#[derive(Clone, Copy, PartialEq)]
enum Holds {
    Anything,
    Days,
    DaysOrPeriods,
}

/// Something that a column of a listing can hold.
pub(super) struct Field {
    pub noun: &'static str,
    named: Named,
    holds: Holds,
    /// Words that name it, parted by spaces.
    cues: &'static str,
    /// Words that may stand beside a cue.
    others: [&'static str; 2],
}

const NUMBER: &str = "no number num nbr nr id ref reference key code identifier unique";
const DAY: &str = "date dt dte day of on at the time timestamp";
const PERIOD: &str = "date dt dte day of on at the time timestamp year yr quarter qtr month mth period financial fy";
const COVER: &str = "policy pol cover coverage term period risk valid insurance registration rego exposure effective \
                     eff inforce contract segment";

const fn field(noun: &'static str, named: Named, holds: Holds, cues: &'static str, others: [&'static str; 2]) -> Field {
    Field { noun, named, holds, cues, others }
}

const fn meaning(meaning: Meaning) -> Named {
    Named::Meaning(meaning)
}

pub(super) const POLICY: Field =
    field("policy number", meaning(Meaning::PolicyNumber), Holds::Anything, "policy pol contract", [NUMBER, "ctp"]);
pub(super) const VEHICLE: Field = field(
    "vehicle's number",
    meaning(Meaning::VehicleNumber),
    Holds::Anything,
    "vin rego plate registration chassis vehicleid vehicleno vehiclenumber vehid vehno riskno risknumber riskid \
     itemno itemnumber",
    [NUMBER, "vehicle licence"],
);
pub(super) const CLAIM: Field =
    field("claim number", meaning(Meaning::ClaimNumber), Holds::Anything, "claim clm", [NUMBER, "file"]);
pub(super) const START: Field = field(
    "start of cover",
    Named::Role(Role::Date),
    Holds::Days,
    "start starts started starting from inception incept incepted commencement commence commenced commences begin \
     begins onrisk attachment firstday",
    [DAY, COVER],
);
pub(super) const CHANGE: Field = field(
    "date of each change",
    meaning(Meaning::ChangeDate),
    Holds::Days,
    "effective eff change changed endorsement amendment variation mta",
    [DAY, "policy pol cover coverage transaction"],
);
pub(super) const END: Field = field(
    "end of cover",
    meaning(Meaning::EndDate),
    Holds::Days,
    "end ends ended ending to until till thru through expiry expiration expire expires exp finish cease offrisk \
     lastday",
    [DAY, COVER],
);
pub(super) const RENEWAL: Field =
    field("end of cover", meaning(Meaning::EndDate), Holds::Days, "renewal renews", [DAY, "policy next due"]);
pub(super) const CANCELLED: Field = field(
    "cancellation date",
    meaning(Meaning::CancellationDate),
    Holds::Days,
    "cancel cancelled canceled cancellation cancelation canc lapse lapsed termination terminated",
    [DAY, COVER],
);
pub(super) const TERM: Field = field(
    "term",
    Named::Role(Role::Term),
    Holds::Anything,
    "term months mths duration",
    ["policy pol cover of in length", "days years"],
);
pub(super) const STATUS: Field = field(
    "status",
    meaning(Meaning::Status),
    Holds::Anything,
    "status transaction trans txn cancelled canceled recordtype",
    ["policy pol type code desc description flag is", ""],
);
pub(super) const BIRTH: Field = field(
    "date of birth",
    meaning(Meaning::BirthDate),
    Holds::DaysOrPeriods,
    "birth dob born yob birthday",
    [PERIOD, "driver drivers owner owners insured policyholder holder main youngest customer"],
);
pub(super) const MADE: Field = field(
    "year of manufacture",
    meaning(Meaning::YearMade),
    Holds::DaysOrPeriods,
    "manufacture manufactured manufacturing manuf mfg mfr yom made build built model vehicleyear vehyear",
    [PERIOD, "vehicle veh car"],
);
pub(super) const ACCIDENT: Field = field(
    "accident date",
    Named::Role(Role::Accident),
    Holds::DaysOrPeriods,
    "accident acc loss incident crash occurrence occurred injury event dol doa origin ay",
    [PERIOD, "claim"],
);
pub(super) const NOTIFIED: Field = field(
    "notification date",
    Named::Role(Role::Notified),
    Holds::DaysOrPeriods,
    "notified notification notif notice report reported lodged lodgement lodgment advised received opened open",
    [PERIOD, "claim first"],
);
pub(super) const SETTLED: Field = field(
    "settlement date",
    Named::Role(Role::Settled),
    Holds::DaysOrPeriods,
    "settled settlement settle finalised finalized finalisation finalization fin closed close closure",
    [PERIOD, "claim"],
);
pub(super) const PAID_ON: Field = field(
    "payment date",
    meaning(Meaning::PaymentDate),
    Holds::DaysOrPeriods,
    "payment paid pay pmt transaction trans txn posted posting movement cheque processed",
    [PERIOD, "claim"],
);
pub(super) const VALUED: Field = field(
    "valuation date",
    meaning(Meaning::Valuation),
    Holds::DaysOrPeriods,
    "valuation valued val asat asof snapshot extract evaluation eval cutoff monthend quarterend yearend balance \
     reporting",
    [PERIOD, "data"],
);
pub(super) const PERIOD_OF_ROW: Field = field(
    "period",
    Named::Role(Role::Period),
    Holds::Anything,
    "year yr quarter qtr month period fy date",
    ["financial fin calendar exposure accident claim of policy underwriting uw", ""],
);

/// The meanings that say what a column is for, so that a column with one of them is no other field.
const USES: [Meaning; 11] = [
    Meaning::PolicyNumber,
    Meaning::VehicleNumber,
    Meaning::ClaimNumber,
    Meaning::ChangeDate,
    Meaning::EndDate,
    Meaning::CancellationDate,
    Meaning::Status,
    Meaning::BirthDate,
    Meaning::YearMade,
    Meaning::PaymentDate,
    Meaning::Valuation,
];

/// A heading's letters and digits in lower case, without any remark in brackets.
pub(super) fn squeezed(heading: &str) -> String {
    let heading = heading.split(['(', '[']).next().unwrap_or("").replace('#', "no");
    heading.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}

impl Field {
    pub fn is_headed(&self, heading: &str) -> bool {
        let key = squeezed(heading);
        // "No. claim" counts claims, where "claim no." names one.
        if self.others[0] == NUMBER && ["no", "num", "nbr"].iter().any(|count| key.starts_with(count)) {
            return false;
        }
        // For each length of the key that can be spelt, whether it can be with a cue.
        let mut spelt = vec![None; key.len() + 1];
        spelt[0] = Some(false);
        for at in 0..key.len() {
            let Some(has_cue) = spelt[at] else { continue };
            for (words, is_cue) in [(self.cues, true), (self.others[0], false), (self.others[1], false)] {
                for word in words.split_whitespace().filter(|word| key[at..].starts_with(word)) {
                    spelt[at + word.len()] = spelt[at + word.len()].max(Some(has_cue || is_cue));
                }
            }
        }
        spelt[key.len()] == Some(true)
    }

    fn is_held_by(&self, column: Column) -> bool {
        // 45,000 under "paid" is dollars, though it is also a spreadsheet's number for a day.
        let (name, key) = (column.name(), squeezed(&column.name()));
        let may_be_figures = Role::Cost.fit(&name) > 0
            || Wording::of(&name)
                .has("movement,balance,reported,settled,injury,event,pay,transaction,val,open,change,exp");
        let names_time = ["date", "dt", "day", "time", "year", "yr", "quarter", "qtr", "month", "mth", "period", "fy"]
            .iter()
            .any(|word| key.contains(word))
            && !key.ends_with("todate");
        match self.holds {
            Holds::Anything => true,
            _ if may_be_figures && !names_time && column.holds_figures() => false,
            Holds::Days => column.holds_days() != Some(false),
            Holds::DaysOrPeriods => column.holds_days_or_periods() != Some(false),
        }
    }

    /// The choice by which the user says that a column holds it.
    fn answer(&self, column: Column) -> Choice {
        match self.named {
            Named::Role(role) => Choice::Role { column: column.key(), role },
            Named::Meaning(meaning) => Choice::Means { column: Some(column.key()), meaning },
        }
    }
}

/// Takes a table's columns for one field after another.
pub(super) struct Finder<'t> {
    pub table: &'t Table,
    /// A column that is taken has a role here, if only that of being accounted for.
    pub roles: Roles<'t>,
    /// What each column was taken for.
    said: Vec<Notice>,
}

impl<'t> Finder<'t> {
    pub fn new(table: &'t Table) -> Result<Self> {
        Ok(Self { table, roles: Roles::chosen(table)?, said: Vec::new() })
    }

    /// The column that the user has named for a field, or else all that are headed as it.
    pub fn candidates(&self, field: &Field) -> Vec<Column<'t>> {
        let used_as = |column: &Column| column.subject().own.into_iter().find(|meaning| USES.contains(meaning));
        let chosen = match field.named {
            Named::Role(role) => self.roles.get(role),
            Named::Meaning(meaning) => self.table.columns().find(|column| used_as(column) == Some(meaning)),
        };
        // A date of birth that is marked as a factor is still a date of birth.
        let may_be_factor = matches!(field.named, Named::Meaning(Meaning::BirthDate | Meaning::YearMade));
        let is_free = |column: &Column| match self.roles.of(*column) {
            None => used_as(column).is_none(),
            role => may_be_factor && role == Some(Role::Factor),
        };
        let fits = |column: &Column| field.is_headed(&column.name()) && is_free(column) && field.is_held_by(*column);
        chosen.map_or_else(|| self.table.columns().filter(fits).collect(), |column| vec![column])
    }

    pub fn has(&self, field: &Field) -> bool {
        !self.candidates(field).is_empty()
    }

    /// Takes the column of a field, and asks if there are several.
    pub fn take(&mut self, field: &Field) -> Result<Option<Column<'t>>> {
        let found = self.candidates(field);
        if found.len() > 1 {
            let names = list(found.iter().map(|column| quoted(&column.name())));
            let message = format!("{names} could each be the {}. Say which one it is.", field.noun);
            return Err(offer(Notice::error(Code::WhichColumn, message), field, found));
        }
        Ok(found.first().map(|&column| self.taken(field, column)))
    }

    /// Takes the first column of a field whose rivals would serve as well.
    pub fn take_first(&mut self, field: &Field) -> Option<Column<'t>> {
        self.candidates(field).first().map(|&column| self.taken(field, column))
    }

    pub fn taken(&mut self, field: &Field, column: Column<'t>) -> Column<'t> {
        self.roles.account_for(column);
        let notice = as_headed(format!("The {} is {}.", field.noun, quoted(&column.name())));
        let rivals = self.roles.unassigned().filter(|other| field.holds == Holds::Anything || other.holds_periods());
        self.said.push(offer(notice, field, rivals).fix("Do not use it", column.subject().with_role(Role::Ignore)));
        column
    }

    /// The error for a field that is needed, which offers the spare columns.
    pub fn missing(&self, field: &Field, why: &str) -> Notice {
        let names = list(self.table.columns().map(|column| quoted(&column.name())));
        let message = format!(
            "No column is headed as the {}, {why}. The columns are {names}. Say which one holds it, or add it.",
            field.noun
        );
        offer(Notice::error(Code::MissingColumn, message), field, self.roles.unassigned())
    }

    /// Says what each column was taken for, and which were not used.
    pub fn describe(self, notices: &mut Vec<Notice>) {
        notices.extend(self.said);
        let said = [Role::Date, Role::Term, Role::Accident, Role::Notified, Role::Settled, Role::Period, Role::Cost];
        self.roles.describe_besides(&said, notices);
    }
}

fn offer<'t>(notice: Notice, field: &Field, columns: impl IntoIterator<Item = Column<'t>>) -> Notice {
    let offer =
        |notice: Notice, column: Column| notice.fix(format!("Use {}", quoted(&column.name())), field.answer(column));
    columns.into_iter().take(12).fold(notice, offer)
}
