//! Cells as a workbook shows them.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook, Worksheet, XlsxError};

use super::*;

fn book(fill: impl FnOnce(&mut Worksheet) -> Result<&mut Worksheet, XlsxError>) -> Tables {
    let mut book = Workbook::new();
    fill(book.add_worksheet().write_row(0, 0, ["Name", "Choice 1", "Other"]).unwrap()).unwrap();
    left(book.save_to_buffer().unwrap())
}

fn shown_as(code: &str) -> Format {
    Format::new().set_num_format(code)
}

#[test]
fn numbers_and_dates_are_named_as_their_formats_show_them() {
    let tables = book(|sheet| {
        let moment = ExcelDateTime::parse_from_str("2026-09-01 09:30").unwrap();
        sheet
            .write_with_format(1, 0, 123, &shown_as("00000"))?
            .write_with_format(1, 1, 1.1, &shown_as("0.00"))?
            .write(2, 0, 0.1 + 0.2)?
            .write_with_format(2, 1, &moment, &shown_as("yyyy-mm-dd"))?
            .write(3, 0, 123_456_789_012_345.0)?
            .write_with_format(3, 1, &ExcelDateTime::from_hms(9, 30, 0)?, &shown_as("hh:mm"))
    });
    assert_lists(tables, &["00123: 1.10", "0.3: 2026-09-01", "123456789012345: 09:30"]);
}

#[test]
fn an_order_sees_the_time_that_a_date_s_format_hides() {
    let tables = book(|sheet| {
        for (row, name, time) in [(1, "a", "2026-09-01 10:00"), (2, "b", "2026-09-01 09:00")] {
            let moment = ExcelDateTime::parse_from_str(time)?;
            sheet.write_row(row, 0, [name, "x"])?.write_with_format(
                row,
                2,
                &moment,
                &shown_as("dd/mm/yy"),
            )?;
        }
        Ok(sheet)
    });
    assert_eq!(outcome(tables.rank_by("Other"), Rule::Stable), ["b-x"]);
}

#[test]
fn an_error_stops_the_run_only_in_a_column_that_is_read() {
    let with_error_in = |column| {
        book(|sheet| {
            sheet.write_row(1, 0, ["a", "x"])?.write(
                1,
                column,
                Formula::new("=Z9").set_result("#REF!"),
            )
        })
    };
    assert_says(with_error_in(1).read(), &["row 2, column B", "#REF!"]);
    assert_lists(with_error_in(2), &["a: x"]);
    assert_says(with_error_in(2).rank_by("Other").read(), &["row 2, column C", "#REF!"]);
}

#[test]
fn merged_cells_repeat_and_hidden_rows_are_told() {
    let tables = book(|sheet| {
        sheet
            .write_column(1, 0, ["a", "b"])?
            .merge_range(1, 1, 2, 1, "x", &Format::new())?
            .set_row_hidden(2)
    });
    assert_notes(&tables.clone().read().unwrap(), &["warning", "hidden"]);
    assert_lists(tables, &["a: x", "b: x"]);
}

#[test]
fn a_file_that_cannot_be_read_is_called_by_its_name() {
    let mut encrypted = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    encrypted.create_stream("EncryptedPackage").unwrap().write_all(&[7; 64]).unwrap();
    assert_says(left(encrypted.into_inner().into_inner()).read(), &["encrypted"]);
    let mut binary = zip::ZipWriter::new(Cursor::new(Vec::new()));
    binary.start_file("xl/workbook.bin", zip::write::SimpleFileOptions::default()).unwrap();
    assert_says(left(binary.finish().unwrap().into_inner()).read(), &["xlsb"]);
    assert_says(left("<html><table><tr><td>Name</td></tr></table></html>").read(), &["a web page"]);
}
