//! Text tables: a byte of options, then the files and a reading, with a form feed between them.
#![no_main]

use matching_market::{Input, Key, Layout, Repeats, Side, Source, Tables};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes));

fn run(bytes: &[u8]) {
    let Some((&options, files)) = bytes.split_first() else { return };
    let (mut tables, mut changes) = (Tables::new(), Source::new());
    for (at, file) in
        files.split(|&byte| byte == 0x0c).enumerate().filter(|file| !file.1.is_empty())
    {
        let input = Input::new("table", file);
        tables = match at {
            0 | 1 => tables.preferences(Side::BOTH[at], input),
            2 => tables.capacities(None, input),
            3 => tables.attributes(None, input),
            4 => tables.supervisors(input),
            6 => match String::from_utf8_lossy(file).parse() {
                Ok(reading) => tables.reading(reading),
                Err(_) => tables,
            },
            7 => tables.roster(input).unlisted_last(Side::BOTH[usize::from(options & 1)]),
            _ => {
                changes.add_file(Key::Forbid, input).unwrap();
                tables
            }
        };
    }
    let layout =
        [Layout::Lists, Layout::Ranks, Layout::Scores, Layout::Pairs][usize::from(options & 3)];
    tables = match options >> 2 & 7 {
        1 => tables.layout(layout),
        2 => tables.side_layout(Side::Left, layout),
        3 => tables.side_layout(Side::Right, layout),
        4 => tables.right_rows(Side::BOTH[usize::from(options & 1)]),
        5 => tables.id_column("Name").repeats(Repeats::First),
        6 => tables.capacity(Side::Right, 2).minimum(Side::Right, 1).unacceptable("0"),
        7 => tables.ignore_column("Name"),
        _ => tables,
    };
    if options & 32 > 0 {
        tables = tables.grade_by("Grade");
    }
    if options & 64 > 0 {
        tables = tables.quota("Major", (options > 127).then_some("Physics"), 1);
    }
    // What inspection states must give the same market, whatever was detected.
    if let Ok(inspection) = tables.clone().inspect()
        && let Ok(market) = inspection.outcome()
        && let Ok(again) = tables.clone().reading(inspection.reading().clone()).read()
    {
        assert_eq!(&again, market, "{}", inspection.reading());
    }
    if let Ok(description) = tables.read().and_then(|read| changes.change(read)) {
        fuzz::exercise(description);
    }
}
