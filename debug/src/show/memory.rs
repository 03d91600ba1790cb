//! `x`: main memory as it is in this cycle.

use vpiac_isa::format::{Element, Precision};
use vpiac_sim::Fault;

use crate::Checked;
use crate::command::split_word;
use crate::expression::Unknown;
use crate::session::Session;
use crate::value::Value;

const MOST_ITEMS: u64 = 1 << 16;

/// What `x` goes on with.
#[derive(Clone, Copy)]
pub struct Examined {
    next: Option<i128>,
    count: u64,
    format: char,
}

impl Default for Examined {
    fn default() -> Self {
        Self { next: None, count: 1, format: 'x' }
    }
}

impl Session<'_> {
    pub(crate) fn examine(&mut self, text: &str) -> Checked {
        let Examined { next, mut count, mut format } = self.examined;
        let (options, address) = text.strip_prefix('/').map_or(("", text), split_word);
        let letters = options.trim_start_matches(|it: char| it.is_ascii_digit());
        if !text.is_empty() {
            let digits = Some(&options[..options.len() - letters.len()]).filter(|it| !it.is_empty());
            let given =
                digits.map_or(Some(1), |digits| digits.parse().ok().filter(|n| (1..=MOST_ITEMS).contains(n)));
            count = given.ok_or_else(|| format!("the count is 1 to {MOST_ITEMS}"))?;
        }
        // In gdb `g` asks for words of 64 bits, which all of ours are.
        for letter in letters.chars().filter(|&it| it != 'g') {
            format = Some(letter)
                .filter(|&it| "xdufnvri".contains(it))
                .ok_or_else(|| format!("there is no format `{letter}`; see `help x`"))?;
        }
        let first = if address.is_empty() { next.ok_or("give an address")? } else { self.address(address)? };
        let next = match format {
            'i' => {
                let pc = u32::try_from(first).ok().filter(|&pc| self.map.instruction(pc).is_some());
                let pc = pc.ok_or_else(|| format!("there is no instruction {first}"))?;
                self.show_instructions(pc..pc + count as u32, false);
                first + i128::from(count)
            }
            _ => self.show_memory(first, count, format)?,
        };
        self.examined = Examined { next: Some(next), count, format };
        Ok(())
    }

    fn address(&mut self, text: &str) -> Checked<i128> {
        let expression = self.parse(text)?;
        let address =
            self.look(|context| match expression.evaluate(context.ok_or(Unknown::UNFINISHED)?)? {
                Value::Cells(cells) => Ok(cells.address),
                value => value.to_integer(),
            });
        address.map_err(|cause| cause.to_string())
    }

    /// Gives the address after the last item.
    fn show_memory(&mut self, first: i128, count: u64, format: char) -> Checked<i128> {
        let (element, precision) = match format {
            'n' | 'v' => (Element::Long, self.timeline.precision()),
            _ => (Element::Double, Precision::Double),
        };
        let words = i128::from(element.words()) * if "vr".contains(format) { 2 } else { 1 };
        let (timeline, style) = (&self.timeline, self.style);
        timeline.word(first).map_err(|fault| fault.to_string())?;
        let item = |address| -> Result<String, Fault> {
            Ok(match format {
                'x' => format!("{:#018x}", timeline.word(address)?),
                'd' => (timeline.word(address)? as i64).to_string(),
                'u' => timeline.word(address)?.to_string(),
                'f' | 'n' => Value::number(timeline.number_at(address, element)?, precision).render(style),
                _ => Value::interval(timeline.interval_at(address, element)?, precision).render(style),
            })
        };
        let addresses = (0..count).map(|index| first + i128::from(index) * words);
        let addresses: Vec<_> = addresses.take_while(|&address| timeline.word(address).is_ok()).collect();
        for row in addresses.chunks(if "xdu".contains(format) { 4 } else { 1 }) {
            let items: Vec<_> = row
                .iter()
                .map(|&address| item(address).unwrap_or_else(|fault| format!("<{fault}>")))
                .collect();
            say!(self.out, "{:>8}:  {}", row[0], items.join("  "));
        }
        if let Some((pc, _)) =
            timeline.in_flight().filter(|&(pc, _)| self.map.program.code[pc as usize].row().uses_memory)
        {
            say!(self.out, "{} has not finished.", self.cite(pc));
        }
        Ok(first + addresses.len() as i128 * words)
    }
}
