//! `sokoban run`: what it tries, what it writes, and what it refuses to destroy.

mod common;

use common::{Folder, NO_PLAYER, STUCK, corridor, corridors, json_lines};

fn suite(count: usize) -> Folder {
    Folder::with(&[("s.xsb", &corridors(count))])
}

#[test]
fn an_invalid_level_gets_a_record_and_the_batch_goes_on() {
    let folder = Folder::with(&[("s.xsb", &format!("{NO_PLAYER}\n{STUCK}\n{}", corridor(2)))]);
    let ran = folder.run("run s.xsb --out r.jsonl").ends(0, "s.xsb: level 1: line 1: no player");
    let ran = ran.prints("s: 1/3 solved, 1 unsolvable, 1 invalid;").prints("2 moves, 2 pushes\n");
    assert!(!(ran.out + &ran.errors).contains(['\u{1b}', '\r']), "a pipe gets no colour and no progress bar");
    let records = folder.records("r.jsonl");
    assert!(records.iter().map(|record| &record["status"]).eq(["invalid", "unsolvable", "solved"]));
    assert_eq!(records[0]["message"], "line 1: no player");
}

#[test]
fn with_no_file_the_built_in_suite_is_scored() {
    Folder::with(&[]).run("run --levels 1 --quiet").ok().prints("builtin: 1/1 solved");
}

#[test]
fn shards_share_out_the_selected_levels() {
    let folder = suite(12);
    for shard in 1..=3 {
        folder.run(&format!("run s.xsb --levels 2-5,7,11- --shard {shard}/3 --out {shard}.jsonl")).ok();
    }
    let shards = ["1.jsonl", "2.jsonl", "3.jsonl"].map(|name| folder.levels(name));
    assert_eq!(shards, [vec![2, 5, 12], vec![3, 7], vec![4, 11]]);
    folder.run("run s.xsb --shard 13/13").ok().prints("0/0 solved");
    for flag in ["--shard=0/3", "--shard=4/3", "--levels=0", "--levels=5-2", "--levels=13", "--jobs=0"] {
        folder.run(&format!("run s.xsb {flag}")).ends(2, flag.split('=').next().unwrap());
    }
}

#[test]
fn folders_are_searched_and_namesakes_kept_apart() {
    let level = corridor(1);
    let folder = Folder::with(&[
        ("d/a.xsb", &level),
        ("d/b.txt", &level),
        ("d/more/a.xsb", &level),
        ("d/README", "Hello"),
    ]);
    let command = "run d --json --jobs 1 --out d/r.jsonl --solutions d/s.sok --resume";
    let ran = folder.run(command).ends(0, "skipped d/README: no level found");
    assert!(json_lines(&ran.out).iter().map(|record| &record["suite"]).eq(["d/a.xsb", "b", "d/more/a.xsb"]));
    folder.run(command).ends(0, "total: 3/3 solved");
    folder.run("run d/a.xsb d/a.xsb").ends(2, "given twice");
    folder.run("run d/a.xsb d/README").ends(2, "d/README: no level found");
}

#[test]
fn no_file_is_overwritten_unasked() {
    let folder = suite(2);
    folder.write("old", "precious\n");
    folder.run("run s.xsb --out old").ends(2, "old exists");
    folder.run("run s.xsb --out old --resume").ends(2, "old: line 1: not a result record");
    folder.run("run s.xsb --out new --solutions old").ends(2, "old exists");
    folder.run("run s.xsb --out new --solutions old --resume").ends(2, "old exists");
    folder.run("run s.xsb --out s.xsb --overwrite").ends(2, "is an input");
    folder.run("run s.xsb --out new --solutions ./new").ends(2, "the same file");
    assert_eq!((folder.read("old"), folder.read("s.xsb")), ("precious\n".to_owned(), corridors(2)));
    assert!(!folder.path("new").exists());
    folder.run("run s.xsb --out old --overwrite").ok();
    assert_eq!(folder.levels("old"), [1, 2]);
}

#[test]
fn solutions_are_written_in_the_order_of_the_suite() {
    let folder = Folder::with(&[("s.xsb", &format!("; Stuck\n{STUCK}\n{}", corridors(40)))]);
    folder.run("run s.xsb --jobs 4 --solutions s.sok").ok();
    let solved = (0..40).map(|index| (index + 2, index % 7 + 1));
    let solved = solved.map(|(number, pushes)| {
        format!("s {number}\n\n{}\nSolution\n{}\n\n", corridor(pushes), "R".repeat(pushes))
    });
    assert_eq!(folder.read("s.sok"), format!("Stuck\n\n{STUCK}\n{}", solved.collect::<String>()));
    folder.run("verify s.sok").ok().prints("40 ok, 0 bad, 1 without a solution");
}

#[test]
fn titles_stay_text() {
    let level = "<L>#####</L><L>#@$.#</L><L>#####</L>";
    let titles =
        ["&#27;[2Jgone&#7;", "a&#10;#####&#10;#@$.#&#10;#####", "Solution", "rrRR", "Comment:", "#####"];
    let levels = titles.map(|title| format!("<Level Id='{title}'>{level}</Level>")).concat();
    let folder = Folder::with(&[("s.slc", &format!("<SokobanLevels>{levels}</SokobanLevels>"))]);
    let ran = folder.run("run s.slc --out r.jsonl --solutions s.sok").ok().prints("\\u{1b}[2Jgone");
    assert_eq!(ran.out.lines().count(), titles.len() + 2);
    assert!(!(ran.out + &folder.read("s.sok")).contains(['\u{1b}', '\u{7}']));
    assert_eq!(folder.records("r.jsonl")[0]["title"], "\u{1b}[2Jgone\u{7}");
    folder.run("verify s.sok").ok().prints("6 ok, 0 bad, 0 without");
}

#[test]
fn resume_repairs_a_file_cut_anywhere() {
    let folder = suite(3);
    let command = "run s.xsb --jobs 1 --out r.jsonl --solutions s.sok --resume";
    folder.run(command).ok();
    let (whole, solutions) = (folder.read("r.jsonl"), folder.read("s.sok"));
    let line = whole.find('\n').unwrap();
    for cut in [0, 1, 40, line - 1, line, line + 1, line + 30, whole.len() - 1, whole.len()] {
        for padding in ["", "\0\0\0"].into_iter().filter(|padding| padding.is_empty() || cut == line + 30) {
            folder.write("r.jsonl", &(whole[..cut].to_owned() + padding));
            folder.run(command).ok().prints("3/3 solved");
            assert_eq!(folder.levels("r.jsonl"), [1, 2, 3], "cut at {cut}");
            assert!(cut < line || folder.read("r.jsonl").starts_with(&whole[..line]));
            assert_eq!(folder.read("s.sok"), solutions);
        }
    }
}

#[test]
fn resume_may_widen_the_selection() {
    let folder = suite(4);
    folder.run("run s.xsb --levels 3 --out r.jsonl").ok();
    folder.run("run s.xsb --out r.jsonl --resume").ends(0, "1 done, 3 to go");
    assert_eq!(folder.levels("r.jsonl"), [1, 2, 3, 4]);
}

#[test]
fn resume_names_what_differs_and_changes_nothing() {
    let folder = suite(3);
    folder.run("run s.xsb --jobs 1 --out r.jsonl").ok();
    let whole = folder.read("r.jsonl");
    let torn = whole.clone() + "{\"form";
    let resume = |arguments: &str, file: &str, message: &str| {
        folder.write("r.jsonl", file);
        folder.run(&format!("run {arguments} --out r.jsonl --resume")).ends(2, message);
        assert_eq!(folder.read("r.jsonl"), file);
    };
    resume("s.xsb --time-limit 5", &torn, "--time-limit was 30, now 5");
    resume("s.xsb --disable freeze", &torn, "--disable was unset, now freeze");
    resume("", &torn, "the suite \"s\", which is not in this run");
    resume("s.xsb", &whole.repeat(2), "line 4: a second record of level 1");
    resume("s.xsb", &format!("{torn}\n{whole}"), "line 4: not a result record");
    resume("s.xsb", &whole.replace("\"RR\"", "\"RL\""), "line 2: a damaged record");
    resume("s.xsb", &whole.replace("\"format\":1", "\"format\":2"), "needs a newer release");
    folder.write("s.xsb", &corridors(2));
    resume("s.xsb", &torn, "there is no level 3");
    folder.write("s.xsb", &corridors(3).replace("#@$ .#", "#@ $.#"));
    resume("s.xsb", &torn, "level 2 of s.xsb differs");
}
