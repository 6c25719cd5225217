//! Shows on standard output by which way each byte came.

use std::io::{self, Read};

pub struct Logged<R> {
    way: &'static str,
    reader: R,
}

impl<R> Logged<R> {
    pub fn new(way: &'static str, reader: R) -> Self {
        Self { way, reader }
    }
}

impl<R: Read> Read for Logged<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        let bytes: Vec<_> = buffer[..count].iter().map(|b| format!("{b:02X}")).collect();
        println!("{} {}", self.way, bytes.join(" "));
        Ok(count)
    }
}
