//! The line buffer, and a record of what has been printed.

/// Text past this length is dropped from the line and from the record, which bounds memory.
const LIMIT: usize = 128 * 1024;

#[derive(Default)]
pub(crate) struct Paper {
    line: Vec<u8>,
    printed: Vec<u8>,
}

impl Paper {
    pub fn line_has_text(&self) -> bool {
        !self.line.is_empty()
    }

    pub fn add_text(&mut self, text: &[u8]) {
        let room = LIMIT - self.line.len();
        self.line.extend(text.iter().take(room));
    }

    pub fn clear_line(&mut self) {
        self.line.clear();
    }

    /// Prints the line buffer, even if it is empty, and moves the paper.
    pub fn feed(&mut self) {
        let room = LIMIT - self.printed.len();
        let line = self.line.drain(..).chain([b'\n']);
        self.printed.extend(line.take(room));
    }

    pub fn printed(&self) -> &[u8] {
        &self.printed
    }
}
