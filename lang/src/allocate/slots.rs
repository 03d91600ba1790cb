//! Places on the stack for values that are out of their registers.

use std::collections::HashMap;

use crate::flow::{Address, Area, Class, Value};

#[derive(Default)]
pub struct Slots {
    offsets: HashMap<Value, i64>,
    /// Those that have been given up, by their size.
    spare: HashMap<i64, Vec<i64>>,
    pub words: i64,
}

impl Slots {
    /// A value that `is_local` to one block may get the slot of an earlier such value.
    pub fn address(&mut self, value: Value, class: Class, is_local: bool) -> Address {
        let offset = self.offsets.entry(value).or_insert_with(|| {
            let spare = self.spare.get_mut(&class.words()).filter(|_| is_local);
            spare.and_then(Vec::pop).unwrap_or_else(|| {
                self.words += class.words();
                self.words - class.words()
            })
        });
        Address::new(Area::Spills, *offset)
    }

    /// Only for a local value.
    pub fn release(&mut self, value: Value, class: Class) {
        self.spare.entry(class.words()).or_default().extend(self.offsets.remove(&value));
    }
}
