//! What each column holds, from its heading or the user's word.
//!
//! The user's choices come first. Then each wanted role goes to the column whose heading means it, and last to one
//! whose heading only mentions it. Where two columns fit equally, the user is asked.

use super::meaning::as_headed;
use super::{Column, Table};
use crate::choice::{Choice, Role};
use crate::notice::{Code, Notice, Result};
use crate::text::{list, quoted, words};

/// How a role is spoken of.
struct Naming {
    role: Role,
    /// Its name in messages.
    noun: &'static str,
    /// The headings that mean it, parted by spaces. Each is written without its own spaces or filler words.
    headings: &'static str,
}

// How well a heading fits a role, as `Role::fit` gives it.
const UNRELATED: u8 = 0;
const MENTIONS: u8 = 1;
pub(crate) const EXACT_FIT: u8 = 2;

const ROLES: [Naming; 22] = [
    Naming {
        role: Role::Class,
        noun: "class",
        headings: "class classcode classid vehicleclass vehclass ctpclass premiumclass vehicletype vehicle type \
                   category vehiclecategory group segment state jurisdiction claimjurisdiction",
    },
    Naming {
        role: Role::Period,
        noun: "period",
        headings: "period year yr accidentyear accyear ay accidentperiod financialyear finyear fy calendaryear \
                   policyyear underwritingyear uwyear quarter qtr accidentquarter month accidentmonth date \
                   yearending yearended origin originyear originperiod",
    },
    Naming { role: Role::District, noun: "district", headings: "district premiumdistrict" },
    Naming {
        role: Role::Exposure,
        noun: "exposure",
        headings: "exposure exposures expo earnedexposure vehicles registeredvehicles vehicleyears vehyears caryears \
                   policyyears earnedvehicles vehiclecount registrations policies policycount insured risks",
    },
    Naming {
        role: Role::Claims,
        noun: "claims",
        headings: "claims claim claimcount claimcounts claimnb claimnumbers numclaims nclaims claimsreported \
                   reportedclaims ultimateclaims claimsn count",
    },
    Naming {
        role: Role::Cost,
        noun: "cost",
        headings: "cost costs claimcost claimcosts claimscost claimcst claimcst0 incurred incurredcost incurredcosts \
                   incurredclaims claimsincurred amountsincurred incurredamount amount amounts claimamount \
                   claimsamount payment payments paid claimspaid loss losses ultimatecost aggclaim settlement \
                   settlementamount size claimsize",
    },
    Naming { role: Role::Name, noun: "name", headings: "name classname description classdescription" },
    Naming {
        role: Role::Relativity,
        noun: "relativity",
        headings: "relativity relativities adopted adoptedrelativity premiumrelativity",
    },
    Naming {
        role: Role::Premium,
        noun: "premium",
        headings: "premium premiums price quote quoted quotedpremium quotedprice annualpremium ctppremium \
                   insurerpremium amount payable amountpayable",
    },
    Naming {
        role: Role::Date,
        noun: "date",
        headings: "date start startdate startson commencement commencementdate inception inceptiondate effectivedate \
                   coverstart policystart renewaldate",
    },
    Naming { role: Role::Term, noun: "term", headings: "term months termmonths policyterm duration" },
    Naming {
        role: Role::TaxCredit,
        noun: "tax status",
        headings: "itc itcstatus itcentitled inputtaxcredit inputtaxcredits taxcredit taxcredits gstcredit \
                   gstcredits tax taxstatus gstregistered gststatus",
    },
    Naming {
        role: Role::Development,
        noun: "development period",
        headings: "development dev developmentyear developmentperiod developmentquarter developmentmonth \
                   developmentlag devyear devperiod devlag lag delay age",
    },
    Naming {
        role: Role::Value,
        noun: "value",
        headings: "value values amount cumulative incremental paid incurred claims count index notifications loss \
                   losses ultimate ultimatecount ultimateclaims",
    },
    Naming { role: Role::Severity, noun: "severity", headings: "severity sev injuryseverity mais" },
    Naming {
        role: Role::Accident,
        noun: "accident date",
        headings: "accident accidentdate accdate dateaccident lossdate dateloss accidentquarter",
    },
    Naming {
        role: Role::Notified,
        noun: "notification date",
        headings: "notified notificationdate reportdate reported datereported datenotified",
    },
    Naming {
        role: Role::Settled,
        noun: "settlement date",
        headings: "settled settlementdate datesettled findate finalised finalisationdate datefinalised closedate \
                   closed settlementquarter",
    },
    Naming { role: Role::Injury, noun: "injury code", headings: "injury injurycode injtype injurytype ais aiscode" },
    Naming {
        role: Role::Legal,
        noun: "legal representation",
        headings: "legal legalrep legalrepresentation represented legallyrepresented",
    },
    Naming { role: Role::OperationalTime, noun: "operational time", headings: "optime operationaltime" },
    Naming { role: Role::Insurer, noun: "insurer", headings: "insurer company" },
];

/// Words that are dropped from a heading before it is looked up.
const FILLER: [&str; 22] = [
    "number",
    "num",
    "no",
    "of",
    "in",
    "the",
    "total",
    "000",
    "000s",
    "s",
    "k",
    "m",
    "thousand",
    "thousands",
    "million",
    "millions",
    "aud",
    "dollars",
    "pct",
    "percent",
    "code",
    "label",
];

impl Role {
    /// Its name in a message.
    pub fn noun(self) -> &'static str {
        self.naming().map_or("factor", |naming| naming.noun)
    }

    /// `None` for the roles that no heading gives.
    fn naming(self) -> Option<&'static Naming> {
        ROLES.iter().find(|naming| naming.role == self)
    }

    /// 2 for a heading that means this role, 1 for one that only mentions it.
    pub fn fit(self, heading: &str) -> u8 {
        let Some(naming) = self.naming() else { return UNRELATED };
        let all = words(heading);
        let key = |words: &[String]| {
            words.iter().filter(|word| !FILLER.contains(&word.as_str())).map(String::as_str).collect::<String>()
        };
        let means = |key: &str| naming.headings.split(' ').any(|name| name == key);
        let plain = key(&words(heading.split(['(', '[']).next().unwrap_or("")));
        let is_money = heading.contains('$');
        let is_derived = all
            .iter()
            .any(|word| ["per", "average", "avg", "mean", "rate", "ratio", "frequency", "id"].contains(&word.as_str()))
            && self != Role::Class;
        let is_reference = all.len() == 2 && all[0] == "claim" && ["no", "number"].contains(&all[1].as_str());
        // "Class 10A" heads one class's figures, not a column of classes.
        let is_code = |word: &str| word.len() == 1 || word.starts_with(|c: char| c.is_ascii_digit());
        let is_one_class = matches!(&all[..], [.., word, code] if word == "class" && is_code(code));
        if is_derived || is_reference || is_one_class || is_money && self == Role::Claims {
            UNRELATED
        } else if means(&plain)
            || self == Role::Injury && means(plain.trim_end_matches(|c: char| c.is_ascii_digit()))
            || is_money && self == Role::Cost && Role::Claims.fit(&plain) == EXACT_FIT
        {
            EXACT_FIT
        } else {
            // A lone generic word, as in "vehicle age", says too little.
            let generic =
                ["vehicle", "type", "claim", "count", "date", "group", "size", "age", "state", "tax", "insured"];
            let is_mentioned = all.iter().any(|word| means(word) && !generic.contains(&word.as_str()));
            if is_mentioned { MENTIONS } else { UNRELATED }
        }
    }
}

/// Whether this is the usual heading of any column.
pub fn is_heading(text: &str) -> bool {
    text.len() < 80 && ROLES.iter().any(|naming| naming.role.fit(text) == EXACT_FIT)
}

/// Each column's role.
pub struct Roles<'t> {
    table: &'t Table,
    assigned: Vec<Option<Role>>,
}

impl<'t> Roles<'t> {
    /// Gives each of the `wanted` roles to the column whose heading fits it best, and asks where two fit equally.
    ///
    /// ```
    /// use ratebook_core::table::{Role, Roles, Source, Table};
    ///
    /// let source = Source::of("Class,Vehicles,Number of claims\nCar,900,12\nTaxi,40,3\n");
    /// let table = Table::read(&source, &mut Vec::new()).unwrap();
    /// let roles = Roles::find(&table, &[Role::Exposure, Role::Claims]).unwrap();
    /// assert_eq!(roles.need(Role::Claims).unwrap().index, 2);
    /// ```
    pub fn find(table: &'t Table, wanted: &[Role]) -> Result<Self> {
        let mut roles = Self::chosen(table)?;
        roles.complete(wanted).map(|()| roles)
    }

    /// As [`Self::find`] does, among the columns that have no role yet.
    pub(crate) fn complete(&mut self, wanted: &[Role]) -> Result<()> {
        [EXACT_FIT, MENTIONS]
            .into_iter()
            .try_for_each(|fit| wanted.iter().try_for_each(|&role| self.assign(role, fit, wanted)))
    }

    /// Marks a column as accounted for, though it has no role of its own.
    pub(crate) fn account_for(&mut self, column: Column) {
        self.assigned[column.index].get_or_insert(Role::Ignore);
    }

    /// Only the roles that the user has set.
    pub fn chosen(table: &'t Table) -> Result<Self> {
        let mut roles = Self { table, assigned: vec![None; table.width()] };
        for choice in table.choices() {
            if let Choice::Role { column, role } = choice
                && let Some(column) = table.chosen_column(column)?
            {
                roles.assume(column, *role);
            }
        }
        Ok(roles)
    }

    /// Gives a role that no column has yet to the spare column whose heading has just this `fit`.
    fn assign(&mut self, role: Role, fit: u8, wanted: &[Role]) -> Result<()> {
        if self.get(role).is_some() {
            return Ok(());
        }
        let fits = |column: &Column| {
            role.fit(&column.name()) == fit
                && (fit == EXACT_FIT || wanted.iter().all(|other| other.fit(&column.name()) < EXACT_FIT))
        };
        let mut found: Vec<Column> = self.unassigned().filter(fits).collect();
        // "class" beside "state" or "vehicle" is the class.
        let by_name = |column: &Column| words(&column.name()).iter().any(|word| word == role.noun());
        if matches!(role, Role::Class | Role::Premium) && found.iter().any(by_name) {
            found.retain(by_name);
        }
        // "Reported claims" is one kind of claims, and has no better right than "settled claims" beside it.
        let is_one_kind =
            |column: &Column| words(&column.name()).iter().any(|word| word == "reported" || word == "ultimate");
        if role == Role::Claims && fit == EXACT_FIT && found.iter().any(is_one_kind) {
            let rival_fit = |other: Role| if other == role { MENTIONS } else { UNRELATED };
            let is_rival = |column: &Column| wanted.iter().all(|other| other.fit(&column.name()) == rival_fit(*other));
            found.extend(self.unassigned().filter(is_rival));
        }
        if found.len() > 1 && role != Role::Injury {
            let names = list(found.iter().map(|column| quoted(&column.name())));
            return Err(self.ask(
                Code::WhichColumn,
                format!("{names} could each be the {}. Say which one it is.", role.noun()),
                role,
                &found,
            ));
        }
        found.iter().for_each(|column| self.assigned[column.index] = Some(role));
        Ok(())
    }

    fn ask(&self, code: Code, message: String, role: Role, columns: &[Column]) -> Notice {
        self.offer(Notice::error(code, message), role, columns)
    }

    /// Adds the answer "use this column" for each of the first few.
    fn offer(&self, notice: Notice, role: Role, columns: &[Column]) -> Notice {
        let offer = |notice: Notice, column: &Column| {
            notice.fix(format!("Use {}", quoted(&column.name())), Choice::Role { column: column.key(), role })
        };
        columns.iter().take(12).fold(notice, offer)
    }

    /// Gives a column a role that its heading does not, in place of any other column with that role.
    pub fn assume(&mut self, column: Column, role: Role) {
        if !matches!(role, Role::Ignore | Role::Factor | Role::Injury) {
            self.assigned.iter_mut().filter(|other| **other == Some(role)).for_each(|other| *other = None);
        }
        self.assigned[column.index] = Some(role);
    }

    /// If no column has this role, the first that has none takes it.
    pub fn or_first(&mut self, role: Role) {
        let first = self.unassigned().next().filter(|_| self.get(role).is_none());
        first.into_iter().for_each(|column| self.assume(column, role));
    }

    /// If no column has this role, a lone spare column of figures takes it.
    pub fn or_only_figures(&mut self, role: Role) {
        let figures: Vec<Column> = self.unassigned().filter(|column| column.holds_figures()).collect();
        if let (None, [only]) = (self.get(role), &figures[..]) {
            self.assume(*only, role);
        }
    }

    /// A column's role. `None` if it is spare.
    pub fn of(&self, column: Column) -> Option<Role> {
        self.assigned[column.index]
    }

    /// Every column with a role, from the left.
    pub fn all(&self, role: Role) -> impl Iterator<Item = Column<'t>> {
        self.table.columns().filter(move |column| self.assigned[column.index] == Some(role))
    }

    /// The first column with a role.
    pub fn get(&self, role: Role) -> Option<Column<'t>> {
        self.all(role).next()
    }

    /// The spare columns, from the left.
    pub fn unassigned(&self) -> impl Iterator<Item = Column<'t>> {
        self.table.columns().filter(|column| self.assigned[column.index].is_none())
    }

    /// As [`Self::get`], but a missing column is an error that offers the spare ones.
    pub fn need(&self, role: Role) -> Result<Column<'t>> {
        self.get(role).ok_or_else(|| {
            let names = list(self.table.columns().map(|column| quoted(&column.name())));
            let message = format!(
                "No column is headed as the {}. The columns are {names}. Say which one holds it, or add it.",
                role.noun()
            );
            self.ask(Code::MissingColumn, message, role, &self.unassigned().collect::<Vec<_>>())
        })
    }

    /// Says which column was taken for what, and which were not used.
    pub fn describe(&self, notices: &mut Vec<Notice>) {
        self.describe_besides(&[], notices);
    }

    /// [`Self::describe`], for a reader that has its own words for some roles.
    pub(crate) fn describe_besides(&self, said: &[Role], notices: &mut Vec<Notice>) {
        let spare: Vec<Column> = self.unassigned().collect();
        for column in self.table.columns() {
            let Some(role) = self.of(column).filter(|role| !said.contains(role) && *role != Role::Ignore) else {
                continue;
            };
            let name = quoted(&column.name());
            let notice = match role.fit(&column.name()) {
                _ if role == Role::Factor => as_headed(format!("{name} is a factor.")),
                MENTIONS => Notice::info(Code::ColumnRole, format!("{name} was read as the {}.", role.noun())),
                _ => as_headed(format!("The {} is {name}.", role.noun())),
            };
            notices.push(self.offer(notice, role, &spare));
        }
        if !spare.is_empty() {
            let names = list(spare.iter().map(|column| quoted(&column.name())));
            notices.push(Notice::info(Code::UnusedColumns, format!("Not used: {names}.")));
        }
    }
}
