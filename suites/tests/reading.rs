//! Each format, and each way in which files vary, reads as the clean file does.

use sokoban_board::{Level, Solution};
use sokoban_suites::{Entry, read};

const HALL: &str = "#######\n#@ $ .#\n#  *  #\n#######\n";
const CELL: &str = "#####\n#@$.#\n#####\n";

fn entries(text: &str) -> Vec<Entry> {
    read(text.as_bytes()).unwrap()
}

fn boards(bytes: impl AsRef<[u8]>) -> Vec<String> {
    read(bytes.as_ref()).unwrap().iter().map(|entry| entry.level().unwrap().to_string()).collect()
}

fn titles(bytes: impl AsRef<[u8]>) -> Vec<String> {
    read(bytes.as_ref()).unwrap().iter().map(|entry| entry.title().to_owned()).collect()
}

fn solutions(text: &str) -> Vec<Vec<String>> {
    let of = |entry: &Entry| entry.solutions().iter().map(|stored| stored.lurd().unwrap()).collect();
    entries(text).iter().map(of).collect()
}

#[test]
fn every_format_gives_the_same_level() {
    let walls = "1 1 1 2 1 3 1 4 1 5 1 6 1 7 2 1 2 7\n3 1 3 7 4 1 4 2 4 3 4 4 4 5 4 6 4\n7";
    for text in [
        "#######\n#@-$_.#\n#--*--#\n#######",
        "#######\n#p b .#\n#  B  #\n#######",
        "7#|#@-$-.#|#2-*2-#|7#",
        "7#|#@ $ .#|\n#2(-)*2-#|7#|",
        "7#\n#@-$-.#\n#2-*2-#\n7#",
        "07 04 02\nXXXXXXX\nXM.J.GX\nX..F..X\nXXXXXXX",
        "XXXXXXX\nXM.J.GX\nX..j..X\nXXXXXXX",
        &format!("7 4\n18 {walls}\n2 2 4 3 4\n2 2 6 3 4\n2 2"),
        &format!("4 7 18 {walls} 2 2 4 3 4 2 2 6 3 4 2 2"),
        "<SokobanLevels><LevelCollection><Level Id='a'><L>#######</L><L>#&#64; $ .#</L>\
         <L><![CDATA[#  *  #]]></L><L>#######</L></Level></LevelCollection></SokobanLevels>",
    ] {
        assert_eq!(boards(text), [HALL], "{text}");
    }
    assert_eq!(boards("######\n#!$  #\n######"), ["######\n#+$  #\n######\n"]);
}

#[test]
fn untidy_files_read_as_the_clean_one() {
    let clean = format!("; One\n{HALL}\n; Two\n{CELL}");
    let utf16 =
        |text: &str, to_bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(to_bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{clean}");
    let variants: Vec<Vec<u8>> = vec![
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&clean, u16::to_le_bytes),
        utf16(&clean, u16::to_be_bytes),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.trim_end().into(),
        clean.replace('\n', "        \t\n").into(),
        clean.replace(' ', "\u{a0}").into(),
        clean.bytes().map(|byte| if byte == b' ' { 0xa0 } else { byte }).collect(),
        clean.replace('\n', "\n    ").into(),
        clean.replace('\n', "\n\t").into(),
        clean.replace("\n\n", "\n").into(),
        format!("# My levels\n\n```text\n{clean}```\n").into(),
        format!("## One\n{HALL}## Two\n{CELL}").into(),
        format!("##########\n# Levels #\n##########\n\n{clean}\n########\n\n* the end *").into(),
        format!("One\n-------\n{HALL}-------\nTwo\n{CELL}").into(),
    ];
    for bytes in variants {
        let shown = String::from_utf8_lossy(&bytes);
        assert_eq!(boards(&bytes), [HALL, CELL], "{shown:?}");
        assert_eq!(titles(&bytes), ["One", "Two"], "{shown:?}");
    }
}

#[test]
fn titles_in_legacy_encodings_are_decoded() {
    for (encoding, title) in [
        (encoding_rs::WINDOWS_1252, "Entrepôt d’été"),
        (encoding_rs::WINDOWS_1252, "Café"),
        (encoding_rs::GBK, "推箱子第一关"),
        (encoding_rs::GBK, "第一关"),
        (encoding_rs::GBK, "关卡 1"),
    ] {
        assert_eq!(titles(encoding.encode(&format!("; {title}\n{CELL}")).0), [title]);
    }
    let xml =
        "<?xml version='1.0' encoding='ISO-8859-2'?><SokobanLevels><Level Id='ł &amp; ó'/></SokobanLevels>";
    assert_eq!(titles(encoding_rs::ISO_8859_2.encode(xml).0), ["ł & ó"]);
}

#[test]
fn titles_go_to_their_own_boards() {
    for text in [
        format!("About this set\n\nA\n\n{HALL}\nB\n{CELL}"),
        format!("Title: Set\n\n; 1\n{HALL}Title: A\nAuthor: Nobody\n\n; 2\n{CELL}Title: B\n"),
        format!("Title: A\n{HALL}Title: B\n{CELL}"),
        format!("Title: A\n\n{HALL}\nTitle: B\n\n{CELL}"),
        format!("Title: Set\n\n{HALL}\nTitle: A\n\n{CELL}\nTitle: B"),
        format!("{HALL}Title: A\n{CELL}Title: B"),
        format!("{HALL}; A\n\n{CELL}; B\n"),
        format!("'A'\n:: a remark\n{HALL}\n\"B\"\nDate: today\n{CELL}"),
    ] {
        assert_eq!(titles(&text), ["A", "B"], "{text}");
    }
    for title in ["Dull", "3D", "XXX", "MAX", "#12", "Level 3: Stairs", "No solution", "Room #2", "b"] {
        assert_eq!(titles(format!("{HALL}\n{title}\n{CELL}")), ["", title]);
    }
}

#[test]
fn a_comment_block_hides_its_boards_only_if_it_ends() {
    assert_eq!(boards(format!("Comment:\n{CELL}Comment-End:\n{HALL}")), [HALL]);
    assert_eq!(boards(format!("Comment:\n{CELL}\n{HALL}Comment:\nhard\nComment-End:")), [CELL, HALL]);
}

#[test]
fn odd_boards_are_valid() {
    for board in [
        "#####\n#@$.#\n#####\n  *\n",
        "#####\n#@$.#\n#####\n-----\n*#*\n",
        "$ .\n---\n---\n#####\n#@$.#\n#####\n",
        "*****\n*@$.*\n*****\n",
        "####\n#@*#\n####\n",
    ] {
        assert_eq!(boards(board), [board.parse::<Level>().unwrap().to_string()]);
    }
    assert_eq!(boards(format!("{CELL}     \n*###*\n")), [format!("{CELL}\n*###*\n")]);
    assert_eq!(boards(format!("{CELL}-----\n{CELL}")), [CELL, CELL]);
}

#[test]
fn solutions_are_found_under_their_boards() {
    for text in [
        "Solution\nrRR",
        "\nSolution\n\nrRR",
        "Solution: rRR",
        "Best solution (moves: 3)\nr\nRR\n",
        "Solution/Moves\nr2R",
        "Solution\nr\n2\n(R)",
        "rRR",
        "Snapshot\nrr\n\nSolution\nrRR\n\nSolver: someone",
    ] {
        assert_eq!(solutions(&format!("{HALL}{text}\n2\n{CELL}")), [vec!["rRR"], vec![]], "{text}");
    }
    assert_eq!(solutions(&format!("{HALL}Solution\nrRR\nSolution\nrRxR")), [["rRR", "rRxR"]]);
    assert_eq!(solutions("####\n#@*#\n####\n\nSolution\n\n\nDull\n####\n#@*#\n####"), [vec![""], vec![]]);
}

#[test]
fn solutions_in_one_case_replay() {
    for moves in ["rrr", "RRR", "Solution\n3r"] {
        let entry = &entries(&format!("{HALL}\n{moves}\n"))[0];
        let lurd = entry.solutions()[0].lurd().unwrap();
        assert_eq!(Solution::replay(&entry.level().unwrap(), &lurd).unwrap().lurd(), "rRR");
    }
}
