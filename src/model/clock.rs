//! Times of day as people write them.

/// Seconds since midnight for `8:30`, `08:30:00`, `8.30 pm`, `8h30`, `8 Uhr`, `noon` and the like.
pub fn clock_s(text: &str) -> Option<f64> {
    let text = text.to_lowercase().replace(char::is_whitespace, "").replace("a.m.", "am").replace("p.m.", "pm");
    let text = if text == "noon" { "12:00" } else { &text };
    let (digits, suffix) = ["am", "pm", "uhr", "hrs", "h"]
        .iter()
        .find_map(|suffix| Some((text.strip_suffix(suffix)?, *suffix)))
        .unwrap_or((text, ""));
    let is_of_day = matches!(suffix, "am" | "pm" | "uhr");
    let parts: Vec<&str> =
        if digits.contains([':', 'h']) { digits.split([':', 'h']).collect() } else { digits.split('.').collect() };
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let sixtieths = |part: &str| {
        part.replace(',', ".").parse::<f64>().ok().filter(|value| *value < 60.0 && part.get(..2).is_some_and(is_digits))
    };
    let minutes = |part: &str| sixtieths(part).filter(|_| part.len() == 2);
    let (hours, rest_s) = match parts[..] {
        [hours] if is_of_day => (hours, 0.0),
        [hours, minute] if is_of_day || digits.contains([':', 'h']) => (hours, 60.0 * minutes(minute)?),
        [hours, minute, second] => (hours, 60.0 * minutes(minute)? + sixtieths(second)?),
        _ => return None,
    };
    let hours = match (suffix, hours.parse::<u32>().ok().filter(|_| is_digits(hours))?) {
        ("am" | "pm", 13..) => return None,
        ("am", hours) => hours % 12,
        ("pm", hours) => hours % 12 + 12,
        (_, hours) => hours,
    };
    Some(3600.0 * f64::from(hours) + rest_s)
}

/// `HH:MM:SS`. Hours count on past 24.
pub fn clock_to_second(seconds: f64) -> String {
    let seconds = seconds.round() as u64;
    format!("{}:{:02}", hours_and_minutes(seconds / 60), seconds % 60)
}

/// `HH:MM`, as a driver reads it.
pub fn clock_nearest_minute(seconds: f64) -> String {
    hours_and_minutes((seconds / 60.0).round() as u64)
}

/// `HH:MM` rounded up, so that a truck that is late never seems to be on time.
pub fn clock_next_minute(seconds: f64) -> String {
    hours_and_minutes((seconds / 60.0 - 1e-6).ceil() as u64)
}

/// Hours count on past 24.
fn hours_and_minutes(minutes: u64) -> String {
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}
