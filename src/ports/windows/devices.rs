//! The devices that are plugged in, through SetupAPI. None is opened.
#![allow(unsafe_code)]

use std::ptr::{null, null_mut};

use windows_sys::Win32::Devices::DeviceAndDriverInstallation::*;
use windows_sys::Win32::Devices::Properties::DEVPKEY_Device_BusReportedDeviceDesc;
use windows_sys::Win32::Foundation::INVALID_HANDLE_VALUE;
use windows_sys::Win32::System::Registry::KEY_READ;
use windows_sys::core::GUID;

use super::registry::Key;
use super::{text, wide};

const USBPRINT_INTERFACE: GUID = GUID::from_u128(0x28d78fad_5a12_11d1_ae5b_0000f803a8c2);
/// In UTF-16 units. An instance id has at most 200.
const ROOM: usize = 1024;

pub struct DeviceSet(HDEVINFO);

pub struct Device<'a> {
    set: &'a DeviceSet,
    data: SP_DEVINFO_DATA,
}

/// A way into a device.
pub struct Interface<'a> {
    pub device: Device<'a>,
    pub path: String,
    pub key: Option<Key>,
}

impl DeviceSet {
    pub fn of_usbprint() -> Option<Self> {
        let flags = DIGCF_PRESENT | DIGCF_DEVICEINTERFACE;
        // SAFETY: the call only reads the GUID.
        Self::adopt(unsafe { SetupDiGetClassDevsW(&USBPRINT_INTERFACE, null(), null_mut(), flags) })
    }

    pub fn on_usb() -> Option<Self> {
        let (bus, flags) = (wide("USB"), DIGCF_PRESENT | DIGCF_ALLCLASSES);
        // SAFETY: the name ends in a NUL.
        Self::adopt(unsafe { SetupDiGetClassDevsW(null(), bus.as_ptr(), null_mut(), flags) })
    }

    fn adopt(set: HDEVINFO) -> Option<Self> {
        (set != INVALID_HANDLE_VALUE as HDEVINFO).then(|| Self(set))
    }

    fn blank_device(&self) -> Device<'_> {
        let data = SP_DEVINFO_DATA {
            cbSize: size_of::<SP_DEVINFO_DATA>() as u32,
            ..Default::default()
        };
        Device { set: self, data }
    }

    pub fn devices(&self) -> impl Iterator<Item = Device<'_>> {
        (0..).map_while(|index| {
            let mut device = self.blank_device();
            // SAFETY: the set is open, and the struct has its size in it.
            let found = unsafe { SetupDiEnumDeviceInfo(self.0, index, &mut device.data) };
            (found != 0).then_some(device)
        })
    }

    pub fn usbprint_interfaces(&self) -> impl Iterator<Item = Interface<'_>> {
        let all = (0..).map_while(|index| {
            let mut data = SP_DEVICE_INTERFACE_DATA {
                cbSize: size_of::<SP_DEVICE_INTERFACE_DATA>() as u32,
                ..Default::default()
            };
            // SAFETY: the set is open, and the struct has its size in it.
            let found = unsafe {
                SetupDiEnumDeviceInterfaces(self.0, null(), &USBPRINT_INTERFACE, index, &mut data)
            };
            (found != 0).then_some(data)
        });
        all.filter_map(|data| self.interface(&data))
    }

    fn interface(&self, data: &SP_DEVICE_INTERFACE_DATA) -> Option<Interface<'_>> {
        /// SP_DEVICE_INTERFACE_DETAIL_DATA_W, with room for its path.
        #[repr(C)]
        struct Detail(u32, [u16; ROOM]);

        let mut detail = Detail(
            size_of::<SP_DEVICE_INTERFACE_DETAIL_DATA_W>() as u32,
            [0; ROOM],
        );
        let (place, size) = ((&raw mut detail).cast(), size_of::<Detail>() as u32);
        let mut device = self.blank_device();
        // SAFETY: the set is open, `data` came from it, and `size` is the room at `place`.
        let (found, key) = unsafe {
            (
                SetupDiGetDeviceInterfaceDetailW(
                    self.0,
                    data,
                    place,
                    size,
                    null_mut(),
                    &mut device.data,
                ),
                Key::adopt(SetupDiOpenDeviceInterfaceRegKey(self.0, data, 0, KEY_READ)),
            )
        };
        let path = text(&detail.1).filter(|_| found != 0)?;
        Some(Interface { device, path, key })
    }
}

impl Drop for DeviceSet {
    fn drop(&mut self) {
        // SAFETY: the set is open, and every device that borrowed it is gone.
        unsafe { SetupDiDestroyDeviceInfoList(self.0) };
    }
}

impl Device<'_> {
    /// As in `USB\VID_04B8&PID_0E15\SERIAL`.
    pub fn instance_id(&self) -> Option<String> {
        // SAFETY: the device is of this set, and the buffer has ROOM units.
        filled(|buffer| unsafe {
            SetupDiGetDeviceInstanceIdW(self.set.0, &self.data, buffer, ROOM as u32, null_mut())
                != 0
        })
    }

    pub fn parent_instance_id(&self) -> Option<String> {
        let mut parent = 0;
        // SAFETY: the first call fills in `parent`, and the buffer has ROOM units.
        filled(|buffer| unsafe {
            CM_Get_Parent(&mut parent, self.data.DevInst, 0) == CR_SUCCESS
                && CM_Get_Device_IDW(parent, buffer, ROOM as u32, 0) == CR_SUCCESS
        })
    }

    /// One of the SPDRP values that is text, or the first of a list.
    pub fn property(&self, which: u32) -> Option<String> {
        let (set, size) = (self.set.0, ROOM as u32 * 2);
        // SAFETY: the device is of this set, and the buffer has `size` bytes.
        filled(|buffer| unsafe {
            SetupDiGetDeviceRegistryPropertyW(
                set,
                &self.data,
                which,
                null_mut(),
                buffer.cast(),
                size,
                null_mut(),
            ) != 0
        })
    }

    /// What the device calls itself. Its other names are its driver's.
    pub fn product(&self) -> Option<String> {
        let (set, size, mut kind) = (self.set.0, ROOM as u32 * 2, 0);
        let key = &DEVPKEY_Device_BusReportedDeviceDesc;
        // SAFETY: the device is of this set, and the buffer has `size` bytes.
        filled(|buffer| unsafe {
            SetupDiGetDevicePropertyW(
                set,
                &self.data,
                key,
                &mut kind,
                buffer.cast(),
                size,
                null_mut(),
                0,
            ) != 0
        })
    }

    /// The COM port that its driver has made of it.
    pub fn com_port(&self) -> Option<String> {
        // SAFETY: the device is of this set.
        let key = unsafe {
            SetupDiOpenDevRegKey(
                self.set.0,
                &self.data,
                DICS_FLAG_GLOBAL,
                0,
                DIREG_DEV,
                KEY_READ,
            )
        };
        (Key::adopt(key)?.text("PortName")).filter(|name| name.starts_with("COM"))
    }
}

fn filled(call: impl FnOnce(*mut u16) -> bool) -> Option<String> {
    let mut buffer = [0; ROOM];
    call(buffer.as_mut_ptr()).then(|| text(&buffer))?
}
