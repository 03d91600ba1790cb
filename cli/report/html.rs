//! Small pieces of the page.

use serde_json::Value;

/// Replaces each `{{slot}}` of `template`. What goes in is not searched again, so it may have braces of its own.
pub fn fill(template: &str, mut content: impl FnMut(&str) -> String) -> String {
    let pieces = template.split("{{").map(|piece| match piece.split_once("}}") {
        Some((slot, rest)) => content(slot) + rest,
        None => piece.into(),
    });
    pieces.collect()
}

/// JSON for a `script` element. Entities mean nothing there, and only a `<` can end it or open a comment.
pub fn script_data(data: &Value) -> String {
    data.to_string().replace('<', "\\u003c")
}

/// A bar that fills `part` of `whole`. The figure beside it speaks for it to a screen reader.
pub fn bar(part: f64, whole: f64) -> String {
    match part > 0.0 {
        true => format!("<span class=\"bar\"><i style=\"width:{:.2}%\"></i></span>", 100.0 * part / whole),
        false => "<span class=\"bar\"></span>".into(),
    }
}
