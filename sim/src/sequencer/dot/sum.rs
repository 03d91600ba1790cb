//! The sequencer's record of one running sum.

use super::Products;
use crate::sequencer::Value;
use crate::sequencer::steps::{Frame, Window};

/// What a sum is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    /// Products of numbers.
    Number,
    /// The lower bounds of products of intervals.
    Lower,
    /// Their upper bounds.
    Upper,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Sum {
    pub side: Side,
    pub frame: Frame,
    /// Whether the frame has its place yet.
    anchored: bool,
    /// Earlier passes have added the terms whose lowest bit is at this position or above.
    floor: i32,
    /// The top position of any term that this pass has found above the window.
    pub above: Option<i32>,
    /// The top position of any term that reaches below it.
    pub below: Option<i32>,
    /// The sum of the infinities and NaNs among the terms.
    pub not_finite: Option<Value>,
    /// Whether every term has been +0, and whether every term has been −0.
    all_zeros: [bool; 2],
}

impl Sum {
    /// Products of doubles lie within 2^±2,148, so for them the middle of the window is 1. For long numbers it
    /// will be the first term.
    pub fn new(side: Side, window: Window, products: Products) -> Self {
        let frame = Frame {
            window,
            point: (window.bottom() + window.sign()) / 2,
            exponent: 0,
            negative: false,
            top: None,
        };
        let anchored = products.are_doubles();
        Self {
            side,
            frame,
            anchored,
            floor: i32::MAX,
            above: None,
            below: None,
            not_finite: None,
            all_zeros: [true; 2],
        }
    }

    /// Terms lie below this position, which leaves room for the carries of 2^63 of them.
    pub fn ceiling(&self) -> i32 {
        self.frame.window.sign() - 64
    }

    /// Whether no term has been left out that could matter.
    pub fn is_complete(&self) -> bool {
        self.not_finite.is_some() || self.above.is_none() && self.below.is_none()
    }

    /// The sum, if the headers settle it: an infinity, a NaN, or the zero that every term was. An empty sum is +0.
    pub fn special(&self) -> Option<Value> {
        self.not_finite.or(self.all_zeros.iter().position(|&all| all).map(|sign| Value::zero(sign == 1)))
    }

    /// Takes in a term that is a zero, an infinity or a NaN.
    pub fn add_special(&mut self, term: Value) {
        if term.is_zero() {
            self.all_zeros[usize::from(!term.negative)] = false;
            return;
        }
        self.not_finite = Some(match self.not_finite {
            Some(held) if held.is_nan() || term.is_nan() => Value::NAN.raising(held.flags | term.flags),
            Some(held) if held.negative != term.negative => Value::INVALID,
            _ => term,
        });
    }

    /// The position of a product's lowest bit, if this pass is to add it. Its exponent is `gap` above the
    /// frame's. A window that has no place yet, and so an exponent of 0, is first centred on it.
    #[inline]
    pub fn admit(&mut self, mut gap: i32, width: i32) -> Option<i32> {
        if !std::mem::replace(&mut self.anchored, true) {
            self.frame.point = (self.frame.window.bottom() + self.ceiling() + width) / 2 - 2;
            self.frame.exponent = std::mem::take(&mut gap);
        }
        self.all_zeros = [false; 2];
        let top = self.frame.point + gap + 1;
        let bottom = top + 1 - width;
        if bottom >= self.floor {
            return None;
        } else if top >= self.ceiling() {
            self.above = self.above.max(Some(top));
        } else if bottom < self.frame.window.bottom() {
            self.below = self.below.max(Some(top));
        } else {
            return Some(bottom);
        }
        None
    }

    /// Whether the window has moved down since the last pass. If not, another would add nothing.
    pub fn has_room_below(&self) -> bool {
        self.floor > self.frame.window.bottom()
    }

    pub fn begin_pass(&mut self) {
        (self.above, self.below) = (None, None);
    }

    pub fn end_pass(&mut self) {
        self.floor = self.frame.window.bottom();
    }

    /// Forgets the terms added, and moves the window up until position `top` is just under its ceiling.
    pub fn restart_under(&mut self, top: i32) {
        self.frame.point -= top + 1 - self.ceiling();
        self.floor = i32::MAX;
    }

    /// Follows the accumulator's contents, which move up by so many positions.
    pub fn shift_positions(&mut self, by: i32) {
        self.frame.point += by;
        self.floor += by;
        self.below = self.below.map(|top| top + by);
    }
}
