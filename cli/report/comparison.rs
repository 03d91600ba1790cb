//! The rows of `compare`, as a chart.

use vpiac_isa::wording::{clip, counted};

use super::area;
use super::html::bar;
use crate::answer::Accuracy;
use crate::render::comparison::{Comparison, Row};
use crate::render::markup::escape;
use crate::render::{grouped, rough};

/// Characters that are shown of what a run printed.
const LONG_OUTPUT: usize = 10_000;

/// One bar of the chart. `value` is infinite for a bar that is full on any scale, and 0 for none.
struct Measure {
    value: f64,
    figure: String,
    detail: String,
}

const HEADINGS: [&str; 3] = ["Digits", "Time", "Area × time"];

/// A row's bars, in the order of the [`HEADINGS`]. A run that did not finish has no bars, lest it seem quick.
fn measures(comparison: &Comparison, row: &Row) -> [Measure; 3] {
    let accuracy = comparison.accuracy(row);
    let digits = Measure {
        value: accuracy.map_or(0.0, |it| it.fields().1.map_or(f64::INFINITY, f64::from)),
        figure: accuracy.as_ref().map_or("–".into(), Accuracy::to_string),
        detail: String::new(),
    };
    let ratios = comparison.ratios(row);
    let finished = row.time_ns().filter(|_| row.error.is_none()).unwrap_or(0.0);
    let slowdown = ratios.map_or(String::new(), |(slowdown, _)| format!(", {}×", rough(slowdown)));
    let time = Measure {
        value: finished,
        figure: row.time().unwrap_or("–".into()),
        detail: row.cycles().map_or(String::new(), |cycles| counted(cycles, "cycle") + &slowdown),
    };
    let product = Measure {
        value: ratios.map_or(0.0, |(_, product)| product),
        figure: ratios.map_or("–".into(), |(_, product)| format!("{}×", rough(product))),
        detail: area::total(row.machine),
    };
    [digits, time, product]
}

pub fn chart(comparison: &Comparison) -> String {
    let measures: Vec<_> = comparison.rows.iter().map(|row| measures(comparison, row)).collect();
    let largest = |column: usize| {
        let values = measures.iter().map(|row| row[column].value).filter(|value| value.is_finite());
        values.fold(f64::MIN_POSITIVE, f64::max)
    };
    let mut html = format!(
        "<table class=\"rivals\"><thead><tr><th>Method and answer</th>{}</tr></thead><tbody>\n",
        HEADINGS.map(|heading| format!("<th>{heading}</th>")).concat(),
    );
    for (row, measures) in comparison.rows.iter().zip(&measures) {
        let machine = Some(&row.machine.name).filter(|&name| name != row.method);
        let machine = machine.map_or(String::new(), |name| format!("on {}", escape(name)));
        let answer = escape(&comparison.answer_text(row));
        html += &format!("<tr><th>{} <small>{machine}</small><code>{answer}</code></th>", row.method);
        for (column, Measure { value, figure, detail }) in measures.iter().enumerate() {
            let (heading, bar) = (HEADINGS[column], bar(value.min(largest(column)), largest(column)));
            html +=
                &format!("<td data-heading=\"{heading}\">{bar}<b>{figure}</b> <small>{detail}</small></td>");
        }
        html += "</tr>\n";
    }
    html += "</tbody></table>\n";

    html.extend(
        comparison.verdict().map(|verdict| format!("<p class=\"verdict\">{}</p>\n", escape(&verdict))),
    );
    let notes = comparison.rows.iter().flat_map(|row| {
        comparison.notes(row).into_iter().map(|note| format!("{}: {}", row.method, clip(&note, 1000)))
    });
    let notes = comparison.caveat(Some("the outputs are below")).into_iter().chain(notes);
    html.extend(notes.map(|note| format!("<p class=\"note\">{}</p>\n", escape(&note))));
    html
}

/// What each run printed. That of the method called `open` is unfolded.
pub fn outputs(comparison: &Comparison, open: &str) -> String {
    let rows = comparison.rows.iter().filter(|row| row.outcome.is_some()).map(|row| {
        let size = match row.output.chars().count() {
            0 => "printed nothing".into(),
            1..=LONG_OUTPUT => counted(row.output.lines().count() as u64, "line"),
            all => format!("the first {} of {} characters", grouped(LONG_OUTPUT as u64), grouped(all as u64)),
        };
        // A parser drops a newline that comes straight after `<pre>`, so the output must not start there.
        format!(
            "<details{}><summary>{} <small>{size}</small></summary><pre tabindex=\"0\"><samp>{}</samp></pre></details>\n",
            if row.method == open { " open" } else { "" },
            row.method,
            escape(&clip(&row.output, LONG_OUTPUT)),
        )
    });
    rows.collect()
}
