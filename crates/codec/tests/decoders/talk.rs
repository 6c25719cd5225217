//! One question put to one model, and assertions on what answers it.

use posdiag_codec::{Basis, Decoder, Frame, FrameKind, Model, Severity};

/// Hex pairs, with text between single quotes: `02 'LABEL' 20`.
pub fn bytes(notation: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (at, piece) in notation.split('\'').enumerate() {
        if at % 2 == 1 {
            bytes.extend(piece.bytes());
        } else {
            let pairs = piece.split_whitespace();
            bytes.extend(pairs.map(|pair| u8::from_str_radix(pair, 16).expect(notation)));
        }
    }
    bytes
}

pub fn model(id: &str) -> &'static Model {
    Model::find(id).expect(id)
}

/// The frame's condition ids, separated by spaces.
pub fn ids(frame: &Frame) -> String {
    let ids: Vec<_> = frame.conditions.iter().map(|found| found.id).collect();
    ids.join(" ")
}

pub struct Talk {
    model: &'static Model,
    sent: Vec<u8>,
}

pub fn ask(id: &str, sent: &str) -> Talk {
    Talk {
        model: model(id),
        sent: bytes(sent),
    }
}

impl Talk {
    pub fn decoder(&self) -> Decoder {
        let mut decoder = Decoder::new(self.model);
        decoder.sent(&self.sent);
        decoder
    }

    pub fn frames(&self, received: &str) -> Vec<Frame> {
        let mut decoder = self.decoder();
        let mut frames = decoder.feed(&bytes(received));
        frames.extend(decoder.flush());
        frames
    }

    /// The kinds of the frames, separated by spaces.
    pub fn kinds(&self, received: &str) -> String {
        let frames = self.frames(received);
        let kinds: Vec<_> = frames.iter().map(|frame| frame.kind.id()).collect();
        kinds.join(" ")
    }

    #[track_caller]
    pub fn reply(&self, received: &str, conditions: &str) -> Seen {
        self.only(FrameKind::Reply, received, conditions)
    }

    #[track_caller]
    pub fn pushed(&self, received: &str, conditions: &str) -> Seen {
        self.only(FrameKind::Pushed, received, conditions)
    }

    #[track_caller]
    pub fn stray(&self, received: &str) {
        self.only(FrameKind::Stray, received, "");
    }

    /// Each row's byte in place of the `XX` of `template`.
    #[track_caller]
    pub fn replies(&self, template: &str, rows: &[(u8, &str)]) {
        for (byte, conditions) in rows {
            self.reply(&template.replace("XX", &format!("{byte:02X}")), conditions);
        }
    }

    #[track_caller]
    pub fn pushes(&self, template: &str, rows: &[(u8, &str)]) {
        for (byte, conditions) in rows {
            self.pushed(&template.replace("XX", &format!("{byte:02X}")), conditions);
        }
    }

    /// Each begins with junk, and holds neither an answer nor a pushed status.
    #[track_caller]
    pub fn rejects(&self, malformed: &[&str]) {
        for received in malformed {
            let kinds = self.kinds(received);
            assert!(
                kinds.starts_with("junk") && !kinds.contains("reply") && !kinds.contains("pushed"),
                "{:?} took {received} for: {kinds}",
                self.model
            );
        }
    }

    #[track_caller]
    fn only(&self, kind: FrameKind, received: &str, conditions: &str) -> Seen {
        let mut frames = self.frames(received);
        frames.retain(|frame| frame.kind != FrameKind::Filler);
        let found: Vec<_> = frames.iter().map(|one| (one.kind, ids(one))).collect();
        assert_eq!(
            found,
            [(kind, conditions.to_owned())],
            "{:?}, sent {:02X?}, received {received}",
            self.model,
            self.sent
        );
        Seen(frames.remove(0))
    }
}

/// A frame, for further assertions. Those on a condition concern its first.
pub struct Seen(pub Frame);

impl Seen {
    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert!(self.0.meaning.contains(words), "{:?}", self.0.meaning);
        self
    }

    #[track_caller]
    pub fn means(&self, meaning: &str) -> &Self {
        assert_eq!(self.0.meaning, meaning);
        self
    }

    #[track_caller]
    pub fn holds(&self, notation: &str) -> &Self {
        assert_eq!(self.0.bytes, bytes(notation));
        self
    }

    #[track_caller]
    pub fn summary(&self, words: &str) -> &Self {
        let summary = &self.0.conditions[0].summary;
        assert!(summary.contains(words), "{summary:?}");
        self
    }

    #[track_caller]
    pub fn severity(&self, severity: Severity) -> &Self {
        assert_eq!(self.0.conditions[0].severity, severity);
        self
    }

    #[track_caller]
    pub fn basis(&self, basis: Basis) -> &Self {
        assert_eq!(self.0.conditions[0].source.basis, basis);
        self
    }
}
