//! The ways in which people and spreadsheets save a clean CSV file again.

use unicode_normalization::UnicodeNormalization;

type Rows = Vec<Vec<String>>;

fn csv(rows: &Rows, delimiter: u8) -> String {
    let mut writer =
        csv::WriterBuilder::new().flexible(true).delimiter(delimiter).from_writer(Vec::new());
    rows.iter().for_each(|row| writer.write_record(row).unwrap());
    String::from_utf8(writer.into_inner().unwrap()).unwrap()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn xlsx(rows: &Rows) -> Vec<u8> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    for ((row, column), cell) in
        (2..).zip(rows).flat_map(|(row, cells)| (0..).map(move |column| (row, column)).zip(cells))
    {
        match cell.parse::<f64>() {
            Ok(number) if !cell.starts_with("00") => {
                sheet.write_number(row, column, number).unwrap()
            }
            _ => sheet.write_string(row, column, cell).unwrap(),
        };
    }
    workbook.save_to_buffer().unwrap()
}

/// Each form, with its name. All must read as the clean file does.
pub fn forms(clean: &str) -> Vec<(&'static str, Vec<u8>)> {
    let records = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .from_reader(clean.as_bytes())
        .into_records();
    let rows: Rows =
        records.map(|record| record.unwrap().iter().map(str::to_owned).collect()).collect();
    let changed = |change: &dyn Fn(usize, usize, &str) -> String| -> Rows {
        rows.iter()
            .enumerate()
            .map(|(row, cells)| {
                cells.iter().enumerate().map(|(column, cell)| change(row, column, cell)).collect()
            })
            .collect()
    };
    let cells =
        |change: &dyn Fn(usize, usize, &str) -> String| csv(&changed(change), b',').into_bytes();
    let is_number = |cell: &str| cell.parse::<f64>().is_ok() && !cell.starts_with("00");
    let commas = ",".repeat(rows[0].len() - 1);
    let trimmed: String =
        clean.lines().map(|line| format!("{}\n", line.trim_end_matches(','))).collect();
    let is_name = |column: usize| {
        column == 0
            || rows[0]
                .get(column)
                .is_some_and(|heading| ["Name", "Lab", "Workshop"].contains(&&**heading))
    };
    let is_free_text = |row, column, cell: &str| {
        row > 0 && !is_name(column) && !cell.is_empty() || row == 0 && is_name(column)
    };
    vec![
        ("byte-order mark", format!("\u{feff}{clean}").into()),
        ("UTF-16 LE", utf16(&format!("\u{feff}{}", csv(&rows, b'\t')), u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes)),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(clean).0.into()),
        ("tabs", csv(&rows, b'\t').into()),
        (
            "semicolons and decimal commas",
            csv(
                &changed(&|_, _, cell| {
                    if is_number(cell) { cell.replace('.', ",") } else { cell.into() }
                }),
                b';',
            )
            .into(),
        ),
        ("a line that names the delimiter", format!("sep=;\r\n{}", csv(&rows, b';')).into()),
        ("CRLF", clean.replace('\n', "\r\n").into()),
        ("CR", clean.replace('\n', "\r").into()),
        ("a title", format!("Choices for the autumn\n\n{clean}").into()),
        ("a padded title", format!("Choices for the autumn{commas}\n{commas}\n{clean}").into()),
        ("blank rows", clean.replace('\n', &format!("\n\n{commas}\n")).into()),
        ("ragged rows", trimmed.into()),
        ("extra blank columns", clean.replace('\n', ",,\n").into()),
        (
            "a blank first column",
            clean.lines().map(|line| format!(",{line}\n")).collect::<String>().into(),
        ),
        ("stray spaces", cells(&|_, _, cell| format!(" {}\u{a0}", cell.replace(' ', "  ")))),
        ("spaces before quotes", clean.replace(",\"", ", \"").into()),
        (
            "upper case",
            cells(&|row, column, cell| {
                if is_free_text(row, column, cell) { cell.to_uppercase() } else { cell.into() }
            }),
        ),
        ("decomposed accents", clean.nfd().collect::<String>().into()),
        (
            "whole numbers with .0",
            cells(&|_, _, cell| {
                if is_number(cell) && !cell.contains('.') {
                    format!("{cell}.0")
                } else {
                    cell.into()
                }
            }),
        ),
        ("xlsx", xlsx(&rows)),
    ]
}
