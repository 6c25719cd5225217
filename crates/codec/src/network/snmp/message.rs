//! SNMP version 1 messages with one object each (RFC 1157). There is no way to build a Set.

const INTEGER: u8 = 0x02;
const OCTETS: u8 = 0x04;
const NULL: u8 = 0x05;
const OID: u8 = 0x06;
const SEQUENCE: u8 = 0x30;
const GET: u8 = 0xA0;
const GET_NEXT: u8 = 0xA1;
const RESPONSE: u8 = 0xA2;
const MOST_ARCS: usize = 128;
/// Room for an IEEE 1284 id.
const MOST_OCTETS: usize = 1024;

pub type Oid = Vec<u32>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Value {
    Integer(i64),
    Octets(Vec<u8>),
    Oid(Oid),
    Other,
}

/// One object for each request, because one that is missing fails the whole of it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Request {
    Get(Oid),
    GetNext(Oid),
}

pub struct Response {
    pub id: i64,
    /// `None` if the agent lacks the object.
    pub object: Option<(Oid, Value)>,
}

impl Request {
    fn parts(&self) -> (u8, Vec<u8>) {
        let (Self::Get(oid) | Self::GetNext(oid)) = self;
        let arcs = [oid[0] * 40 + oid[1]]
            .into_iter()
            .chain(oid[2..].iter().copied());
        let name = arcs.flat_map(|arc| {
            let shifts = [28, 21, 14, 7]
                .into_iter()
                .filter(move |shift| arc >> shift != 0);
            let leading = shifts.map(move |shift| (arc >> shift) as u8 | 0x80);
            leading.chain([arc as u8 & 0x7F])
        });
        let kind = if matches!(self, Self::Get(_)) {
            GET
        } else {
            GET_NEXT
        };
        (kind, name.collect())
    }

    /// A hash of the request, so that a broadcast serves every host and a recorded reply finds
    /// its question in any order. Traces depend on it. It always takes four bytes.
    pub fn id(&self) -> i64 {
        let (kind, name) = self.parts();
        let step = |hash: u32, &byte: &u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        let hash = [kind].iter().chain(&name).fold(0x811C_9DC5, step);
        i64::from(hash >> 2 | 0x4000_0000)
    }

    pub fn encode(&self, community: &[u8]) -> Vec<u8> {
        let (kind, name) = self.parts();
        let binding = wrap(SEQUENCE, &[&wrap(OID, &[&name]), &[NULL, 0]]);
        let id = wrap(INTEGER, &[&self.id().to_be_bytes()[4..]]);
        let zero = &[INTEGER, 1, 0];
        let body = wrap(kind, &[&id, zero, zero, &wrap(SEQUENCE, &[&binding])]);
        message(community, &body)
    }
}

fn message(community: &[u8], body: &[u8]) -> Vec<u8> {
    wrap(
        SEQUENCE,
        &[&[INTEGER, 1, 0], &wrap(OCTETS, &[community]), body],
    )
}

fn wrap(tag: u8, parts: &[&[u8]]) -> Vec<u8> {
    let content = parts.concat();
    let header: &[u8] = match (content.len() as u16).to_be_bytes() {
        [0, low @ ..0x80] => &[tag, low],
        [0, low] => &[tag, 0x81, low],
        [high, low] => &[tag, 0x82, high, low],
    };
    [header, &content].concat()
}

/// Takes the next element off `bytes`, and gives its tag and content.
fn take<'a>(bytes: &mut &'a [u8]) -> Option<(u8, &'a [u8])> {
    let (&[tag, first], rest) = bytes.split_first_chunk()?;
    let (digits, rest) = match first {
        ..=0x7F => (&[first][..], rest),
        0x81..=0x84 => rest.split_at_checked(usize::from(first & 7))?,
        _ => return None,
    };
    let length = digits
        .iter()
        .fold(0, |sum, &digit| sum << 8 | usize::from(digit));
    let content;
    (content, *bytes) = rest.split_at_checked(length)?;
    Some((tag, content))
}

fn expect<'a>(bytes: &mut &'a [u8], wanted: u8) -> Option<&'a [u8]> {
    take(bytes).and_then(|(tag, content)| (tag == wanted).then_some(content))
}

fn integer(content: &[u8]) -> Option<i64> {
    let (&first, rest) = content.split_first().filter(|_| content.len() <= 8)?;
    let step = |sum: i64, &digit: &u8| sum << 8 | i64::from(digit);
    Some(rest.iter().fold(i64::from(first as i8), step))
}

fn oid(content: &[u8]) -> Option<Oid> {
    (*content.last()? < 0x80).then_some(())?;
    let arcs = content.split_inclusive(|&byte| byte < 0x80).map(|digits| {
        let step = |sum: u32, digit: &u8| Some(sum.checked_mul(128)? | u32::from(digit & 0x7F));
        digits.iter().try_fold(0, step)
    });
    let arcs: Oid = arcs
        .collect::<Option<_>>()
        .filter(|arcs: &Oid| arcs.len() < MOST_ARCS)?;
    let top = (arcs[0] / 40).min(2);
    Some([&[top, arcs[0] - top * 40], &arcs[1..]].concat())
}

/// What follows the version and the community.
fn body(mut bytes: &[u8]) -> Option<&[u8]> {
    let mut content = expect(&mut bytes, SEQUENCE)?;
    (expect(&mut content, INTEGER)? == [0]).then_some(())?;
    expect(&mut content, OCTETS)?;
    Some(content)
}

pub fn is_response(bytes: &[u8]) -> bool {
    Response::decode(bytes).is_some()
}

/// The id of a request or a response, as it is encoded.
pub fn request_id(bytes: &[u8]) -> Option<&[u8]> {
    expect(&mut take(&mut body(bytes)?)?.1, INTEGER)
}

/// The message with four stars for its community, or nothing if it is not one.
pub fn without_community(bytes: &[u8]) -> Vec<u8> {
    body(bytes).map_or_else(Vec::new, |body| message(b"****", body))
}

impl Response {
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let mut fields = expect(&mut body(bytes)?, RESPONSE)?;
        let mut number = || integer(expect(&mut fields, INTEGER)?);
        let (id, error, _index) = (number()?, number()?, number()?);
        if error != 0 {
            return Some(Self { id, object: None });
        }
        let mut binding = expect(&mut expect(&mut fields, SEQUENCE)?, SEQUENCE)?;
        let name = oid(expect(&mut binding, OID)?)?;
        let value = match take(&mut binding)? {
            (INTEGER, content) => integer(content).map(Value::Integer),
            (OCTETS, content) => Some(Value::Octets(
                content[..content.len().min(MOST_OCTETS)].into(),
            )),
            (OID, content) => oid(content).map(Value::Oid),
            _ => None,
        };
        let object = Some((name, value.unwrap_or(Value::Other)));
        Some(Self { id, object })
    }
}
