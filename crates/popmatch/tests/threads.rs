//! Markets that are large enough to be cut into pieces, on any number of threads.

use crate::common::{Folder, Run};

const MARKET: &str = "generate --applicants 15000 --places 300 --capacity 45";

fn on(threads: usize, folder: &Folder, line: &str) -> Run {
    Run::of(folder.command(line).env("RAYON_NUM_THREADS", threads.to_string()))
}

/// The same text with longer names, which the scanners of short names leave to the general code.
fn with_long_names(text: &str) -> String {
    let mut longer = String::new();
    for (at, c) in text.char_indices() {
        longer.push(c);
        if c.is_ascii_lowercase() && text[at + 1..].starts_with(|next: char| next.is_ascii_digit())
        {
            longer += "-at-length-";
        }
    }
    longer
}

#[test]
fn threads_formats_and_the_length_of_names_change_no_result() {
    let folder = Folder::new();
    folder.run(&format!("{MARKET} -o m.txt"), 0);
    folder.run(&format!("{MARKET} -o m.json"), 0);
    folder.run(&format!("{MARKET} --constraint laminar -o quotas.json"), 0);
    for (files, options) in
        [(&["m.txt", "m.json"][..], "--proposer right"), (&["quotas.json"], "--fill")]
    {
        let expected = on(1, &folder, &format!("solve {} {options}", files[0]));
        assert!(expected.out.lines().count() > 13_000, "{}", expected.err);
        for file in files {
            let several = on(5, &folder, &format!("solve {file} {options}"));
            assert!((&several.out, &several.err) == (&expected.out, &expected.err), "{file}");
            folder.write("long", with_long_names(&folder.read(file)));
            let long = on(3, &folder, &format!("solve long {options}"));
            assert!(long.out == with_long_names(&expected.out), "{file}: {}", long.err);
        }
    }
}

#[test]
fn the_first_of_several_faults_is_reported_on_any_number_of_threads() {
    let folder = Folder::new();
    folder.run(&format!("{MARKET} -o m.txt"), 0);
    let text = folder.read("m.txt");
    let lists = Vec::from_iter(text.lines().filter(|line| line.contains(':')));
    let owner = |list: &str| list.split(':').next().unwrap().to_owned();
    let first_choice = |list: &str| list.split([':', ',']).nth(1).unwrap().to_owned();
    let (early, late) = (lists[5000], lists[14_000]);
    let unknown = |list: &str| format!("{}: nobody, none ;", owner(list));
    let twice = |list: &str| format!("{0}:{1},{1} ;", owner(list), first_choice(list));
    let line = 1 + text.lines().position(|line| line == early).unwrap();
    let cases = [
        (unknown(early), unknown(late), format!("line {line},")),
        (lists[3].to_owned(), unknown(late), "has two lists".to_owned()),
        (twice(early), twice(late), "twice".to_owned()),
    ];
    for (first, second, says) in cases {
        folder.write("bad.txt", text.replace(early, &first).replace(late, &second));
        let alone = on(1, &folder, "solve bad.txt");
        assert_eq!(alone.says(&says).code, 2);
        assert_eq!(on(4, &folder, "solve bad.txt").err, alone.err);
    }
}
