//! Reads `_{…}` and `^{…}` as subscripts and superscripts.

use crate::escape::allowed;

/// The size and height of a letter, as fractions of the text's size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Level {
    pub(super) scale: f64,
    pub(super) rise: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Letter {
    pub(super) character: char,
    pub(super) level: Level,
}

impl Level {
    pub(super) const BASE: Self = Self { scale: 1.0, rise: 0.0 };

    fn script(self, rise: f64) -> Self {
        Self {
            scale: (self.scale * 0.75).max(0.5),
            rise: (self.rise + rise * self.scale).clamp(-0.4, 0.7),
        }
    }
}

pub(super) fn plain(text: &str) -> Vec<Letter> {
    text.chars()
        .filter(|&character| allowed(character) && character != '\r')
        .map(|character| Letter {
            character: if character == '\t' { ' ' } else { character },
            level: Level::BASE,
        })
        .collect()
}

pub(super) fn characters(letters: &[Letter]) -> String {
    letters.iter().map(|letter| letter.character).collect()
}

/// Scripts may nest. One that is never closed is left as it was typed.
pub(super) fn marked_up(text: &str) -> Vec<Letter> {
    let source = plain(text);
    let mut closing = vec![None; source.len()];
    let mut open = Vec::new();
    for (index, letter) in source.iter().enumerate() {
        if letter.character == '{' {
            open.push(index);
        } else if letter.character == '}'
            && let Some(start) = open.pop()
        {
            closing[start] = Some(index);
        }
    }

    let mut letters = Vec::new();
    let mut level = Level::BASE;
    let mut enclosing: Vec<(usize, Level)> = Vec::new();
    let mut rest = source.iter().map(|letter| letter.character).enumerate();
    while let Some((index, character)) = rest.next() {
        if let Some((_, outer)) = enclosing.pop_if(|(end, _)| *end == index) {
            level = outer;
        } else if let ('_' | '^', Some(&Some(end))) = (character, closing.get(index + 1)) {
            enclosing.push((end, level));
            level = level.script(if character == '^' { 0.4 } else { -0.22 });
            rest.next();
        } else {
            letters.push(Letter { character, level });
        }
    }
    letters
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scripts_nest_and_return_to_the_baseline() {
        let rises: Vec<f64> =
            marked_up("e^{x_{1}}y").iter().map(|letter| letter.level.rise).collect();
        assert_eq!(rises.len(), 4);
        assert!(rises[1] > rises[2] && rises[2] > 0.0 && rises[3] == 0.0);
    }

    #[test]
    fn bare_and_unclosed_marks_are_literal() {
        for text in ["total_energy", "a^2", "x_{1", "{a}_", "}_{"] {
            assert_eq!(marked_up(text), plain(text));
        }
    }
}
