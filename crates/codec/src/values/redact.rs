//! Keeps the password in a Zebra status reply out of everything that is shown or stored.

const STX: u8 = 0x02;
const ETX: u8 = 0x03;
const COMMAS_BEFORE_THE_PASSWORD: usize = 10;

/// Overwrites secrets in what a printer sends, however the stream is cut into pieces.
///
/// Procedures and decoders do this themselves. Use it where you record the raw stream.
#[derive(Debug, Clone, Default)]
pub struct Redactor {
    place: Place,
}

#[derive(Debug, Clone, Copy, Default)]
enum Place {
    #[default]
    Elsewhere,
    InString {
        commas: usize,
    },
    AfterSecondString,
    InPassword,
}

impl Redactor {
    /// Masks, in place, the next bytes of the stream.
    pub fn apply(&mut self, bytes: &mut [u8]) {
        for at in 0..bytes.len() {
            // The third string is known by its shape too, for a stream that was joined late.
            if let [STX, password @ .., b',', b'0' | b'1', ETX] =
                &mut bytes[at.saturating_sub(7)..=at]
                && password.len() == 4
            {
                password.fill(b'*');
            }
            self.place = match (self.place, bytes[at]) {
                (Place::AfterSecondString, STX) => Place::InPassword,
                (Place::AfterSecondString, b'\r' | b'\n') => Place::AfterSecondString,
                (place, 0x11 | 0x13) => place,
                (_, STX) => Place::InString { commas: 0 },
                (
                    Place::InString {
                        commas: COMMAS_BEFORE_THE_PASSWORD,
                    },
                    ETX,
                ) => Place::AfterSecondString,
                (Place::InString { commas }, b',') => Place::InString { commas: commas + 1 },
                (place @ Place::InString { .. }, b' '..) => place,
                (Place::InPassword, byte @ b' '..) if byte != b',' => {
                    bytes[at] = b'*';
                    Place::InPassword
                }
                _ => Place::Elsewhere,
            };
        }
    }
}
