//! What each column of a table of single claims is for, and which of its claims are still open.

use crate::notice::{Code, Notice, Result};
use crate::table::number::is_unknown;
use crate::table::{Coded, Column, EXACT_FIT, Meaning, Role, Roles, Table, Wording, understood};
use crate::text::quoted;

/// What a column of single claims can be for.
pub const ROLES: [Role; 10] = [
    Role::Cost,
    Role::Severity,
    Role::Injury,
    Role::Legal,
    Role::Accident,
    Role::Notified,
    Role::Settled,
    Role::OperationalTime,
    Role::Class,
    Role::Insurer,
];
/// Words that tell one column of dates from another.
const DATES: [(Role, &str); 3] = [
    (Role::Settled, "clos*,final*,settle*,resol*,complet*,end,ended"),
    (Role::Notified, "notif*,report*,lodge*,advis*,received,opened"),
    (Role::Accident, "accident,acc,loss,incident,crash,occurr*,injury,event,dol,doa,origin"),
];
/// Words for a claim that is open, for one that has settled, and for other ways of ending. `*` is any ending.
const OPEN: &str = "open,opened,reopen*,pending,active,outstanding,unsettled,unresolved,in progress,ongoing,live,\
    current,not settled,not finali*,not closed,not yet,to be,part,partly,partial*,await*,under,interim";
const SETTLED: &str = "closed,close,settled,finali*,final,complete*,resolved,inactive";
const ENDED: &str = "paid,declined,rejected,withdrawn,denied,nil,cwp,lapsed,discontinued";

/// Whether a status says that a claim is open. `yes_is_open` is how to take a yes or a no.
fn is_open(status: &str, yes_is_open: Option<bool>) -> Option<bool> {
    let wording = Wording::of(status);
    match status.to_lowercase().as_str() {
        "y" | "yes" | "true" | "1" => yes_is_open,
        "n" | "no" | "false" | "0" => yes_is_open.map(|is_open| !is_open),
        "o" | "op" | "r" | "ro" | "p" => Some(true),
        "c" | "cl" | "s" | "f" | "fin" => Some(false),
        _ if wording.has(OPEN) => Some(true),
        _ => (wording.has(SETTLED) || wording.has(ENDED)).then_some(false),
    }
}

/// Whether a yes in this column means open, by the user's choice or else its heading. `None` if neither says.
fn yes_is_open(column: Column) -> Option<bool> {
    let subject = column.subject();
    let chosen = subject.own.iter().find(|meaning| matches!(meaning, Meaning::Outstanding | Meaning::Paid));
    let headed = || {
        [(OPEN, true), (SETTLED, false)]
            .into_iter()
            .find(|(cues, _)| subject.wording.has(cues))
            .map(|(_, is_open)| is_open)
    };
    chosen.map(|meaning| *meaning == Meaning::Outstanding).or_else(headed)
}

/// Whether a column gives each claim's status: by its heading, or under a heading of one word by its own words.
fn gives_status(table: &Table, column: Column) -> bool {
    const HEADINGS: &str = "status*,claim*,clm,state,stage,position,flag,ind,indicator,cd,code,desc*,current,file,\
        case,o,c,still,or,y,n,settlement";
    let subject = column.subject();
    let texts: Vec<&str> =
        (0..table.len().min(500)).map(|row| column.text(row)).filter(|text| !is_unknown(text)).collect();
    let (yes_is_open, heading) = (yes_is_open(column), crate::text::words(&subject.name));
    let is_headed = subject.wording.has_only(&[HEADINGS, OPEN, SETTLED].join(","))
        && !subject.wording.has_only("claim*,clm,case,file,code");
    let is_worded = texts.iter().any(|text| Wording::of(text).has("open,closed,settled,finali*,reopened,ongoing"));
    let are_read = !texts.is_empty() && texts.iter().all(|text| is_open(text, yes_is_open).is_some());
    let is_named = is_headed && subject.wording.has("status*");
    let is_one_word = heading.len() == 1 && !subject.wording.has("fracture*,wound*,injury,legal,litigation");
    subject.own.contains(&Meaning::Status) || is_named || are_read && (is_headed || is_worded && is_one_word)
}

/// Whether a cell in a column of settlement dates says in words that there is none yet.
pub fn says_open(text: &str) -> bool {
    text.len() > 2 && !text.contains(char::is_numeric) && is_open(text, None) == Some(true)
}

/// Gives a date's role to the one column of dates that hints at it, where no heading names it outright.
fn assume_dates(roles: &mut Roles) {
    for (role, cues) in DATES {
        let is_headed =
            roles.get(role).is_some() || roles.unassigned().any(|column| role.fit(&column.name()) == EXACT_FIT);
        let is_it = |column: &Column| {
            Wording::of(&column.name()).has(cues)
                && !Wording::of(&column.name()).has("policy,cover*,licen*,treatment,hospital,employ*")
                && ROLES.iter().all(|other| other.fit(&column.name()) < 2)
                && column.holds_periods()
        };
        if let ([only], false) = (&roles.unassigned().filter(is_it).collect::<Vec<_>>()[..], is_headed) {
            roles.assume(*only, role);
        }
    }
}

/// The question to ask where a row's status cannot be read, in a column with so many distinct entries.
///
/// It is only a warning where every claim has that one status and it is not a yes or a no. Otherwise it is an error.
fn unread_status(column: Column, row: usize, entries: usize) -> Result<Notice> {
    let subject = column.subject();
    let is_flag = is_open(column.text(row), Some(true)).is_some();
    if !is_flag && entries == 1 {
        let message = format!("{} does not say which claims are open, so all were taken as settled.", subject.title());
        return Ok(Notice::warning(Code::WhichStatus, message).fix("Do not use it", subject.with_role(Role::Ignore)));
    }
    let problem = "is a status that could mean open or settled. Write “open” or “closed”, or do without the column.";
    let question = column.error(row, Code::WhichStatus, problem);
    let flags = [(Meaning::Outstanding, "Yes, or 1, means open"), (Meaning::Paid, "Yes, or 1, means settled")];
    let readings = if is_flag { &flags[..] } else { &[] };
    Err(subject.offer(question, readings, None).fix("Do not use it", subject.with_role(Role::Ignore)))
}

/// The columns' roles, and the columns without one that show which claims are open.
pub struct Columns<'t> {
    pub roles: Roles<'t>,
    status: Option<Column<'t>>,
    outstanding: Option<Column<'t>>,
    /// Payments, where the amount is the incurred cost.
    paid: Option<Column<'t>>,
    /// Incurred cost, where the amount is given for settled claims alone.
    incurred: Option<Column<'t>>,
}

impl<'t> Columns<'t> {
    /// Sets aside the status and the parts of the cost first, so that none is taken for the amount.
    pub fn find(table: &'t Table) -> Result<Self> {
        let mut roles = Roles::chosen(table)?;
        let says = |column: &Column, meaning| column.subject().means(&[meaning]).is_some();
        let status = roles.unassigned().find(|&column| gives_status(table, column));
        status.into_iter().for_each(|column| roles.account_for(column));
        assume_dates(&mut roles);
        let sums: Vec<Column> =
            roles.unassigned().filter(|column| column.holds_figures() && !says(column, Meaning::Count)).collect();
        let incurred = roles
            .get(Role::Cost)
            .into_iter()
            .chain(sums.iter().copied())
            .find(|column| says(column, Meaning::Incurred));
        let is_part = |column: &&Column, meaning| {
            says(column, meaning)
                && !says(column, Meaning::Incurred)
                && !Wording::of(&column.name()).has("days,months,years,date,id,initial,first")
        };
        let has_other_cost = |column: &&Column| {
            roles.get(Role::Cost).is_some()
                || sums.iter().any(|other| other.index != column.index && Role::Cost.fit(&other.name()) > 0)
        };
        let is_outstanding = |column: &&Column| {
            column.subject().own.contains(&Meaning::Outstanding)
                || column.subject().wording.is_outstanding_cost() && !says(column, Meaning::Incurred)
        };
        let outstanding = sums.iter().filter(has_other_cost).find(is_outstanding).copied();
        let paid = sums.iter().find(|column| is_part(column, Meaning::Paid) && incurred.is_some()).copied();
        let is_beside_amount = |incurred: &Column| {
            let is_amount = |other: &&Column| {
                let is_nil = |row: usize| other.text(row).chars().all(|character| "0.$-".contains(character));
                let agree = |row: usize| other.text(row) == incurred.text(row) || is_nil(row);
                other.index != incurred.index
                    && Role::Cost.fit(&other.name()) > 0
                    && !is_part(other, Meaning::Paid)
                    && (0..table.len()).any(|row| !is_nil(row))
                    && (0..table.len()).all(agree)
            };
            roles
                .get(Role::Cost)
                .map_or_else(|| sums.iter().any(|other| is_amount(&other)), |cost| cost.index != incurred.index)
        };
        let incurred = incurred.filter(is_beside_amount);
        outstanding.into_iter().chain(paid).chain(incurred).for_each(|column| roles.account_for(column));
        roles.complete(&ROLES)?;
        Ok(Self { roles, status, outstanding, paid, incurred })
    }

    /// Each claim's incurred cost, where the table gives it for open claims too.
    pub fn incurred(
        &self,
        amounts: &Coded<f64>,
        scale: Option<f64>,
        notices: &mut Vec<Notice>,
    ) -> Result<Option<Vec<f64>>> {
        let amount = self.roles.need(Role::Cost)?.subject();
        let rows = 0..amounts.codes.len();
        if amount.means(&[Meaning::Incurred, Meaning::Paid]) == Some(Meaning::Incurred) {
            return Ok(Some(rows.map(|row| *amounts.at(row)).collect()));
        }
        if let Some(incurred) = self.incurred.map(|column| column.amounts(scale, notices)).transpose()? {
            return Ok(Some(rows.map(|row| *incurred.at(row)).collect()));
        }
        let Some(outstanding) = self.outstanding.map(|column| column.amounts(scale, notices)).transpose()? else {
            return Ok(None);
        };
        let sum = |row: usize| match (*amounts.at(row), *outstanding.at(row)) {
            (paid, outstanding) if paid.is_nan() => outstanding,
            (paid, outstanding) => paid + outstanding.max(0.0),
        };
        Ok(Some(rows.map(sum).collect()))
    }

    /// For each claim, whether something other than a blank settlement date says that it is open.
    pub fn open_claims(
        &self,
        amounts: &Coded<f64>,
        scale: Option<f64>,
        notices: &mut Vec<Notice>,
    ) -> Result<Vec<bool>> {
        let (rows, is_dated) = (0..amounts.codes.len(), self.roles.get(Role::Settled).is_some());
        for column in self.roles.unassigned().filter(|_| self.status.is_none() && !is_dated) {
            let holds = |word: &str| rows.clone().take(500).any(|row| Wording::of(column.text(row)).has(word));
            if !column.holds_figures() && holds("open") && holds("closed,settled,finali*") {
                let message =
                    format!("{} may say which claims are open, but was not taken to.", quoted(&column.name()));
                notices.push(
                    Notice::warning(Code::WhichStatus, message)
                        .fix("It does", column.subject().answer(Meaning::Status)),
                );
            }
        }
        let mut say = |column: Column, how: &str| {
            let notice = understood(format!("A claim is open where {} {how}.", quoted(&column.name())));
            notices.push(notice.fix("Do not use it", column.subject().with_role(Role::Ignore)));
        };
        if let Some(column) = self.status {
            let yes_is_open = yes_is_open(column);
            let statuses = column
                .texts()
                .map(|status| if is_unknown(status) { Some(false) } else { is_open(status, yes_is_open) });
            if let Some(row) = statuses.find(Option::is_none).filter(|_| !is_dated) {
                notices.push(unread_status(column, row, statuses.entries.len())?);
                return Ok(vec![false; rows.len()]);
            }
            say(column, "says so");
            return Ok(rows.map(|row| *statuses.at(row) == Some(true)).collect());
        }
        match (self.outstanding, self.paid) {
            (Some(column), _) if !is_dated => {
                say(column, "is above zero");
                let outstanding = column.amounts(scale, notices)?;
                Ok(rows.map(|row| *outstanding.at(row) > 0.0).collect())
            }
            (None, Some(column)) if !is_dated => {
                say(column, "is less than its incurred cost");
                let paid = column.amounts(scale, notices)?;
                Ok(rows.map(|row| paid.at(row).max(0.0) + 0.5 < *amounts.at(row)).collect())
            }
            _ => Ok(rows.map(|_| false).collect()),
        }
    }

    /// Whether a column gives each claim's status.
    pub fn has_status(&self) -> bool {
        self.status.is_some()
    }

    /// Whether a row's status says that it has settled.
    pub fn is_said_settled(&self, row: usize) -> bool {
        self.status.is_some_and(|column| is_open(column.text(row), yes_is_open(column)) == Some(false))
    }

    /// The columns that terms can name as they stand.
    pub fn others(&self, table: &'t Table) -> Vec<String> {
        let is_read_here = |column: &Column| {
            [self.status, self.outstanding, self.paid].iter().flatten().any(|own| own.index == column.index)
        };
        table
            .columns()
            .filter(|column| self.roles.of(*column).is_none() || is_read_here(column))
            .map(Column::name)
            .collect()
    }
}
