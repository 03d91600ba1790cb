//! A reader of Kanata logs that is stricter than Konata: it takes nothing that the viewer would refuse or draw wrongly.

use std::ops::Range;

#[derive(Debug, Default)]
pub struct Row {
    pub serial: usize,
    /// In the left pane, and under the mouse.
    pub labels: [String; 2],
    pub lanes: [Vec<(String, Range<usize>)>; 2],
    /// Labels of stages, each with the cycle that it was written in.
    pub notes: Vec<(usize, String)>,
    pub producers: Vec<usize>,
    open: [Option<(String, usize)>; 2],
    is_retired: bool,
}

impl Row {
    pub fn pc(&self) -> usize {
        self.labels[1].strip_prefix("pc ").unwrap().split('\\').next().unwrap().parse().unwrap()
    }

    pub fn stage(&self, lane: usize, cycle: usize) -> Option<&str> {
        self.lanes[lane].iter().find(|(_, cycles)| cycles.contains(&cycle)).map(|(name, _)| name.as_str())
    }

    /// The cycles of the stage that arrows attach to.
    pub fn anchor(&self) -> Option<Range<usize>> {
        let mut anchors = self.lanes.iter().flatten().filter(|(name, _)| name.contains('X'));
        let anchor = anchors.next().map(|(_, cycles)| cycles.clone());
        assert_eq!(anchors.next(), None);
        anchor
    }
}

pub fn read(log: &str) -> Vec<Row> {
    let body = log.strip_prefix("Kanata\t0004\nC=\t0\n").unwrap();
    assert!(log.ends_with('\n') && !log.contains(|it: char| it.is_control() && !"\t\n".contains(it)));
    assert!(!log.contains(['\u{2028}', '\u{2029}']), "JavaScript breaks lines at these");
    let (mut rows, mut now, mut retired) = (Vec::<Row>::new(), 0, 0);
    for line in body.lines() {
        let number = |text: &str| text.parse::<usize>().unwrap_or_else(|_| panic!("{line:?}"));
        let fields: Vec<_> = line.split('\t').collect();
        assert!(!fields.contains(&""), "{line:?}");
        match fields[..] {
            ["C", cycles] if number(cycles) > 0 => now += number(cycles),
            ["I", id, serial, "0"] if number(id) == rows.len() => {
                rows.push(Row { serial: number(serial), ..Row::default() });
            }
            [command, id, a, b] => {
                let (declared, row) = (rows.len(), &mut rows[number(id)]);
                assert!(!row.is_retired, "{line:?}");
                match (command, number(a), b) {
                    ("L", 2, text) if row.open[0].is_some() => row.notes.push((now, text.into())),
                    ("L", kind @ (0 | 1), text) => row.labels[kind] += text,
                    ("S", lane, name) if row.open[lane].is_none() => {
                        row.open[lane] = Some((name.into(), now))
                    }
                    ("E", lane, name) => {
                        let (open, since) = row.open[lane].take().unwrap();
                        assert!(open == name && since < now, "{line:?}");
                        row.lanes[lane].push((open, since..now));
                    }
                    ("W", producer, "0") if producer < declared => row.producers.push(producer),
                    ("R", serial, "0") if serial == retired && row.open == [None, None] => {
                        (row.is_retired, retired) = (true, retired + 1);
                    }
                    _ => panic!("{line:?}"),
                }
            }
            _ => panic!("{line:?}"),
        }
    }
    for row in &rows {
        assert!(
            row.is_retired && !row.lanes[0].is_empty() && !row.labels.contains(&String::new()),
            "{row:?}"
        );
        for &producer in &row.producers {
            let (from, to) = (rows[producer].anchor().unwrap(), row.anchor().unwrap());
            assert!(rows[producer].serial < row.serial && from.start <= to.start, "{row:?}");
        }
    }
    rows
}
