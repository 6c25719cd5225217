use std::fs;

use super::*;
use crate::ports::{Holder, PortKind, summarise};

/// A made-up root file system.
struct Tree(tempfile::TempDir);

impl Tree {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn place(&self, path: &str) -> PathBuf {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    }

    fn files(&self, folder: &str, files: &[(&str, &str)]) {
        for (name, text) in files {
            fs::write(self.place(&format!("{folder}/{name}")), format!("{text}\n")).unwrap();
        }
    }

    fn link(&self, link: &str, to: impl AsRef<Path>) {
        std::os::unix::fs::symlink(to, self.place(link)).unwrap();
    }

    fn tty(&self, parent: &str, name: &str, attributes: &[(&str, &str)]) {
        let folder = format!("{parent}/tty/{name}");
        self.files(&folder, attributes);
        self.link(&format!("{folder}/device"), "../..");
        self.link(&format!("sys/class/tty/{name}"), self.place(&folder));
    }

    /// Returns the folder of the device's only interface.
    fn usb(&self, number: &str, class: &str, strings: &[(&str, &str)]) -> String {
        let folder = format!("sys/devices/usb1/1-{number}");
        self.files(&folder, &[("idVendor", "1209"), ("idProduct", "0001")]);
        self.files(&folder, &[("busnum", "1"), ("devnum", number)]);
        self.files(&folder, strings);
        self.link(
            &format!("sys/bus/usb/devices/1-{number}"),
            self.place(&folder),
        );
        let interface = format!("{folder}/1-{number}:1.0");
        self.files(
            &interface,
            &[("bInterfaceNumber", "00"), ("bInterfaceClass", class)],
        );
        self.files(
            &interface,
            &[("ep_02/type", "Bulk"), ("ep_02/direction", "out")],
        );
        interface
    }

    fn process(&self, pid: u32, name: &str, open: &[&str]) {
        self.files(&format!("proc/{pid}"), &[("comm", name)]);
        for (fd, path) in open.iter().enumerate() {
            self.link(&format!("proc/{pid}/fd/{fd}"), path);
        }
    }

    fn list(&self) -> Vec<Port> {
        list_under(self.0.path())
    }

    fn targets(&self) -> Vec<String> {
        self.list().into_iter().map(|port| port.target).collect()
    }
}

#[test]
fn a_machine_without_sysfs_has_no_ports() {
    let ports = Tree::new().list();
    assert!(summarise(&ports).starts_with("No serial, USB or parallel port"));
}

#[test]
fn phantom_uarts_and_consoles_are_left_out() {
    let tree = Tree::new();
    tree.tty("sys/devices/pnp0/00:01", "ttyS10", &[("type", "4")]);
    tree.tty("sys/devices/pnp0/00:02", "ttyS2", &[("type", "4")]);
    tree.tty("sys/devices/platform/serial8250", "ttyS3", &[("type", "0")]);
    tree.tty("sys/devices/platform/serial8250", "ttyS4", &[]);
    tree.files(
        "sys/class/tty",
        &[("tty1/dev", "4:1"), ("rfcomm0/dev", "216:0")],
    );
    assert_eq!(
        summarise(&tree.list()),
        "This machine has: /dev/rfcomm0, /dev/ttyS2, /dev/ttyS10."
    );
}

#[test]
fn an_adapter_has_its_stable_name_ids_and_holder() {
    let tree = Tree::new();
    let interface = tree.usb("2", "ff", &[("manufacturer", "Acme"), ("product", "UART")]);
    tree.link(&format!("{interface}/driver"), "../ftdi_sio");
    tree.tty(&format!("{interface}/ttyUSB0"), "ttyUSB0", &[]);
    tree.link("dev/serial/by-id/usb-Acme-port0", "../../ttyUSB0");
    tree.process(41, "till", &["/dev/null", "/dev/ttyUSB0", "/dev/ttyUSB0"]);
    tree.process(42, "scale", &["/dev/ttyUSB01"]);

    let [port] = &tree.list()[..] else {
        panic!("{:?}", tree.list())
    };
    assert_eq!(port.target, "/dev/serial/by-id/usb-Acme-port0");
    assert_eq!(port.device.as_deref(), Some("/dev/ttyUSB0"));
    assert_eq!(port.usb_ids.unwrap().to_string(), "1209:0001");
    assert_eq!(port.description.as_deref(), Some("Acme UART"));
    assert_eq!(
        port.holders,
        [Holder {
            pid: 41,
            name: "till".into()
        }]
    );

    let interfaces = UsbDevice::all_under(tree.0.path())[0].interfaces();
    assert_eq!(interfaces[0].tty(), Some("/dev/ttyUSB0".into()));
}

#[test]
fn a_usb_printer_has_its_id_and_both_kinds_of_holder() {
    let tree = Tree::new();
    let interface = tree.usb("3", "07", &[("serial", "A1"), ("product", "P\x1b[2J")]);
    tree.files(
        &interface,
        &[("usbmisc/lp0/dev", "180:0"), ("ieee1284_id", "MFG:Acme;")],
    );
    tree.process(7, "cat", &["/dev/usb/lp0"]);
    tree.process(8, "usb", &["/dev/bus/usb/001/003"]);

    let port = &tree.list()[0];
    assert_eq!(
        (port.kind, port.target.as_str()),
        (PortKind::Usb, "usb:1209:0001:A1")
    );
    assert_eq!(port.device.as_deref(), Some("/dev/usb/lp0"));
    assert_eq!(port.description.as_deref(), Some("P?[2J"));
    assert_eq!(port.device_id.as_deref(), Some("MFG:Acme;"));
    assert_eq!(port.holders.len(), 2);
}

#[test]
fn twins_without_serial_numbers_go_by_their_files() {
    let tree = Tree::new();
    tree.files(&tree.usb("2", "07", &[]), &[("usbmisc/lp0/dev", "180:0")]);
    tree.files(&tree.usb("3", "07", &[]), &[("usbmisc/lp1/dev", "180:1")]);
    assert_eq!(tree.targets(), ["/dev/usb/lp0", "/dev/usb/lp1"]);
}

#[test]
fn a_driverless_vendor_device_is_listed_and_a_disk_is_not() {
    let tree = Tree::new();
    tree.usb("2", "ff", &[("serial", "P")]);
    tree.usb("3", "08", &[("serial", "D")]);
    assert_eq!(tree.targets(), ["usb:1209:0001:P"]);
}

#[test]
fn the_active_configuration_is_picked_from_the_descriptors() {
    let tree = Tree::new();
    tree.usb("2", "07", &[("bConfigurationValue", "2")]);
    let configuration = |value| [9, 2, 9, 0, 0, value, 0, 0x80, 50];
    let all = [&[0; 18][..], &configuration(1), &configuration(2)].concat();
    fs::write(tree.place("sys/devices/usb1/1-2/descriptors"), all).unwrap();
    let device = &UsbDevice::all_under(tree.0.path())[0];
    assert_eq!(device.configuration().unwrap(), configuration(2));
}

#[test]
fn a_parallel_port_is_held_through_its_line_printer_file_too() {
    let tree = Tree::new();
    let files = [
        ("default/spintime", "500"),
        ("parport0/autoprobe", "MODEL:P;\nCLASS:PRINTER;"),
    ];
    tree.files("proc/sys/dev/parport", &files);
    tree.process(9, "parallel", &["/dev/lp0"]);
    assert_eq!(tree.targets(), ["/dev/parport0"]);
    let port = &tree.list()[0];
    assert_eq!(port.device_id.as_deref(), Some("MODEL:P;CLASS:PRINTER;"));
    assert_eq!(port.holders[0].pid, 9);
}

#[test]
fn a_line_printer_file_holds_the_port_that_it_is_paired_with() {
    let tree = Tree::new();
    let ports = [("parport0/spintime", "500"), ("parport1/spintime", "500")];
    tree.files("proc/sys/dev/parport", &ports);
    let users = [("lp.0/uevent", ""), ("parport1/lp.0/uevent", "")];
    tree.files("sys/bus/parport/devices", &users);
    tree.process(9, "till", &["/dev/lp0"]);
    let held: Vec<_> = tree.list().iter().map(|port| port.holders.len()).collect();
    assert_eq!(held, [0, 1]);
}

#[test]
fn only_the_master_of_this_very_pty_is_its_far_end() {
    let tree = Tree::new();
    for (pid, index) in [(1, "tty-index:\t5"), (2, "tty-index:\t6")] {
        tree.process(pid, "socat", &["/dev/ptmx", "/dev/pts/5"]);
        tree.files(&format!("proc/{pid}/fdinfo"), &[("0", index)]);
    }
    let holders = OpenFiles::scan_under(tree.0.path()).holders(Path::new("/dev/pts/5"));
    assert_eq!(
        holders,
        [Holder {
            pid: 2,
            name: "socat".into()
        }]
    );
}

#[test]
fn of_hid_devices_only_a_known_printer_is_listed() {
    let tree = Tree::new();
    tree.usb("2", "03", &[("idVendor", "04b3"), ("idProduct", "3025")]);
    tree.usb("3", "03", &[("idVendor", "04b3"), ("idProduct", "4535")]);
    assert_eq!(tree.targets(), ["usb:04b3:4535"]);
    assert!(tree.list()[0].obstacle.as_ref().unwrap().contains("HID"));
}
