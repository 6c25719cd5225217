# shellcheck shell=bash
# What Windows would have in its registry for some USB printers and printer ports.

USBPRINT='{28d78fad-5a12-11d1-ae5b-0000f803a8c2}'
SYSTEM='HKEY_LOCAL_MACHINE\System\CurrentControlSet'

# key PATH VALUE...: a value is NAME=TEXT, or NAME#NUMBER.
key() {
    local value
    printf '\n[%s]\n' "$1"
    for value in "${@:2}"; do
        if [[ $value == *=* ]]; then
            value=${value//\\/\\\\}
            printf '"%s"="%s"\n' "${value%%=*}" "${value#*=}"
        else
            printf '"%s"=dword:%08x\n' "${value%#*}" "${value#*#}"
        fi
    done
}

# usb_device INSTANCE_ID DRIVER DESCRIPTION
usb_device() {
    key "$SYSTEM\\Enum\\$1" 'ClassGUID={36fc9e60-c465-11cf-8056-444553540000}' "Service=$2" \
        "DeviceDesc=$3"
}

# usbprint_device INSTANCE_ID PORT_NUMBER
usbprint_device() {
    local name="${1//\\/#}#$USBPRINT"
    local interface="$SYSTEM\\Control\\DeviceClasses\\$USBPRINT\\##?#$name"
    usb_device "$1" usbprint 'USB Printing Support'
    key "$interface" "DeviceInstance=$1"
    key "$interface\\#" "SymbolicLink=\\\\?\\$name"
    key "$interface\\#\\Control" 'Linked#1'
    key "$interface\\#\\Device Parameters" 'Base Name=USB' "Port Number#$2" \
        'Port Description=EPSON TM-T20II'
}

# tcp_port NAME VALUE...
tcp_port() {
    key "$SYSTEM\\Control\\Print\\Monitors\\Standard TCP/IP Port\\Ports\\$1" "${@:2}"
}

# Takes what the functions above write.
import_keys() {
    { echo REGEDIT4 && cat; } >keys.reg
    timeout 90 wine reg import keys.reg
}

machine_keys() {
    usbprint_device 'USB\VID_04B8&PID_0E15\S1' 1
    usbprint_device 'USB\VID_04B8&PID_0E15\6&2A7&0&3' 2
    usb_device 'USB\VID_04B8&PID_0202\S3' TMUSB 'EPSON USB Controller for TM/BA/EU Printers'
    usb_device 'USB\VID_0404&PID_0312\S4' EdgeSer 'NCR 7197'
    key "$SYSTEM\\Enum\\USB\\VID_0404&PID_0312\\S4\\Device Parameters" PortName=COM35
    usb_device 'USB\VID_046D&PID_C077\S5' HidUsb 'A mouse'
    key 'HKEY_LOCAL_MACHINE\Software\Microsoft\Windows NT\CurrentVersion\Ports' COM33:=38400,n,8,1
}
