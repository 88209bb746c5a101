//! The workbook at its limits, and as LibreOffice prints it.

use std::process::Command;

use crate::common::{Folder, Run};

/// One applicant for each of so many places.
fn round(places: usize) -> Folder {
    let folder = Folder::new();
    let rows = (0..places).map(|at| {
        format!("Pupil {at},Room {},Room {at}\n", places - 1 + usize::from(at == places - 1))
    });
    folder.write("form.csv", format!("Name,Choice 1,Choice 2\n{}", String::from_iter(rows)));
    folder
}

#[test]
fn a_long_cell_or_hundreds_of_seats_do_not_stop_the_workbook() {
    let folder = Folder::new();
    let name = |at: usize| format!("Paper {at} {}", "x".repeat(90));
    let bids = String::from_iter((0..400).map(|at| format!("Ada,{},{}\n", name(at), at + 1)));
    folder.write("bids.csv", format!("Reviewer,Paper,Rank\n{bids}"));
    folder.write("people.csv", format!("Name,Notes\nAda,{}\n", "long ".repeat(9000)));
    let round = "--left bids.csv --layout pairs --capacity 1 --left-capacity 400 --attributes people.csv --column attributes.show=Notes";
    folder.run(&format!("solve {round} -o out.xlsx"), 0).says("400 pairs");
    folder.run(&format!("solve {round} --after out.xlsx"), 0).says("moved: 0");
}

#[test]
#[ignore = "needs LibreOffice and pdftotext"]
fn every_place_has_a_page_and_every_message_is_printed_whole() {
    // More places than one sheet has page breaks.
    let folder = round(1030);
    folder.run("solve --left form.csv --capacity 1 -o out.xlsx", 0);
    let profile = format!("-env:UserInstallation=file://{}", folder.path("profile").display());
    let mut office = Command::new("soffice");
    office
        .args([&profile, "--headless", "--convert-to", "pdf", "out.xlsx"])
        .current_dir(folder.path(""));
    assert_eq!(Run::of(&mut office).code, 0);
    let printed =
        Run::of(Command::new("pdftotext").arg("-raw").arg(folder.path("out.pdf")).arg("-")).out;

    let pages = Vec::from_iter(
        printed.split('\u{c}').map(|page| Vec::from_iter(page.split_whitespace()).join(" ")),
    );
    let lists = Vec::from_iter(pages.iter().filter(|page| page.contains("place number name")));
    assert_eq!(lists.len(), 1030);
    assert!(lists.iter().all(|page| page.matches("Pupil").count() == 1));
    let people = String::from_iter(
        pages.iter().filter(|page| page.contains("choice message")).map(String::as_str),
    );
    assert_eq!(people.matches("on the waiting list for Room 1029.").count(), 1028);
}
