//! The report as a browser shows it. Needs `chromium` on the path, or named by `POPMATCH_CHROMIUM`.

use std::process::Command;

use crate::common::{Folder, Run};

/// Opens the page, types each name into its search box, and returns the text of each selector.
fn look(folder: &Folder, page: &str, steps: &[(&str, &str)]) -> Vec<String> {
    let steps = serde_json::to_string(steps).unwrap().replace('<', "\\u003c");
    let visitor = format!(
        r#"<script>
        const seen = {steps}.map(([typed, selector]) => {{
          document.getElementById("search").focus();
          document.execCommand("selectAll");
          document.execCommand(typed ? "insertText" : "delete", false, typed);
          return [...document.querySelectorAll(selector)].map((found) => found.innerText).join("|");
        }});
        document.documentElement.textContent = new TextEncoder().encode(JSON.stringify(seen)).join(" ");
        </script>"#
    );
    folder.write("visited.html", folder.read(page) + &visitor);
    let mut browser =
        Command::new(std::env::var_os("POPMATCH_CHROMIUM").unwrap_or("chromium".into()));
    browser.args("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --dump-dom".split(' '));
    // Chromium does not start as root with its sandbox on.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&folder.path(page).metadata().unwrap()) == 0 {
        browser.arg("--no-sandbox");
    }
    browser.arg(format!("--user-data-dir={}", folder.path("profile").display()));
    let run = Run::of(browser.arg(format!("file://{}", folder.path("visited.html").display())));
    let bytes = run.out.split(['>', '<', ' ']).filter_map(|word| word.parse().ok());
    serde_json::from_slice(&Vec::from_iter(bytes)).unwrap_or_else(|_| panic!("{run:?}"))
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_agrees_with_solve_and_explain() {
    let folder = Folder::new();
    folder
        .run("generate --applicants 900 --places 30 --capacity 28 --choices 3 --constraint laminar -o m.json", 0);
    folder.run("report m.json -o page.html", 0);
    let solved = ["stable", "popular", "largest", "best"]
        .map(|rule| folder.run(&format!("solve m.json --rule {rule}"), 0).out);
    let rows = solved
        .each_ref()
        .map(|csv| Vec::from_iter(csv.lines().skip(1).map(|row| Vec::from_iter(row.split(',')))));
    let [name, place, rank, _] = rows[1].iter().find(|row| row[2] == "3").unwrap()[..] else {
        panic!()
    };

    let steps = [
        ("", "#placed td.figure"),
        ("", "#ranks tr:nth-child(2) b"),
        ("", "#more"),
        (&name.to_uppercase(), "#results article:first-child"),
        (place, "#results article:first-child"),
        ("nobody", "#found"),
    ];
    let seen = look(&folder, "page.html", &steps);
    let figures = |count: fn(&[Vec<&str>]) -> usize| {
        rows.each_ref().map(|rows| count(rows).to_string()).join("|")
    };
    assert_eq!(seen[0], figures(|rows| rows.len()));
    assert_eq!(seen[1], figures(|rows| rows.iter().filter(|row| row[2] == "1").count()));
    assert!(seen[2].contains(&format!("first 20 of {}", 900 - rows[1].len())), "{}", seen[2]);
    assert!(
        seen[3].starts_with(name)
            && seen[3].contains(&format!("Placed at {place} (choice {rank})")),
        "{}",
        seen[3]
    );
    let explained = folder.run(&format!("explain m.json {name} --names"), 0).out;
    assert_eq!(
        explained
            .lines()
            .filter(|line| line.starts_with("    ") && seen[3].contains(line.trim()))
            .count(),
        2
    );
    assert!(seen[4].contains(&format!(
        "filled: {} of 28",
        rows[1].iter().filter(|row| row[1] == place).count()
    )));
    assert_eq!(seen[5], "No name matches.");
}

#[test]
#[ignore = "needs Chromium"]
fn markup_in_names_is_shown_as_text() {
    let folder = Folder::new();
    let (person, place) = ("<script>document.body.remove()</script>", "<!--<img src=x>&amp;");
    let market = folder
        .read("labs.json")
        .replace("Femi", person)
        .replace("Robotics", place)
        .replace("Ines", "Inès");
    folder.write("m.json", market.replace("physics majors", "<b>"));
    folder.run("report m.json -o page.html --rule stable --title '</title><i>'", 0);
    let steps = [
        ("<script>", "#results h3"),
        ("ines", "#results h3"),
        ("", "#unplaced h3"),
        ("", "#places"),
        ("", "h1, img"),
    ];
    let seen = look(&folder, "page.html", &steps);
    assert_eq!(seen[..3], [person, "Inès", &format!("{person}|Inès")]);
    assert!(
        seen[3].contains(place) && seen[3].contains("<b> (at most 1), turned away 1"),
        "{}",
        seen[3]
    );
    assert_eq!(seen[4], "</title><i>");
}
