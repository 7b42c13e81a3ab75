//! What a column's figures mean: a count or a rate, a total or an average, and so on.
//!
//! A role says which input a column is, and a meaning says how to get from its figures to that input. The user's word
//! comes first and the heading's second. Each reader then holds the heading's word against the figures.

use super::{Column, Table};
use crate::choice::{Choice, Meaning, Role};
use crate::notice::{Code, Notice};
use crate::text::{quoted, words};

impl Meaning {
    /// How a heading says it, in the form that [`Wording::has`] takes.
    fn cues(self) -> &'static str {
        match self {
            Self::Count => "number*,no,num,count*,n,nb,qty,quantity",
            Self::PerVehicle => {
                "per vehicle*,per veh,per car,per polic*,per exposure,per risk,per unit,per registr*,per insured,\
                 per earned,burning,burn cost,pure premium,loss cost,risk cost"
            }
            Self::PerHundred => "percent,pct,per cent,per hundred",
            Self::PerThousand => "per thousand,per mille,per 000,per 1k,permille",
            Self::Total => "total*,sum,aggregate,agg",
            Self::Average => "average*,avg,ave,av,mean,per claim,per settle*,per final*,each,typical,unit,acs,acpc",
            Self::Paid => "paid,payment*,payout*,disburse*,spent",
            Self::Outstanding => {
                "outstanding*,outst*,os,osc,ocr,ocl,rbns,ibnr,ibner,reserve*,estimate,estimates,est,unpaid,provision*,\
                 future,to pay,to be paid,to come,remaining,liabilit*,open,active,pending,unsettled"
            }
            Self::Incurred => "incurred,ultimate,incur",
            Self::Recoveries => "recover*,salvage,subrogat*,recoup*",
            Self::Written => "written,issued,sold,new business,incepted,incepting",
            Self::Earned => "earned,on risk,at risk,exposed,ecy,evy,epy",
            Self::Years => "years,yrs,year,yr,annual,annualised,yearly",
            Self::Months => "months,mths,mth,month,mos",
            Self::Weeks => "weeks,week,wks",
            Self::Days => "days,day",
            Self::BeforeTax => {
                "ex,exc,excl*,before gst,before tax*,pre gst,pre tax*,without,net,insurer*,base,plus gst"
            }
            Self::WithGst => "inc,incl*,with gst,w per gst,with tax*,after gst,after tax*,and gst,post gst,post tax",
            Self::Payable => {
                "payable,due,to pay,owing,billed,invoice*,charged,collected,paid,pays,customer*,retail,all in,\
                 all inclusive,drive away,final"
            }
            Self::Cumulative => "cumulative*,cumul,cum,to date,accumulated,running,ltd,itd",
            Self::Movement => {
                "increment*,incr,decumul*,movement*,non cumulative,noncumulative,not cumulative,transaction*,\
                 change in,during,in period,in the period,in year,in the year,in quarter,in the quarter,in month,\
                 in the month,in each,per period"
            }
            Self::EndDate => "end*,expir*,exp,to,until,till,thru,through,cease*,finish*,terminat*,last day,stop",
            Self::Status => "status*,stage,open,closed,finalised,settled",
            Self::Valuation => {
                "valuation*,valued,val,evaluat*,eval,as at,as of,asat,asof,snapshot,extract*,cut off,cutoff,run date,\
                 data date,data as,report date,reporting date,review date,balance date,vintage,development,dev,lag,\
                 maturity,age months,age in months"
            }
            // The rest are only ever chosen, or are known by a listing's own words.
            _ => "",
        }
    }
}

/// A heading or a title as lower-case words, with its signs spelt out.
#[derive(Clone)]
pub(crate) struct Wording(String);

impl Wording {
    pub fn of(text: &str) -> Self {
        let signs =
            [("O/S", " os "), ("o/s", " os "), ("/", " per "), ("%", " percent "), ("‰", " permille "), ("#", " no ")];
        let spelt = signs.iter().fold(text.to_owned(), |text, (sign, word)| text.replace(sign, word));
        Self(format!(" {} ", words(&spelt.replace('&', " and ").replace('+', " plus ")).join(" ")))
    }

    /// Whether it holds any of these phrases, parted by commas. One that ends in `*` may run on.
    pub fn has(&self, cues: &str) -> bool {
        cues.split(',').filter(|cue| !cue.is_empty()).any(|cue| match cue.strip_suffix('*') {
            Some(start) => self.0.contains(&format!(" {start}")),
            None => self.0.contains(&format!(" {cue} ")),
        })
    }

    /// Whether all of its words are among these, or are too slight to matter. One cue may turn up in a heading about
    /// something else, as in "Card expiry", so it is the whole heading that settles a meaning.
    pub fn has_only(&self, cues: &str) -> bool {
        const SLIGHT: &str = "of,the,to,at,on,in,as,for,and,per,be,is,total*,000*,s,k,m,aud,dollars,thousand*,million*";
        let is_known = |word: &str| [cues, SLIGHT].into_iter().any(|cues| Self(format!(" {word} ")).has(cues));
        self.0.split_whitespace().all(|word| word.starts_with(char::is_numeric) || is_known(word))
    }

    /// Whether it names what is still to be paid on some claims, and nothing else.
    pub fn is_outstanding_cost(&self) -> bool {
        const MORE: &str = "claim*,cost*,amount*,amt,loss*,case,current,latest,gross,net,balance,value,\
                            indemnity,pay*,paid,come,still,yet,incurred,but,not,reported,sum,date,expected,estimated,\
                            year,end,bal";
        self.says(Meaning::Outstanding) && self.has_only(&format!("{},{MORE}", Meaning::Outstanding.cues()))
    }

    /// Whether it holds any of a meaning's cues.
    pub fn says(&self, meaning: Meaning) -> bool {
        self.has(meaning.cues())
    }

    /// The 10,000 in "claims per 10,000 vehicles".
    pub fn per(&self) -> Option<f64> {
        let in_digits = self.0.split(" per ").skip(1).find_map(|rest| {
            let rest = rest.replace("0k ", "0 000 ");
            let digits: String = rest.split(' ').take_while(|word| word.parse::<u32>().is_ok()).collect();
            digits.parse::<u32>().ok().map(f64::from).filter(|per| *per >= 10.0 && per.log10().fract() == 0.0)
        });
        let in_words =
            [("per million", 1e6), ("per hundred thousand", 1e5), ("per ten thousand,bps,basis points", 1e4)];
        in_digits.or(in_words.into_iter().find(|(cues, _)| self.has(cues)).map(|(_, per)| per))
    }
}

/// What a meaning can be about: a column, a block of columns under one heading, or a whole table.
#[derive(Clone)]
pub(crate) struct Subject {
    pub name: String,
    /// What a choice calls it. A whole table has no name.
    pub key: Option<String>,
    pub wording: Wording,
    /// The role that the user gave it.
    pub role: Option<Role>,
    /// What the user has said of it, the latest first.
    pub own: Vec<Meaning>,
    /// What the user has said of its whole table.
    general: Vec<Meaning>,
}

impl Subject {
    fn new(table: &Table, name: String, key: Option<String>, is_named: impl Fn(&str) -> bool) -> Self {
        let mut subject =
            Self { wording: Wording::of(&name), name, key, role: None, own: Vec::new(), general: Vec::new() };
        // Where the user has given one role twice, the later choice holds.
        let mut given_later = Vec::new();
        for choice in table.choices().iter().rev() {
            match choice {
                Choice::Means { column: None, meaning } => subject.general.push(*meaning),
                Choice::Means { column: Some(name), meaning } if is_named(name) => subject.own.push(*meaning),
                Choice::Role { column, role } if is_named(column) => {
                    subject.role = subject.role.or(Some(*role).filter(|role| !given_later.contains(role)))
                }
                Choice::Role { role, .. } if !matches!(role, Role::Ignore | Role::Factor) => given_later.push(*role),
                _ => {}
            }
        }
        subject
    }

    /// Which of these the user has said that it means.
    pub fn chosen(&self, among: &[Meaning]) -> Option<Meaning> {
        self.own.iter().chain(&self.general).copied().find(|meaning| among.contains(meaning))
    }

    /// The user's word, or else the first of these that its heading says.
    pub fn means(&self, among: &[Meaning]) -> Option<Meaning> {
        self.chosen(among).or_else(|| among.iter().copied().find(|&meaning| self.wording.says(meaning)))
    }

    /// The choice by which the user says that it has this meaning.
    pub fn answer(&self, meaning: Meaning) -> Choice {
        Choice::Means { column: self.key.clone(), meaning }
    }

    /// The choice by which the user gives it this role.
    pub fn with_role(&self, role: Role) -> Choice {
        Choice::Role { column: self.key.clone().unwrap_or_default(), role }
    }

    /// Adds an answer for each meaning, other than the one in force.
    pub fn offer(&self, notice: Notice, answers: &[(Meaning, &str)], current: Option<Meaning>) -> Notice {
        let others = answers.iter().filter(|(meaning, _)| Some(*meaning) != current);
        others.fold(notice, |notice, (meaning, label)| notice.fix(*label, self.answer(*meaning)))
    }

    /// Its name in a sentence.
    pub fn title(&self) -> String {
        if self.key.is_some() { quoted(&self.name) } else { "this table".to_owned() }
    }
}

impl Column<'_> {
    pub(crate) fn subject(self) -> Subject {
        Subject::new(self.table, self.name(), Some(self.key()), |name| self.answers_to(name))
    }
}

impl Table {
    /// The table as a whole, as its titles and its headings other than periods describe it.
    pub(crate) fn subject(&self) -> Subject {
        let mut said = self.titles().to_vec();
        for name in self.columns().map(Column::measure) {
            if !said.contains(&name) {
                said.push(name);
            }
        }
        Subject::new(self, said.join(" "), None, |_| false)
    }

    /// The block of columns, or of rows, that goes by a name.
    pub(crate) fn block(&self, name: &str) -> Subject {
        Subject::new(self, name.to_owned(), Some(name.to_owned()), |other| other.eq_ignore_ascii_case(name))
    }
}

/// Says back a part of a table that was read just as it is headed. Its fixes are the other ways to read it.
pub(crate) fn as_headed(message: String) -> Notice {
    Notice::info(Code::AsHeaded, message)
}

/// Says back a part of a table that had to be converted, or chosen from among others.
pub(crate) fn understood(message: String) -> Notice {
    Notice::info(Code::Understood, message)
}
