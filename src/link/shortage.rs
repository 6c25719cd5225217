//! Running out of this machine's own files, memory, threads or ports, which is no printer's fault.

use std::io::{self, ErrorKind};

#[cfg(unix)]
const CODES: [i32; 4] = [libc::EMFILE, libc::ENFILE, libc::ENOMEM, libc::ENOBUFS];
/// ERROR_TOO_MANY_OPEN_FILES, ERROR_NO_SYSTEM_RESOURCES, WSAEMFILE and WSAENOBUFS.
#[cfg(windows)]
const CODES: [i32; 4] = [4, 1450, 10024, 10055];

pub fn is_shortage(error: &io::Error) -> bool {
    // The system chooses our local ports, so the last two mean that it has none left.
    matches!(
        error.kind(),
        ErrorKind::OutOfMemory | ErrorKind::AddrInUse | ErrorKind::AddrNotAvailable
    ) || error
        .raw_os_error()
        .is_some_and(|code| CODES.contains(&code))
}

#[cfg(all(test, unix))]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::link::{device, net};
    use crate::support::failure::Kind;

    #[test]
    fn a_shortage_keeps_its_kind_and_blames_no_printer() {
        for (code, kind) in [
            (libc::EMFILE, Kind::OpenFailed),
            (libc::ENFILE, Kind::OpenFailed),
            (libc::ENOMEM, Kind::OpenFailed),
            (libc::ENOBUFS, Kind::OpenFailed),
            (libc::EADDRINUSE, Kind::OpenFailed),
            (libc::EADDRNOTAVAIL, Kind::Unreachable),
        ] {
            let error = io::Error::from_raw_os_error(code);
            let failure = net::cannot_reach("192.0.2.7:9100", &error);
            assert_eq!((failure.kind, failure.is_shortage), (kind, true));
            assert!(failure.causes.is_empty(), "{failure}");
            assert!(device::open_failed(Path::new("/dev/ttyUSB0"), &error).is_shortage);
        }
        let no_route = io::Error::from_raw_os_error(libc::EHOSTUNREACH);
        assert!(!net::cannot_reach("192.0.2.7:9100", &no_route).is_shortage);
    }
}
