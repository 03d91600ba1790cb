//! Time against area, as SVG: a colour for each precision, with its Pareto front as a staircase.

use vpiac_isa::format::Precision;
use vpiac_isa::wording::counted;
use vpiac_sim::machine::Parameter;

use super::record::{Record, front};
use crate::render::markup::escape;
use crate::render::{duration, grouped, marked};

const WIDTH: f64 = 840.0;
const HEIGHT: f64 = 540.0;
/// The edges of the plot itself.
const LEFT: f64 = 76.0;
const RIGHT: f64 = WIDTH - 116.0;
const TOP: f64 = 84.0;
const BOTTOM: f64 = HEIGHT - 56.0;
/// About the size of a label's character.
const LETTER: [f64; 2] = [6.2, 12.0];

/// Okabe and Ito's colours, which stay apart for the colour-blind; less yellow and black, which fail on one ground.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8c8c8c"];

const STYLE: &str = "svg{--ink:#1c2128;--soft:#57606a;--rule:#e1e4e8;--ground:#fff;font:13px system-ui,sans-serif}\
@media(prefers-color-scheme:dark){svg{--ink:#e6edf3;--soft:#9ea7b1;--rule:#30363d;--ground:#0d1117}}\
text{fill:#57606a;fill:var(--soft)}.title{font-size:16px;font-weight:600}.label{font-size:11px}\
.title,.label{fill:#1c2128;fill:var(--ink)}.ground{fill:#fff;fill:var(--ground)}\
.rule{stroke:#e1e4e8;stroke:var(--rule)}.front{fill:none;stroke-width:1.5}.beaten{fill-opacity:0;opacity:.6}";

/// Maps quantities, or their logarithms, to places.
struct Axis {
    range: [f64; 2],
    places: [f64; 2],
}

impl Axis {
    /// Leaves a margin around the values, of at least `least`.
    fn around(values: impl Iterator<Item = f64>, least: f64, places: [f64; 2]) -> Self {
        let (low, high) =
            values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)));
        let (low, high) = if low <= high { (low, high) } else { (least, least) };
        let margin = (0.07 * (high - low)).max(least);
        Self { range: [low - margin, high + margin], places }
    }

    fn place(&self, value: f64) -> f64 {
        let ([low, high], [from, to]) = (self.range, self.places);
        (10.0 * (from + (to - from) * (value - low) / (high - low))).round() / 10.0
    }
}

/// At most eight multiples of 1, 2 or 5 times a power of ten.
fn even_ticks([low, high]: [f64; 2]) -> Vec<f64> {
    let decade = 10f64.powf(((high - low) / 7.0).log10().floor());
    let step = [1.0, 2.0, 5.0].map(|k| k * decade).into_iter().find(|step| (high - low) / step <= 7.0);
    let step = step.unwrap_or(10.0 * decade);
    ((low / step).ceil() as i64..=(high / step).floor() as i64).map(|k| k as f64 * step).collect()
}

/// Round quantities whose logarithms are in a range.
fn logarithmic_ticks(range @ [low, high]: [f64; 2]) -> Vec<f64> {
    let multiples: &[f64] = match high - low {
        ..0.9 => return even_ticks(range.map(|x| 10f64.powf(x))),
        ..3.5 => &[1.0, 2.0, 5.0],
        _ => &[1.0],
    };
    let decades = (low.floor() as i32..=high.floor() as i32).map(|power| 10f64.powi(power));
    let ticks = decades.flat_map(|decade| multiples.iter().map(move |k| k * decade));
    ticks.filter(|tick| (low..=high).contains(&tick.log10())).collect()
}

/// A record that has a time, where it is drawn.
struct Dot<'a> {
    record: &'a Record,
    at: [f64; 2],
    on_front: bool,
}

impl Dot<'_> {
    fn precision(&self) -> Precision {
        self.record.point.precision
    }

    fn circle(&self, varied: &[Parameter]) -> String {
        let (Record { point, figures }, [x, y]) = (self.record, self.at);
        let values: String = varied.iter().map(|&it| format!(", {it}={}", point.show(it))).collect();
        let (class, radius) = if self.on_front { ("best", 4.5) } else { ("beaten", 3.0) };
        format!(
            "<circle class=\"{class}\" cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"><title>precision {}{values}: {} cycles, {}, {} mm²</title></circle>\n",
            point.precision,
            grouped(figures.cycles.unwrap_or(0)),
            duration(figures.time_ns.unwrap_or(0.0)),
            marked(format!("{:.1}", figures.area_mm2), figures.estimate),
        )
    }
}

pub fn svg(title: &str, records: &[Record], varied: &[Parameter]) -> String {
    let timed = records.iter().zip(front(records));
    let timed = timed
        .filter_map(|(record, on_front)| Some((record, record.figures.time_ns?.max(1.0).log10(), on_front)));
    let timed: Vec<_> = timed.collect();
    let across = Axis::around(timed.iter().map(|(record, ..)| record.figures.area_mm2), 2.0, [LEFT, RIGHT]);
    let up = Axis::around(timed.iter().map(|&(_, time, _)| time), 0.02, [BOTTOM, TOP]);
    let dots = timed.into_iter().map(|(record, time, on_front)| Dot {
        record,
        at: [across.place(record.figures.area_mm2), up.place(time)],
        on_front,
    });
    let mut dots: Vec<_> = dots.collect();
    dots.sort_by(|a, b| a.precision().bits().cmp(&b.precision().bits()).then(a.at[0].total_cmp(&b.at[0])));

    let title = escape(title);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WIDTH} {HEIGHT}\" width=\"{WIDTH}\" height=\"{HEIGHT}\" role=\"img\">\n\
         <title>{title}</title>\n<style>{STYLE}</style>\n<rect class=\"ground\" width=\"100%\" height=\"100%\"/>\n\
         <text class=\"title\" x=\"{LEFT}\" y=\"28\">{title}</text>\n"
    );
    svg += &captions(records, records.len() - dots.len(), varied);
    svg += &axes(&across, &up);
    let series: Vec<_> = dots.chunk_by(|a, b| a.precision() == b.precision()).collect();
    let spacing = ((BOTTOM - TOP) / series.len() as f64).min(20.0);
    for (index, dots) in series.iter().rev().enumerate() {
        let (colour, y) =
            (COLOURS[(series.len() - 1 - index) % COLOURS.len()], TOP + 8.0 + spacing * index as f64);
        let corners: Vec<_> = dots.iter().filter(|dot| dot.on_front).map(|dot| dot.at).collect();
        let stairs: String = corners.iter().map(|[x, y]| format!("H{x}V{y}")).collect();
        let name = match dots[0].precision() {
            Precision::Double => "double".into(),
            words => counted(words, "word"),
        };
        svg += &format!(
            "<g fill=\"{colour}\" stroke=\"{colour}\">\n<path class=\"front\" d=\"M{} {}{stairs}H{RIGHT}\"/>\n{}\
             <rect x=\"{}\" y=\"{}\" width=\"9\" height=\"9\" rx=\"4.5\"/>\n</g>\n<text x=\"{}\" y=\"{y}\">{name}</text>\n",
            corners[0][0],
            corners[0][1],
            dots.iter().map(|dot| dot.circle(varied)).collect::<String>(),
            RIGHT + 18.0,
            y - 9.0,
            RIGHT + 34.0,
        );
    }
    svg + &labels(&dots, varied) + "</svg>\n"
}

fn captions(records: &[Record], untimed: usize, varied: &[Parameter]) -> String {
    let mut first = "Filled points are on the Pareto front of their precision.".to_owned();
    if untimed > 0 {
        first += &format!(" {untimed} of {} runs did not end, and are left out.", records.len());
    }
    let names: Vec<_> = varied.iter().map(|parameter| parameter.name()).collect();
    let second = if names.is_empty() { String::new() } else { format!("Labels: {}", names.join(", ")) };
    let is_estimate = records.iter().any(|record| record.figures.estimate);
    let area = if is_estimate { "estimated from the paper's tables" } else { "from the machine's file" };
    let (middle, centre) = ((TOP + BOTTOM) / 2.0, (LEFT + RIGHT) / 2.0);
    format!(
        "<text x=\"{LEFT}\" y=\"49\">{first}</text>\n<text x=\"{LEFT}\" y=\"67\">{second}</text>\n\
         <text x=\"{centre}\" y=\"{}\" text-anchor=\"middle\">area in mm², with the added hardware; {area}</text>\n\
         <text transform=\"translate(14 {middle}) rotate(-90)\" text-anchor=\"middle\">time, on a logarithmic scale</text>\n",
        HEIGHT - 14.0,
    )
}

fn axes(across: &Axis, up: &Axis) -> String {
    let areas = even_ticks(across.range).into_iter().map(|area| {
        let (x, y) = (across.place(area), BOTTOM + 18.0);
        format!("<path class=\"rule\" d=\"M{x} {TOP}V{BOTTOM}\"/><text x=\"{x}\" y=\"{y}\" text-anchor=\"middle\">{area}</text>\n")
    });
    let times = logarithmic_ticks(up.range).into_iter().map(|time| {
        let (x, y, time) = (LEFT - 6.0, up.place(time.log10()), duration(time));
        format!("<path class=\"rule\" d=\"M{LEFT} {y}H{RIGHT}\"/><text x=\"{x}\" y=\"{y}\" dy=\"4\" text-anchor=\"end\">{time}</text>\n")
    });
    areas.chain(times).collect()
}

/// The values of the points on a front, wherever there is room. A front has nothing below it or to its left, so
/// that side is tried first.
fn labels(dots: &[Dot], varied: &[Parameter]) -> String {
    let best = || dots.iter().filter(|dot| dot.on_front && !varied.is_empty());
    let mut taken: Vec<_> =
        best().map(|Dot { at: [x, y], .. }| [x - 4.0, y - 4.0, x + 4.0, y + 4.0]).collect();
    let mut labels = String::new();
    for Dot { record, at: [x, y], .. } in best() {
        let text = varied.iter().map(|&it| record.point.show(it)).collect::<Vec<_>>().join(", ");
        let [width, height] = [LETTER[0] * text.len() as f64, LETTER[1]];
        let corners = [[x - width / 2.0, y + 5.0], [x - width - 6.0, y - 6.0], [x + 5.0, y - height - 4.0]];
        let is_free = |[left, top, right, bottom]: &[f64; 4]| {
            let is_apart = |other: &[f64; 4]| {
                *right < other[0] || other[2] < *left || *bottom < other[1] || other[3] < *top
            };
            LEFT <= *left && *right <= RIGHT + 16.0 && taken.iter().all(is_apart)
        };
        if let Some(room) = corners.map(|[x, y]| [x, y, x + width, y + height]).into_iter().find(is_free) {
            labels += &format!(
                "<text class=\"label\" x=\"{:.1}\" y=\"{:.1}\">{text}</text>\n",
                room[0],
                room[3] - 1.0
            );
            taken.push(room);
        }
    }
    labels
}
