//! A simulated printer with a network card, for the network rig. It listens on every address, as
//! it must to hear a broadcast, so run it only inside one of the rig's namespaces.
//!
//! Usage: rig-network-printer SPEC LABEL ADDRESS [SERVICE...]

use std::error::Error;
use std::net::{Ipv4Addr, SocketAddr};

use posdiag_sim::serve::{Endpoint, Server};
use posdiag_sim::{Card, Service};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [spec, label, address, services @ ..] = &arguments[..] else {
        return Err("give SPEC LABEL ADDRESS [SERVICE...]".into());
    };
    let anywhere = |port| SocketAddr::from((Ipv4Addr::UNSPECIFIED, port));
    let mut server = Server::start(&spec.parse()?, &[Endpoint::Tcp(anywhere(9100))])?;
    let card = Card::new(label, address.parse()?);
    for name in services {
        let service = match name.as_str() {
            "enpc" => Service::Enpc,
            "star" => Service::Star,
            "star-status" => Service::StarStatus,
            "zebra" => Service::Zebra,
            "xprinter" => Service::Xprinter,
            "rongta" => Service::Rongta,
            "snmp" => Service::Snmp,
            _ => return Err(format!("there is no service {name}").into()),
        };
        server.add_service(&card, service, anywhere(service.port()))?;
    }
    println!("listening");
    loop {
        std::thread::park();
    }
}
