//! Finds the encoding of a file that has no byte-order mark.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252,
};

const MOST_SAMPLED: usize = 64 << 10;
const FEW_BYTES: usize = 12;

type IsUsual = fn(&[u8]) -> bool;

/// With the codes of their everyday letters: hanzi of level 1, kana and kanji of level 1, Cyrillic.
static COMMON: [(&Encoding, IsUsual); 3] = [
    (GBK, |code| matches!(code, [0xB0..=0xD7, 0xA1..=0xFE])),
    (
        SHIFT_JIS,
        |code| matches!(code, [0x81..=0x83 | 0x88..=0x98, _] | [0xA6..=0xDF]),
    ),
    (WINDOWS_1251, |code| {
        matches!(code, [0xC0..=0xFF | 0xA8 | 0xB8])
    }),
];

pub fn encoding(bytes: &[u8]) -> &'static Encoding {
    // These files are mostly ASCII, which UTF-16 pads with zeros on one side.
    let start = &bytes[..bytes.len().min(1024)];
    let is_padded = |side: usize| {
        let pairs = start.chunks_exact(2);
        let padded = pairs.filter(|pair| pair[side] == 0 && pair[1 - side] != 0);
        padded.count() * 8 > start.len()
    };
    if is_padded(1) {
        return UTF_16LE;
    } else if is_padded(0) {
        return UTF_16BE;
    }
    let (mut accents, mut latin, mut strays) = (0, 0, 0);
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars().filter(|c| !c.is_ascii()) {
            accents += 1;
            latin += usize::from(matches!(c, 'À'..='ſ'));
        }
        strays += usize::from(!chunk.invalid().is_empty());
    }
    // A few stray bytes should be reported, and not garble every accent in the file. But many
    // pairs of bytes in GBK are UTF-8 too.
    if accents >= 4 * strays && !(accents <= FEW_BYTES && is_utf8_by_chance(bytes)) {
        return UTF_8;
    }
    match legacy(bytes) {
        found if accents >= strays && (found.is_single_byte() || latin >= strays.max(1)) => UTF_8,
        found => found,
    }
}

/// Two hanzi can be two rare Latin letters or marks in UTF-8, which no word is made of.
fn is_utf8_by_chance(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(if bytes.is_ascii() { &[] } else { bytes });
    let words = text.split(|c: char| c.is_ascii() && !c.is_ascii_alphabetic());
    let mut foreign = words.filter(|word| !word.is_ascii()).peekable();
    let is_rare = |c| matches!(c, '\u{180}'..='\u{36f}');
    foreign.peek().is_some() && foreign.all(|word| word.len() >= 4 && word.chars().all(is_rare))
}

fn legacy(bytes: &[u8]) -> &'static Encoding {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r');
    let telling = lines.filter(|line| !line.is_ascii()).flatten();
    let sample: Vec<u8> = telling.copied().take(MOST_SAMPLED).collect();
    // With only a few accents to go by, the detector takes Western names for Baltic or Czech.
    if is_western(&WINDOWS_1252.decode_without_bom_handling(&sample).0) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < MOST_SAMPLED);
    let found = detector.guess(None, Utf8Detection::Deny);
    if sample.iter().filter(|byte| !byte.is_ascii()).count() > FEW_BYTES {
        return found;
    }
    // With a name or two the detector has little to go by, and takes rare encodings for common.
    let fitting: Vec<_> = COMMON
        .iter()
        .filter(|(encoding, is_usual)| {
            let text = encoding.decode_without_bom_handling(&sample).0;
            let mut others = text.chars().filter(|c| !c.is_ascii());
            // A Cyrillic letter inside a Latin word is an accent of some other code page.
            let is_mixed =
                |word: &str| !word.is_ascii() && word.contains(|c: char| c.is_ascii_alphabetic());
            let mixes =
                encoding.is_single_byte() && text.split(|c: char| !c.is_alphabetic()).any(is_mixed);
            !mixes && others.all(|c| is_usual(&encoding.encode(c.encode_utf8(&mut [0; 4])).0))
        })
        .map(|(encoding, _)| *encoding)
        .collect();
    match fitting.first() {
        Some(first) if !fitting.contains(&found) => first,
        _ => found,
    }
}

/// Whether nearly every word could be French, German or the like. Other scripts come out as
/// runs of accents and symbols.
fn is_western(text: &str) -> bool {
    let words = text.split(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric() || c == '\u{a0}');
    let (mut fitting, mut odd) = (0, 0);
    for word in words.filter(|word| !word.is_ascii()) {
        *(if is_western_word(word) {
            &mut fitting
        } else {
            &mut odd
        }) += 1;
    }
    odd * 10 <= fitting
}

fn is_western_word(word: &str) -> bool {
    let word = word.trim_matches(|c| "‘’“”„«»¿¡…–—•·®™©°§€".contains(c));
    let is_accent = |c: char| c.is_alphabetic() && !"ƒˆµŸ".contains(c) || "’´–—·°²½×".contains(c);
    let mut runs = word.split(|c: char| c.is_ascii());
    let is_short = |run: &str| run.chars().count() <= 2 && run.chars().all(is_accent);
    let has_plain_letter = word.contains(|c: char| c.is_ascii_alphabetic());
    let is_lone =
        !word.contains(char::is_control) && word.chars().filter(|c| !c.is_ascii()).count() <= 1;
    if has_plain_letter {
        runs.all(is_short)
    } else {
        is_lone
    }
}
