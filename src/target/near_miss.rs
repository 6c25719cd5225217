//! Spellings that are not ours and have only one meaning.

use std::net::Ipv4Addr;

use super::address::ipv4;
use super::typed::narrow;

/// Our spelling of `text`, if it is a near miss.
pub(super) fn respell(text: &str) -> Option<String> {
    let narrowed = narrow(text);
    let plain = narrowed.trim();
    let respelled = device(plain)
        .or_else(|| web_page(plain))
        .or_else(|| address(plain))
        .or_else(|| scheme(plain))
        .or_else(|| usb_ids(plain));
    // A file's name may really hold a full-width character.
    let may_be_a_file = text.contains('/') && !text.contains("://") || text.starts_with("replay:");
    respelled.or_else(|| (plain != text && !may_be_a_file).then(|| plain.into()))
}

/// The host of a URL.
pub(super) fn authority(rest: &str) -> &str {
    let authority = rest.split(['/', '?', '#']).next().unwrap_or_default();
    authority.rsplit('@').next().unwrap_or_default()
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `ttyUSB0`, `dev/ttyusb0` and `COM 3`.
fn device(text: &str) -> Option<String> {
    const STEMS: [&str; 9] = [
        "ttyUSB", "ttyACM", "ttyS", "ttyAMA", "ttyXRUSB", "rfcomm", "parport", "usb/lp", "usblp",
    ];
    let mut folders = ["/dev/", "dev/"].into_iter();
    let name = folders.find_map(|folder| text.strip_prefix(folder));
    let name = name.unwrap_or(text);
    if name.starts_with("cu.usb") || name.starts_with("tty.usb") {
        return Some(format!("/dev/{name}"));
    }
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = Some(&name[stem.len()..]).filter(|number| is_number(number))?;
    if stem
        .trim_end_matches([' ', '-'])
        .eq_ignore_ascii_case("com")
        && name == text
    {
        return Some(format!("COM{number}"));
    }
    let ours = STEMS.iter().find(|ours| ours.eq_ignore_ascii_case(stem))?;
    // Linux has /dev/ttyS0, and macOS has /dev/ttys000.
    let is_pty = text.starts_with("/dev/ttys") && (cfg!(target_os = "macos") || number.len() > 2);
    (!is_pty).then(|| format!("/dev/{ours}{number}"))
}

/// The printer's own web page. Another port, or a queue's path, may belong to another machine.
fn web_page(text: &str) -> Option<String> {
    let (scheme, rest) = text.split_once("://")?;
    let web_port = match scheme.to_ascii_lowercase().as_str() {
        "http" => ":80",
        "https" => ":443",
        _ => return None,
    };
    let host = authority(rest);
    let host = host.strip_suffix(web_port).unwrap_or(host);
    let has_port = host.contains(':') && !host.ends_with(']');
    let is_own = (!has_port || host.ends_with(":9100")) && !rest.contains("/printers/");
    is_own.then(|| format!("tcp://{host}"))
}

/// `192.0.2.7 9100`, `192.0.2.7/24`, `192,0,2,7`, and Windows' port name `IP_192.0.2.7`.
fn address(text: &str) -> Option<String> {
    let text = text.strip_prefix("IP_").unwrap_or(text);
    let text = text.trim_end_matches(['/', '.', ',', ';']);
    if let Some(ip) = ipv4(&text.replace(',', ".")) {
        return Some(ip.to_string());
    }
    let rest = text.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = Some(&text[rest.len()..]).filter(|number| is_number(number))?;
    if let Some(ip) = rest.strip_suffix('/').and_then(ipv4) {
        return is_host_of_subnet(ip, number.parse().ok()?).then(|| ip.to_string());
    }
    let host = rest.trim_end_matches([' ', ':', ',', ';']);
    let host = host.strip_suffix(" port").unwrap_or(host);
    let is_host = ipv4(host).is_some() || host == "localhost" || is_domain(host);
    // A shorter number is more likely a piece of a name or of the address.
    let is_port = number.len() >= 3 || rest.contains(':');
    (is_host && is_port).then(|| format!("{host}:{number}"))
}

fn is_host_of_subnet(ip: Ipv4Addr, prefix: u32) -> bool {
    prefix == 32 || (8..32).contains(&prefix) && ip.to_bits() << prefix != 0
}

/// Whether `text` has the shape of `printer.example`.
pub fn is_domain(text: &str) -> bool {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
    let ends_in_a_word = text.rsplit_once('.').is_some_and(|(rest, last)| {
        !rest.is_empty() && last.len() > 1 && last.starts_with(|c: char| c.is_ascii_lowercase())
    });
    ends_in_a_word && text.chars().all(is_allowed)
}

/// `tcp:192.0.2.7` and `tcp//192.0.2.7`.
fn scheme(text: &str) -> Option<String> {
    let (scheme, rest) = text.split_once([':', '/'])?;
    let is_ours =
        ["tcp", "udp", "socket", "rfc2217", "snmp"].contains(&&*scheme.to_ascii_lowercase());
    let rest = rest.trim_start_matches('/');
    (is_ours && rest.contains('.')).then(|| format!("{scheme}://{rest}"))
}

/// `04b8:0202`, as `lsusb` shows it. No one writes a port with a letter or a leading zero.
fn usb_ids(text: &str) -> Option<String> {
    let (vendor, product) = text.split_once(':')?;
    let is_id = |id: &str| id.len() == 4 && id.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_port = is_number(product) && !product.starts_with('0') && !vendor.starts_with('0');
    (is_id(vendor) && is_id(product) && !is_port).then(|| format!("usb:{text}"))
}
