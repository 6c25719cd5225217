//! What a column holds, going by its title.

use super::name::{compact, is_among};
use super::values::is_one_of;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The lowest rank names the printer.
    Name(u8),
    /// Our own column, which outranks any other address.
    Target,
    Address,
    /// An address, or a host's name that need not have a dot.
    Host,
    /// A TCP port, a device or a switch's port: only the cell tells which.
    Port,
    TcpPort,
    ComPort,
    /// The kind of link or the protocol, and sometimes the port or the settings.
    Link,
    Baud,
    Framing,
    DataBits,
    Parity,
    StopBits,
    Make,
    /// The lowest rank gives the model.
    Model(u8),
    Tags,
    /// Of this kind, such as `store`.
    Place(&'static str),
    /// About the connection, and of no use to us. That is said.
    Unused,
    /// Known not to lead to the printer, though it may hold addresses.
    Unrelated,
    /// Means several things in the field, so the cells decide.
    Vague,
    Unknown,
}

impl Role {
    /// Whether a target can be made from it.
    pub fn locates(self) -> bool {
        use Role::*;
        matches!(
            self,
            Target | Address | Host | Port | TcpPort | ComPort | Link
        )
    }
}

/// The columns of a new file.
pub const OURS: [(&str, Role); 6] = [
    ("name", Role::Name(0)),
    ("target", Role::Target),
    ("model", Role::Model(0)),
    ("baud", Role::Baud),
    ("framing", Role::Framing),
    ("tags", Role::Tags),
];

/// Titles without their spaces, their accents and the words of [`FILLERS`].
const SYNONYMS: &[(Role, &str)] = &[
    (
        Role::Name(1),
        "name nom nombre nome naam bezeichnung имя название наименование 名称 名前 名",
    ),
    (
        Role::Name(2),
        "displayname friendlyname alias nickname assetname label",
    ),
    (Role::Name(5), "id assetid assettag asset"),
    (
        Role::Address,
        "ipaddress ipaddr ipadresse ipadres adresseip ipадрес ip地址 ipアドレス url uri endpoint",
    ),
    (Role::Host, "dnsname networkname"),
    (
        Role::Port,
        "puerto porta poort порт 端口 端口号 ポート ポート番号 socket tcp",
    ),
    (Role::ComPort, "com comport serialport tty"),
    (
        Role::Link,
        "connection connectiontype connectivity connectedvia connectedby connect conn interface",
    ),
    (
        Role::Link,
        "interfacetype protocol proto transport link comms communication scheme emulation",
    ),
    (
        Role::Link,
        "anschluss schnittstelle verbindung protokoll connexion conexion интерфейс 接口 接続",
    ),
    (
        Role::Baud,
        "baudrate bps bitrate bitspersecond serialspeed portspeed comspeed 波特率 ボーレート",
    ),
    (
        Role::Baud,
        "serialsettings comsettings portsettings linesettings serialparameters serialconfig",
    ),
    (Role::Framing, "dataformat serialformat frame"),
    (
        Role::DataBits,
        "databits bits bytesize wordlength datalength datenbits",
    ),
    (Role::Parity, "parity paritybit paritat parite paridad"),
    (Role::StopBits, "stopbits stopbit stop stoppbits"),
    (
        Role::Make,
        "make maker manufacturer mfr mfg brand vendor oem hersteller marque marca fabricante",
    ),
    (Role::Make, "производитель 品牌 厂商 メーカー"),
    (
        Role::Model(1),
        "model modelname makemodel makeandmodel brandmodel manufacturermodel modeltype",
    ),
    (
        Role::Model(1),
        "modell modele modelo modello модель 型号 型番 機種 モデル",
    ),
    (Role::Tags, "tag"),
    (
        Role::Place("store"),
        "store storeid storename storecode filiale magasin tienda loja магазин 门店 店舗",
    ),
    (Role::Place("shop"), "shop shopid shopname"),
    (Role::Place("site"), "site siteid sitename sitecode"),
    (
        Role::Place("branch"),
        "branch branchid branchname branchcode outlet restaurant",
    ),
    (
        Role::Place("location"),
        "location locationname loc place position standort ort emplacement ubicacion",
    ),
    (
        Role::Place("location"),
        "место расположение 位置 場所 設置場所",
    ),
    (Role::Place("area"), "area zone section room"),
    (Role::Place("department"), "department dept"),
    (Role::Place("floor"), "floor building"),
    (Role::Place("region"), "region district city"),
    (Role::Place("group"), "group"),
    (Role::Place("lane"), "lane laneid lanename checkout"),
    (
        Role::Place("register"),
        "register reg registerid registername",
    ),
    (
        Role::Place("till"),
        "till tillid tillname kasse caisse caja касса",
    ),
    (Role::Place("station"), "station terminal pos"),
    (
        Role::Vague,
        "address addr adresse адрес 地址 アドレス path serial speed type typ product settings",
    ),
    (Role::Vague, "network ethernet lan mode dns description"),
];

/// `Printer Name` is `Name`, and `Store No.` is `Store`.
const FILLERS: &str = "printer printers device drucker imprimante impresora принтер принтера 打印机 \
    プリンタ プリンター receipt number num no nr of the de";
const UNRELATED: &str = "mac gateway gw subnet mask netmask prefix vlan switch sw patch jack wall \
    router ssid dhcp dns dns1 dns2 ntp email mail street postal store site billing shipping count";
const OTHER_MACHINES: &str = "till pos pc terminal register controller computer workstation client";
const ABOUT_CONNECTING: &str = "flow flowcontrol handshake handshaking timeout queue server \
    community snmp usb vid pid udp tcp com protocol interface connection parity bluetooth";

/// The column of ours that has exactly this title.
pub fn ours(title: &str) -> Option<Role> {
    let title = Some(title).filter(|title| title.len() < 30)?;
    match title.to_lowercase().replace([' ', '_', '-'], "").as_str() {
        "baudrate" => Some(Role::Baud),
        title => Some(OURS.iter().find(|(own, _)| *own == title)?.1),
    }
}

pub fn role(title: &str) -> Role {
    const LONGEST: usize = 80;
    if title.is_empty() || title.len() > LONGEST {
        return Role::Unknown;
    }
    let remarkless = title.split(['(', '[']).next().unwrap_or_default();
    let found = ours(title).or_else(|| synonym(title));
    let found = found.or_else(|| by_words(&words(title)));
    let found = found.or_else(|| synonym(remarkless));
    found.unwrap_or(Role::Unknown)
}

/// Splits `IPAddress` and `ip_address` alike.
fn words(title: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut last = ' ';
    for c in title.chars() {
        if last.is_lowercase() && c.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(c);
        last = c;
    }
    let words = spaced.split(|c: char| c.is_whitespace() || c.is_ascii_punctuation());
    words.map(compact).filter(|word| !word.is_empty()).collect()
}

fn synonym(title: &str) -> Option<Role> {
    let all = words(title);
    let is_filler = |word: &&String| is_among(word, FILLERS);
    let kept: String = all.iter().filter(|w| !is_filler(w)).cloned().collect();
    if kept.is_empty() {
        // `Printer` and `Device` hold a name, a model or a port; `No.` only counts the rows.
        let is_subject = |word: &String| word.chars().count() > 2 && !is_one_of(word, "number num");
        return all.iter().any(is_subject).then_some(Role::Vague);
    }
    let mut prefixes = [
        "printer",
        "device",
        "drucker",
        "打印机",
        "フリンター",
        "フリンタ",
    ]
    .into_iter();
    let kept = prefixes.find_map(|p| kept.strip_prefix(p)).unwrap_or(&kept);

    let mut synonyms = SYNONYMS.iter();
    let found = synonyms.find(|(_, words)| is_among(kept, words));
    found
        .map(|(role, _)| *role)
        .or_else(|| ours(kept).filter(|&role| role == Role::Baud))
}

fn by_words(words: &[String]) -> Option<Role> {
    const MOST_WORDS: usize = 6;
    let has = |choices: &str| words.iter().any(|word| is_one_of(word, choices));
    let (is_ip, is_host) = (
        has("ip ipv4 ipv6 ipaddress ipaddr"),
        has("host hostname fqdn"),
    );
    let is_port = has("port portnumber portno portname tcpport ipport");
    let is_address = has("address addr target");
    let locates = is_ip || is_host || is_port || is_address;
    let is_ours = has("printer") || has("server") && has("terminal");
    Some(match () {
        () if words.len() > MOST_WORDS => return None,
        () if has(UNRELATED) && !(is_ip && has("printer dhcp")) => Role::Unrelated,
        () if has("macaddress macaddr switchport defaultgateway subnetmask") => Role::Unrelated,
        () if has("baud baudrate") => Role::Baud,
        () if locates && has(OTHER_MACHINES) && !is_ours => Role::Unused,
        () if locates && has("udp snmp web http admin management") => Role::Unused,
        () if locates && has("type mode") => Role::Link,
        () if is_host => Role::Host,
        () if is_port && (is_address || is_ip && has("com") || words[0] == "ip") => Role::Port,
        () if is_port && has("com serial") && !has("server tcp") => Role::ComPort,
        () if is_port && has("tcp raw tcpport") => Role::TcpPort,
        () if is_port => Role::Port,
        () if is_ip => Role::Address,
        () if is_address => Role::Vague,
        () if has(ABOUT_CONNECTING) => Role::Unused,
        () => return None,
    })
}
