//! The USB descriptors, in the form of linux/usb/functionfs.h.

use clap::ValueEnum;

#[derive(Clone, Copy, ValueEnum)]
pub enum Shape {
    /// Printer class, with bulk OUT and IN
    TwoWay,
    /// Printer class, with only bulk OUT
    OneWay,
    /// Printer class, with interrupt OUT as well
    Interrupt,
    /// The same endpoints in a vendor class, behind an interface that takes the first numbers
    Vendor,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Pipe {
    BulkOut,
    BulkIn,
    InterruptOut,
}

struct Interface {
    /// Class, subclass and protocol.
    kind: [u8; 3],
    pipes: &'static [Pipe],
}

const BULK: &[Pipe] = &[Pipe::BulkOut, Pipe::BulkIn];
const ALL: &[Pipe] = &[Pipe::BulkOut, Pipe::BulkIn, Pipe::InterruptOut];

const DESCRIPTORS_MAGIC: u32 = 3;
const STRINGS_MAGIC: u32 = 2;
const HAS_FULL_SPEED: u32 = 1;
/// Without this, requests addressed to the device never reach us.
const ALL_CONTROL_RECIPIENTS: u32 = 64;

impl Shape {
    /// The printer's own comes last.
    fn interfaces(self) -> Vec<Interface> {
        let interface = |kind, pipes| Interface { kind, pipes };
        match self {
            Self::TwoWay => vec![interface([7, 1, 2], BULK)],
            Self::OneWay => vec![interface([7, 1, 1], &[Pipe::BulkOut])],
            Self::Interrupt => vec![interface([7, 1, 2], ALL)],
            Self::Vendor => vec![interface([10, 0, 0], BULK), interface([255, 0, 0], ALL)],
        }
    }

    /// FunctionFS names its files by their place among the descriptors.
    pub fn file_of(self, wanted: Pipe) -> Option<String> {
        let interfaces = self.interfaces();
        let (own, others) = interfaces.split_last()?;
        let before: usize = others.iter().map(|other| other.pipes.len()).sum();
        let place = own.pipes.iter().position(|&pipe| pipe == wanted)?;
        Some(format!("ep{}", before + place + 1))
    }

    /// The controller replaces these endpoint numbers with its own.
    pub fn descriptors(self) -> Vec<u8> {
        let mut list = Vec::new();
        let mut number = 0;
        for (index, Interface { kind, pipes }) in (0..).zip(self.interfaces()) {
            list.push([&[9, 4, index, 0, pipes.len() as u8], &kind[..], &[0]].concat());
            for pipe in pipes {
                number += 1;
                list.push(match pipe {
                    Pipe::BulkOut => vec![7, 5, number, 2, 64, 0, 0],
                    Pipe::BulkIn => vec![7, 5, 0x80 | number, 2, 64, 0, 0],
                    Pipe::InterruptOut => vec![7, 5, number, 3, 8, 0, 1],
                });
            }
        }
        let fields = [HAS_FULL_SPEED | ALL_CONTROL_RECIPIENTS, list.len() as u32];
        block(DESCRIPTORS_MAGIC, fields, &list.concat())
    }
}

pub fn no_strings() -> Vec<u8> {
    block(STRINGS_MAGIC, [0, 0], &[])
}

fn block(magic: u32, fields: [u32; 2], body: &[u8]) -> Vec<u8> {
    let header = [magic, 16 + body.len() as u32, fields[0], fields[1]];
    [header.map(u32::to_le_bytes).as_flattened(), body].concat()
}
