//! Finds a class from everyday words, or from the answers to a few questions.

use super::{Class, Schedule};
use crate::text::{same_class, words};
use crate::wire::{apply, shown, stored};

/// A class's answer to each question. A blank fits any answer.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Guide {
    pub kind: String,
    pub weight: String,
    pub purpose: String,
    pub place: String,
}

#[apply(shown!)]
pub struct Question {
    /// The field of the guide that it fills.
    #[cfg_attr(feature = "ts", ts(type = "keyof Guide"))]
    pub topic: &'static str,
    pub text: &'static str,
    pub options: Vec<String>,
}

/// The questions answered so far and the next one, with the classes that still fit.
#[apply(shown!)]
pub struct Step {
    pub questions: Vec<Question>,
    pub classes: Vec<String>,
    pub finished: bool,
}

type Topic = (&'static str, &'static str, fn(&Guide) -> &String);
const TOPICS: [Topic; 4] = [
    ("kind", "What is it?", |guide| &guide.kind),
    ("purpose", "What is it used for?", |guide| &guide.purpose),
    ("weight", "How heavy is it, fully loaded?", |guide| &guide.weight),
    ("place", "Where is it kept or driven?", |guide| &guide.place),
];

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

fn likeness(typed: &str, word: &str) -> u32 {
    match typed {
        _ if typed == word || [typed.strip_suffix('s'), typed.strip_suffix("es")].contains(&Some(word)) => 6,
        _ if word.starts_with(typed) => 3,
        _ if typed.len() >= 5 && nearly(typed, word) => 2,
        _ => 0,
    }
}

fn relevance(class: &Class, query: &str, typed: &[String]) -> u32 {
    let known: Vec<String> = class.words.iter().chain([&class.name]).flat_map(|phrase| words(phrase)).collect();
    let by_word: u32 =
        typed.iter().map(|typed| known.iter().map(|word| likeness(typed, word)).max().unwrap_or(0)).sum();
    let is_listed = class.words.iter().any(|phrase| words(phrase).concat() == typed.concat());
    by_word + 4 * u32::from(is_listed) + 100 * u32::from(same_class(&class.class, query))
}

impl Schedule {
    /// The classes that some words might mean, the likeliest first.
    pub fn search(&self, query: &str) -> Vec<&Class> {
        let mut typed = words(query);
        typed.retain(|word| {
            !["a", "an", "my", "the", "or", "and", "for", "i", "class"].contains(&word.as_str())
                || query.trim().len() == word.len()
        });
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
        for (topic, text, answer) in TOPICS {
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
            questions.push(Question { topic, text, options });
            if !finished {
                break;
            }
            classes.retain(|class| answer(&class.guide).is_empty() || answer(&class.guide) == answer(answers));
        }
        Step { questions, classes: classes.iter().map(|class| class.class.clone()).collect(), finished }
    }
}
