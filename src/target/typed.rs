//! Numbers and serial settings, as people type them and spreadsheets rewrite them.

use std::borrow::Cow;

use crate::support::text_file::is_padding;

pub const USUAL_SPEEDS: [u32; 9] = [1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400];

/// Turns the full-width forms of an East Asian keyboard into ASCII.
pub fn narrow(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let narrow = |c| match c {
        '\u{ff01}'..='\u{ff5e}' => char::from((c as u32 - 0xfee0) as u8),
        '\u{3002}' => '.',
        '\u{3000}' | '\u{a0}' => ' ',
        c => c,
    };
    text.chars().map(narrow).collect()
}

/// Takes `9600.0`, `9600,00`, `9,600` and `9.600` alike: no speed or port has a fraction.
pub fn whole_number(text: &str) -> Option<u32> {
    let text = &*narrow(text);
    if let Some((digits, power)) = text.split_once("E+") {
        // `4.001E+03` is exact, but `4.00E+03` may have been rounded.
        let digits = digits.replace(['.', ','], "");
        let (whole, rest) = digits.split_at_checked(usize::from(power.parse::<u8>().ok()?) + 1)?;
        return whole
            .parse()
            .ok()
            .filter(|_| rest.bytes().all(|b| b == b'0'));
    }
    let whole = match text.rsplit_once(['.', ',']) {
        Some((whole, zeros)) if zeros.len() != 3 && zeros.bytes().all(|b| b == b'0') => whole,
        Some((whole, "000")) if whole.len() > 3 && whole.parse::<u32>().is_ok() => whole,
        _ => text,
    };
    let mut groups = whole.split(|c| is_padding(c) || ".,'’".contains(c));
    let first = groups.next()?.parse::<u32>().ok()?;
    groups.try_fold(first, |number, group| {
        let is_thousands = group.len() == 3 && !group.starts_with('+');
        let group = group.parse().ok().filter(|_| is_thousands)?;
        number.checked_mul(1000)?.checked_add(group)
    })
}

/// `19200`, `19,200 baud`, `19.2k` or `19k2`.
pub fn speed(text: &str) -> Option<u32> {
    let text = narrow(text).trim().to_ascii_lowercase();
    let mut units = ["baud", "bps", "bd", "bit/s", "b/s"].into_iter();
    let number = units.find_map(|unit| text.strip_suffix(unit));
    let number = number.unwrap_or(&text).trim_end();
    whole_number(number).or_else(|| {
        // Only usual speeds count, because these forms round: 115200 becomes `1.15E+05`.
        let number = number.replace(',', ".").replace(' ', "");
        USUAL_SPEEDS.into_iter().find(|&speed| {
            let (k, tenths) = (speed / 1000, speed % 1000 / 100);
            let short = [
                format!("{k}.{tenths}k"),
                format!("{k}.{tenths}"),
                format!("{k}k{tenths}"),
                format!("{k}k"),
            ];
            short[..if k < 10 { 3 } else { 4 }].contains(&number)
                || number.parse() == Ok(f64::from(speed))
        })
    })
}

/// Data bits, parity and stop bits in any order (`N,8,1`, `8-none-1`), spelled as in `8N1`.
pub fn framing(text: &str) -> Option<String> {
    let mut text = narrow(text).to_ascii_uppercase();
    for word in ["NONE", "EVEN", "ODD"] {
        text = text.replace(word, &word[..1]);
    }
    text.retain(|c| !" ,-/;:_()".contains(c));
    let one_of = |choices: &str| text.chars().find(|&c| choices.contains(c));
    let parts = [one_of("78")?, one_of("NEO")?, one_of("12")?];
    (text.len() == 3).then(|| parts.iter().collect())
}

/// A speed with its framing, as in `9600,N,8,1` or `19.2k 8N1`.
pub fn speed_and_framing(text: &str) -> Option<(u32, String)> {
    const LONGEST: usize = 40;
    let text = narrow(text);
    let mut cuts = text.char_indices().filter(|_| text.len() <= LONGEST);
    cuts.find_map(|(at, _)| {
        let (start, end) = text.split_at(at);
        Some((speed(start)?, framing(end)?))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_speed_is_read_in_any_usual_spelling() {
        for text in [
            "19200",
            "19.2k",
            "19,2 K",
            "19k2",
            "19k",
            "19.2 kbps",
            "19,200 baud",
            "１９２００",
        ] {
            assert_eq!(speed(text), Some(19200), "{text}");
        }
        for text in ["", "k", "19.3k", "9k", "1.15E+05", "9600.5", "fast"] {
            assert_eq!(speed(text), None, "{text}");
        }
    }

    #[test]
    fn a_framing_may_follow_in_any_order() {
        for text in [
            "9600,E,7,1",
            "9600 7E1",
            "9600-7-e-1",
            "9600e71",
            "9.6k/7/1/even",
            "9600 (7E1)",
        ] {
            assert_eq!(
                speed_and_framing(text),
                Some((9600, "7E1".into())),
                "{text}"
            );
        }
        for text in ["9600", "9600,N,8", "9600,N,9,1", "9600,N,8,1,x", "N,8,1"] {
            assert_eq!(speed_and_framing(text), None, "{text}");
        }
    }
}
