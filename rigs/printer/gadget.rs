//! The printer as a USB device, through FunctionFS.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use posdiag_sim::serve::Server;
use posdiag_sim::{Channel, Printer};

use crate::descriptors::{self, Pipe, Shape};
use crate::journal::Logged;
use crate::{open, spawn};

const SETUP_EVENT: u8 = 4;
const ESHUTDOWN: i32 = 108;

// The fields of bmRequestType.
const TO_HOST: u8 = 0x80;
const TYPE: u8 = 0x60;
const CLASS: u8 = 0x20;
const VENDOR: u8 = 0x40;

// The requests of the printer class.
const GET_DEVICE_ID: u8 = 0;
const GET_PORT_STATUS: u8 = 1;

pub fn serve(server: &Arc<Server>, mount: &Path, shape: Shape) -> io::Result<()> {
    let mut control = open(&mount.join("ep0"))?;
    control.write_all(&shape.descriptors())?;
    control.write_all(&descriptors::no_strings())?;
    let endpoint = |pipe| {
        let file = shape.file_of(pipe).map(|name| open(&mount.join(name)));
        file.transpose()
    };
    let writer: Box<dyn Write + Send> = match endpoint(Pipe::BulkIn)? {
        Some(file) => Box::new(file),
        None => Box::new(io::sink()),
    };
    if let Some(file) = endpoint(Pipe::BulkOut)? {
        let reader = Logged::new("bulk", OutEndpoint(file));
        spawn(server, move |server| server.serve_stream(reader, writer));
    }
    if let Some(file) = endpoint(Pipe::InterruptOut)? {
        let reader = Logged::new("interrupt", OutEndpoint(file));
        spawn(server, move |server| {
            server.serve_input(Channel::UsbInterrupt, reader)
        });
    }
    spawn(server, move |server| serve_control(server, control));
    Ok(())
}

/// Outlives empty packets, and the moments when the host changes driver or setting.
struct OutEndpoint(File);

impl Read for OutEndpoint {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.0.read(buffer) {
                Ok(0) => {}
                Err(error) if error.raw_os_error() == Some(ESHUTDOWN) => {}
                result => return result,
            }
        }
    }
}

fn serve_control(server: &Server, mut control: File) -> io::Result<()> {
    loop {
        let mut event = [0; 12];
        control.read_exact(&mut event)?;
        if event[8] != SETUP_EVENT {
            continue;
        }
        let word = |at: usize| u16::from_le_bytes([event[at], event[at + 1]]);
        let (kind, request, value, length) = (event[0], event[1], word(2), word(6));
        println!("control type {kind:02X} request {request:02X} value {value:04X}");
        let reply = server.with_printer(|printer, now| match (kind & TYPE, request) {
            (CLASS, GET_DEVICE_ID) => Some(device_id(printer)),
            (CLASS, GET_PORT_STATUS) => Some(vec![port_status(printer, now)]),
            (VENDOR, _) => printer.vendor_request(now, request, value),
            _ => None,
        });
        // A transfer in the request's direction answers it. One against it is a stall, which
        // FunctionFS reports as an error.
        let _ = match (kind & TO_HOST != 0, reply) {
            (true, Some(data)) => control.write(&data[..data.len().min(length.into())]),
            (false, None) => control.write(&[]),
            (true, None) | (false, Some(_)) => control.read(&mut []),
        };
    }
}

fn device_id(printer: &Printer) -> Vec<u8> {
    let id = printer.device_id().unwrap_or_default();
    [&(id.len() as u16 + 2).to_be_bytes(), id.as_bytes()].concat()
}

fn port_status(printer: &mut Printer, now: Duration) -> u8 {
    let lines = printer.lines(now);
    u8::from(lines.paper_end) << 5 | u8::from(lines.selected) << 4 | u8::from(!lines.error) << 3
}
