//! Identifiers for elements, whose own names may be any text and need not differ.

use std::collections::HashMap;

#[derive(Default)]
pub(crate) struct Names {
    /// Each that is taken, with the last number that was put after it.
    taken: HashMap<String, usize>,
}

impl Names {
    pub fn without(keywords: &[&str]) -> Self {
        Self { taken: keywords.iter().map(|&keyword| (keyword.into(), 1)).collect() }
    }

    /// The wish if it is free, else the wish with a number.
    pub fn claim(&mut self, wish: &str) -> String {
        let (mut name, mut number) = (wish.to_owned(), self.taken.get(wish).copied().unwrap_or(1));
        let joint = if wish.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        while self.taken.contains_key(&name) {
            number += 1;
            name = format!("{wish}{joint}{number}");
        }
        self.taken.insert(name.clone(), 1);
        self.taken.insert(wish.into(), number);
        name
    }
}

/// An identifier stands at every end, so it is cut to this many characters.
const LONGEST: usize = 60;

/// `httpServer` for "HTTP server". Type parameters are left out.
pub(super) fn camel_case(name: &str) -> String {
    let mut text = String::new();
    let stem: String = name.chars().take_while(|&c| c != '<').take(LONGEST).collect();
    for word in stem.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty()) {
        let letters: Vec<char> = word.chars().collect();
        let is_first = text.is_empty();
        // The last of several capitals starts the next word.
        let capitals = letters.iter().take_while(|c| c.is_uppercase()).count();
        let lowered = capitals - usize::from(capitals > 1 && letters.get(capitals).is_some_and(|c| c.is_lowercase()));
        for (index, letter) in letters.into_iter().enumerate() {
            match is_first {
                true if index < lowered => text.extend(letter.to_lowercase()),
                false if index == 0 => text.extend(letter.to_uppercase()),
                _ => text.push(letter),
            }
        }
    }
    text
}

/// The name with an underscore for each run of what is no ASCII letter or digit, starting with a letter.
pub(crate) fn ascii_identifier(name: &str, otherwise: &str) -> String {
    let words: Vec<&str> = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let mut text = words.join("_");
    text.truncate(LONGEST);
    if text.starts_with(|c: char| c.is_ascii_alphabetic()) { text } else { format!("{otherwise}{text}") }
}
