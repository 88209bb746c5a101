//! Outputs that are links, streams, very large or each other, and runs that are cut short.
#![cfg(target_os = "linux")]

use std::fs;
use std::os::unix::fs::symlink;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use crate::common::{Folder, Run};

#[test]
fn standard_output_by_name_is_appended_to() {
    let folder = Folder::new();
    folder.write("log", "earlier\n");
    let log = fs::File::options().append(true).open(folder.path("log")).unwrap();
    assert_eq!(Run::of(folder.command("solve labs.json -o /dev/stdout").stdout(log)).code, 0);
    assert_eq!(folder.read("log"), format!("earlier\n{}", folder.run("solve labs.json", 0).out));
}

#[test]
fn two_names_of_one_output_are_refused() {
    let folder = Folder::new();
    fs::create_dir(folder.path("d")).unwrap();
    symlink("x.csv", folder.path("link.csv")).unwrap();
    for other in ["d/../x.csv", "link.csv"] {
        folder
            .run(&format!("solve labs.json -o {other} --certificate x.csv"), 2)
            .says("a file each");
    }
    let redirected = fs::File::create(folder.path("x.csv")).unwrap();
    Run::of(folder.command("solve labs.json --certificate x.csv").stdout(redirected))
        .says("a file each");
}

#[test]
fn a_dangling_link_stays_a_link() {
    let folder = Folder::new();
    symlink("real.csv", folder.path("link.csv")).unwrap();
    folder.run("solve labs.json -o link.csv", 0);
    assert!(folder.path("link.csv").is_symlink());
    assert_eq!(folder.read("real.csv"), folder.run("solve labs.json", 0).out);

    symlink("circle.csv", folder.path("circle.csv")).unwrap();
    folder.run("solve labs.json -o circle.csv", 2).says("circle.csv: its links");
}

fn has_partial(folder: &Folder) -> bool {
    let mut names = folder.path("").read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    names.any(|name| name.to_string_lossy().starts_with(".partial-"))
}

fn wait_for_its_output(folder: &Folder, run: &mut Child) {
    while !has_partial(folder) {
        assert_eq!(run.try_wait().unwrap(), None);
        std::thread::yield_now();
    }
}

fn send(signal: i32, run: &Child) {
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", run.id())]).status().unwrap();
}

#[test]
fn an_interrupt_leaves_no_partial_file() {
    let folder = Folder::new();
    // In a shell's background job the first is ignored, by us and by every child.
    let ends_a_child = |signal: &i32| {
        let script = format!("kill -{signal} $$");
        !Command::new("sh").args(["-c", &script]).status().unwrap().success()
    };
    for signal in [2].into_iter().filter(ends_a_child).chain([15]) {
        // The run claims its output, and then waits for input that never comes.
        let mut run = folder.command("solve - -o out.csv").stdin(Stdio::piped()).spawn().unwrap();
        let _open_input = run.stdin.take();
        wait_for_its_output(&folder, &mut run);
        send(signal, &run);
        assert_eq!(run.wait().unwrap().signal(), Some(signal));
        assert!(!has_partial(&folder) && !folder.path("out.csv").exists());
    }
}

#[test]
fn a_large_workbook_may_unpack_to_more_than_a_small_one() {
    use std::io::Write;
    use zip::write::SimpleFileOptions;

    let folder = Folder::new();
    folder.run("solve labs.json -o result.xlsx", 0);
    // Parts that no reader looks at stand in for the sheets of 800,000 pairs.
    let add = |name: &str, mebibytes: usize, options: SimpleFileOptions| {
        let file = fs::File::options().read(true).write(true).open(folder.path("result.xlsx"));
        let mut archive = zip::ZipWriter::new_append(file.unwrap()).unwrap();
        archive.start_file(name, options).unwrap();
        let blanks = vec![b' '; 1 << 20];
        (0..mebibytes).for_each(|_| archive.write_all(&blanks).unwrap());
        archive.finish().unwrap();
    };
    add("packed", 257, SimpleFileOptions::default().compression_level(Some(2)));
    folder.run("verify labs.json result.xlsx", 2).says("too many bytes");
    add(
        "stored",
        5,
        SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
    );
    folder.run("verify labs.json result.xlsx", 0);
}

#[test]
fn an_interrupt_that_the_caller_ignores_stays_ignored() {
    use std::io::Write;

    let folder = Folder::new();
    let script = "trap '' INT; exec \"$0\" solve - -o out.csv";
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_popmatch")]).current_dir(folder.path(""));
    let mut run = shell.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    wait_for_its_output(&folder, &mut run);
    send(2, &run);
    run.stdin.take().unwrap().write_all(folder.read("labs.json").as_bytes()).unwrap();
    assert!(run.wait().unwrap().success() && folder.path("out.csv").exists());
}
