//! As much of IPP (RFC 8010) as it takes to ask CUPS about its queues.

const VERSION: [u8; 2] = [2, 0];
const REQUEST_ID: [u8; 4] = [0, 0, 0, 1];

const OPERATION_GROUP: u8 = 0x01;
pub const JOB_GROUP: u8 = 0x02;
const END: u8 = 0x03;
pub const PRINTER_GROUP: u8 = 0x04;
/// Lower tags begin a group, and have no value.
const FIRST_VALUE_TAG: u8 = 0x10;

pub const INTEGER: u8 = 0x21;
pub const NAME: u8 = 0x42;
pub const KEYWORD: u8 = 0x44;
pub const URI: u8 = 0x45;
const CHARSET: u8 = 0x47;
const LANGUAGE: u8 = 0x48;

pub struct Request(Vec<u8>);

impl Request {
    pub fn new(operation: u16) -> Self {
        let mut bytes = [&VERSION[..], &operation.to_be_bytes(), &REQUEST_ID].concat();
        bytes.push(OPERATION_GROUP);
        Self(bytes)
            .with(CHARSET, "attributes-charset", "utf-8")
            .with(LANGUAGE, "attributes-natural-language", "en")
    }

    /// An empty name adds a value to the attribute before.
    pub fn with(mut self, tag: u8, name: &str, value: impl AsRef<[u8]>) -> Self {
        self.0.push(tag);
        for field in [name.as_bytes(), value.as_ref()] {
            let length = u16::try_from(field.len()).unwrap_or(u16::MAX);
            self.0.extend(length.to_be_bytes());
            self.0.extend(&field[..length.into()]);
        }
        self
    }

    pub fn asking_for(self, attributes: &[&str]) -> Self {
        let names = ["requested-attributes"].into_iter();
        let pairs = names.chain(std::iter::repeat("")).zip(attributes);
        pairs.fold(self, |request, (name, value)| {
            request.with(KEYWORD, name, value)
        })
    }

    pub fn bytes(&self) -> Vec<u8> {
        [&self.0[..], &[END]].concat()
    }
}

pub struct Reply {
    pub status: u16,
    groups: Vec<Group>,
}

/// One printer or one job.
pub struct Group {
    tag: u8,
    /// Each name with its values.
    attributes: Vec<(Vec<u8>, Vec<Vec<u8>>)>,
}

impl Reply {
    pub fn of_status(status: u16) -> Self {
        let groups = Vec::new();
        Self { status, groups }
    }

    /// `None` unless it is whole.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let ([_, _, high, low, ..], mut rest) = bytes.split_first_chunk::<8>()?;
        let mut groups: Vec<Group> = Vec::new();
        loop {
            match *rest.split_off_first()? {
                END => break,
                tag @ ..FIRST_VALUE_TAG => groups.push(Group {
                    tag,
                    attributes: Vec::new(),
                }),
                _ => {
                    let (name, value) = (field(&mut rest)?, field(&mut rest)?);
                    let attributes = &mut groups.last_mut()?.attributes;
                    match name.is_empty() {
                        true => attributes.last_mut()?.1.push(value),
                        false => attributes.push((name, vec![value])),
                    }
                }
            }
        }
        let status = u16::from_be_bytes([*high, *low]);
        Some(Self { status, groups })
    }

    pub fn groups(&self, tag: u8) -> impl Iterator<Item = &Group> {
        self.groups.iter().filter(move |group| group.tag == tag)
    }
}

fn field(rest: &mut &[u8]) -> Option<Vec<u8>> {
    let length = u16::from_be_bytes(rest.split_off(..2)?.try_into().ok()?);
    Some(rest.split_off(..usize::from(length))?.to_vec())
}

impl Group {
    fn values(&self, name: &str) -> &[Vec<u8>] {
        let mut attributes = self.attributes.iter();
        let found = attributes.find(|(own, _)| own == name.as_bytes());
        found.map_or(&[], |(_, values)| values)
    }

    pub fn text(&self, name: &str) -> Option<String> {
        Some(String::from_utf8_lossy(self.values(name).first()?).into_owned())
    }

    pub fn number(&self, name: &str) -> Option<u32> {
        let bytes = self.values(name).first()?.as_slice();
        Some(u32::from_be_bytes(bytes.try_into().ok()?))
    }

    /// Whether the attribute has this among its values.
    pub fn has(&self, name: &str, value: impl AsRef<[u8]>) -> bool {
        self.values(name).iter().any(|own| own == value.as_ref())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_request_is_laid_out_as_the_standard_says() {
        let request = Request::new(0x4002).asking_for(&["a", "bc"]);
        let expected = b"\x02\0\x40\x02\0\0\0\x01\x01\
            \x47\0\x12attributes-charset\0\x05utf-8\
            \x48\0\x1battributes-natural-language\0\x02en\
            \x44\0\x14requested-attributes\0\x01a\x44\0\0\0\x02bc\x03";
        assert_eq!(request.bytes(), expected);
    }

    #[test]
    fn a_reply_is_read_whole_or_not_at_all() {
        let bytes = b"\x02\0\x04\x06\0\0\0\x01\x01\x04\x23\0\x01n\0\x04\0\0\0\x05\
            \x44\0\x01r\0\x01a\x44\0\0\0\x01b\x04\x03";
        let reply = Reply::parse(bytes).unwrap();
        let printers: Vec<_> = reply.groups(PRINTER_GROUP).collect();
        assert_eq!((reply.status, printers.len()), (0x0406, 2));
        assert_eq!(printers[0].number("n"), Some(5));
        assert!(printers[0].has("r", "b") && !printers[1].has("r", "b"));
        assert!((0..bytes.len()).all(|cut| Reply::parse(&bytes[..cut]).is_none()));
    }
}
