//! Tables that are easy to misread, from `tests/fixtures/tables`. A case there has these lines:
//!
//! | Starts with | Gives |
//! |---|---|
//! | `===` | Its title |
//! | `$` | A command. The last one is judged |
//! | `?` | A flag that the command must ask for, and is then given. Without one, it must ask nothing |
//! | `!` | The code of a warning that it must give |
//! | `>` | A figure of its JSON, and the right value to the digits shown |
//! | `x` | Instead of that, words that it must refuse with |
//! | `#` | The working |
//! | `---` | The name of a file, whose lines follow |

use crate::support::*;
use serde_json::Value;

/// `to_come`, `tally.open`, `verdicts`, `classes`, `terms`, or `Taxi:frequency` for a class.
fn figure(result: &Value, name: &str) -> Value {
    let joined = |list: &str, field: &str| {
        each(&result[list], field).iter().map(|word| word.as_str().unwrap()).collect::<Vec<_>>()
    };
    match (name, name.split_once(':')) {
        ("verdicts", _) => joined("quotes", "verdict").join(" ").into(),
        ("classes", _) => joined("classes", "class").join(" ").into(),
        ("terms", _) => joined("coefficients", "term").len().into(),
        (_, Some((class, field))) => {
            let place = joined("classes", "class").iter().position(|other| *other == class);
            place.map_or(Value::Null, |place| result["classes"][place][field].clone())
        }
        _ => result.pointer(&format!("/{}", name.replace('.', "/"))).cloned().unwrap_or_default(),
    }
}

fn agrees(ours: &Value, right: &str) -> bool {
    let number = ours.as_f64().or_else(|| ours.as_str()?.parse().ok());
    let Some((ours, expected)) = number.zip(right.parse::<f64>().ok()) else { return ours == right };
    // A figure with decimals is right to its last one, and a whole one to six digits.
    let tolerance =
        right.split_once('.').map_or(5e-6 * expected.abs(), |(_, decimals)| 0.51 * 0.1f64.powi(decimals.len() as i32));
    (ours - expected).abs() <= tolerance.min(1e-3 * expected.abs())
}

fn run_case(case: &str) {
    let mut parts = case.split("\n--- ");
    let (title, script) = parts.next().unwrap().split_once('\n').unwrap();
    let folder = parts
        .map(|file| file.split_once('\n').unwrap())
        .fold(Folder::new(), |folder, (name, text)| folder.with(name, text));
    let lines = |mark: &'static str| script.lines().filter_map(move |line| line.strip_prefix(mark));
    let mut commands: Vec<String> = lines("$ ").map(str::to_owned).collect();
    let mut command = commands.pop().unwrap();
    commands.iter().for_each(|earlier| drop(folder.json(earlier)));
    if let Some(words) = lines("x ").next() {
        return folder.refuses(&command, words);
    }
    for answer in lines("? ") {
        folder.refuses(&command, answer);
        command = format!("{command} {answer}");
    }
    let run = folder.run(&format!("{command} --format json"));
    assert!(run.code < Some(2), "{title}: {}", run.stderr);
    let result: Value = serde_json::from_str(&run.stdout).unwrap();
    for code in lines("! ") {
        let is_it = |notice: &Value| notice["code"] == code && notice["level"] == "warning";
        assert!(result["notices"].as_array().unwrap().iter().any(is_it), "{title}: no {code} in {}", run.stderr);
    }
    let expected = lines("> ").next().unwrap();
    let name_ends = expected.find(':').unwrap_or(0);
    let (name, right) = expected.split_at(name_ends + expected[name_ends..].find(' ').unwrap());
    let ours = figure(&result, name);
    assert!(agrees(&ours, right.trim()), "{title}: {name} is {ours}, not{right}\n{}", run.stderr);
}

fn run_all(name: &str) {
    let text = std::fs::read_to_string(fixture("tables").join(name)).unwrap();
    let cases: Vec<&str> = text.split("=== ").skip(1).collect();
    assert!(cases.len() >= 20, "{name}");
    cases.into_iter().for_each(run_case);
}

#[test]
fn tables_that_are_easy_to_misread() {
    run_all("misread.txt");
}

#[test]
fn the_shapes_of_public_reports() {
    run_all("public-shapes.txt");
}

#[test]
fn each_meaning_is_read_or_asked_about() {
    run_all("meanings.txt");
}

#[test]
fn the_command_says_back_what_it_understood() {
    let text = "class,year,vehicles,claims,Claim size\n1,2020,10000,100,10000\n2,2020,500,10,15000\n";
    let folder = Folder::new().with("a.csv", text);
    let said = folder.run("fit a.csv").stderr;
    for part in ["Exposure is “vehicles”.", "Cost is claims × “Claim size”.", "--means 'Claim size=total'"] {
        assert!(said.contains(part), "{part} is not in {said}");
    }
    assert_close(&folder.json("fit a.csv --means 'Claim size=total'")["classes"][1]["size"], 15.0);
}
