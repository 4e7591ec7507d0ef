//! The figures, each with its spread over the rounds, and how they stand to their targets.

use std::fmt;

/// One value for each round.
#[derive(Clone)]
pub struct Series {
    unit: &'static str,
    values: Vec<f64>,
}

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    Under(f64),
}

pub struct Row {
    pub work: String,
    own: Series,
    other: Option<(&'static str, Series)>,
    pub target: Option<Target>,
}

/// The rows of each store.
#[derive(Default)]
pub struct Report(pub Vec<(&'static str, Vec<Row>)>);

impl Series {
    pub fn new(unit: &'static str, values: impl IntoIterator<Item = f64>) -> Self {
        Self { unit, values: values.into_iter().collect() }
    }

    /// The lowest, the median and the highest.
    pub fn spread(&self) -> [f64; 3] {
        let mut sorted = self.values.clone();
        sorted.sort_by(f64::total_cmp);
        let at = |index: usize| sorted.get(index).copied().unwrap_or(f64::NAN);
        let last = sorted.len().saturating_sub(1);
        [at(0), f64::midpoint(at(last / 2), at(last.div_ceil(2))), at(last)]
    }
}

impl Target {
    /// More than 1 beats it.
    pub fn attainment(self, value: f64) -> f64 {
        match self {
            Self::AtLeast(least) => value / least,
            Self::Under(limit) => limit / value,
        }
    }
}

impl Row {
    /// What the target is about: the figure itself, or its ratio to the other, round by round.
    pub fn result(&self) -> Series {
        match &self.other {
            Some((_, other)) => {
                Series::new(" ×", self.own.values.iter().zip(other.values.iter().cycle()).map(|(a, b)| a / b))
            }
            None => self.own.clone(),
        }
    }

    pub fn title(&self) -> String {
        self.other.as_ref().map_or(self.work.clone(), |(name, _)| format!("{} / {name}", self.work))
    }
}

impl Report {
    pub fn begin(&mut self, store: &'static str) {
        eprintln!("{store}");
        self.0.push((store, Vec::new()));
    }

    pub fn add(&mut self, work: &str, own: Series, target: impl Into<Option<Target>>) {
        self.push(Row { work: work.to_owned(), own, other: None, target: target.into() });
    }

    pub fn compare(
        &mut self,
        work: &str,
        own: Series,
        other: (&'static str, Series),
        target: impl Into<Option<Target>>,
    ) {
        self.push(Row { work: work.to_owned(), own, other: Some(other), target: target.into() });
    }

    fn push(&mut self, row: Row) {
        eprintln!("{row}");
        if let Some((_, rows)) = self.0.last_mut() {
            rows.push(row);
        }
    }
}

/// To three figures, or as a whole number with its thousands set apart.
fn number(value: f64) -> String {
    match value {
        _ if value >= 999.5 => format!("{},{:03}", value.round() as u64 / 1000, value.round() as u64 % 1000),
        _ if value >= 99.95 || value.fract() == 0.0 => format!("{value:.0}"),
        _ if value >= 9.995 => format!("{value:.1}"),
        _ => format!("{value:.2}"),
    }
}

impl fmt::Display for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [lowest, median, highest] = self.spread().map(number);
        write!(f, "{median}{}", self.unit)?;
        if lowest == highest { Ok(()) } else { write!(f, " ({lowest}–{highest})") }
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let result = self.result();
        write!(f, "| {} | {} | ", self.work, self.own)?;
        match &self.other {
            Some((name, other)) => write!(f, "{name}: {other} | {result} | ")?,
            None => write!(f, "| | ")?,
        }
        let Some(target) = self.target else { return write!(f, "|") };
        let (sign, bound) = match target {
            Target::AtLeast(least) => ('≥', least),
            Target::Under(limit) => ('<', limit),
        };
        let verdict = if target.attainment(result.spread()[1]) >= 1.0 { "met" } else { "**missed**" };
        write!(f, "{sign} {}{}, {verdict} |", number(bound), result.unit)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (store, rows) in &self.0 {
            writeln!(
                f,
                "### {store}\n\n| Work | Placet | Against | Ratio | Target |\n| --- | --- | --- | --- | --- |"
            )?;
            rows.iter().try_for_each(|row| writeln!(f, "{row}"))?;
            writeln!(f)?;
        }
        Ok(())
    }
}
