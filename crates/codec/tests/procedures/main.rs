//! Every procedure against the simulator, on a virtual clock.

mod campaign;
mod detection;
mod escpos;
mod grouped_questions;
mod ithaca;
mod ithaca_pending;
mod ithaca_relatives;
mod left_waiting;
mod ncr_axiohm;
mod plans;
mod probe;
mod reboot_proof;
mod relatives;
mod rig;
mod round_trip_counts;
mod slip;
mod slow_actions;
mod slow_link;
mod stalls;
mod star_zebra;
mod status;
mod suremark;
mod toshiba;
mod toshiba_details;
mod trouble;
mod watch;
