//! Listings of policies and claims. Expected values are hand arithmetic, or sums made here a day at a time.

use ratebook_core::date::Date;
use ratebook_core::document::Document;
use ratebook_core::examples::{Random, example};
use ratebook_core::listing::Developing;
use ratebook_core::notice::{Level, Notice, Outcome};
use ratebook_core::report::listings::{Account, ListingAccounts};
use ratebook_core::stats::{Regression, regress};
use ratebook_core::study::{Data, Layout, Session, Study};
use ratebook_core::table::{Choice, Grain, Meaning, Role, Source, Table};
use std::collections::BTreeMap;

const YEAR: f64 = 365.25;
const ONE_CLAIM: &str = "Claim no,Policy,Accident date,Cost\nA,1,2022-02-01,100\n";
const TWO_POLICIES: &str = "Policy,Class,Start,End\n1,1,2021-01-01,2023-12-31\n2,2,2021-01-01,2023-12-31\n";

fn study(policies: &str, claims: &str) -> Study {
    let mut study = Study::default();
    study.data.layout = Layout::ThreeTables;
    (study.data.exposure, study.data.claims) = (Source::of(policies), Source::of(claims));
    study.data.exposure.choices.push(Choice::Periods(Grain::Years));
    study
}

#[track_caller]
fn assert_close(actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 1e-7 * expected.abs().max(1e-3), "{actual} is not {expected}");
}

/// Each cell as `class period: days, claims, cost`.
#[track_caller]
fn cells(study: &Study) -> Vec<String> {
    let experience = Session::default().experience(study, &mut Vec::new()).unwrap();
    accounts(study);
    let cells = experience.cells.iter().map(|cell| {
        let labels = cell.levels.iter().zip(&experience.factors).map(|(&level, factor)| factor.levels[level].as_str());
        let (labels, period) = (labels.collect::<Vec<_>>().join("/"), experience.period_label(cell.period));
        let [days, claims, cost] =
            [cell.exposure * YEAR, cell.all_claims, cell.cost].map(|sum| (sum * 1e6).round() / 1e6);
        format!("{labels} {period}: {days}, {claims}, {cost}")
    });
    cells.collect()
}

/// The reconciliation, which must balance.
#[track_caller]
fn accounts(study: &Study) -> ListingAccounts {
    let accounts = Session::default().reconciliation(study).unwrap().figures;
    for account in accounts.policies.iter().chain([&accounts.claims]) {
        assert_close(
            account.amount_read - account.lines.iter().map(|line| line.amount).sum::<f64>(),
            account.amount_used,
        );
    }
    accounts
}

/// The rows that each line of an account lists.
fn lists(study: &Study, account: &Account) -> Vec<String> {
    let lines = account.lines.iter().map(|line| {
        let rows = Session::default().listed_rows(study, &line.id).unwrap().rows;
        format!("{} {}", line.id, rows.iter().map(|row| row[0].text.as_str()).collect::<Vec<_>>().join(" "))
    });
    lines.collect()
}

fn notices(study: &Study) -> Vec<Notice> {
    Outcome::of(|notices| Session::default().experience(study, notices)).notices
}

#[track_caller]
fn notice(study: &Study, level: Level, words: &str) -> Notice {
    let all = notices(study);
    let found = all.iter().find(|notice| notice.level == level && notice.message.contains(words));
    found.unwrap_or_else(|| panic!("no {level:?} says {words}: {all:#?}")).clone()
}

#[test]
fn cover_is_split_among_periods_and_stops_at_the_valuation_date() {
    let mut study = study("Policy,Class,Start,End\n1,1,1/7/2021,30/6/2022\n2,2,15/12/2022,14/12/2023\n", ONE_CLAIM);
    assert_eq!(cells(&study), ["1 2021: 184, 0, 0", "1 2022: 181, 1, 100", "2 2022: 17, 0, 0", "2 2023: 348, 0, 0"]);
    study.data.listings.as_at = Date::new(2022, 12, 20);
    study.data.exposure.choices.push(Choice::Periods(Grain::FinancialYears));
    assert_eq!(cells(&study), ["1 2021/22: 365, 1, 100", "2 2022/23: 6, 0, 0"]);
}

#[test]
fn every_way_of_writing_a_change_and_a_cancellation_gives_the_same_days() {
    // Class 1 to the end of March, then class 2 until it is cancelled at the end of September.
    let forms = [
        "Policy,Class,Start,End\n1,1,2022-01-01,2022-03-31\n1,2,2022-04-01,2022-09-30",
        "POL_NO,VEH_CLASS,INCEPTION_DT,EXPIRY_DT\n1,2,20220401,20221001\n1,1,20220101,20220401",
        "policyid,class,startdate,enddate,cancellationdate\n1,1,2022-01-01,2022-12-31,\n1,2,2022-04-01,\
         2022-12-31,2022-09-30",
        "Policy,Class,Start,End,Effective date\n1,1,2022-01-01,2022-12-31,2022-01-01\n1,2,2022-01-01,2022-09-30,\
         2022-04-01",
        "Policy,Class,Effective date,Expiry date,Transaction type\n1,1,01/01/2022,12/31/2022,New\n\
         1,2,04/01/2022,12/31/2022,Endorsement\n1,2,10/01/2022,12/31/2022,Cancellation",
        "Policy,Class,From,To,Exposure\n1,2,2022-10-01,2022-12-31,-0.25\n1,1,2022-01-01,2022-12-31,1\n\
         1,1,2022-04-01,2022-12-31,-0.75\n1,2,2022-04-01,2022-12-31,0.75",
        "Policy,Class,Start date,Term (months)\n1,1,44562,3\n1,2,44652,6",
    ];
    let claims =
        "Claim no,Policy,Accident date,Cost\nA,1,2022-03-31,100\nB,1,2022-04-01,20\nC,1,2022-09-30,3\nD,1,2022-10-01,7";
    for policies in forms {
        assert_eq!(cells(&study(policies, claims)), ["1 2022: 90, 1, 100", "2 2022: 183, 2, 23"], "{policies}");
    }
}

#[test]
fn the_reconciliation_lists_every_fault() {
    let policies = "Policy,Class,Start,End\n007,1,2022-01-01,2022-12-31\n007,1,2022-01-01,2022-12-31\n\
                    8,1,2022-01-01,2022-12-31\n8,2,2022-06-01,2022-06-30\n9,2,2022-05-01,2022-04-01\n\
                    10,,2022-01-01,2022-12-31\n11,2,,2022-12-31\nTotal,,,\n";
    let claims = "Claim no,Policy,Accident date,Notified,Cost\nA,007,2022-02-01,2022-03-01,1\n\
                  A,007,2022-02-01,2022-03-01,1\nB,7,2022-02-01,2022-03-01,20\nC,8,2023-02-01,2023-03-01,300\n\
                  D,8,2022-06-15,2022-01-01,4000\nE,8,2022-06-15,2022-07-01,50000\nF,8,2022-07-01,2022-07-01,-6\n";
    let mut study = study(policies, claims);
    assert_eq!(cells(&study), ["1 2022: 700, 2, 1", "2 2022: 30, 1, 50000"]);
    let ListingAccounts { policies: Some(policies), claims } = accounts(&study) else { panic!() };
    assert_eq!((policies.rows_read, policies.rows_used, claims.rows_read, claims.rows_used), (8, 3, 7, 3));
    assert_eq!((claims.amount_read, claims.amount_used), (54_316.0, 50_001.0));
    let expected =
        ["dates-in-wrong-order 6", "duplicates 3", "no-class 7", "no-start 8", "not-data 9", "overlapping-cover 4 5"];
    assert_eq!(lists(&study, &policies), expected.map(|list| format!("policies-{list}")));
    let expected = ["dates-in-wrong-order 6", "duplicates 3", "no-policy 4", "outside-cover 5", "negative 8"];
    assert_eq!(lists(&study, &claims), expected.map(|list| format!("claims-{list}")));
    assert_eq!(Session::default().listed_rows(&study, "policies-duplicates").unwrap().rows[0][1].text, "007");

    study.data.claims.choices.push(notice(&study, Level::Warning, "leading zeros").fixes[0].choice.clone());
    assert_eq!(cells(&study)[0], "1 2022: 700, 3, 21");
}

#[test]
fn a_fleet_counts_each_vehicle() {
    let policies = "Policy,Rego,Class,Start,End\n1,AAA,1,2022-01-01,2022-12-31\n1,BBB,1,2022-01-01,2022-12-31\n\
                    1,CCC,2,2022-01-01,2022-12-31";
    let claims = "Claim no,Policy,Rego,Accident date,Cost\nA,1,CCC,2022-02-01,100";
    assert_eq!(cells(&study(policies, claims)), ["1 2022: 730, 0, 0", "2 2022: 365, 1, 100"]);

    let swapped = policies.replace("CCC,2,2022-01-01", "CCC,2,2022-01-20");
    notice(&study(&swapped, claims), Level::Warning, "If one replaces the other");

    let mut unnamed = study("Policy,Class,Start,End\n1,1,2022-01-01,2022-12-31\n1,1,2022-01-01,2022-12-31", ONE_CLAIM);
    unnamed.data.exposure.choices.push(notice(&unnamed, Level::Warning, "Duplicates").fixes[0].choice.clone());
    assert_eq!(cells(&unnamed), ["1 2022: 730, 1, 100"]);
}

#[test]
fn ages_are_taken_as_cover_starts() {
    let policies = "Policy,Class,DOB,Year of manufacture,Start,End\n1,1,2/1/97,2020,1/1/2022,31/12/2022\n\
                    2,1,1/1/97,2019,1/1/2022,31/12/2022\n3,1,13/5/50,,1/1/2022,31/12/2022";
    let mut study = study(policies, ONE_CLAIM);
    assert_eq!(cells(&study), ["1 2022: 1095, 1, 100"]);
    study.data.exposure.choices.extend(
        ["DOB", "Year of manufacture"].map(|column| Choice::Role { column: column.into(), role: Role::Factor }),
    );
    let expected =
        ["1/0 to 24/0 to 2 2022: 365, 1, 100", "1/25 to 29/3 to 5 2022: 365, 0, 0", "1/70+/Unknown 2022: 365, 0, 0"];
    assert_eq!(cells(&study), expected);
}

#[test]
fn policies_may_state_their_exposure_or_hold_their_own_claims() {
    let stated = "IDpol,ClaimNb,Exposure (days),Class\n1,2,100,1\n2,0,50,1\n2,0,-20,1\n3,1,10,2";
    let sizes = "IDpol,ClaimAmount\n1,100\n1,20\n3,3\n4,5";
    assert_eq!(cells(&study(stated, sizes)), ["1 All: 130, 2, 120", "2 All: 10, 1, 3"]);

    let joined = "Policy,Class,Start,End,Premium,Claim number,Date of loss,Incurred\n1,1,2021-07-01,2022-06-30,\
                  300,A,2021-08-05,100\n\
                  1,1,2021-07-01,2022-06-30,300,B,2022-02-05,20\n2,2,2022-01-01,2022-12-31,300,,,";
    assert_eq!(cells(&study(joined, "")), ["1 2021: 184, 1, 100", "1 2022: 181, 1, 20", "2 2022: 365, 0, 0"]);

    let counted = study("Policy,Class,Start,End,Claims,Cost\n1,1,2021-12-22,2022-01-30,2,400", "");
    assert_eq!(cells(&counted), ["1 2021: 10, 0.5, 100", "1 2022: 30, 1.5, 300"]);
    notice(&counted, Level::Warning, "spread over its cover");
}

#[test]
fn claims_go_with_a_table_of_exposure() {
    let claims = "Class,Accident date,Amount\n1,2020-06-30,100\n1,2020-07-02,20\n2,2021-03-04,3\n9,2021-03-04,4";
    let mut study = study("Class,2019/20,2020/21\n1,4,8\n2,4,4", claims);
    study.data.exposure.choices.clear();
    let expected =
        ["1 2019/20: 1461, 1, 100", "1 2020/21: 2922, 1, 20", "2 2019/20: 1461, 0, 0", "2 2020/21: 1461, 1, 3"];
    assert_eq!(cells(&study), expected);
    notice(&study, Level::Warning, "that the exposure lacks: 1 row, with $4");
    study.data.listings.as_at = Date::new(2021, 3, 31);
    notice(&study, Level::Warning, "2020/21 runs past the valuation date");
}

/// A triangle's rows, as text.
fn triangle(study: &Study, measure: Developing) -> Vec<String> {
    let report = Session::default().listed_triangles(study, &mut Vec::new()).unwrap();
    let rows = &report.exhibits[report.figures.given.iter().position(|&given| given == measure).unwrap()].rows;
    rows.iter()
        .map(|row| row.iter().map(|entry| entry.text.as_str()).collect::<Vec<_>>().join(" ").trim().to_owned())
        .collect()
}

#[test]
fn payments_and_snapshots_give_the_same_claims_and_triangles() {
    let forms = [
        "Claim,Policy,Accident date,Payment date,Paid,Case estimate\nA,1,2021-03-04,2023-02-01,50,0\n\
         A,1,2021-03-04,2021-06-01,100,70\nB,2,2022-03-04,2022-06-01,10,30",
        "Claim,Policy,Accident date,As at,Paid to date,Incurred\nA,1,2021-03-04,2021-12-31,100,170\n\
         A,1,2021-03-04,2022-12-31,100,170\nA,1,2021-03-04,2023-12-31,150,150\nB,2,2022-03-04,2022-12-31,10,40\n\
         B,2,2022-03-04,2023-12-31,10,40",
        "Claim,Policy,Accident date,Transaction date,Type,Amount\nA,1,2021-03-04,2021-06-01,Reserve,70\n\
         A,1,2021-03-04,2021-06-01,Payment,100\nA,1,2021-03-04,2023-02-01,Payment,58\nA,1,2021-03-04,2023-03-01,\
         Recovery,8\n\
         A,1,2021-03-04,2023-02-01,Reserve,-70\nB,2,2022-03-04,2022-06-01,Payment,10\nB,2,2022-03-04,2022-06-01,\
         Reserve,30",
    ];
    for claims in forms {
        let mut study = study(TWO_POLICIES, claims);
        study.data.listings.as_at = Date::new(2023, 12, 31);
        let with_claims: Vec<String> = cells(&study).into_iter().filter(|cell| !cell.ends_with("0, 0")).collect();
        assert_eq!(with_claims, ["1 2021: 365, 1, 150", "2 2022: 365, 1, 40"], "{claims}");
        assert_eq!(triangle(&study, Developing::Counts), ["2021 1 1 1", "2022 1 1"]);
        assert_eq!(triangle(&study, Developing::Paid), ["2021 $100 $100 $150", "2022 $10 $10"]);
        assert_eq!(triangle(&study, Developing::Incurred), ["2021 $170 $170 $150", "2022 $40 $40"]);
        let tally = Session::default().claims_summary(&study, &mut Vec::new()).unwrap().figures.tally;
        assert_eq!((tally.fitted, tally.open), (1, 1));

        study.data.listings.as_at = Date::new(2022, 12, 31);
        assert_eq!(cells(&study)[0], "1 2021: 365, 1, 170");
    }
}

#[test]
fn what_could_be_misread_is_asked() {
    let asks = |policies: &str, claims: &str, words: &str| notice(&study(policies, claims), Level::Error, words);
    asks(
        TWO_POLICIES,
        "Claim no,Policy,Accident date,Incurred\nA,1,2022-02-01,100\nA,1,2022-02-01,150",
        "total to date",
    );
    asks(
        TWO_POLICIES,
        "Claim no,Policy,Accident date,Medical paid,Legal paid\nA,1,2022-02-01,1,2",
        "could each be the cost",
    );
    asks(TWO_POLICIES, "Class,Accident date,Payment date,Amount\n1,2022-02-03,2022-05-04,1", "claim number");
    asks("Policy,Class,Start,End\n1.23457E+11,1,2022-01-01,2022-12-31", ONE_CLAIM, "rounded");
    let unread = asks(
        "Policy,Class,Start,End\n1,1,2022-01-01,2022-12-31\n2,1,2022-01-01,2022-02-30\n3,1,2022-01-01,2022-12-31",
        ONE_CLAIM,
        "is not a date",
    );
    assert_eq!((unread.place.row, unread.place.column), (Some(3), Some(4)));

    let mut odd = study("Cert,Class,On,Off\n1,1,2022-01-01,2022-12-31", ONE_CLAIM);
    let says = |column: &str, meaning| Choice::Means { column: Some(column.into()), meaning };
    odd.data.exposure.choices.extend([says("Cert", Meaning::PolicyNumber), says("Off", Meaning::EndDate)]);
    let question = notice(&odd, Level::Error, "start of cover");
    odd.data.exposure.choices.push(question.fixes.iter().find(|fix| fix.label.contains("On")).unwrap().choice.clone());
    assert_eq!(cells(&odd), ["1 2022: 365, 1, 100"]);
}

#[test]
fn figures_are_not_mistaken_for_dates_or_counts() {
    // 45,000 is also a spreadsheet's number for a day, and 11 could be a count.
    let claims = "Claim,Policy,Date,Paid\n11,1,2021-03-04,45000\n12,1,2021-03-05,30000";
    assert_eq!(cells(&study(TWO_POLICIES, claims))[0], "1 2021: 365, 2, 75000");
    let flagged = "Policy,Class,Start,End,Claim\n1,1,2022-01-01,2022-12-31,Yes\n2,1,2022-01-01,2022-12-31,No";
    assert_eq!(cells(&study(flagged, "")), ["1 2022: 730, 1, 0"]);

    let counts = study("Class,Vehicles\n1,10\n2,10", "Class,Claim number\n1,3\n2,4");
    assert!(!Session::default().listings_found(&counts.data).claims);
}

#[test]
fn what_may_be_missing_gets_a_warning() {
    let paid = study(
        TWO_POLICIES,
        "Claim no,Policy,Accident date,Payment date,Amount\nA,1,2022-02-01,2022-03-01,5\nA,1,2022-02-01,2022-04-01,",
    );
    notice(&paid, Level::Warning, "with no amount: 1 row, at row 3");
    notice(&paid, Level::Warning, "payments alone");

    let refund = "Policy,Class,Start,End,Premium\n1,1,2022-01-01,2022-12-31,300\n1,1,2022-07-01,2022-12-31,-150";
    let mut refunded = study(refund, ONE_CLAIM);
    refunded.data.exposure.choices.push(notice(&refunded, Level::Warning, "may cancel cover").fixes[0].choice.clone());
    assert_eq!(cells(&refunded), ["1 2022: 181, 1, 100"]);

    let mut undated = example("simulated-listings").unwrap();
    undated.data.listings.as_at = None;
    notice(&undated, Level::Warning, "set that as the valuation date");
}

#[test]
fn size_is_fitted_to_single_claims_and_a_cap_keeps_the_total() {
    let claims = "Claim no,Class,Cost\nA,1,1000\nB,1,2000\nC,1,3000\nD,2,1500\nE,2,2500\nF,2,900000";
    let mut study = study("Class,Vehicles\n1,100\n2,100", claims);
    (study.data.listings.cap, study.model.size_power) = (Some(8_000.0), 2.0);
    let fit = Session::default().relativities(&study, &mut Vec::new()).unwrap().figures;
    // Capped, the classes average 2,000 and 4,000.
    assert_close(fit.classes[1].estimate.size.unwrap(), 2.0);
    assert_eq!(cells(&study), ["1 All: 36525, 3, 303333.333333", "2 All: 36525, 3, 606666.666667"]);
    let squares = [0.5, 0.0, 0.5, 0.625, 0.375, 1.0].map(|residual: f64| residual * residual);
    let dispersion = squares.iter().sum::<f64>() / 4.0;
    assert_close(fit.size_dispersion.unwrap(), dispersion);
    let variance = dispersion * (1.0 / 3.0 + 1.0 / 3.0);
    assert_close(fit.classes[1].estimate.size_cov.unwrap(), variance.sqrt() / (1.0 + variance / 2.0));
}

#[test]
fn a_simulated_book_gives_the_fit_of_its_table_summed_day_by_day() {
    let (mut random, valuation) = (Random::new(7), Date::new(2023, 9, 30).unwrap());
    let day = |index: i32| Date::from_day_index(index).unwrap();
    let (mut policies, mut payments) = (Vec::new(), Vec::new());
    let mut sums = BTreeMap::<(u32, i32), [f64; 3]>::new();
    for policy in 0..600 {
        let start = Date::new(2021, 1, 1).unwrap().day_index() + (random.uniform() * 1_000.0) as i32;
        let change = start + 1 + (random.uniform() * 700.0) as i32;
        let classes = [0; 2].map(|_| 1 + (random.uniform() * 3.0) as u32);
        let end = start + 364;
        policies.push(format!("{policy:05},{},{},{}", classes[0], day(start).iso(), day(end).iso()));
        policies.extend(
            (change <= end).then(|| format!("{policy:05},{},{},{}", classes[1], day(change).iso(), day(end).iso())),
        );
        for today in start..=end.min(valuation.day_index()) {
            let class = classes[usize::from(today >= change)];
            let sum = sums.entry((class, day(today).month_index() / 12)).or_default();
            sum[0] += 1.0 / YEAR;
            if random.uniform() < f64::from(class) / 1_000.0 {
                sum[1] += 1.0;
                for paid_on in [today, today + 40, today + 300] {
                    let amount = random.gamma(5_000.0, 1.0).ceil();
                    sum[2] += if paid_on <= valuation.day_index() { amount } else { 0.0 };
                    payments.push(format!(
                        "{policy}-{today},{policy:05},{},{},{amount}",
                        day(today).iso(),
                        day(paid_on).iso()
                    ));
                }
            }
        }
    }
    policies.reverse();
    let mut listed = study(
        &format!("Policy,Class,Start,End\n{}", policies.join("\n")),
        &format!("Claim,Policy,Accident date,Payment date,Amount\n{}", payments.join("\n")),
    );
    listed.data.listings.as_at = Some(valuation);
    let rows: String = sums
        .iter()
        .map(|((class, year), [years, claims, cost])| format!("{class},{year},{years},{claims},{cost}\n"))
        .collect();
    let table = Source::of(format!("Class,Year,Exposure,Claims,Cost\n{rows}"));
    let summed = Study { data: Data { table, ..Data::default() }, ..Study::default() };
    let [listed_fit, summed_fit] =
        [&listed, &summed].map(|study| Session::default().relativities(study, &mut Vec::new()).unwrap().figures);
    assert_close(listed_fit.frequency_dispersion, summed_fit.frequency_dispersion);
    for (ours, theirs) in listed_fit.classes.iter().zip(&summed_fit.classes) {
        assert_close(ours.estimate.exposure, theirs.estimate.exposure);
        assert_close(ours.estimate.frequency.unwrap(), theirs.estimate.frequency.unwrap());
        assert_close(ours.estimate.size.unwrap(), theirs.estimate.size.unwrap());
    }
    accounts(&listed);
}

#[test]
fn the_example_feeds_every_analysis_and_publishes_no_number() {
    let (session, notices) = (Session::default(), &mut Vec::new());
    let mut study = Study::from_json(&example("simulated-listings").unwrap().to_json()).unwrap();
    let exhibits = [
        session.relativities(&study, notices).unwrap().exhibits,
        session.develop(&study.development, notices).unwrap().exhibits,
        session.case_estimate_report(&study.development, notices).unwrap().exhibits,
        session.size_report(&study, notices).unwrap().exhibits,
        session.class_sizes(&study, notices).unwrap().exhibits,
        session.reconciliation(&study).unwrap().exhibits,
        session.large_claims(&study).unwrap().exhibits,
    ];
    for exhibit in exhibits.concat() {
        assert!(exhibit.notes.iter().any(|note| note.contains("simulated")), "{}", exhibit.id);
    }
    (study.pricing.floor, study.pricing.ceiling) = (Some("250".parse().unwrap()), Some("270".parse().unwrap()));
    let schedule = session.draft(&study, notices).unwrap().to_json();
    assert!(!schedule.contains("000001") && !schedule.contains("C0001") && !schedule.contains(".csv"));
    study.data.exposure.choices.push(Choice::Role { column: "Policy number".into(), role: Role::Class });
    notice(&study, Level::Error, "name people or policies");
}

#[test]
fn development_follows_the_listings_but_never_replaces_a_triangle() {
    let (session, mut study) = (Session::default(), example("simulated-listings").unwrap());
    let origins = |study: &Study| session.developed(&study.development, &mut Vec::new()).unwrap().triangle.labels();
    assert_eq!(origins(&study), ["2019/20", "2020/21", "2021/22", "2022/23", "2023/24"]);
    study.data.listings.as_at = Date::new(2021, 6, 30);
    assert_eq!(origins(&session.with_listed_tables(&study)), ["2019/20", "2020/21"]);

    let mut cleared = study.clone();
    cleared.data = Data::default();
    assert!(session.with_listed_tables(&cleared).development.sources().iter().all(|source| source.is_empty()));
    study.development = Default::default();
    study.development.triangle = Source::of("Year,1,2\n2001,1,2\n2002,1,");
    assert_eq!(session.with_listed_tables(&study).development, study.development);
}

#[test]
fn listings_find_their_places_in_either_order() {
    let session = Session::default();
    for order in [[TWO_POLICIES, ONE_CLAIM], [ONE_CLAIM, TWO_POLICIES]] {
        let data = order.iter().fold(Data::default(), |data, text| session.place(&data, Source::of(*text)).data);
        assert_eq!([data.exposure.text.as_str(), &data.claims.text], [TWO_POLICIES, ONE_CLAIM]);
    }
}

#[test]
fn arithmetic_in_terms_is_the_same_as_a_column_worked_out_by_hand() {
    let text = "y,a,b,least,most,square,ratio,over,capped\n3,1,2,1,3,-1,1,0,3\n9,2,1,2,3,-4,3,0,8\n4,3,4,3,3,-9,1,0,4\n\
                12,4,2,3,4,-16,2.5,1,8\n7,5,8,3,5,-25,0.75,1,7\n";
    let table = Table::read(&Source::of(text), &mut Vec::new()).unwrap();
    let fit = |formula: &str| {
        let model = Regression { formula: formula.into(), power: 1.0, exposure: None, weights: None };
        regress(&table, &model, &mut Vec::new()).map(|fit| fit.coefficients().remove(1))
    };
    let pairs = [
        ("y ~ pmin(a, 3)", "y ~ least"),
        ("y ~ pmax(3, a, 1e0)", "y ~ most"),
        ("y ~ I(-a^2)", "y ~ square"),
        ("y ~ I((a + 1) / b)", "y ~ ratio"),
        ("y ~ I(a > 3)", "y ~ over"),
        ("y ~ log(pmin(a, 3))", "y ~ log(least)"),
        ("pmin(y, 8) ~ a", "capped ~ a"),
        ("y ~ a + offset(log(b * 2))", "y ~ a + offset(log(b))"),
    ];
    for (worked, given) in pairs {
        assert_close(fit(worked).unwrap().estimate.unwrap(), fit(given).unwrap().estimate.unwrap());
    }
    assert_eq!(fit("y ~ I((a+1)/b)").unwrap().term, "I((a + 1) / b)");
    let refused = [
        ("pmin(y, 100,000) ~ a", "without commas"),
        ("y ~ I(1 / (a - 2))", "no value"),
        ("y ~ I(a +)", "was expected"),
        ("y ~ I(3)", "no column"),
    ];
    for (formula, says) in refused {
        assert!(fit(formula).err().unwrap().message.contains(says), "{formula}");
    }
}
