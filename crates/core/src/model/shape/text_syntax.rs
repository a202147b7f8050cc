//! The standard spelling of each meaning of text.

use super::TextFormat;

impl TextFormat {
    /// Whether `text` is spelled as RFC 4122, RFC 3986 or XML Schema has it. A date must also exist,
    /// and an instant have its offset.
    pub fn matches(self, text: &str) -> bool {
        match self {
            Self::Uuid => is_uuid(text),
            Self::Url => is_uri(text),
            Self::Decimal => is_decimal(text),
            Self::Date => is_date(text),
            Self::Time => is_time(text),
            Self::LocalDateTime => is_local_date_time(text),
            Self::DateTime => without_offset(text).is_some_and(is_local_date_time),
        }
    }
}

fn is_uuid(text: &str) -> bool {
    text.split('-').map(str::len).eq([8, 4, 4, 4, 12])
        && text.bytes().all(|byte| byte == b'-' || byte.is_ascii_hexdigit())
}

/// The URL standard lets through some characters that strict parsers refuse.
fn is_uri(text: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_graphic() && !br#""<>\^`{|}"#.contains(&byte);
    let starts_with_code = |rest: &str| {
        rest.as_bytes().get(..2).is_some_and(|code| code.iter().all(u8::is_ascii_hexdigit))
    };
    text.contains(':')
        && text.bytes().all(is_allowed)
        && text.split('%').skip(1).all(starts_with_code)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_decimal(text: &str) -> bool {
    text.strip_prefix('-').unwrap_or(text).splitn(2, '.').all(is_digits)
}

/// The numbers that `separator` parts `text` into, if they have these widths.
fn numbers<const N: usize>(text: &str, separator: char, widths: [usize; N]) -> Option<[u16; N]> {
    let mut parts = text.split(separator);
    let mut numbers = [0; N];
    for (number, width) in numbers.iter_mut().zip(widths) {
        let part = parts.next().filter(|part| part.len() == width && is_digits(part))?;
        *number = part.parse().ok()?;
    }
    parts.next().is_none().then_some(numbers)
}

fn is_date(text: &str) -> bool {
    let Some([year, month @ 1..=12, day]) = numbers(text, '-', [4, 2, 2]) else { return false };
    let days = match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    (1..=days).contains(&day)
}

fn is_time(text: &str) -> bool {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
    is_digits(fraction) && matches!(numbers(whole, ':', [2; 3]), Some([..24, ..60, ..60]))
}

fn is_local_date_time(text: &str) -> bool {
    text.split_once('T').is_some_and(|(date, time)| is_date(date) && is_time(time))
}

fn without_offset(text: &str) -> Option<&str> {
    if let Some(local) = text.strip_suffix('Z') {
        return Some(local);
    }
    let (local, offset) = text.rsplit_once(['+', '-'])?;
    matches!(numbers(offset, ':', [2; 2]), Some([..24, ..60])).then_some(local)
}

#[cfg(test)]
mod tests {
    use super::TextFormat::*;

    #[test]
    fn only_the_standard_spelling_matches() {
        for (format, good, bad) in [
            (Uuid, "00000000-0000-0000-0000-00000000000A", "0000000000000000000000000000000a"),
            (Url, "mailto:a%20b@x.test", "http://x.test/?a={b}"),
            (Decimal, "-0.10", "1e3"),
            (Date, "2000-02-29", "1900-02-29"),
            (Time, "00:00:00.123456789", "23:59:60"),
            (LocalDateTime, "2030-12-31T23:59:00.5", "2030-12-31 23:59:00"),
            (DateTime, "2030-12-31T23:59:00-03:30", "2030-12-31T23:59:00"),
        ] {
            assert!(format.matches(format.example()) && format.matches(good), "{good}");
            assert!(!format.matches(bad) && !format.matches(""), "{bad}");
        }
    }
}
