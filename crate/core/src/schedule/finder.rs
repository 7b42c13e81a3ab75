//! Finds a class from everyday words, or from the answers to a few questions.

use super::{Class, Schedule};
use crate::notice::{Code, Notice, Result};
use crate::text::{list, quoted, same_class, words};
use crate::wire::{apply, shown, stored};

/// A class's answer to each question. A blank fits any answer.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Guide {
    /// What the vehicle is.
    pub kind: String,
    /// How heavy it is, fully loaded.
    pub weight: String,
    /// What it is used for.
    pub purpose: String,
    /// Where it is kept or driven.
    pub place: String,
}

/// One question that tells some classes apart.
#[apply(shown!)]
pub struct Question {
    /// The field of the guide that it fills.
    #[cfg_attr(feature = "ts", ts(type = "keyof Guide"))]
    pub topic: &'static str,
    /// As it is put to the owner.
    pub text: &'static str,
    /// The distinct answers of the classes that still fit. There are at least two.
    pub options: Vec<String>,
}

/// The questions answered so far and the next one, with the classes that still fit.
#[apply(shown!)]
pub struct Step {
    /// In the order asked. Unless it is finished, the last awaits an answer.
    pub questions: Vec<Question>,
    /// The labels of the classes that fit the answers so far.
    pub classes: Vec<String>,
    /// Whether there is nothing more to ask.
    pub finished: bool,
}

/// What some typed words match. Each class is given by its label, the likeliest first.
#[apply(shown!)]
pub struct Found {
    /// Every class that they might mean.
    pub classes: Vec<String>,
    /// Those that they name outright. Any other match is only a suggestion.
    pub named: Vec<String>,
    /// Whether a class knows every word so far, so that more typing may yet name it.
    pub is_unfinished: bool,
}

/// A question, with the field of a guide that answers it.
struct Topic {
    field: &'static str,
    question: &'static str,
    answer: fn(&Guide) -> &String,
}

/// In the order that they are asked.
const TOPICS: [Topic; 4] = [
    Topic { field: "kind", question: "What is it?", answer: |guide| &guide.kind },
    Topic { field: "purpose", question: "What is it used for?", answer: |guide| &guide.purpose },
    Topic { field: "weight", question: "How heavy is it, fully loaded?", answer: |guide| &guide.weight },
    Topic { field: "place", question: "Where is it kept or driven?", answer: |guide| &guide.place },
];

// What a class scores in a search: for each typed word, then for the query as a whole.
const SAME_WORD: u32 = 6;
const START_OF_WORD: u32 = 3;
const MISTYPED_WORD: u32 = 2;
const WHOLE_PHRASE: u32 = 4;
const CLASS_LABEL: u32 = 100;

/// Words that are ignored, unless one is the whole query.
const FILLERS: [&str; 9] = ["a", "an", "my", "the", "or", "and", "for", "i", "class"];

/// Whether one slip of the fingers turns one word into the other.
fn nearly(a: &str, b: &str) -> bool {
    let (a, b) = (a.as_bytes(), b.as_bytes());
    let start = a.iter().zip(b).take_while(|(x, y)| x == y).count();
    let end = a[start..].iter().rev().zip(b[start..].iter().rev()).take_while(|(x, y)| x == y).count();
    match (&a[start..a.len() - end], &b[start..b.len() - end]) {
        ([w, x], [y, z]) => w == z && x == y,
        (left, right) => left.len() <= 1 && right.len() <= 1,
    }
}

/// The score of one typed word against one of a class's words.
fn likeness(typed: &str, word: &str) -> u32 {
    match typed {
        _ if typed == word || [typed.strip_suffix('s'), typed.strip_suffix("es")].contains(&Some(word)) => SAME_WORD,
        _ if word.starts_with(typed) => START_OF_WORD,
        _ if typed.len() >= 5 && nearly(typed, word) => MISTYPED_WORD,
        _ => 0,
    }
}

/// A class's score for a query, whose words are `typed`. Zero is no match.
fn relevance(class: &Class, query: &str, typed: &[String]) -> u32 {
    let known: Vec<String> = class.words.iter().chain([&class.name]).flat_map(|phrase| words(phrase)).collect();
    let by_word: u32 =
        typed.iter().map(|typed| known.iter().map(|word| likeness(typed, word)).max().unwrap_or(0)).sum();
    let is_listed = class.words.iter().any(|phrase| words(phrase).concat() == typed.concat());
    by_word + WHOLE_PHRASE * u32::from(is_listed) + CLASS_LABEL * u32::from(same_class(&class.class, query))
}

/// The words of a query that count.
fn typed_words(query: &str) -> Vec<String> {
    let mut typed = words(query);
    typed.retain(|word| !FILLERS.contains(&word.as_str()) || query.trim().len() == word.len());
    typed
}

/// Whether the words say all of one of a class's names, and nothing that it does not know.
fn is_named(class: &Class, typed: &[String]) -> bool {
    let is_same = |a: &str, b: &str| likeness(a, b).max(likeness(b, a)) == SAME_WORD;
    let in_name = class.name.split([',', ':']).flat_map(|part| part.split(" or "));
    let phrases: Vec<Vec<String>> =
        class.words.iter().map(String::as_str).chain(in_name).map(typed_words).filter(|own| !own.is_empty()).collect();
    let is_known = |typed: &String| phrases.iter().flatten().any(|word| is_same(typed, word));
    let is_said = |phrase: &Vec<String>| phrase.iter().all(|word| typed.iter().any(|typed| is_same(typed, word)));
    phrases.iter().any(|phrase| phrase.concat() == typed.concat())
        || typed.iter().all(is_known) && phrases.iter().any(is_said)
}

/// The question that a schedule asks by having a class for the same vehicle in each place.
pub(super) const DISTRICT: &str = "district";

/// The one of some classes whose place has all the words of an answer, such as `2` or `country`.
pub(super) fn in_district<'s>(classes: &[&'s Class], answer: &str) -> Result<&'s Class> {
    let fits = |class: &&&Class| words(answer).iter().all(|word| words(&class.guide.place).contains(word));
    match classes.iter().filter(fits).collect::<Vec<_>>()[..] {
        [only] => Ok(only),
        _ => {
            let places = list(classes.iter().map(|class| quoted(&class.guide.place)));
            Err(Notice::error(Code::BadAnswer, format!("The district {} is not one of {places}.", quoted(answer)))
                .at("answers"))
        }
    }
}

impl Schedule {
    /// The classes for the same vehicle in each place, with this one among them. Empty unless there are several.
    pub fn places_of(&self, class: &Class) -> Vec<&Class> {
        let vehicle = |class: &Class| Guide { place: String::new(), ..class.guide.clone() };
        let is_placed = |class: &Class| !class.guide.place.is_empty();
        let same: Vec<&Class> =
            self.classes.iter().filter(|other| is_placed(other) && vehicle(other) == vehicle(class)).collect();
        let is_distinct =
            |(i, one): (usize, &&Class)| same[..i].iter().all(|other| other.guide.place != one.guide.place);
        if is_placed(class) && same.len() > 1 && same.iter().enumerate().all(is_distinct) { same } else { Vec::new() }
    }

    /// Like [`Schedule::search`], but tells the classes that the words name from those that they only resemble.
    pub fn find(&self, query: &str) -> Found {
        let (typed, classes) = (typed_words(query), self.search(query));
        let score = |class: &Class| relevance(class, query, &typed);
        let mut named = classes.clone();
        named.retain(|class| same_class(&class.class, query) || is_named(class, &typed));
        let best = named.first().map(|class| score(class));
        named.retain(|class| Some(score(class)) == best);
        let all_but_last = (typed.len() as u32).saturating_sub(1) * SAME_WORD + START_OF_WORD;
        let is_unfinished = named.is_empty() && classes.first().is_some_and(|class| score(class) >= all_but_last);
        let labels = |classes: Vec<&Class>| classes.into_iter().map(|class| class.class.clone()).collect();
        Found { classes: labels(classes), named: labels(named), is_unfinished }
    }

    /// The classes that some words might mean, the likeliest first. Those under half the best score are left out.
    pub fn search(&self, query: &str) -> Vec<&Class> {
        let typed = typed_words(query);
        let mut scored: Vec<(u32, &Class)> = self
            .classes
            .iter()
            .map(|class| (relevance(class, query, &typed), class))
            .filter(|(score, _)| *score > 0)
            .collect();
        scored.sort_by_key(|(score, _)| u32::MAX - score);
        let best = scored.first().map_or(0, |(score, _)| *score);
        scored.into_iter().filter(|(score, _)| score * 2 >= best).map(|(_, class)| class).collect()
    }

    /// Asks only the questions that tell the remaining classes apart.
    pub fn guide(&self, answers: &Guide) -> Step {
        let mut classes: Vec<&Class> = self.classes.iter().filter(|class| class.guide != Guide::default()).collect();
        let (mut questions, mut finished) = (Vec::new(), true);
        for Topic { field, question, answer } in TOPICS {
            let mut options: Vec<String> = Vec::new();
            for option in classes.iter().map(|class| answer(&class.guide)) {
                if !option.is_empty() && !options.contains(option) {
                    options.push(option.clone());
                }
            }
            if options.len() < 2 {
                continue;
            }
            finished = options.contains(answer(answers));
            questions.push(Question { topic: field, text: question, options });
            if !finished {
                break;
            }
            classes.retain(|class| answer(&class.guide).is_empty() || answer(&class.guide) == answer(answers));
        }
        Step { questions, classes: classes.iter().map(|class| class.class.clone()).collect(), finished }
    }
}
