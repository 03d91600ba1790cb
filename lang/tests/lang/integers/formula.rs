//! The value of a formula that the analysis prints.

use std::collections::HashMap;

struct Parser<'a> {
    rest: &'a str,
    values: &'a HashMap<String, i128>,
}

/// C's, from the loosest.
const LEVELS: [&[&str]; 4] = [&["&"], &["<<", ">>"], &["+", "-"], &["*", "/", "%"]];

pub fn value(text: &str, values: &HashMap<String, i128>) -> i128 {
    let mut parser = Parser { rest: text, values };
    let value = parser.level(0);
    assert_eq!(parser.rest, "", "in {text}");
    value
}

/// Whether `a = b` or `a = b (mod m)` holds.
pub fn holds(relation: &str, values: &HashMap<String, i128>) -> bool {
    let (equation, modulus) = relation.trim_end_matches(')').split_once(" (mod ").unwrap_or((relation, ""));
    let (left, right) = equation.split_once(" = ").unwrap();
    let gap = value(left, values) - value(right, values);
    match modulus.strip_prefix("2^") {
        Some(bits) => gap % (1 << bits.parse::<u32>().unwrap()) == 0,
        None => modulus.parse::<i128>().map_or(gap == 0, |modulus| gap % modulus == 0),
    }
}

impl Parser<'_> {
    fn take(&mut self, word: &str) -> bool {
        self.rest.trim_start().strip_prefix(word).map(|rest| self.rest = rest).is_some()
    }

    fn level(&mut self, level: usize) -> i128 {
        let Some(operators) = LEVELS.get(level) else { return self.primary() };
        let mut a = self.level(level + 1);
        while let Some(&operator) = operators.iter().find(|operator| self.take(operator)) {
            let b = self.level(level + 1);
            a = match operator {
                "&" => a & b,
                "<<" => a << b,
                ">>" => a >> b,
                "+" => a + b,
                "-" => a - b,
                "*" => a * b,
                "/" => a / b,
                _ => a % b,
            };
        }
        a
    }

    /// A value, and the mark that must follow it.
    fn until(&mut self, mark: &str) -> i128 {
        let value = self.level(0);
        assert!(self.take(mark), "no {mark} before {}", self.rest);
        value
    }

    fn primary(&mut self) -> i128 {
        if self.take("-") {
            return -self.primary();
        } else if self.take("(") {
            return self.until(")");
        } else if self.take("min(") {
            return self.until(",").min(self.until(")"));
        } else if self.take("max(") {
            return self.until(",").max(self.until(")"));
        }
        let text = self.rest.trim_start();
        let end = text.find(|it: char| !it.is_alphanumeric() && it != '.').unwrap_or(text.len());
        let word;
        (word, self.rest) = text.split_at(end + if text[end..].starts_with("()") { 2 } else { 0 });
        word.parse()
            .unwrap_or_else(|_| *self.values.get(word).unwrap_or_else(|| panic!("{word} is not in scope")))
    }
}
