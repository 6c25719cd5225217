//! Every procedure against the simulator, on a virtual clock.

mod campaign;
mod detection;
mod escpos;
mod ithaca;
mod ncr_axiohm;
mod probe;
mod rig;
mod slow_link;
mod stalls;
mod star_zebra;
mod status;
mod toshiba;
mod trouble;
mod watch;
