//! The premiums in a table of quotes, and which part of the amount payable they are.

use super::{Doubt, QuoteBasis, Read, Reading, When};
use crate::money::Exact;
use crate::notice::{Code, Level, Notice};
use crate::table::number::{self, is_dash, is_unknown};
use crate::table::{Column, Mark, Meaning, Role, Roles, Table, Wording, as_headed, not_a_figure, understood};
use crate::text::quoted;

/// What a premium can hold, each with the label of the choice that says so.
const TAXES: [(Meaning, &str); 3] = [
    (Meaning::BeforeTax, "It is the insurer's part, before GST"),
    (Meaning::WithGst, "It is the insurer's part, with GST"),
    (Meaning::Payable, "It is the total payable"),
];
const TAX: &str = "gst,tax,taxes,vat";
const LEVIES: &str = "levy,levies,fee,fees,charges,duty,duties,stamp";

/// Words that put what follows them outside a premium, as in "ex GST".
const EXCLUDING: [&str; 14] = [
    "ex",
    "exc",
    "excl",
    "excluding",
    "excludes",
    "exclude",
    "exclusive of",
    "before",
    "pre",
    "without",
    "net of",
    "no",
    "not include",
    "not including",
];

/// What some words plainly say that a premium holds.
fn stated(wording: &Wording) -> Option<Meaning> {
    let before = |things: &str| {
        let phrases = things.split(',').flat_map(|thing| {
            EXCLUDING
                .iter()
                .map(move |lead| format!("{lead} {thing}"))
                .chain([format!("{thing} excl*"), format!("{thing} free")])
        });
        wording.has(&phrases.collect::<Vec<_>>().join(","))
    };
    let is_payable =
        wording.has("payable,due,to pay,owing,billed,invoice*,retail,customer*,all in,all inclusive,drive away");
    let is_denied = wording.has("not incl*,gst not,gst payable,gst extra,gst additional,to insurer,to the insurer");
    let has_tax = wording.has("inc gst,incl gst,including gst,includes gst,inclusive of gst,with gst");
    match wording.says(Meaning::WithGst) {
        _ if is_denied && !(has_tax && before(LEVIES)) || before(TAX) && !has_tax => Some(Meaning::BeforeTax),
        true if wording.has(LEVIES) && !before(LEVIES) => Some(Meaning::Payable),
        true if wording.has(TAX) && (before(LEVIES) || !is_payable) => Some(Meaning::WithGst),
        _ if is_payable && !before(LEVIES) => Some(Meaning::Payable),
        _ => wording.has("insurer*,net,base").then_some(Meaning::BeforeTax),
    }
}

/// What a premium holds where nothing in the table says.
fn of_basis(basis: QuoteBasis) -> Meaning {
    if basis == QuoteBasis::Total { Meaning::Payable } else { Meaning::BeforeTax }
}

/// Where several columns hold premiums, or none is headed as one, takes the one that says that it is the part wanted.
pub fn choose_column<'t>(table: &'t Table, roles: &mut Roles<'t>, basis: QuoteBasis) {
    if roles.get(Role::Premium).is_some() {
        return;
    }
    let says = |column: &Column| stated(&Wording::of(&column.name()));
    let is_headed = |column: &Column| Role::Premium.fit(&column.name()) > 0;
    let is_sum = |column: &Column| says(column).is_some() || Wording::of(&column.name()).has("total,cost,charged,paid");
    let found: Vec<Column> = roles
        .unassigned()
        .filter(|column| (is_headed(column) || is_sum(column)) && column.holds_figures() && !column.holds_periods())
        .collect();
    let wanted: Vec<Column> = found.iter().copied().filter(|column| says(column) == Some(of_basis(basis))).collect();
    let by_heading = Roles::find(table, &[Role::Premium]).ok().and_then(|roles| roles.get(Role::Premium));
    match (&wanted[..], &found[..]) {
        ([only], _) if basis == QuoteBasis::Total || by_heading.is_none() => roles.assume(*only, Role::Premium),
        (_, [only]) if by_heading.is_none() => roles.assume(*only, Role::Premium),
        _ => {}
    }
}

impl Reading<'_> {
    /// Which part of the amount payable the premiums are.
    pub(super) fn tax(&mut self, column: Column, basis: QuoteBasis) -> Meaning {
        let subject = column.subject();
        let remarks = Wording::of(&self.table.remarks());
        let worded = stated(&subject.wording)
            .or_else(|| stated(&remarks).filter(|_| remarks.has(TAX) || remarks.has("payable")));
        // The total has GST in it too.
        let worded = worded.filter(|&meaning| {
            meaning != Meaning::WithGst || basis == QuoteBasis::Insurer || subject.wording.has(LEVIES)
        });
        let chosen = subject.chosen(&TAXES.map(|(meaning, _)| meaning));
        let tax = chosen.or(worded).unwrap_or(of_basis(basis));
        let what = match tax {
            Meaning::Payable => "the total payable",
            Meaning::WithGst => "the insurer's part with GST, before levies",
            _ => "the insurer's part, before GST",
        };
        let message = format!("{} is {what}.", subject.title());
        let is_overruled =
            subject.own.is_empty() && worded.is_some_and(|worded| worded != tax && worded != Meaning::WithGst);
        let notice = match () {
            _ if is_overruled => {
                Notice::warning(Code::Understood, format!("{message} That is as you asked, but not as it is headed."))
            }
            _ if chosen.is_none() && basis == QuoteBasis::Total && tax != Meaning::Payable => {
                Notice::warning(Code::Understood, message)
            }
            _ if tax != of_basis(basis) => understood(message),
            _ => as_headed(message),
        };
        self.notices.push(subject.offer(notice, &TAXES, Some(tax)));
        let when = match tax {
            _ if chosen.is_some() || tax == Meaning::Payable || worded == Some(Meaning::BeforeTax) => return tax,
            _ if subject.wording.has("total*,plus gst") => When::AnyVerdictDiffers,
            _ if tax == Meaning::WithGst || subject.wording.has("gross") || subject.wording.says(Meaning::Payable) => {
                When::MoreAreWithin
            }
            _ => When::NoneIsWithin,
        };
        let message = format!(
            "{} may be the total payable, or the insurer's part with or without GST. Say which.",
            subject.title()
        );
        let question = subject.offer(Notice::error(Code::WhichMeaning, message), &TAXES, None);
        let question = if when == When::NoneIsWithin {
            Notice { level: Level::Warning, ..question.within("No quote is within its limits") }
        } else {
            question
        };
        for other in [Meaning::Payable, Meaning::WithGst].into_iter().filter(|&other| other != tax) {
            self.doubts.push(Doubt { question: question.clone(), otherwise: subject.answer(other), when });
        }
        tax
    }
}

/// Each premium in dollars, or why it cannot be read. A dash is zero.
pub fn amounts(column: Column, currency: &str, notices: &mut Vec<Notice>) -> Read<Exact> {
    let texts = column.texts().map(|text| text.trim_start_matches(currency).trim_end_matches(currency).trim());
    column.note_workbook(notices);
    // A doubtful decimal mark costs only the cells in doubt.
    let mark = column
        .mark(&texts, notices)
        .map_err(|question| notices.push(Notice { level: Level::Warning, ..question }))
        .ok();
    let scale = column.scale().and_then(Exact::of).unwrap_or(Exact::ONE);
    texts.map(|text| {
        let in_doubt = mark.is_none()
            && number::value(text, Mark::Comma).is_some_and(|comma| number::value(text, Mark::Point) != Some(comma));
        match Exact::parse(text, mark.unwrap_or(Mark::Point)).filter(|_| !text.contains(['%', '％'])) {
            _ if is_unknown(text) => Err("The premium is missing".to_owned()),
            _ if is_dash(text) => Ok(Exact::ZERO),
            _ if in_doubt => Err(format!("The decimal mark in {} is unclear", quoted(text))),
            amount => amount
                .map(|amount| (amount * scale).without_dust())
                .ok_or_else(|| format!("{} {}", quoted(text), not_a_figure(text, "is not an amount"))),
        }
    })
}
