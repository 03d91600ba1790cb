//! The fields that sections are made of: integers, strings and lists.

use super::{Damage, ObjectError};
use crate::program::Room;

pub type Decoded<T> = Result<T, ObjectError>;

/// A value with an encoding of at least one byte.
pub trait Field: Sized {
    fn put(&self, out: &mut Vec<u8>);

    fn get(reader: &mut Reader) -> Decoded<Self>;

    fn encode(&self) -> Vec<u8> {
        let mut out = Vec::new();
        self.put(&mut out);
        out
    }
}

/// A position in a file. `bytes` start where the file does, and end where the `part` being read does.
pub struct Reader<'a> {
    pub bytes: &'a [u8],
    pub at: usize,
    pub part: &'static str,
}

impl<'a> Reader<'a> {
    pub fn take(&mut self, count: usize) -> Decoded<&'a [u8]> {
        let taken =
            self.bytes[self.at..].get(..count).ok_or_else(|| self.damage(self.at, Damage::Truncated))?;
        self.at += count;
        Ok(taken)
    }

    pub fn array<const N: usize>(&mut self) -> Decoded<[u8; N]> {
        self.take(N).map(|bytes| std::array::from_fn(|index| bytes[index]))
    }

    pub fn get<T: Field>(&mut self) -> Decoded<T> {
        T::get(self)
    }

    /// Reads a field and converts it; a failure is placed at the field's first byte.
    pub fn convert<T: Field, U>(&mut self, convert: impl FnOnce(T) -> Result<U, Damage>) -> Decoded<U> {
        let start = self.at;
        convert(self.get()?).map_err(|damage| self.damage(start, damage))
    }

    /// Reads a natural number, and gives the choice at that index.
    pub fn choose<T: Copy>(&mut self, what: &'static str, choices: &[T]) -> Decoded<T> {
        self.convert(|index: usize| choices.get(index).copied().ok_or(Damage::Not(what)))
    }

    /// Reads a list, whose count is believed only if it fits both the bytes that are left and the `room`.
    pub fn list<T: Field>(&mut self, room: &Room) -> Decoded<Vec<T>> {
        let count: usize = self.get()?;
        if count > self.bytes.len() - self.at {
            return Err(self.damage(self.at, Damage::Truncated));
        }
        room.take(count)?;
        let mut items = Vec::with_capacity(count);
        for _ in 0..count {
            items.push(self.get()?);
        }
        Ok(items)
    }

    pub fn finish(&self) -> Decoded<()> {
        if self.at == self.bytes.len() { Ok(()) } else { Err(self.damage(self.at, Damage::Excess)) }
    }

    pub fn damage(&self, offset: usize, damage: Damage) -> ObjectError {
        ObjectError::Damaged { part: self.part, offset, damage }
    }
}

/// LEB128: seven bits to a byte, lowest first, with the top bit set in all bytes but the last.
impl Field for u64 {
    fn put(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    fn get(reader: &mut Reader) -> Decoded<Self> {
        let (start, mut value) = (reader.at, 0_u128);
        for shift in (0..Self::BITS).step_by(7) {
            let [byte] = reader.array()?;
            value |= u128::from(byte & 0x7f) << shift;
            if let (0..0x80, Ok(value)) = (byte, value.try_into()) {
                return Ok(value);
            }
        }
        Err(reader.damage(start, Damage::Not("a 64-bit integer")))
    }
}

/// Zigzag: 0, −1, 1, −2, ... are the natural numbers in turn.
impl Field for i64 {
    fn put(&self, out: &mut Vec<u8>) {
        ((self << 1) ^ (self >> 63)).cast_unsigned().put(out);
    }

    fn get(reader: &mut Reader) -> Decoded<Self> {
        reader.get().map(|natural: u64| (natural >> 1).cast_signed() ^ -(natural & 1).cast_signed())
    }
}

macro_rules! narrow_naturals {
    ($($name:ty),*) => {$(
        impl Field for $name {
            fn put(&self, out: &mut Vec<u8>) {
                (*self as u64).put(out);
            }

            fn get(reader: &mut Reader) -> Decoded<Self> {
                reader.convert(|natural: u64| natural.try_into().map_err(|_| Damage::Not("a number in range")))
            }
        }
    )*};
}

narrow_naturals!(u16, u32, usize);

impl Field for bool {
    fn put(&self, out: &mut Vec<u8>) {
        usize::from(*self).put(out);
    }

    fn get(reader: &mut Reader) -> Decoded<Self> {
        reader.choose("0 or 1", &[false, true])
    }
}

impl Field for String {
    fn put(&self, out: &mut Vec<u8>) {
        self.len().put(out);
        out.extend(self.as_bytes());
    }

    fn get(reader: &mut Reader) -> Decoded<Self> {
        let (start, length) = (reader.at, reader.get()?);
        let text = str::from_utf8(reader.take(length)?);
        text.map(Self::from).map_err(|_| reader.damage(start, Damage::Not("UTF-8 text")))
    }
}

impl<T: Field> Field for Box<T> {
    fn put(&self, out: &mut Vec<u8>) {
        T::put(self, out);
    }

    fn get(reader: &mut Reader) -> Decoded<Self> {
        reader.get().map(Self::new)
    }
}

pub fn encode_list<T: Field>(items: &[T]) -> Vec<u8> {
    let mut out = items.len().encode();
    items.iter().for_each(|item| item.put(&mut out));
    out
}

/// Encodes each struct as its fields, in the order given.
macro_rules! records {
    ($($name:ident { $($field:tt),* })*) => {$(
        impl Field for $name {
            fn put(&self, out: &mut Vec<u8>) {
                $(self.$field.put(out);)*
            }

            fn get(reader: &mut Reader) -> Decoded<Self> {
                Ok(Self { $($field: reader.get()?),* })
            }
        }
    )*};
}
pub(super) use records;
