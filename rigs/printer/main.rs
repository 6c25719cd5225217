//! A simulated printer for the qemu rig, at the far end of a cable or as a USB device.
//!
//! Each line of standard input is a simulator word. Standard output lists what the host sent and,
//! once standard input ends, what that did to the printer.

mod descriptors;
mod gadget;
mod journal;

use std::error::Error;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{process, thread};

use clap::{Parser, Subcommand};
use posdiag_sim::Spec;
use posdiag_sim::serve::Server;

use descriptors::Shape;
use journal::Logged;

#[derive(Parser)]
struct Arguments {
    /// MODEL[,WORD...]
    spec: String,
    #[command(subcommand)]
    link: Link,
}

#[derive(Subcommand)]
enum Link {
    /// Serve a device file that passes bytes unchanged
    Cable { device: PathBuf },
    /// Be the function behind a mounted FunctionFS
    Usb { mount: PathBuf, shape: Shape },
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    let spec: Spec = arguments.spec.parse()?;
    let server = Arc::new(Server::start(&spec, &[])?);
    match arguments.link {
        Link::Cable { device } => serve_cable(&server, &device)?,
        Link::Usb { mount, shape } => gadget::serve(&server, &mount, shape)?,
    }
    println!("serving");
    for word in io::stdin().lines() {
        let word = word?;
        server.apply(&word)?;
        println!("applied {word}");
    }
    server.with_printer(|printer, now| {
        println!("effects {:?}", printer.effects());
        println!("can print: {}", printer.can_print(now));
    });
    Ok(())
}

fn serve_cable(server: &Arc<Server>, device: &Path) -> io::Result<()> {
    let writer = open(device)?;
    let reader = Logged::new("cable", writer.try_clone()?);
    spawn(server, move |server| server.serve_stream(reader, writer));
    Ok(())
}

fn open(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).open(path)
}

/// A dead link would pass for a silent printer, so it ends the program.
fn spawn(server: &Arc<Server>, job: impl FnOnce(&Server) -> io::Result<()> + Send + 'static) {
    let server = Arc::clone(server);
    thread::spawn(move || {
        eprintln!("a link ended: {:?}", job(&server));
        process::exit(1);
    });
}
