//! The values of HTML's date and time inputs, as numbers in the unit that `step` counts.

use relmap_core::InputKind;
use time::{Date, Month, Weekday};

/// Days, months, weeks or seconds. `None` when `text` is no such value.
pub(crate) fn number(kind: InputKind, text: &str) -> Option<f64> {
    match kind {
        InputKind::Date => days(text),
        InputKind::Month => {
            let (year, month) = text.split_once('-')?;
            days(&format!("{text}-01")).and(Some(
                f64::from(digits(year, 4)? - 1970) * 12.0 + f64::from(digits(month, 2)? - 1),
            ))
        }
        InputKind::Week => {
            let (year, week) = text.split_once("-W")?;
            let monday = Date::from_iso_week_date(
                digits(year, 4).filter(|year| *year > 0)?,
                digits(week, 2)?.try_into().ok()?,
                Weekday::Monday,
            );
            // The first week of 1970 began three days before it.
            Some((since_1970(monday.ok()?) + 3.0) / 7.0)
        }
        InputKind::Time => seconds(text),
        InputKind::DatetimeLocal => {
            let (date, time) = text.split_once(['T', ' '])?;
            Some(days(date)? * 86_400.0 + seconds(time)?)
        }
        _ => None,
    }
}

/// What to ask for, if `kind` is a date or time.
pub(crate) fn example(kind: InputKind) -> Option<&'static str> {
    Some(match kind {
        InputKind::Date => "Enter a date such as 2030-12-31.",
        InputKind::Month => "Enter a month such as 2030-12.",
        InputKind::Week => "Enter a week such as 2030-W52.",
        InputKind::Time => "Enter a time such as 23:59.",
        InputKind::DatetimeLocal => "Enter a date and time such as 2030-12-31T23:59.",
        _ => return None,
    })
}

/// Browsers leave out zero seconds, which some types need.
#[inline]
pub(crate) fn may_lack_seconds(kind: InputKind) -> bool {
    matches!(kind, InputKind::Time | InputKind::DatetimeLocal)
}

/// `text` with its seconds, if it [lacks them](may_lack_seconds).
pub(crate) fn with_seconds(kind: InputKind, text: &str) -> Option<String> {
    (may_lack_seconds(kind) && text.matches(':').count() == 1).then(|| format!("{text}:00"))
}

fn digits(text: &str, count: usize) -> Option<i32> {
    text.parse()
        .ok()
        .filter(|_| text.len() == count && text.bytes().all(|byte| byte.is_ascii_digit()))
}

fn since_1970(date: Date) -> f64 {
    f64::from(date.to_julian_day() - 2_440_588)
}

fn days(text: &str) -> Option<f64> {
    let (year, rest) = text.split_once('-')?;
    let (month, day) = rest.split_once('-')?;
    let month = Month::try_from(u8::try_from(digits(month, 2)?).ok()?).ok()?;
    Date::from_calendar_date(
        digits(year, 4).filter(|year| *year > 0)?,
        month,
        digits(day, 2)?.try_into().ok()?,
    )
    .ok()
    .map(since_1970)
}

fn seconds(text: &str) -> Option<f64> {
    let (hour, rest) = text.split_once(':')?;
    let (minute, second) = rest.split_once(':').unwrap_or((rest, "00"));
    let (whole, fraction) = second.split_once('.').unwrap_or((second, "0"));
    let below = |text, limit| digits(text, 2).filter(|number| *number < limit);
    let fraction =
        digits(fraction, fraction.len()).and(format!("0.{fraction}").parse::<f64>().ok())?;
    Some(
        f64::from(below(hour, 24)? * 3600 + below(minute, 60)? * 60 + below(whole, 60)?) + fraction,
    )
}
