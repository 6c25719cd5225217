//! Every procedure against the simulator, on a virtual clock.

mod campaign;
mod detection;
mod escpos;
mod ithaca;
mod left_waiting;
mod ncr_axiohm;
mod plans;
mod probe;
mod rig;
mod slow_actions;
mod slow_link;
mod stalls;
mod star_zebra;
mod status;
mod toshiba;
mod trouble;
mod watch;
