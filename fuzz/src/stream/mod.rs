//! Any valid program runs on any machine, and gives results that depend on neither the machine nor the method.
//!
//! The input is a string of choices, from which `draw` makes a program of any instructions, and two machines.

mod draw;

use fastrand::Rng;

use crate::runs;
use draw::Draw;

/// Values of every kind, and last one that is of none.
const INPUT: &str = "3 -1 0 7 0.1 1e-310 [1, 2] -1e9000 inf [empty] nan x";

/// Random choices, since no file of the project is in this form.
pub fn seeds() -> Vec<Vec<u8>> {
    let choices = |mut rng: Rng| (0..rng.usize(100..400)).map(|_| rng.u8(..)).collect();
    (0..100).map(Rng::with_seed).map(choices).collect()
}

/// Whether the program ran to its end on the coprocessor.
pub fn check(bytes: &[u8]) -> bool {
    let mut draw = Draw::new(bytes);
    let (precision, memory_words) = (draw.precision(), draw.memory_words());
    let machines = runs::papers(memory_words).map(|paper| draw.variant(&paper));
    runs::compare(&draw.program(), precision, &machines, INPUT)
}
