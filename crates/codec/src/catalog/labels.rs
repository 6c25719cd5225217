//! The names on printers and their boxes. They come from the makers' product lines, so a
//! product whose manual the model does not cite is assumed to speak as its series does.

/// The products that one model stands for.
pub struct Labels {
    pub model: &'static str,
    /// Who sells them, separated by spaces.
    pub makers: &'static str,
    /// How their names start, separated by spaces. `#` is a number, and `*` is anything.
    pub products: &'static str,
    /// Names to show, the commonest first.
    pub examples: &'static [&'static str],
    /// A maker's name alone can mean this model.
    pub is_usual: bool,
}

const fn only(
    model: &'static str,
    makers: &'static str,
    products: &'static str,
    examples: &'static [&'static str],
) -> Labels {
    Labels {
        model,
        makers,
        products,
        examples,
        is_usual: false,
    }
}

const fn usual(
    model: &'static str,
    makers: &'static str,
    products: &'static str,
    examples: &'static [&'static str],
) -> Labels {
    Labels {
        model,
        makers,
        products,
        examples,
        is_usual: true,
    }
}

const ITHACA: &str = "ITHACA TRANSACT";
const TOSHIBA: &str = "TOSHIBA TEC";
const AXIOHM: &str = "AXIOHM COGNITIVETPG COGNITIVE TPG HP";
const EPSON: &str = "EPSON SEIKO";

#[rustfmt::skip]
pub static LABELS: &[Labels] = &[
    only("ithaca-90plus", ITHACA, "90 91PLUS 92PLUS 93PLUS 94PLUS 90PLUS", &["90PLUS", "93PLUS", "Series 90"]),
    only("ithaca-90plus-epos", ITHACA, "90*EPOS 9#PLUS*EPOS", &["90PLUS EPOS"]),
    only("ithaca-80plus", ITHACA, "80 80PLUS", &["80PLUS", "Series 80"]),
    only("ithaca-150", ITHACA, "150 151 152 153 154", &["Series 150", "Ithaca 153"]),
    only("ithaca-itherm280", ITHACA, "ITHERM 280", &["iTherm 280"]),
    only("ithaca-8000", ITHACA, "8000 8040", &["Ithaca 8000", "Ithaca 8040"]),
    only("ithaca-9000", ITHACA, "9000", &["Ithaca 9000"]),
    only("ithaca-epic630", ITHACA, "EPIC630", &["Epic 630"]),
    only("ithaca-epic880", ITHACA, "EPIC880", &["Epic 880"]),
    only("ithaca-epic3000", ITHACA, "EPIC3000", &["Epic 3000"]),
    usual("ithaca-relative", ITHACA, "POSJET BANKJET KITCHENJET", &["Ithaca", "TransAct", "POSjet 1500"]),

    only("toshiba-bep", TOSHIBA, "BEP", &["B-EP2DL", "B-EP4DL", "B-EP4DL-GH32"]),
    only("toshiba-bep-wlan", TOSHIBA, "BEP*GH4# BEP*TH4# BEP*WLAN BEP*WIFI BEP*WIRELESS", &["B-EP4DL-GH40", "B-EP2DL WLAN"]),
    only("toshiba-bep-braces", TOSHIBA, "BEP*BRACES", &["B-EP4DL braces"]),
    usual("toshiba-tpcl", TOSHIBA, "BSX4 BSX5 BSX6 BSX8 BEX# BEV# BFV# BSV# BSA# B452 B852 BA4# BV4# TPCL", &["B-SX4T", "B-EX4T1", "B-EV4D", "B-FV4D", "B-SA4TM", "BV420D"]),
    only("toshiba-b850", TOSHIBA, "B850", &["B-850"]),
    usual("suremark-4610", "TOSHIBA IBM", "SUREMARK 4610", &["SureMark", "4610-2CR", "4610-TF6", "IBM"]),

    only("axiohm-apos", AXIOHM, "APOS", &["APOS Premium"]),
    only("axiohm-a794", AXIOHM, "A794", &["A794", "HP A794"]),
    only("axiohm-a795", AXIOHM, "A795", &["A795"]),
    only("axiohm-a798", AXIOHM, "A798", &["A798", "HP A798"]),
    only("axiohm-a799", AXIOHM, "A799", &["A799", "A799II", "HP Thermal Receipt Printer"]),
    // HP calls its own by these plain words, which mean nothing without its name.
    only("axiohm-a799", "HP", "*THERMALRECEIPT", &[]),
    only("axiohm-a760", AXIOHM, "A760", &["A760"]),
    only("axiohm-a776", AXIOHM, "A776 B780", &["A776", "B780", "HP Hybrid POS Printer"]),
    only("axiohm-a776", "HP", "*HYBRID", &[]),
    usual("axiohm-relative", AXIOHM, "A756 A758 A793", &["Axiohm", "TPG", "CognitiveTPG", "A758"]),

    only("ncr-7197", "NCR", "7197", &["NCR 7197", "RealPOS 7197-6001"]),
    only("ncr-7198", "NCR", "7198", &["NCR 7198"]),
    only("ncr-7199", "NCR", "7199", &["NCR 7199"]),
    only("ncr-7167", "NCR", "7167", &["NCR 7167"]),
    only("ncr-7168", "NCR", "7168", &["NCR 7168"]),
    only("ncr-7169", "NCR", "7169", &["NCR 7169"]),
    usual("ncr-relative", "NCR", "7156 7158 7193 7194", &["NCR", "NCR 7158", "NCR 7194"]),

    usual("escpos", EPSON, "TMT# TMM# TML# TMP# TMU2# TMU3# TM88 TMJ2# T88 T20 T82 T70 U220 M30 M129 M188 M244 M249 M267 M335 M338 ESCPOS",
        &["TM-T88V", "TM-T20", "TM-m30", "Epson", "Bixolon", "Citizen", "Xprinter"]),
    only("escpos-slip", EPSON, "TMH# TMU29# TMU325 TMU375 TMU5# TMU6# TMU9# TMJ7# H6000 U295 M147 M253", &["TM-U295", "TM-H6000", "TM-U675"]),
    usual("escpos", "BIXOLON SAMSUNG", "SRP# SRPF# SRPE# SRPQ# SRPS# SPPR#", &[]),
    usual("escpos", "CITIZEN", "CTS# CTE# CTD# CBM# CMP# PPU#", &[]),
    usual("escpos", "XPRINTER", "XP58 XP80 XP76 XPQ# XPC# XPN# XPT8# XPT5# XPS# XPE# XPA#", &[]),
    usual("escpos", "RONGTA", "RP58 RP80 RP32# RP33# RP85#", &[]),
    usual("escpos", "SNBC BEIYANG", "BTPR# BTPS# BTPM# BTPU#", &[]),
    usual("escpos", "HPRT", "TP80# TP585", &[]),
    usual("escpos", "SEWOO LUKHAN", "SLKT LKT#", &[]),
    usual("escpos", "POSIFLEX", "AURA PP6# PP7# PP8# PP9#", &[]),
    usual("escpos", "MUNBYN", "ITPP0#", &[]),
    usual("escpos", "SII", "RPD10 RPE1# RPF10", &[]),
    usual("escpos", "METAPACE GOOJPRT ZJIANG NETUM POSX AURES SAM4S", "POS58 POS80 ZJ58# ZJ8# ODP# ELLIX", &[]),
    // HP's newer printers were not examined. Its name alone is no more than this choice.
    usual("escpos", "HP", "", &[]),

    usual("star", "STAR", "TSP# SP5# SP7# HSP# TUP# FVP# MCPRINT MCP# MPOP STARPRNT", &["TSP143", "TSP650II", "TSP700", "mC-Print3", "mPOP", "SP742"]),
    usual("zebra", "ZEBRA ZTC ZDESIGNER", "ZD# ZT# ZQ# ZM# ZE5# ZP# GK4# GX4# GC4# GT8# QLN# KR4# S4M 105SL #XI ZPL", &["ZD420", "ZD621", "ZT230", "ZT411", "GK420d", "ZQ520"]),
];
