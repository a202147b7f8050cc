//! Transit's points in time, which are in UTC.

use std::borrow::Cow;

const SECONDS_A_DAY: i64 = 86_400;
/// The calendar repeats every 400 years.
const DAYS_AN_ERA: i64 = 146_097;
/// From 1 March of the year 0. Years that start in March end with their leap day.
const DAYS_TO_1970: i64 = 719_468;

/// An RFC 3339 timestamp without an offset, with every digit of its fraction. `None` when the
/// year leaves four digits.
pub(crate) fn in_utc(timestamp: &str) -> Option<Cow<'_, str>> {
    if timestamp.ends_with('Z') {
        return Some(timestamp.into());
    }
    let (local, offset) =
        timestamp.split_at_checked(timestamp.len().checked_sub("+00:00".len())?)?;
    let (whole, fraction) = local.split_at_checked("0000-00-00T00:00:00".len())?;
    let [year, month, day, hour, minute, second] = numbers(whole)?;
    let [offset_hours, offset_minutes] = numbers(offset.get(1..)?)?;
    let sign = if offset.starts_with('-') { -1 } else { 1 };
    let minutes = hour * 60 + minute - sign * (offset_hours * 60 + offset_minutes);
    let seconds = days_of(year, month, day) * SECONDS_A_DAY + minutes * 60 + second;
    spell(seconds, fraction).map(Cow::Owned)
}

/// The timestamp of so many milliseconds after the start of 1970.
pub(crate) fn of_milliseconds(milliseconds: i64) -> Option<String> {
    let fraction = match milliseconds.rem_euclid(1000) {
        0 => String::new(),
        part => format!(".{part:03}"),
    };
    spell(milliseconds.div_euclid(1000), &fraction)
}

fn numbers<const N: usize>(text: &str) -> Option<[i64; N]> {
    let parts: Option<Vec<i64>> = text.split(['-', 'T', ':']).map(|it| it.parse().ok()).collect();
    parts?.try_into().ok()
}

fn spell(seconds: i64, fraction: &str) -> Option<String> {
    let (year, month, day) = date_of(seconds.div_euclid(SECONDS_A_DAY));
    let time = seconds.rem_euclid(SECONDS_A_DAY);
    let (hour, minute, second) = (time / 3600, time / 60 % 60, time % 60);
    (0..10_000).contains(&year).then(|| {
        format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{fraction}Z")
    })
}

fn days_before_year(year_of_era: i64) -> i64 {
    year_of_era * 365 + year_of_era / 4 - year_of_era / 100
}

/// From March on, each five months have 153 days.
fn days_before_month(months_after_march: i64) -> i64 {
    (153 * months_after_march + 2) / 5
}

fn days_of(year: i64, month: i64, day: i64) -> i64 {
    let year = if month <= 2 { year - 1 } else { year };
    let day_of_era =
        days_before_year(year.rem_euclid(400)) + days_before_month((month + 9) % 12) + day - 1;
    year.div_euclid(400) * DAYS_AN_ERA + day_of_era - DAYS_TO_1970
}

fn date_of(days: i64) -> (i64, i64, i64) {
    let days = days + DAYS_TO_1970;
    let day_of_era = days.rem_euclid(DAYS_AN_ERA);
    let leap_days = day_of_era / 1460 - day_of_era / 36_524 + day_of_era / (DAYS_AN_ERA - 1);
    let year_of_era = (day_of_era - leap_days) / 365;
    let day_of_year = day_of_era - days_before_year(year_of_era);
    let months_after_march = (5 * day_of_year + 2) / 153;
    let month = (months_after_march + 2) % 12 + 1;
    let year = days.div_euclid(DAYS_AN_ERA) * 400 + year_of_era + i64::from(month <= 2);
    (year, month, day_of_year - days_before_month(months_after_march) + 1)
}
