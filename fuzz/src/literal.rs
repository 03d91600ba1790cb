//! A literal reads back from its own spelling, lies inside its enclosures, and rounds to the double that Rust's parser gives.

use vpiac_isa::format::{Length, Precision, Rounding};
use vpiac_isa::literal::{IntervalLiteral, NumberLiteral, split_pair, split_vector};

use crate::refused;

/// Each form of the grammar, and the ends of the doubles.
pub fn seeds() -> Vec<Vec<u8>> {
    let literals = "0.1|-1e42|+3.|.5|1.5D0|−2|0x1.8p+3|1/3|-0|inf|NaN|4.9406564584124654e-324|1.7976931348623158e308|\
                    9007199254740993|1e-9864|[1, 2]|[1/3, 2/3]|[0.1]|[1,]|[,]|[empty]|[entire]|3.56?1|3.56??u|-10?2de3|\
                    {1, [2, 3]}|(1, [2, 3])";
    literals.split('|').map(Vec::from).collect()
}

/// Whether the bytes are a literal.
pub fn check(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    match (split_vector(&text), split_pair(&text)) {
        (Ok(entries), _) => entries.into_iter().all(check_value),
        (_, Ok(parts)) => parts.into_iter().all(check_value),
        _ => check_value(&text),
    }
}

fn check_value(text: &str) -> bool {
    let number = text.parse::<NumberLiteral>();
    if let Ok(number) = &number {
        assert_eq!(number.to_string().parse().as_ref(), Ok(number));
    }
    if let Ok(double) = text.parse::<f64>()
        && text.len() <= vpiac_isa::literal::LONGEST / 16
    {
        let own =
            number.as_ref().expect("Rust reads it").round(Precision::Double, Rounding::Nearest).0.to_f64();
        assert!(own.is_some_and(|own| own.to_bits() == double.to_bits() || own.is_nan() && double.is_nan()));
    }
    let interval = match text.parse::<IntervalLiteral>() {
        Ok(interval) => interval,
        Err(error) => {
            assert!(text.is_char_boundary(error.offset));
            return refused(error) || number.is_ok();
        }
    };
    assert_eq!(interval.to_string().parse().as_ref(), Ok(&interval));
    let Some((lo, hi)) = interval.bounds() else { return true };
    for precision in [Precision::Double, Precision::Words(Length::MAX)] {
        let enclosure = interval.enclose(precision).0;
        for (below, above) in [((&enclosure.lo).into(), lo.clone()), (hi.clone(), (&enclosure.hi).into())] {
            assert!(below == above || IntervalLiteral::new(below, above).is_ok(), "{enclosure:?}");
        }
    }
    true
}
