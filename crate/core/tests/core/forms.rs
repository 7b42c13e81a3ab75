//! Any table, written in any of the forms that people use, reads back the same.

use crate::support::*;
use proptest::prelude::*;
use proptest::sample::select;
use ratebook_core::experience::Experience;
use ratebook_core::notice::Outcome;
use ratebook_core::table::{Choice, Mark, decode};

const CLASSES: [&str; 4] = ["1", "3", "10A", "10B"];
const HEADINGS: [[&str; 5]; 3] = [
    ["class", "year", "exposure", "claims", "cost"],
    ["Vehicle class", "Accident year", "Registered vehicles", "Number of claims", "Incurred"],
    ["CLASS", "PERIOD", "VEHICLE_YEARS", "CLAIM_COUNT", "CLAIM_COST"],
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Long,
    YearsAcross,
    ClassesAcross,
}

#[derive(Clone, Debug)]
struct Form {
    shape: Shape,
    /// `|` is Markdown, one space is text from a PDF, and two is text that is lined up.
    separator: &'static str,
    line_end: &'static str,
    encoding: &'static str,
    /// The decimal mark, and then the thousands mark if there is one.
    marks: &'static str,
    /// `S` and `E` are the years in which it starts and ends, and `e` is two digits of the second.
    year: &'static str,
    class_prefix: &'static str,
    headings: [&'static str; 5],
    order: Vec<usize>,
    dollars: bool,
    thousands: bool,
    titles: bool,
    totals: bool,
    page_break: bool,
}

prop_compose! {
    fn forms()(
        shape in select(&[Shape::Long, Shape::YearsAcross, Shape::ClassesAcross][..]),
        separator in select(&[",", "\t", ";", "|", " ", "  "][..]),
        line_end in select(&["\n", "\r\n", "\r"][..]),
        encoding in select(&["utf-8", "bom", "utf-16le", "utf-16be", "windows-1252"][..]),
        marks in select(&[".", ".,", ".\u{a0}", ",", ",."][..]),
        year in select(&["S/e", "S-e", "S–E", "FYe"][..]),
        class_prefix in select(&["", "Class "][..]),
        headings in select(&HEADINGS[..]),
        order in Just(vec![0, 1, 2, 3, 4]).prop_shuffle(),
        [dollars, thousands, titles, totals, page_break] in any::<[bool; 5]>(),
    ) -> Form {
        Form {
            shape, separator, line_end, encoding, marks, year, class_prefix, headings, order,
            dollars, thousands, titles, totals, page_break,
        }
    }
}

/// By class, then year: exposure in halves, claims, and cost in thousands.
type Figures = Vec<[[u32; 3]; 3]>;

impl Form {
    fn figure(&self, measure: usize, value: u32) -> String {
        let whole = (u64::from(value) * if measure == 2 && !self.thousands { 1_000 } else { 1 }
            / if measure == 0 { 2 } else { 1 })
        .to_string();
        let groups: Vec<&str> = whole.as_bytes().rchunks(3).rev().map(|group| str::from_utf8(group).unwrap()).collect();
        let (decimal, thousands) = self.marks.split_at(1);
        let sign = if measure == 2 && self.dollars { "$" } else { "" };
        let fraction = if measure == 0 { format!("{decimal}{}", value % 2 * 5) } else { String::new() };
        format!("{sign}{}{fraction}", groups.join(thousands))
    }

    fn heading(&self, column: usize) -> String {
        format!("{}{}", self.headings[column], if column == 4 && self.thousands { " ($'000)" } else { "" })
    }

    /// The row's class and year.
    fn keys(&self, class: usize, year: usize) -> [String; 2] {
        let class = if self.dollars { CLASSES[class].to_lowercase() } else { CLASSES[class].to_owned() };
        let (start, end) = (1999 + year, (2000 + year).to_string());
        let year = self.year.replace('S', &start.to_string()).replace('E', &end).replace('e', &end[2..]);
        [format!("{}{class}", self.class_prefix), year]
    }

    fn long(&self, figures: &Figures) -> Vec<Vec<String>> {
        let mut rows = vec![(0..5).map(|column| self.heading(column)).collect::<Vec<_>>()];
        let cells = || figures.iter().flatten();
        let amounts = |cell: [u32; 3]| [0, 1, 2].map(|measure| self.figure(measure, cell[measure]));
        rows.extend(cells().enumerate().map(|(i, &cell)| [&self.keys(i / 3, i % 3)[..], &amounts(cell)].concat()));
        let sums = amounts([0, 1, 2].map(|measure| cells().map(|cell| cell[measure]).sum()));
        rows.extend(self.totals.then(|| [&["Total".to_owned(), "All".to_owned()][..], &sums].concat()));
        rows.iter().map(|row| self.order.iter().map(|&column| row[column].clone()).collect()).collect()
    }

    fn wide(&self, figures: &Figures, measure: usize) -> Vec<Vec<String>> {
        let by_class = self.shape == Shape::YearsAcross;
        // The place after the last class or year is the total.
        let covers = |index: usize, len: usize| if index == len { 0..len } else { index..index + 1 };
        let text = |class: Option<usize>, year: Option<usize>| match (class, year) {
            (None, None) => self.heading(usize::from(!by_class)),
            (Some(class), None) if class < figures.len() => self.keys(class, 0)[0].clone(),
            (None, Some(year)) if year < 3 => self.keys(0, year)[1].clone(),
            (Some(class), Some(year)) => {
                let cells = figures[covers(class, figures.len())].iter().flat_map(|years| &years[covers(year, 3)]);
                self.figure(measure, cells.map(|cell| cell[measure]).sum())
            }
            _ => "Total".to_owned(),
        };
        let places = |len: usize| [None].into_iter().chain((0..len + usize::from(self.totals)).map(Some));
        if by_class {
            places(figures.len()).map(|class| places(3).map(|year| text(class, year)).collect()).collect()
        } else {
            places(3).map(|year| places(figures.len()).map(|class| text(class, year)).collect()).collect()
        }
    }

    fn bytes(&self, title: &str, rows: &[Vec<String>]) -> Vec<u8> {
        let line = |row: &Vec<String>| match self.separator {
            "|" => format!("| {} |", row.join(" | ")),
            "  " => row.iter().map(|cell| format!("{cell:>22}")).collect(),
            "," => row.iter().map(|cell| format!("\"{cell}\"")).collect::<Vec<_>>().join(","),
            separator => row.join(separator),
        };
        let mut lines: Vec<String> = rows.iter().map(line).collect();
        if self.page_break {
            lines.splice(2..2, [String::new(), lines[0].clone()]);
        }
        if self.separator == "|" {
            lines.insert(1, line(&vec!["---:".to_owned(); rows[0].len()]));
        }
        if self.titles || title.contains("000") {
            lines.splice(..0, [title.to_owned(), String::new()]);
            lines.extend([String::new(), "Note: nil claims are left out".to_owned()]);
        }
        let text = lines.join(self.line_end) + self.line_end;
        let marked = format!("\u{feff}{text}");
        match self.encoding {
            "bom" => marked.into_bytes(),
            "utf-16le" => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            "utf-16be" => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            "windows-1252" => text.chars().map(|c| if c == '–' { 0x96 } else { c as u8 }).collect(),
            _ => text.into_bytes(),
        }
    }

    fn texts(&self, figures: &Figures) -> Vec<String> {
        let files = if self.shape == Shape::Long {
            vec![self.bytes("Experience of the scheme", &self.long(figures))]
        } else {
            (0..3).map(|measure| self.bytes(&self.heading(measure + 2), &self.wide(figures, measure))).collect()
        };
        files.iter().map(|bytes| decode(bytes, &mut Vec::new()).unwrap().into_owned()).collect()
    }
}

fn read_any(texts: &[String], choices: &[Choice]) -> Outcome<Experience> {
    match texts {
        [long] => read(long, choices),
        _ => read_each(&[&texts[0], &texts[1], &texts[2]], &[choices; 3]),
    }
}

fn cell() -> impl Strategy<Value = [u32; 3]> {
    let up_to = |most: u32| prop_oneof![2u32..100, 2..most];
    [up_to(6_000_000), up_to(9_000), up_to(300_000)]
}

proptest! {
    #![proptest_config(seeded(3_000))]

    #[test]
    fn any_form_reads_back_the_same(form in forms(), figures in prop::collection::vec([cell(), cell(), cell()], 2..=4)) {
        let texts = form.texts(&figures);
        let mut outcome = read_any(&texts, &[]);
        // `1.234`, or `1,234` between semicolons, can be truly in doubt. A question is then the right answer.
        if outcome.result.is_none() && outcome.says("decimal_mark") && (form.marks == ",." || form.marks == ".," && form.separator == ";") {
            let mark = if form.marks == ",." { Mark::Comma } else { Mark::Point };
            outcome = read_any(&texts, &[Choice::Decimal { column: None, mark }]);
        }
        let shown = texts.join("\n").replace('\r', "\n");
        prop_assert!(outcome.result.is_some() && !outcome.says("total_mismatch"), "{}\n{shown}", outcome.notices.last().unwrap());
        let experience = outcome.ok();
        let ours: Vec<_> = experience.cells.iter().map(|cell| {
            (&*experience.classes()[cell.levels[0]], experience.period_label(cell.period), [cell.exposure, cell.claims, cell.cost])
        }).collect();
        let written: Vec<_> = figures.iter().flatten().enumerate().map(|(i, cell)| {
            let [halves, claims, thousands] = cell.map(f64::from);
            (CLASSES[i / 3], ["1999/00", "2000/01", "2001/02"][i % 3].to_owned(), [halves / 2.0, claims, thousands * 1e3])
        }).collect();
        prop_assert_eq!(ours, written, "{}", shown);
    }
}
