//! The cells of an xlsx or ods sheet. They are zipped here, since a mutation would fail the checksum.
#![no_main]

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

const BOOK: &[u8] = br#"<workbook xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><sheets><sheet name="S" sheetId="1" r:id="s"/></sheets></workbook>"#;
const ROOT: &[u8] = br#"<Relationships><Relationship Id="w" Target="xl/workbook.xml" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"/></Relationships>"#;
const LINKS: &[u8] = br#"<Relationships><Relationship Id="s" Target="worksheets/s.xml" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet"/></Relationships>"#;

libfuzzer_sys::fuzz_target!(|xml: &[u8]| run(xml));

fn run(xml: &[u8]) {
    let parts: &[(&str, &[u8])] = match xml.starts_with(b"<table") {
        true => &[
            ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
            ("META-INF/manifest.xml", b"<manifest/>"),
            ("content.xml", xml),
        ],
        false => &[
            ("_rels/.rels", ROOT),
            ("xl/workbook.xml", BOOK),
            ("xl/_rels/workbook.xml.rels", LINKS),
            ("xl/worksheets/s.xml", xml),
        ],
    };
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        zip.start_file(
            *name,
            SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
        )
        .unwrap();
        zip.write_all(bytes).unwrap();
    }
    fuzz::read(matching_market::Input::new("book", zip.finish().unwrap().into_inner()));
}
