//! Speed, framing and modem lines, through the serialport crate on every system.

use std::io;

use posdiag_codec::Lines;
use serialport::{DataBits, SerialPort, StopBits};

use crate::link::{LineSettings, Parity};

pub fn set_line(port: &mut impl SerialPort, line: LineSettings) -> io::Result<()> {
    port.set_baud_rate(line.baud)?;
    port.set_data_bits(match line.framing.data_bits {
        7 => DataBits::Seven,
        _ => DataBits::Eight,
    })?;
    port.set_parity(match line.framing.parity {
        Parity::None => serialport::Parity::None,
        Parity::Even => serialport::Parity::Even,
        Parity::Odd => serialport::Parity::Odd,
    })?;
    port.set_stop_bits(match line.framing.stop_bits {
        2 => StopBits::Two,
        _ => StopBits::One,
    })?;
    Ok(())
}

/// Errors are ignored, because ptys and some Bluetooth ports have no modem lines.
pub fn raise_dtr_and_rts(port: &mut impl SerialPort) {
    let _ = port.write_data_terminal_ready(true);
    let _ = port.write_request_to_send(true);
}

pub fn lines(port: &mut impl SerialPort) -> Lines {
    let mut lines = Lines::default();
    lines.dsr = port.read_data_set_ready().ok();
    lines.cts = port.read_clear_to_send().ok();
    lines
}
