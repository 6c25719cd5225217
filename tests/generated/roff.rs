//! Plain text as roff that `mandoc -T lint` has no remark on.

const LONGEST_LINE: usize = 78;

pub fn escaped(text: &str) -> String {
    text.replace('\\', r"\e")
        .replace('-', r"\-")
        .replace('\'', r"\(aq")
}

pub fn bold(text: &str) -> String {
    format!(r"\fB{}\fR", escaped(text))
}

pub fn italic(text: &str) -> String {
    format!(r"\fI{}\fR", escaped(text))
}

/// Running text, in which `backticks` make bold.
pub fn paragraph(text: &str) -> String {
    let fonts = [escaped, bold].into_iter().cycle();
    let marked: String = text
        .split('`')
        .zip(fonts)
        .map(|(text, font)| font(text))
        .collect();
    let mut lines: Vec<String> = Vec::new();
    for word in marked.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < LONGEST_LINE => *line += &format!(" {word}"),
            // A dot at the start would make the line a request.
            _ if word.starts_with('.') => lines.push(format!(r"\&{word}")),
            _ => lines.push(word.into()),
        }
    }
    lines.join("\n") + "\n"
}

/// `term` is roff already.
pub fn item(term: &str, text: &str) -> String {
    format!(".TP\n{term}\n{}", paragraph(text))
}

pub fn verbatim<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let lines: String = lines.map(|line| escaped(line) + "\n").collect();
    format!(".nf\n{lines}.fi\n")
}

/// Paragraphs are a blank line apart. A line of the form `term :: text` is an item of a list.
pub fn prose(text: &str) -> String {
    let mut roff = String::new();
    for block in text.split("\n\n") {
        if block.contains(" :: ") {
            for line in block.lines() {
                let (term, text) = line.split_once(" :: ").expect("an item on each line");
                roff += &item(&bold(term), text);
            }
        } else {
            roff += if roff.is_empty() { "" } else { ".PP\n" };
            roff += &paragraph(block);
        }
    }
    roff
}
