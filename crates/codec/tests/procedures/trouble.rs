//! What a bad line does to the bytes.

use std::time::Duration;

/// Most strike once, at the write, reply or request of that number, counted from 0.
#[derive(Debug, Clone)]
pub enum Trouble {
    LoseWrite(usize),
    /// The second number picks the byte.
    LoseSentByte(usize, usize),
    EchoWrite(usize),
    /// These bytes come this long after the write.
    FollowWrite(usize, Duration, &'static [u8]),
    /// The second bytes come after every write that ends in the first.
    Follow(&'static [u8], &'static [u8]),
    /// Every write of these bytes is lost.
    Ignore(&'static [u8]),
    /// Every write comes back, and none arrives.
    Loopback,
    LoseReply(usize),
    LoseByte(usize, usize),
    DoubleByte(usize, usize),
    DoubleReply(usize, Duration),
    DelayReply(usize, Duration),
    Insert(usize, usize, &'static [u8]),
    Replace(usize, &'static [u8]),
    /// The link fails at this request. `true` if it can be opened again.
    Cut(usize, bool),
    /// From this request on, every read takes this long and gives these bytes.
    Babble(usize, Duration, &'static [u8]),
}

pub fn babble(troubles: &[Trouble], requests: usize) -> Option<(Duration, &'static [u8])> {
    troubles.iter().find_map(|trouble| match *trouble {
        Trouble::Babble(from, gap, bytes) if from < requests => Some((gap, bytes)),
        _ => None,
    })
}

/// What reaches the printer, and what the line itself sends back, and how late.
pub fn on_write(troubles: &[Trouble], number: usize, bytes: &[u8]) -> (Vec<u8>, Vec<u8>, Duration) {
    let (mut arriving, mut echo, mut delay) = (bytes.to_vec(), Vec::new(), Duration::ZERO);
    for trouble in troubles {
        match *trouble {
            Trouble::LoseWrite(at) if at == number => arriving.clear(),
            Trouble::LoseSentByte(at, byte) if at == number && !arriving.is_empty() => {
                arriving.remove(byte % arriving.len());
            }
            Trouble::Ignore(ignored) if ignored == bytes => arriving.clear(),
            Trouble::EchoWrite(at) if at == number => echo = bytes.to_vec(),
            Trouble::FollowWrite(at, time, noise) if at == number => {
                (echo, delay) = (noise.to_vec(), time)
            }
            Trouble::Follow(ending, noise) if bytes.ends_with(ending) => echo = noise.to_vec(),
            Trouble::Loopback => return (Vec::new(), bytes.to_vec(), Duration::ZERO),
            _ => {}
        }
    }
    (arriving, echo, delay)
}

/// What reaches the host, and how late.
pub fn on_reply(
    troubles: &[Trouble],
    number: usize,
    mut bytes: Vec<u8>,
) -> Vec<(Duration, Vec<u8>)> {
    let (mut delay, mut again) = (Duration::ZERO, None);
    for trouble in troubles {
        let length = bytes.len().max(1);
        match *trouble {
            Trouble::LoseReply(at) if at == number => bytes.clear(),
            Trouble::LoseByte(at, byte) if at == number && !bytes.is_empty() => {
                bytes.remove(byte % length);
            }
            Trouble::DoubleByte(at, byte) if at == number && !bytes.is_empty() => {
                bytes.insert(byte % length, bytes[byte % length])
            }
            Trouble::DoubleReply(at, gap) if at == number => again = Some(gap),
            Trouble::DelayReply(at, time) if at == number => delay = time,
            Trouble::Insert(at, byte, text) if at == number => {
                drop(bytes.splice(byte % length..byte % length, text.iter().copied()))
            }
            Trouble::Replace(at, other) if at == number => bytes = other.to_vec(),
            _ => {}
        }
    }
    let copy = again.map(|gap| (delay + gap, bytes.clone()));
    [(delay, bytes)].into_iter().chain(copy).collect()
}
