//! Holding an input to whole pairs, so that a slip in one cannot shift every later value by a part.

use super::piece::Piece;

#[derive(Debug, Default)]
pub struct Pairs {
    /// The values so far of the pair that is open.
    parts: Option<u8>,
}

impl Pairs {
    const WHOLE: &str = "expected a pair, `(re, im)`";

    pub fn is_closed(&self) -> bool {
        self.parts.is_none()
    }

    /// Takes what stands between values.
    pub fn pass(&mut self, piece: Piece) -> Result<(), &'static str> {
        match (piece, self.parts) {
            (Piece::Open, None) => self.parts = Some(0),
            (Piece::Close, Some(2)) => self.parts = None,
            (Piece::Close, None) => return Err("unexpected `)`"),
            (Piece::Open | Piece::Close | Piece::Brace, Some(_)) => return Err(Self::WHOLE),
            _ => {}
        }
        Ok(())
    }

    pub fn value(&mut self) -> Result<(), &'static str> {
        match &mut self.parts {
            Some(2) => return Err("expected `)` after the two parts of a pair"),
            Some(parts) => *parts += 1,
            None => {}
        }
        Ok(())
    }

    pub fn end(&self) -> Result<(), &'static str> {
        if self.is_closed() { Ok(()) } else { Err(Self::WHOLE) }
    }
}
