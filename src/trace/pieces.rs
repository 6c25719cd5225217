//! Where one write divides into questions and commands, so that a replay can group them anew.
//!
//! These tables describe stored traces, so a row stays when posdiag stops sending its bytes.

/// Commands that change the printer and have no reply of their own.
const SILENT_COMMANDS: [&[u8]; 17] = [
    b"\x10\x00",
    b"\x10\x05\x01",
    b"\x10\x05\x02",
    b"\x10\x05\x03",
    b"\x18",
    b"\x1B\x06\x18",
    b"\x1B\x3D\x01",
    b"\x1B\x40",
    b"\x1BWR\x0A\x00",
    b"\x1D\x03\x01",
    b"\x1D\x03\x02",
    b"\x1D\x03\x03",
    b"\x1D\xFF",
    b"{WR|}",
    b"~JA",
    b"~JR",
    b"~PS",
];
/// How the commands start that change the printer and may be answered.
const ANSWERED_COMMANDS: [&[u8]; 3] = [b"\x05\x0A", b"\x10\x14\x08", b"\x1D\x28\x45"];

/// The length of the silent command that `bytes` start with.
pub fn silent_command(bytes: &[u8]) -> Option<usize> {
    let mut commands = SILENT_COMMANDS.iter();
    let found = commands.find(|command| bytes.starts_with(command));
    found.map(|command| command.len())
}

pub fn starts_with_command(bytes: &[u8]) -> bool {
    let starts = |command: &&[u8]| bytes.starts_with(command);
    silent_command(bytes).is_some() || ANSWERED_COMMANDS.iter().any(starts)
}

/// The length of the question that `bytes` start with, if it is one that is answered at once with
/// one byte, whatever was sent before it.
pub fn real_time_question(bytes: &[u8]) -> Option<usize> {
    match bytes {
        [0x10 | 0x1D, 0x04, _, ..] => Some(3),
        [0x1D, 0x05, ..] => Some(2),
        _ => None,
    }
}

/// Takes pieces from the front of `bytes` for as long as `length` knows them.
pub fn take<'a>(bytes: &mut &'a [u8], length: fn(&[u8]) -> Option<usize>) -> Vec<&'a [u8]> {
    std::iter::from_fn(|| bytes.split_off(..length(bytes)?)).collect()
}
