//! The arguments of `test`.

use clap::Args;
use posdiag_codec::Label;

use super::Common;

#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  posdiag test 192.0.2.7
  posdiag test COM3 --model toshiba-bep --label 50x30")]
pub struct Test {
    /// Open the cash drawer too
    #[arg(long)]
    pub drawer: bool,
    /// The width of a plain roll, such as 58 [default: 80]
    #[arg(long, value_name = "MM", value_parser = paper_width, conflicts_with = "label")]
    pub paper: Option<u16>,
    /// A label's width and length: 50x30 (mm) or 4x6in
    #[arg(long, value_name = "SIZE", value_parser = label_size)]
    pub label: Option<Label>,
    /// The labels have black marks, and no gaps
    #[arg(long)]
    pub black_mark: bool,
    /// Draw the text as dots, for a Star TSP100
    #[arg(long)]
    pub raster: bool,
    /// Show the bytes, and do not send them
    #[arg(long)]
    pub dry_run: bool,
    #[command(flatten)]
    pub common: Common,
}

fn paper_width(text: &str) -> Result<u16, String> {
    let width = millimetres(text.trim().trim_end_matches("mm"), 1.0);
    let width = width.filter(|width| (25..=120).contains(width));
    width.ok_or_else(|| "give the paper's width in millimetres, such as 58 or 80".into())
}

/// As in `50x30`, `50 x 30 mm`, `4x6in` or `50x30+2`. The gap is always in millimetres.
pub fn label_size(text: &str) -> Result<Label, String> {
    let text = text.to_lowercase();
    let (size, gap) = text
        .split_once('+')
        .map_or((&*text, None), |(size, gap)| (size, Some(gap)));
    let is_inches = size.contains("in") || size.contains('"');
    let scale = if is_inches { 25.4 } else { 1.0 };
    let number = |text: &str, scale| {
        let units = ["inches", "inch", "in", "\"", "mm"].iter();
        millimetres(
            units.fold(text.trim(), |text, unit| text.trim_end_matches(unit)),
            scale,
        )
    };
    let read = || {
        let (width, length) = size.split_once(['x', '×', '*'])?;
        let mut label = Label::new(number(width, scale)?, number(length, scale)?)?;
        if let Some(gap) = gap {
            label.gap = number(gap, 1.0).filter(|&gap| gap <= 20)?;
        }
        Some(label)
    };
    read().ok_or_else(|| {
        "give the width and the length in millimetres, as in 50x30, or in inches, as in 4x6in"
            .into()
    })
}

fn millimetres(number: &str, scale: f64) -> Option<u16> {
    let length = number.trim().replace(',', ".").parse::<f64>().ok()? * scale;
    (0.0..1000.0)
        .contains(&length)
        .then_some(length.round() as u16)
}

#[cfg(test)]
mod tests {
    use super::label_size;

    #[test]
    fn a_size_is_read_as_it_stands_on_the_box() {
        let read = |text| {
            label_size(text)
                .ok()
                .map(|label| (label.width, label.length, label.gap))
        };
        assert_eq!(read("50x30"), Some((50, 30, 3)));
        assert_eq!(read("57,5 X 32 mm + 2"), Some((58, 32, 2)));
        assert_eq!(read("4\" x 6\""), Some((102, 152, 3)));
        assert_eq!(read("2x1in"), Some((51, 25, 3)));
        for text in [
            "4x6", "50", "50x", "-50x30", "50x30+99", "NaNx30", "50x9999",
        ] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
