//! Whatever CUPS or Windows says of a printer is read or refused, and none of it reaches a terminal
//! raw. No socket is opened.
#![no_main]

use posdiag::ports::instance_id::InstanceId;
use posdiag::queue::cups::device_uri::DeviceUri;
use posdiag::queue::cups::ipp::Reply;
use posdiag::queue::cups::{readings, server};
use posdiag::support::safe_text::is_unsafe;
use posdiag::target::Target;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for reply in server::receive(bytes)
        .into_iter()
        .chain(Reply::parse(bytes))
    {
        for queue in readings(&reply, &reply, false) {
            assert!(!queue.name.contains(is_unsafe) && !queue.port.contains(is_unsafe));
            assert!(queue.jobs.held <= queue.jobs.count);
        }
    }
    let text = String::from_utf8_lossy(bytes);
    if let Some(serial) = InstanceId::parse(&text).and_then(|id| id.serial) {
        assert!(!serial.is_empty() && text.contains(&serial));
    }
    let uri = DeviceUri::parse(&text);
    assert!(!uri.shown().contains(is_unsafe));
    if let Some(Ok(target)) = uri.behind(true, Vec::new).target().map(Target::read) {
        assert!(matches!(target, Target::Tcp(_) | Target::Device(_)));
    }
});
