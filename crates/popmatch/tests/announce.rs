//! What organisers send: the people's rows, the waiting lists, and places that are not for everyone.

use crate::common::Folder;

#[test]
fn the_people_have_their_addresses_and_the_released_columns_stay() {
    let folder = Folder::new();
    let solve =
        "solve --left responses.csv --capacities projects.csv --roster class.csv --rule best";
    let run = folder.run(&format!("{solve} --people people.csv --waiting waiting.csv --bom"), 0);
    assert!(run.out.starts_with("\u{feff}left,right,left_rank,right_rank\n"));
    let people = folder.read("people.csv");
    assert!(people.starts_with(
        "\u{feff}name,Mail,place,choice,message,lottery,text_1,text_2,text_3\nAda,ada@example.org,"
    ));
    assert!(people.contains(
        "Kofi,kofi@example.org,,,We have no choices from you. We could not give you a seat.,"
    ));

    folder.run(&format!("{solve} -o all.xlsx"), 0);
    for (sheet, heading) in [("People", "message"), ("Waiting", "has_now"), ("Lists", "number")] {
        folder.run(&format!("inspect --left all.xlsx#{sheet}"), 0).says(heading);
    }
    folder.run(&format!("{solve} --people x.json"), 2).says(".csv or .xlsx");
    folder.run(&format!("{solve} --people x.csv --waiting x.csv"), 2).says("a file each");
}

#[test]
fn equals_have_equal_odds_of_being_first_in_line() {
    let folder = Folder::new();
    folder.write("form.csv", "Name,Choice 1,Mark\nAda,Kiln,9\nBen,Kiln,5\nCy,Kiln,5\n");
    for ties in ["keep", "lottery"] {
        let is_first = |seed: &u32| {
            let options =
                format!("--grade-by Mark --ties {ties} --seed {seed} -o out.csv --waiting -");
            folder
                .run(&format!("solve --left form.csv --capacity 1 {options}"), 0)
                .out
                .contains("Kiln,1,Ben")
        };
        assert!((12..=38).contains(&(0..50).filter(is_first).count()), "{ties}");
    }
}

#[test]
fn a_place_takes_only_those_to_whom_it_is_open_even_in_filling() {
    let folder = Folder::new();
    folder.write(
        "form.csv",
        "Name,Year,Choice 1,Choice 2\nAda,7,Kiln,Loom\nBen,10,Kiln,\nCy,8,,\nDi,,Oven,\n",
    );
    folder.write("places.csv", "Place,Seats,Year\nKiln,9,9-11\nLoom,1,\nOven,9,\"7, 12\"\n");
    let round = "--left form.csv --capacities places.csv --open-to Year";
    let run = folder.run(&format!("solve {round} --fill"), 0);
    assert_eq!(run.out, "left,right,left_rank,right_rank\nAda,Loom,2,1\nBen,Kiln,1,1\n");
    run.says("no applicant has this \"Year\": \"12\" at \"Oven\"").says("open to them: \"Di\"");
    folder.run(&format!("convert {round} -o round.json"), 0);
    assert_eq!(folder.run("solve round.json --fill", 0).out, run.out);
    folder.run("solve --left form.csv --open-to Year", 2).says("about the places too");
}
