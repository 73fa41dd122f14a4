//! What a decision maker can say, and how it is read from text.

use super::measure::Measure;
use crate::error::{Error, Result};
use crate::model::{clock_next_minute, clock_s};

const HALF_DAY_S: f64 = 12.0 * 3600.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    /// The greener plan of the two.
    A,
    /// The other: faster, or cheaper.
    B,
    Same,
    Goal(Goal),
    Undo,
    Stop,
}

/// An upper limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Goal {
    pub measure: Measure,
    pub limit: f64,
}

impl std::fmt::Display for Goal {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let unit = match self.measure {
            Measure::Co2 => "kg of CO2",
            Measure::Hours => "hours",
            Measure::TotalCost => "in total cost",
            Measure::Litres => "litres",
            Measure::Trucks if self.limit == 1.0 => "truck",
            Measure::Trucks => "trucks",
            Measure::BackBy => return write!(formatter, "every truck back by {}", clock_next_minute(self.limit)),
        };
        write!(formatter, "at most {} {unit}", self.limit)
    }
}

impl Answer {
    /// `typical` is a value of each measure on the front, which settles whether `1,400` is above a thousand.
    pub fn parse(text: &str, typical: impl Fn(Measure) -> f64) -> Result<Self> {
        let text = text.trim().trim_end_matches('.').to_lowercase();
        match text.as_str() {
            "a" | "1" => Ok(Self::A),
            "b" | "2" => Ok(Self::B),
            "=" | "same" | "equal" => Ok(Self::Same),
            "u" | "undo" => Ok(Self::Undo),
            "q" | "stop" | "quit" | "exit" | "done" => Ok(Self::Stop),
            _ => Goal::parse_time(&text, &typical).or_else(|| Goal::parse(&text, typical)).map(Self::Goal).ok_or_else(|| {
                Error::input(format!("`{text}` is not an answer")).remedy(
                    "say a, b, same, undo or stop, or give a goal: at most 1,400 kg, 500 litres, 70 hours, 1250 cost or 6 trucks; back by 16:30",
                )
            }),
        }
    }
}

impl Goal {
    /// `back by 16:30`, `all home before 4 pm`. A bare `4:30` is in the afternoon if the plans end nearer to that.
    fn parse_time(text: &str, typical: impl Fn(Measure) -> f64) -> Option<Self> {
        const RETURNS: [&str; 9] = ["back", "home", "return", "finish", "finished", "done", "end", "by", "before"];
        const FILLERS: [&str; 9] = ["all", "every", "everyone", "truck", "trucks", "be", "at", "the", "latest"];
        let words: Vec<&str> = text.split_whitespace().collect();
        let is_time = |word: &&str| !RETURNS.contains(word) && !FILLERS.contains(word);
        let time = words.iter().copied().filter(is_time).collect::<Vec<_>>().join(" ");
        words.iter().find(|word| RETURNS.contains(word))?;
        let stated_s = clock_s(&time).or_else(|| clock_s(&format!("{} uhr", time.trim_end_matches('h'))))?;
        let may_be_pm = (3600.0..HALF_DAY_S).contains(&stated_s) && !time.starts_with('0') && !time.contains('m');
        let is_pm = may_be_pm && typical(Measure::BackBy) > stated_s + HALF_DAY_S / 2.0;
        Some(Self { measure: Measure::BackBy, limit: stated_s + if is_pm { HALF_DAY_S } else { 0.0 } })
    }

    fn parse(text: &str, typical: impl Fn(Measure) -> f64) -> Option<Self> {
        const FILLERS: [&str; 18] = [
            "at", "most", "max", "maximum", "under", "below", "up", "to", "no", "more", "less", "than", "of", "in",
            "goal", "fewer", "only", "use",
        ];
        let text = text.replace("co2", " carbon ").replace("co₂", " carbon ").replace(['£', '€', '$'], " cost ");
        let (start, end) = (
            text.find(|letter: char| letter.is_ascii_digit())?,
            text.rfind(|letter: char| letter.is_ascii_digit())? + 1,
        );
        let is_lower_limit = text.contains('>') || (text.contains("more") && !text.contains("no more"));
        if is_lower_limit || text[..start].ends_with(['-', '.', ',']) {
            return None;
        }
        let words = [&text[..start], &text[end..]]
            .into_iter()
            .flat_map(|part| part.split(|letter: char| !letter.is_alphabetic()));
        let (mut measure, mut scale) = (None, 1.0);
        for word in words.filter(|word| !word.is_empty() && !FILLERS.contains(word)) {
            let (named, factor) = match word {
                "kg" | "kgs" | "kilograms" | "carbon" => (Measure::Co2, 1.0),
                "t" | "tonne" | "tonnes" => (Measure::Co2, 1000.0),
                "h" | "hr" | "hrs" | "hour" | "hours" => (Measure::Hours, 1.0),
                "cost" | "total" | "money" | "pounds" | "euros" | "dollars" => (Measure::TotalCost, 1.0),
                "l" | "litre" | "litres" | "liter" | "liters" | "diesel" => (Measure::Litres, 1.0),
                "truck" | "trucks" | "vehicle" | "vehicles" | "lorry" | "lorries" => (Measure::Trucks, 1.0),
                _ => return None,
            };
            scale *= factor;
            if *measure.get_or_insert(named) != named {
                return None;
            }
        }
        let (measure, digits) = (measure?, text[start..end].replace([' ', '\u{a0}', '\''], ""));
        let reading = |grouping: char, decimal: char| {
            let (whole, fraction) = digits.split_once(decimal).unwrap_or((&digits, "0"));
            let is_grouped = whole.split(grouping).skip(1).all(|group| group.len() == 3);
            format!("{}.{fraction}", whole.replace(grouping, ""))
                .parse::<f64>()
                .ok()
                .filter(|_| is_grouped)
                .map(|number| number * scale)
        };
        let oddness = |limit: &f64| libm::log(limit / typical(measure)).abs();
        let limit = [reading(',', '.'), reading('.', ',')]
            .into_iter()
            .flatten()
            .min_by(|a, b| oddness(a).total_cmp(&oddness(b)))?;
        if measure != Measure::Trucks {
            return Some(Self { measure, limit });
        }
        let is_strict = ["under", "below", "less than", "fewer than", "<"].iter().any(|word| text.contains(word));
        let limit = if is_strict && !text.contains("<=") { limit - 1.0 } else { limit };
        (limit >= 1.0 && limit.fract() == 0.0).then_some(Self { measure, limit })
    }
}
