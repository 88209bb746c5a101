//! Valid inputs for each fuzz target to start from.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};

use anyhow::Result;

use xtask::root;

const STORED: &str = "crates/matching-market/tests/fixtures/format-1";

const VECTORS: &str = "crates/matching-market/tests/data/vectors/all-stable.jsonl";

const TABLES: [&str; 8] = [
    "Name,Rank [Optics],Rank [Bees]\nAda,1st,2nd\nBen,,Preference 1\n\x0cName,Ada,Ben\nOptics,0.5,0\nBees,2,1.5\n",
    "Round 1\n\nName;Optics;Bees\nAda;0,5;2\nZoë;NA;7\nCapacity;2;1\n",
    "Name,Your order\nAda,\"Optics;Bees\"\nBen,Bees\n\x0c\x0cOptics,2\nBees,1\n\x0c\x0c\x0cAda,Bees\n",
    "Student\tProject\tRank\n1.0\tOptics\t1\n1\tBees\t2\n007\tBees\t1\n",
    "Name,0,1\nAda,Optics,Bees\nBen,Bees,\n\x0c\x0cProject,Capacity,Supervisor\nOptics,1,Roe\nBees,1,Roe\n\x0cName,Grade,Major\nAda,1,Physics\nBen,2,Art;Physics\n\x0cSupervisor,Capacity\nRoe,2\n",
    "Ada,Optics,Bees\nBen,Bees\n\x0cOptics,Ada\nBees,Ben,Ada\n",
    "Name,Grade,Major,Choice 1,Capacity\nAda,2,Physics,Optics,2\nBen,3,Physics,optics,1\n",
    "sep=|\r\nID|Start time|Email|Name|Choice 1\r\n1|9:00|a@example.org|'=Ada|Optics\r\n",
];

const GLASGOW: [&str; 3] = [
    "2 2\n1 1 2\n2 (1 2)\n1 2 1\n2 1 2\n",
    "3 2\n1 1 2\n2 2\n3 (2 1)\n1 2 3 1\n2 1 (1 2) 3\n",
    "2 3 2\n1 1 3\n2 2 1\n1 1 1\n2 2 1\n3 1 2\n1 2 2 1\n2 1 1\n",
];

const PARTITION: [&str; 2] = [
    "@PartitionA\na1, a2 ;\n@End\n@PartitionB\np1 (1, 2), p2 ;\n@End\n\
     @PreferenceListsA\na1 : p1, p2 ;\na2 : p1 ;\n@End\n@PreferenceListsB\np1 : (a1, a2) ;\np2 : a1 ;\n@End\n",
    "@PartitionA\na1 (2) ;\n@End\n@PartitionB\np1, p2 ;\n@End\n@PreferenceListsA\na1 : [p1, p2] ;\n@End\n\
     @PreferenceListsB\np1 : a1 ;\np2 : a1 ;\n@End\n@ClassificationA\na1 : {(p1, p2) - 1} ;\n@End\n",
];

const PAIRS: &str =
    "left,right,left_rank,right_rank\nAda,Optics,1,2\nAda,Bees,2,1\nBen,Optics,1,1\n";

/// Bytes that look random, for the targets that take each byte as a choice.
fn noise(seed: u32) -> Vec<u8> {
    let byte = |at: u32| {
        let mut hasher = DefaultHasher::new();
        (seed, at).hash(&mut hasher);
        hasher.finish() as u8
    };
    (0..256).map(byte).collect()
}

fn xlsx_and_ods(table: &str) -> [Vec<u8>; 2] {
    let (mut xlsx, mut ods) = (String::new(), String::new());
    for (line, row) in table.lines().zip(1..) {
        xlsx += &format!(r#"<row r="{row}">"#);
        ods += r#"<table:table-row table:number-rows-repeated="1">"#;
        for (cell, column) in line.split(',').zip('A'..) {
            xlsx += &format!(r#"<c r="{column}{row}" t="str"><v>{cell}</v></c>"#);
            ods += &format!(
                r#"<table:table-cell table:number-columns-repeated="1" office:value-type="string">{cell}<text:s text:c="1"/></table:table-cell>"#
            );
        }
        (xlsx, ods) = (xlsx + "</row>", ods + "</table:table-row>");
    }
    [
        format!("<worksheet><sheetData>{xlsx}</sheetData></worksheet>").into(),
        format!(r#"<table:table table:name="S">{ods}</table:table>"#).into(),
    ]
}

pub fn of(target: &str) -> Result<Vec<Vec<u8>>> {
    let read = |folder: &str, name: &str| Ok(fs::read(root().join(folder).join(name))?);
    let stored = |names: &str| -> Result<Vec<_>> {
        names.split(' ').map(|name| read(STORED, name)).collect()
    };
    Ok(match target {
        "json" => {
            let mut seeds = stored("market.json minimums.json weights.json")?;
            // These have constraints of every family.
            for line in fs::read_to_string(root().join(VECTORS))?.lines().take(20) {
                seeds.push(
                    serde_json::from_str::<serde_json::Value>(line)?["market"].to_string().into(),
                );
            }
            seeds
        }
        "partition" => PARTITION.map(Vec::from).into(),
        "glasgow" => GLASGOW.map(Vec::from).into(),
        "tables" => {
            let example = |name| read("crates/popmatch/examples", name);
            let form = [
                example("responses.csv")?,
                Vec::new(),
                example("projects.csv")?,
                example("students.csv")?,
            ];
            let made = [form.join(&0x0c), PAIRS.into()];
            let files = TABLES.map(Vec::from).into_iter().chain(made);
            files
                .flat_map(|files| [0, 6, 96].map(|options| [&[options], &files[..]].concat()))
                .collect()
        }
        "workbook" => ["Name,Choice 1,Choice 2\nAda,A,B\nBen,B,", "Name,A,B\nAda,0.5,2"]
            .into_iter()
            .flat_map(xlsx_and_ods)
            .collect(),
        "answers" => stored(
            "matching.csv matching.json popular.json stable.json levels.json largest.json shortfall.json best.json",
        )?,
        _ => (0..64).map(noise).collect(),
    })
}
