//! Hex as people write it: in manuals, source code and the output of other tools.

use crate::support::failure::Failure;
use crate::support::safe_text::quoted;

const PREFIXES: [&str; 5] = ["0x", "\\x", "&h", "$", "%"];

/// The bytes that `text` spells out; none if it holds only separators.
pub fn parse(text: &str) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let mut rest = text.trim_start();
    // The b of a Python literal is not the byte 0B.
    if rest.starts_with("b'") || rest.starts_with("b\"") {
        rest = &rest[1..];
    }
    loop {
        rest = rest.trim_start_matches(is_separator);
        if rest.is_empty() {
            return Ok(bytes);
        }
        let (piece, after) = rest.split_at(rest.find(is_separator).unwrap_or(rest.len()));
        read_piece(&piece.to_ascii_lowercase(), &mut bytes).map_err(|problem| {
            let column = text[..text.len() - rest.len()].chars().count() + 1;
            Failure::usage(
                format!("{} at column {column} {problem}", quoted(piece)),
                "Write each byte as two hex digits, as in 1D 04 03, 0x1D,0x04 or 1Dh.",
            )
        })?;
        rest = after;
    }
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || ",;:-_|[](){}<>\"'\u{feff}".contains(c)
}

/// One piece may hold several numbers, as `\x1d\x04` does.
fn read_piece(mut rest: &str, bytes: &mut Vec<u8>) -> Result<(), &'static str> {
    while !rest.is_empty() {
        let unprefixed = PREFIXES.iter().find_map(|mark| rest.strip_prefix(mark));
        rest = unprefixed.unwrap_or(rest);
        let mut digits: Vec<u8> = rest.chars().map_while(digit).collect();
        if rest[digits.len()..].starts_with('x') && digits.last() == Some(&0) {
            digits.pop();
        }
        rest = &rest[digits.len()..];
        let unsuffixed = rest.strip_prefix('h');
        rest = unsuffixed.unwrap_or(rest);
        match digits[..] {
            [] => return Err("is not hex"),
            [low] => bytes.push(low),
            // Assemblers want a number to start with a decimal digit: 0FFh.
            [0, high, low] if unsuffixed.is_some() => bytes.push(high << 4 | low),
            _ if digits.len() % 2 == 1 => return Err("has an odd number of hex digits"),
            _ => bytes.extend(digits.chunks(2).map(|pair| pair[0] << 4 | pair[1])),
        }
    }
    Ok(())
}

fn digit(c: char) -> Option<u8> {
    c.to_digit(16)?.try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn every_usual_spelling_gives_the_same_bytes() {
        for text in [
            "1D 04 FF",
            "1d04ff",
            "0x1D, 0x04, 0XFF",
            "0x1D0x040xFF",
            "0x1D04FF",
            "1Dh 04H 0FFh",
            "1Dh04hFFh",
            r"\x1d\x04\xff",
            r"b'\x1d\x04\xff'",
            "$1D$04$FF",
            "&H1D &H4 &HFF",
            "1D:04:FF",
            "1D-04-FF",
            "[1d, 4, ff]",
            "<1D><04><FF>",
            " {0x1D;\u{a0}04h\r\n$ff} ",
        ] {
            assert_eq!(parse(text), Ok(vec![0x1D, 0x04, 0xFF]), "{text}");
        }
        assert_eq!(parse(" [] "), Ok(vec![]));
    }

    #[test]
    fn an_error_gives_the_piece_and_its_column() {
        for (text, message) in [
            ("1D 0G 03", r#""0G" at column 4 is not hex"#),
            ("0x", r#""0x" at column 1 is not hex"#),
            ("1D x4", r#""x4" at column 4 is not hex"#),
            ("1D\u{a0}é", r#""é" at column 4 is not hex"#),
            ("1D \u{1b}c", r#""?c" at column 4 is not hex"#),
            (
                "10, 1D040",
                r#""1D040" at column 5 has an odd number of hex digits"#,
            ),
        ] {
            assert_eq!(parse(text).unwrap_err().message, message);
        }
    }
}
