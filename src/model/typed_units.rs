//! The units that the user's file has, so that messages can speak in them.

use super::clock::clock_next_minute;

/// A unit that is not the model's own.
#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    /// The unit's size in seconds or in kilograms.
    pub size: f64,
    /// Empty where the file gives bare numbers.
    pub symbol: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum TimeStyle {
    #[default]
    Seconds,
    Clock,
    Counted(Unit),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TypedUnits {
    pub time: TimeStyle,
    /// Masses are in kilograms if this is not given.
    pub mass: Option<Unit>,
}

impl TypedUnits {
    /// A moment of the day. Clock times count on past 24:00.
    pub fn moment(&self, seconds: f64) -> String {
        match &self.time {
            TimeStyle::Seconds => format!("{seconds:.0} s"),
            TimeStyle::Counted(unit) => unit.text(seconds),
            TimeStyle::Clock => clock_next_minute(seconds),
        }
    }

    pub fn mass(&self, kg: f64) -> String {
        self.mass.as_ref().map_or_else(|| format!("{kg} kg"), |unit| unit.text(kg))
    }
}

impl Unit {
    fn text(&self, value: f64) -> String {
        let rounded = (value / self.size * 1000.0).round() / 1000.0;
        format!("{rounded} {}", self.symbol).trim_end().to_owned()
    }
}
