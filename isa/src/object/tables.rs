//! The encoding of all of a program but its code. Literals are kept as text, which is exact.

use super::Damage;
use super::field::{Decoded, Field, Reader, records};
use crate::literal::{IntervalLiteral, NumberLiteral};
use crate::program::{Datum, Label, Place, Source};

records! {
    Label { name, target }
    Source { name, text }
    Place { source, line }
}

macro_rules! literals {
    ($($name:ident),*) => {$(
        impl Field for $name {
            fn put(&self, out: &mut Vec<u8>) {
                self.to_string().put(out);
            }

            fn get(reader: &mut Reader) -> Decoded<Self> {
                reader.convert(|text: String| text.parse().map_err(Damage::Literal))
            }
        }
    )*};
}

literals!(NumberLiteral, IntervalLiteral);

impl Field for Datum {
    fn put(&self, out: &mut Vec<u8>) {
        out.extend(match self {
            Self::Integer(integer) => [vec![0], integer.encode()].concat(),
            Self::Number(element, number) => [vec![1], element.encode(), number.encode()].concat(),
            Self::Interval(element, interval) => [vec![2], element.encode(), interval.encode()].concat(),
            Self::Zeros(words) => [vec![3], words.encode()].concat(),
        });
    }

    fn get(reader: &mut Reader) -> Decoded<Self> {
        let start = reader.at;
        Ok(match reader.array()? {
            [0] => Self::Integer(reader.get()?),
            [1] => Self::Number(reader.get()?, reader.get()?),
            [2] => Self::Interval(reader.get()?, reader.get()?),
            [3] => Self::Zeros(reader.get()?),
            _ => return Err(reader.damage(start, Damage::Not("a kind of data"))),
        })
    }
}
