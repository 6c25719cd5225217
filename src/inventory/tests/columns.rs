//! Other people's headers, and lists without one.

use super::{error, gists, parse};

#[test]
fn a_port_column_gives_the_port() {
    for header in [
        "Name,Target,Port",
        "Printer Name,IP Address,Port",
        "PRINTER,ip_addr,TCP Port",
        "Device Name,Host,Port #",
        "printerName,IPAddress,PortNumber",
        "Description,Printer IP (static),Port No.",
        "Name,Address,Raw Port",
        "Drucker,IP-Adresse,Port",
        "名称,IP地址,端口",
        "Имя,IP-адрес,Порт",
        "プリンター名,IPアドレス,ポート",
    ] {
        let rows = "lane1,192.0.2.7,4001\nlane2,192.000.002.007,4002.0\nlane3,１９２.0.2.8,";
        let expected = [
            "lane1 192.0.2.7:4001",
            "lane2 192.0.2.7:4002",
            "lane3 192.0.2.8:9100",
        ];
        assert_eq!(gists(format!("{header}\n{rows}")), expected, "{header}");
    }
}

#[test]
fn every_cell_about_the_connection_is_read() {
    for (list, expected) in [
        ("IP,Port\n,COM3", "COM3"),
        ("IP,COM Port\nN/A,3", "COM3"),
        ("IP,Port\n192.0.2.7,4001/tcp", "192.0.2.7:4001"),
        ("IP,Port\n192.0.2.7:4001,4001", "192.0.2.7:4001"),
        ("IP,Port\n192.0.2.7,Ethernet", "192.0.2.7:9100"),
        ("IP,TCP Port\n192.0.2.7,23", "192.0.2.7:23"),
        ("Model,Port\nzebra,IP_192.0.2.7", "192.0.2.7:9100 zebra"),
        ("IP,Protocol\n192.0.2.7,UDP", "udp://192.0.2.7:3000"),
        (
            "IP,Port,Protocol\n192.0.2.7,4001,RFC 2217",
            "rfc2217://192.0.2.7:4001",
        ),
        ("IP,Protocol\n192.0.2.7,ESC/POS", "192.0.2.7:9100 escpos"),
        ("IP,Port,Interface\n192.0.2.7,4001,RS-232", "192.0.2.7:4001"),
        (
            "IP,Port,Connection\n192.0.2.7,COM3,Ethernet",
            "192.0.2.7:9100",
        ),
        ("Name,Connection\na,Serial (COM3)", "a COM3"),
        ("Name;Connection\na;COM3: 19200,E,7,1", "a COM3 19200 7E1"),
        ("Name,Device,Speed\na,ttyS0,19.2k", "a /dev/ttyS0 19200"),
        ("Port;Settings\nCOM3;9600,N,8,1", "COM3 9600 8N1"),
        (
            "Port,Baud,Data Bits,Parity,Stop Bits\nCOM3,9600,7,Even,2.0",
            "COM3 9600 7E2",
        ),
        ("Port,Parity\nCOM3,odd", "COM3 8O1"),
        ("Name,Hostname\na,prn-1", "a prn-1:9100"),
        (
            "Name,IP,Hostname\na,DHCP,prn-1.example",
            "a prn-1.example:9100",
        ),
        ("Hostname,IP\nprn-1,192.0.2.7", "prn-1 192.0.2.7:9100"),
        ("Lane,IP\n3,192.0.2.7", "lane3 192.0.2.7:9100"),
        (
            "IP,Make,Model\n192.0.2.7,NCR,7197.0",
            "192.0.2.7:9100 ncr-7197",
        ),
        (
            "Name,Address,IP\na,12 High St,192.0.2.7",
            "a 192.0.2.7:9100",
        ),
        (
            "IP,Serial,Speed,Type\n192.0.2.7,X5E1234,250,Receipt",
            "192.0.2.7:9100",
        ),
        (
            "MAC Address,Gateway,Subnet Mask,DNS,IP,Switch Port\n00:26:ab:01:02:03,192.0.2.1,255.255.255.0,192.0.2.2,192.0.2.7,4001",
            "192.0.2.7:9100",
        ),
    ] {
        assert_eq!(gists(list), [expected], "{list}");
    }
}

#[test]
fn a_cell_that_is_not_used_is_named() {
    for (title, cell) in [
        ("Port", "12"),
        ("Port", "Gi1/0/12"),
        ("Port", "515"),
        ("Protocol", "LPD"),
        ("Interface", "USB"),
        ("Flow Control", "XON/XOFF"),
        ("Baud", "9600"),
        ("Till IP", "192.0.2.50"),
        ("IP Address", "192.0.2.50"),
        ("Hostname", "prn-1"),
        ("Fallback", "192.0.2.50"),
    ] {
        let inventory = parse(format!(
            "name,target,{title}\na,192.0.2.7,{cell}\nb,192.0.2.8,"
        ));
        let [a, b] = inventory.rows() else {
            panic!("{title}")
        };
        assert_eq!(a.target().unwrap().to_string(), "tcp://192.0.2.7:9100");
        assert!(
            a.note.as_ref().is_some_and(|note| note.contains(title)),
            "{title}"
        );
        assert_eq!(b.note, None);
    }
}

#[test]
fn cells_that_disagree_make_a_bad_row() {
    for (list, start) in [
        (
            "IP,Port\n192.0.2.7:4001,4002",
            r#""IP" gives port 4001, and "Port" gives 4002"#,
        ),
        (
            "IP,Port\n192.0.2.7,91OO",
            r#""91OO" under "Port" is not a port"#,
        ),
        (
            "IP,Port\n192.0.2.7,70000",
            r#""70000" under "Port" is not a port"#,
        ),
        (
            "IP,TCP Port\n192.0.2.7,0",
            r#""0" under "TCP Port" is not a port"#,
        ),
        (
            "IP,Port\n192.0.2.7,4001/4002",
            r#""4001/4002" under "Port" is not a port"#,
        ),
        (
            "IP,Port\n192.0.2.7,1\n192.0.2.7,2",
            "this row and line 3 both lead to tcp://192.0.2.7:9100",
        ),
        (
            "IP,Interface\n192.0.2.7,USB",
            r#""Interface" says "USB", but "IP" gives a network"#,
        ),
        (
            "Port,Framing,Parity\nCOM3,8N1,Even",
            r#""Even" under "Parity" contradicts"#,
        ),
        (
            "Port,Parity\nCOM3,Mark",
            r#""Mark" under "Parity" cannot be used"#,
        ),
        (
            "IP,Port\n192.0.2.7,COM3\n192.0.2.8,",
            r#"both "IP" and "Port" could be the target"#,
        ),
    ] {
        let error = error(list);
        assert!(error.starts_with(&format!("line 2: {start}")), "{error}");
    }
}

#[test]
fn two_columns_that_could_be_the_target_are_both_named() {
    assert_eq!(
        error("Name,IP Address,Hostname\na,192.0.2.7,a.example\nb,192.0.2.8,b.example"),
        r#"both "IP Address" and "Hostname" could be the target. Which is the printer's? Rename that column to "target"."#
    );
    assert!(error("a,192.0.2.7,192.0.2.8").starts_with("both column 2 and column 3 could"));
}

#[test]
fn a_list_needs_no_header_and_no_names() {
    for (list, expected) in [
        (
            "192.0.2.7\n\n192.0.2.8 4001\nCOM3\n",
            "192.0.2.7:9100|192.0.2.8:4001|COM3",
        ),
        ("a.example\nb.example", "a.example:9100|b.example:9100"),
        ("192.0.2.7 # lane 1\n#192.0.2.8", "192.0.2.7:9100"),
        (
            "sim:escpos\nsim:star,paper-low",
            "sim:escpos|sim:star,paper-low",
        ),
        ("Our printers\n192.0.2.7", "192.0.2.7:9100"),
        ("IP\n192.0.2.7", "192.0.2.7:9100"),
        (
            "a,192.0.2.7,4001\nb,192.0.2.7,4002",
            "a 192.0.2.7:4001|b 192.0.2.7:4002",
        ),
        ("COM3\ta\tzebra\t19200\t7E1", "a COM3 zebra 19200 7E1"),
        ("Tiskárna;Kde\na;192.0.2.7", "a 192.0.2.7:9100"),
        ("name,target\n,COM3", "COM3"),
    ] {
        assert_eq!(gists(list).join("|"), expected, "{list}");
    }
    assert!(error("192.0.2.7\n192.0.2.300").starts_with("line 2: "));
}

#[test]
fn an_unknown_model_is_detected_with_a_note() {
    let inventory = parse("IP,Make,Model\n192.0.2.7,Acme,Z9");
    let row = &inventory.rows()[0];
    assert_eq!(row.connection.as_ref().unwrap().model, None);
    assert!(
        row.model_note
            .as_ref()
            .unwrap()
            .starts_with(r#""Acme Z9" is not a known model"#)
    );
}
