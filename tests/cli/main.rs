//! The real program, against printers on ptys and loopback.
#![cfg(target_os = "linux")]

mod actions;
mod cupsd;
mod docs;
mod emupos;
mod families;
mod field_cases;
mod fleet;
mod formats;
mod from_cron;
mod labels;
mod lists;
mod network;
mod output;
mod peers;
mod probe;
mod program;
mod queues;
mod relatives;
mod second_channel;
mod slip;
mod slow_link;
mod traces;
mod two_users;
mod usage;
mod watch;
mod watch_beside_till;
