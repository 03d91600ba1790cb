//! The first line of a file, which says what kind of matrix it holds.

use vpiac_isa::wording::quoted;

pub fn is_banner(line: &str) -> bool {
    let rest = line.trim_start().strip_prefix('%').map(|rest| rest.trim_start_matches('%'));
    rest.and_then(|rest| rest.split_whitespace().next())
        .is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
}

/// What entry (j, i) is, given entry (i, j).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symmetry {
    General,
    Symmetric,
    Skew,
    Hermitian,
}

/// What the first line says.
#[derive(Clone, Copy, Debug)]
pub struct Banner {
    pub has_coordinates: bool,
    /// The numbers that are written for an entry: none for a pattern, and two for a complex matrix.
    pub parts: usize,
    pub symmetry: Symmetry,
}

impl Banner {
    pub fn parse(line: &str) -> Result<Self, String> {
        fn pick<T: Copy>(word: Option<&str>, choices: &[(&str, T)]) -> Result<T, String> {
            let found =
                choices.iter().find(|(name, _)| word.is_some_and(|word| word.eq_ignore_ascii_case(name)));
            found.map(|&(_, choice)| choice).ok_or_else(|| {
                let names: Vec<_> = choices.iter().map(|(name, _)| format!("`{name}`")).collect();
                format!("{} where {} should be", word.map_or("nothing".into(), quoted), names.join(" or "))
            })
        }
        use Symmetry::*;
        let mut words = line.split_whitespace().skip(1);
        pick(words.next(), &[("matrix", ())])?;
        let has_coordinates = pick(words.next(), &[("array", false), ("coordinate", true)])?;
        let fields = [
            ("real", 1),
            ("double", 1),
            ("integer", 1),
            ("unsigned-integer", 1),
            ("complex", 2),
            ("pattern", 0),
        ];
        let parts = pick(words.next(), &fields[..fields.len() - usize::from(!has_coordinates)])?;
        let symmetries = [
            ("general", General),
            ("symmetric", Symmetric),
            ("skew-symmetric", Skew),
            ("hermitian", Hermitian),
        ];
        Ok(Self { has_coordinates, parts, symmetry: pick(words.next(), &symmetries)? })
    }

    /// The first row of a column that a dense file lists.
    pub fn first_row(self, column: u32) -> u32 {
        match self.symmetry {
            Symmetry::General => 0,
            Symmetry::Symmetric | Symmetry::Hermitian => column,
            Symmetry::Skew => column + 1,
        }
    }
}
