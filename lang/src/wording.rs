//! Long texts and lists in the compiler's messages.

use std::fmt::Display;

/// The first `most` characters, and dots if there are others.
pub fn shortened(characters: impl IntoIterator<Item = char>, most: usize) -> String {
    let mut characters = characters.into_iter();
    let text: String = characters.by_ref().take(most).collect();
    if characters.next().is_some() { text + "..." } else { text }
}

/// As many of the items as fit in about `room` bytes, and then how many others there are.
pub fn listed(mut items: impl ExactSizeIterator<Item: Display>, separator: &str, room: usize) -> String {
    const LONGEST_ITEM: usize = 200;
    let mut text = String::new();
    while let Some(item) = items.next() {
        text += &shortened(item.to_string().chars(), LONGEST_ITEM);
        match items.len() {
            0 => {}
            others if text.len() >= room => return format!("{text}{separator}and {others} more"),
            _ => text += separator,
        }
    }
    text
}
