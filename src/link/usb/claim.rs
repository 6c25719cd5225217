//! Borrowing an interface from the kernel's printer driver, and giving it back.

use std::time::Duration;

use nusb::{Device, ErrorKind, Interface, MaybeFuture};

use super::layout::Layout;
use crate::support::deadline::Deadline;

/// The driver asks a returned printer for its id, and waits up to five seconds for that.
pub const GIVE_BACK_LIMIT: Duration = Duration::from_secs(6);

pub struct Claim {
    /// Taken only by `drop`.
    interface: Option<Interface>,
    device: Device,
    detached_driver: bool,
}

impl Claim {
    /// This runs on the caller's thread. Left behind on another, it could detach the driver
    /// just as the program ends, with nobody to give it back. The kernel bounds each step.
    pub fn take(device: &Device, layout: Layout, detach_driver: bool) -> Result<Self, nusb::Error> {
        let interface = if detach_driver {
            device.detach_and_claim_interface(layout.interface).wait()
        } else {
            device.claim_interface(layout.interface).wait()
        };
        let claim = Self {
            interface: Some(interface?),
            device: device.clone(),
            detached_driver: detach_driver,
        };
        if layout.alternate != 0 {
            claim.interface().set_alt_setting(layout.alternate).wait()?;
        }
        Ok(claim)
    }

    pub fn interface(&self) -> &Interface {
        self.interface
            .as_ref()
            .expect("the interface is held until the claim is dropped")
    }
}

impl Drop for Claim {
    /// nusb gives the driver back when the last transfer lets go of the interface, which may
    /// happen on its own thread. The program must not end before that.
    fn drop(&mut self) {
        let Some(interface) = self.interface.take() else {
            return;
        };
        let number = interface.interface_number();
        if interface.release().wait().is_ok() || !self.detached_driver {
            return;
        }
        // While the interface is still ours, the kernel answers "busy".
        let deadline = Deadline::after(Duration::from_millis(200));
        let is_busy = |error: nusb::Error| error.kind() == ErrorKind::Busy;
        while self.device.attach_kernel_driver(number).is_err_and(is_busy) && !deadline.has_passed()
        {
            std::thread::sleep(Duration::from_millis(5));
        }
    }
}
