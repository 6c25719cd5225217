//! Files that Windows saved in the code page of its language.

use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use super::parse;

#[test]
fn names_are_read_in_the_files_own_encoding() {
    let mut wrong = Vec::new();
    for (encoding, lists) in [
        (
            GBK,
            "收银台1|前台|厨房,吧台|一号收银台,二号收银台,仓库|打印机|1号|收银1,收银2|后厨|外卖,前台",
        ),
        (
            SHIFT_JIS,
            "レジ1|厨房|レジ1,レジ2,キッチン|受付|倉庫,事務所|ﾚｼﾞ1|カウンター",
        ),
        (
            WINDOWS_1251,
            "Касса 1|Бар|Кухня,Склад|касса|КАССА 1,КАССА 2|Зал|Каса 1,Кухня",
        ),
        (
            WINDOWS_1252,
            "Café|Süd,Bäckerei|Caja nº 1|Recepção|Kød,Smørrebrød|Entrée à gauche|Ø|Þjónusta|Straße – 2",
        ),
        (WINDOWS_1250, "Łódź,Księgowość"),
        (BIG5, "收銀台一,廚房,櫃檯"),
        (EUC_KR, "계산대1,주방,카운터"),
    ] {
        for list in lists.split('|') {
            let rows = list.split(',').map(|name| format!("{name},COM1\r\n"));
            let text = format!("name,target\r\n{}", rows.collect::<String>());
            let inventory = parse(encoding.encode(&text).0);
            let names: Vec<_> = inventory.rows().iter().map(|row| row.label()).collect();
            let is_noted = inventory.encoding_note().is_some();
            if names.join(",") != list || is_noted == (encoding == WINDOWS_1252) {
                wrong.push((list, names, inventory.encoding_note()));
            }
        }
    }
    assert_eq!(wrong, []);
}
