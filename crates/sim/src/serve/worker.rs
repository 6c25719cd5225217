//! The thread behind an endpoint.

use std::thread::JoinHandle;

/// An endpoint's thread, and the way to get it out of its blocking call.
pub(super) struct Worker {
    pub thread: JoinHandle<()>,
    pub wake: Box<dyn FnOnce() + Send + Sync>,
}
