//! Reading the registry.
#![allow(unsafe_code)]

use std::ptr::null_mut;

use windows_sys::Win32::Foundation::{ERROR_SUCCESS, INVALID_HANDLE_VALUE};
use windows_sys::Win32::System::Registry::{
    HKEY, HKEY_LOCAL_MACHINE, KEY_READ, KEY_WOW64_64KEY, RRF_RT_REG_DWORD, RRF_RT_REG_SZ,
    RegCloseKey, RegGetValueW, RegOpenKeyExW,
};

use super::{text, wide};

pub struct Key(HKEY);

impl Key {
    /// Under `HKEY_LOCAL_MACHINE`.
    pub fn of_machine(path: &str) -> Option<Self> {
        let (path, access, mut key) = (wide(path), KEY_READ | KEY_WOW64_64KEY, null_mut());
        // SAFETY: the path ends in a NUL, and the call fills in `key`.
        let result =
            unsafe { RegOpenKeyExW(HKEY_LOCAL_MACHINE, path.as_ptr(), 0, access, &mut key) };
        (result == ERROR_SUCCESS).then(|| Self(key))
    }

    /// Takes over what SetupAPI has opened.
    pub(super) fn adopt(key: HKEY) -> Option<Self> {
        (key != INVALID_HANDLE_VALUE).then(|| Self(key))
    }

    /// `None` for an empty one too.
    pub fn text(&self, name: &str) -> Option<String> {
        text(&self.value(name, RRF_RT_REG_SZ, [0u16; 512])?)
    }

    pub fn number(&self, name: &str) -> Option<u32> {
        self.value(name, RRF_RT_REG_DWORD, [0u32])
            .map(|[number]| number)
    }

    fn value<T: Into<u32>, const N: usize>(
        &self,
        name: &str,
        kind: u32,
        mut room: [T; N],
    ) -> Option<[T; N]> {
        let (name, mut size) = (wide(name), size_of_val(&room) as u32);
        let (name, data) = (name.as_ptr(), room.as_mut_ptr().cast());
        // SAFETY: the key is open, the name ends in a NUL, and `size` is the room at `data`.
        let result =
            unsafe { RegGetValueW(self.0, null_mut(), name, kind, null_mut(), data, &mut size) };
        (result == ERROR_SUCCESS).then_some(room)
    }
}

impl Drop for Key {
    fn drop(&mut self) {
        // SAFETY: the key is open, and is not used again.
        unsafe { RegCloseKey(self.0) };
    }
}
