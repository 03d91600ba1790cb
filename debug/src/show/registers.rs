//! The register file as it is in this cycle: values, headers and significand words.

use std::ops::Range;

use vpiac_isa::assembler::Named;
use vpiac_isa::format::{Class, Header};
use vpiac_isa::instruction::{FReg, Operand, VReg, XReg};
use vpiac_lang::symbols::{Spot, Storage};

use crate::Checked;
use crate::command::count;
use crate::context::register;
use crate::session::Session;
use crate::value::Value;

fn all_registers() -> impl Iterator<Item = Spot> {
    XReg::all().map(Spot::XReg).chain(FReg::all().map(Spot::FReg)).chain(VReg::all().map(Spot::VReg))
}

/// A register's addresses in the header memory.
fn headers_of(register: Spot) -> Range<usize> {
    match register {
        Spot::FReg(register) => register.index()..register.index() + 1,
        Spot::VReg(register) => FReg::COUNT + 2 * register.index()..FReg::COUNT + 2 * register.index() + 2,
        _ => 0..0,
    }
}

fn header_name(address: usize) -> String {
    match address.checked_sub(FReg::COUNT) {
        None => format!("f{address}"),
        Some(bound) => format!("v{}.{}", bound / 2, ["lo", "hi"][bound % 2]),
    }
}

/// The words that a header points to.
fn extent(bits: u32) -> Range<usize> {
    let header = Header::from_bits(bits);
    let length = if header.class == Class::Normal { header.length.get() } else { 0 };
    header.index.into()..usize::from(header.index) + length
}

impl Session<'_> {
    /// The names that the program has for registers, here.
    fn aliases(&self) -> Vec<(&str, Spot)> {
        let mut aliases = Vec::new();
        for (name, named) in &self.map.names {
            aliases.extend(match *named {
                Named::XReg(register) => Some((name.as_str(), Spot::XReg(register))),
                Named::FReg(register) => Some((name.as_str(), Spot::FReg(register))),
                Named::VReg(register) => Some((name.as_str(), Spot::VReg(register))),
                _ => None,
            });
        }
        let pc = self.timeline.pc();
        for (symbols, &index) in self.map.symbols.into_iter().cycle().zip(self.map.visible(pc).iter()) {
            let variable = &symbols.variables()[index];
            if let (Ok(Storage::Parts(parts)), 0) = (self.map.locate(index, pc, false), variable.format.axes)
            {
                let registers =
                    parts.into_iter().filter(|spot| !matches!(spot, Spot::Stack(..) | Spot::Constant(_)));
                aliases.extend(registers.map(|spot| (variable.name.as_str(), spot)));
            }
        }
        aliases
    }

    /// Those in a list of registers, or of the program's names for them.
    fn registers_named(&self, text: &str) -> Checked<Vec<Spot>> {
        let (aliases, mut registers) = (self.aliases(), Vec::new());
        for name in text.split([' ', ',']).filter(|name| !name.is_empty()) {
            let mut named: Vec<_> =
                aliases.iter().filter(|alias| alias.0 == name).map(|alias| alias.1).collect();
            if named.is_empty() {
                named.push(
                    register(name.trim_start_matches('$'))
                        .ok_or_else(|| format!("`{name}` is not a register, or in one just now"))?,
                );
            }
            registers.extend(named);
        }
        Ok(registers)
    }

    /// The registers that the instruction in flight is to write.
    fn awaited(&self) -> Vec<Spot> {
        let Some((pc, _)) = self.timeline.in_flight() else { return Vec::new() };
        let instruction = &self.map.program.code[pc as usize];
        let results = instruction.operands().into_iter().take(instruction.row().results());
        let registers = results.flat_map(|operand| match operand {
            Operand::XReg(register) => vec![Spot::XReg(register)],
            Operand::FReg(register) => vec![Spot::FReg(register)],
            Operand::VReg(register) => vec![Spot::VReg(register)],
            Operand::FPair(pair) => vec![Spot::FReg(pair.re), Spot::FReg(pair.im)],
            Operand::VPair(pair) => vec![Spot::VReg(pair.re), Spot::VReg(pair.im)],
            _ => Vec::new(),
        });
        registers.collect()
    }

    pub(crate) fn show_registers(&mut self, text: &str, shows_zeros: bool) -> Checked {
        let (timeline, named, awaited, aliases) =
            (&self.timeline, self.registers_named(text)?, self.awaited(), self.aliases());
        let (precision, headers, mut out) =
            (timeline.precision(), timeline.hardware().headers, String::new());
        let is_zero = |&register: &Spot| match register {
            Spot::XReg(register) => timeline.integer(register) == 0,
            _ => headers[headers_of(register)].iter().all(|&bits| bits == 0),
        };
        let is_shown = |it: &Spot| shows_zeros || !is_zero(it) || awaited.contains(it);
        for spot in if text.is_empty() { all_registers().filter(is_shown).collect() } else { named } {
            let (name, value) = match spot {
                Spot::XReg(register @ (XReg::SP | XReg::RA)) => (
                    if register == XReg::SP { "sp" } else { "ra" }.into(),
                    Some(Value::integer(timeline.integer(register))),
                ),
                Spot::XReg(register) => {
                    (register.to_string(), Some(Value::integer(timeline.integer(register))))
                }
                Spot::FReg(register) => {
                    (register.to_string(), timeline.number(register).map(|x| Value::number(x, precision)))
                }
                Spot::VReg(register) => {
                    (register.to_string(), timeline.interval(register).map(|x| Value::interval(x, precision)))
                }
                Spot::Stack(..) | Spot::Constant(_) => continue,
            };
            let text = match timeline.in_flight().filter(|_| awaited.contains(&spot)) {
                Some((pc, _)) => format!("<awaits {}>", self.cite(pc)),
                None => {
                    value.map_or("<its words have been moved out>".into(), |value| value.render(self.style))
                }
            };
            let names: Vec<_> = aliases.iter().filter(|alias| alias.1 == spot).map(|alias| alias.0).collect();
            say!(out, "{name:<4} {:<10} {text}", names.join(", "));
        }
        if text.is_empty() {
            let flags: Vec<_> = timeline
                .flags()
                .iter_names()
                .map(|(name, _)| name.to_lowercase().replace('_', "-"))
                .collect();
            say!(out, "{:15} {}", "pc", timeline.pc());
            say!(out, "{:15} {precision}\n{:15} {}", "precision", "rounding", timeline.rounding());
            say!(out, "{:15} {}", "flags", if flags.is_empty() { "none".into() } else { flags.join(", ") });
        }
        self.out += &out;
        Ok(())
    }

    /// The headers of these registers, which must have some.
    fn headers_named(&self, text: &str) -> Checked<Vec<usize>> {
        let addresses: Vec<_> = self.registers_named(text)?.into_iter().flat_map(headers_of).collect();
        if addresses.is_empty() {
            Err("an integer register has no header, and no significand".into())
        } else {
            Ok(addresses)
        }
    }

    pub(crate) fn show_headers(&mut self, text: &str) -> Checked {
        let headers = self.timeline.hardware().headers;
        let addresses = if text.is_empty() {
            (0..headers.len()).filter(|&it| headers[it] != 0).collect()
        } else {
            self.headers_named(text)?
        };
        if addresses.is_empty() {
            say!(self.out, "Every header is 0, which is the number +0.");
            return Ok(());
        }
        say!(self.out, "address  register  bits        type      sign  exponent  length  index");
        for address in addresses {
            let (bits, header) = (headers[address], Header::from_bits(headers[address]));
            let (class, sign) =
                (format!("{:?}", header.class).to_lowercase(), if header.negative { '-' } else { '+' });
            let rest = match header.class {
                Class::Normal => {
                    format!("{:>8}  {:>6}  {:>5}", header.exponent, header.length.get(), header.index)
                }
                _ => String::new(),
            };
            say!(
                self.out,
                "{address:>7}  {:8}  {bits:#010x}  {class:8}  {sign:4}  {rest}",
                header_name(address)
            );
        }
        Ok(())
    }

    /// Without an argument, every word but the zeros that no header points to.
    pub(crate) fn show_words(&mut self, text: &str) -> Checked {
        let hardware = self.timeline.hardware();
        let (headers, words) = (&hardware.headers, &hardware.words);
        let owners = |word: usize| (0..headers.len()).filter(move |&it| extent(headers[it]).contains(&word));
        let addresses: Vec<_> = if text.is_empty() {
            (0..words.len()).filter(|&word| words[word] != 0 || owners(word).next().is_some()).collect()
        } else if text.starts_with(|it: char| it.is_ascii_digit()) {
            let (first, end) = text.split_once(',').map_or((text, None), |(first, end)| (first, Some(end)));
            let first = count(first)?;
            let end = end.map_or(Ok(first.saturating_add(1)), count)?;
            if first >= end || end > words.len() as u64 {
                return Err(format!(
                    "the words are 0 to {}, and a range leaves out its end",
                    words.len() - 1
                ));
            }
            (first as usize..end as usize).collect()
        } else {
            self.headers_named(text)?
                .into_iter()
                .flat_map(|it| extent(headers[it]))
                .filter(|&word| word < words.len())
                .collect()
        };
        if addresses.is_empty() {
            say!(self.out, "No words are in use.");
        }
        for word in addresses {
            let owners = owners(word)
                .map(|it| format!("{} word {}", header_name(it), word - extent(headers[it]).start));
            say!(self.out, "{word:>3}  {:#018x}  {}", words[word], owners.collect::<Vec<_>>().join(", "));
        }
        Ok(())
    }
}
