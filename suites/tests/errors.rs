//! Bad input is named with its line and cause, and spoils no other level.

use sokoban_suites::{Cause, MAX_FILE_SIZE, expand_moves, read};

const CELL: &str = "#####\n#@$.#\n#####\n";

/// The error of a board that stands from line 5 on, between two good ones.
fn error_between(board: &str) -> String {
    let entries = read(format!("{CELL}\n{board}\n\n{CELL}").as_bytes()).unwrap();
    let valid: Vec<bool> = entries.iter().map(|entry| entry.level().is_ok()).collect();
    assert_eq!(valid, [true, false, true], "{board:.200}");
    entries[1].level().unwrap_err().to_string()
}

fn last_error(text: &str) -> String {
    match read(text.as_bytes()) {
        Ok(entries) => entries.last().unwrap().level().unwrap_err().to_string(),
        Err(error) => error.to_string(),
    }
}

#[test]
fn a_bad_board_is_one_entry_with_its_line_and_cause() {
    for (board, error) in [
        ("#####\n# $.#\n#####", "line 5: no player"),
        ("#####\n#   #\n#####", "line 5: no player"),
        ("#####\n#@$.#\n#  @#\n#####", "line 7: a second player at row 3, column 4"),
        ("######\n#@$$.#\n######", "line 5: 2 boxes but 1 goals"),
        ("#####\n#@$.#\n# ###", "line 7: the player can leave"),
        ("#####\n#@$.#", "line 6: the player can leave"),
        ("#####\n#@\t$.#\n#####", "line 6: a tab inside the board, at row 2, column 3"),
        ("#####\n\t#@$.#\n#####", "line 6: a tab inside the board"),
        ("######\n#@?$.#\n######", "line 6: unknown symbol '?' at row 2, column 3"),
        ("######\n#@1$.#\n######", "line 6: unknown symbol '1'"),
        ("######\n#@X$.#\n######", "line 6: unknown symbol 'X'"),
        ("##x##\n#@$.#\n#####", "line 5: unknown symbol 'x'"),
        ("#####\nx@$.#\n#####", "line 6: unknown symbol 'x'"),
        ("########\n#@$oops.#\n########", "line 6: unknown symbol 'o'"),
        ("######\n#@   #\noops\n# $. #\n######", "line 7: unknown symbol 'o'"),
        ("######\n#@   #\n\n# $. #\n######", "line 7: the player can leave"),
        ("XXXXXX\nXM?JGX\nXXXXXX", "line 6: unknown symbol '?'"),
        ("XXXXXX\nXMJGGX\nXXXXXX", "line 5: 1 boxes but 2 goals"),
        ("5#|#@$?#|5#", "line 5: unknown symbol '?'"),
        ("5#|#@2($.#|5#", "line 5: bad run-length text: a '(' that is never closed"),
        ("256#|#@$.#|5#", "line 5: the board is 256 x 3, over the limit of 255 x 255"),
        ("99999999999999999999999#", "line 5: the board is over the limit of 255 x 255"),
        ("999(999(999(#@|)))", "line 5: the board is over the limit"),
        (&format!("{}#{}", "(".repeat(33), ")".repeat(33)), "line 5: run-length groups are nested over 32"),
        (&format!("{CELL}{}", "#####\n".repeat(253)), "line 5: the board is 5 x 256"),
    ] {
        let found = error_between(board.trim_end());
        assert!(found.starts_with(error), "{board:.200}\n{found}");
    }
}

#[test]
fn bad_boards_side_by_side_stay_apart() {
    let text = "#####\n#@$.#\n## ##\n\n## ##\n# $.#\n#####\nThird\n#####\n#@$$#\n#####\n";
    assert_eq!(read(text.as_bytes()).unwrap().len(), 3);
}

#[test]
fn the_largest_board_is_read() {
    let entries = read(b"255#|#@$.250-#|252(#253-#|)255#").unwrap();
    let level = entries[0].level().unwrap();
    assert_eq!((level.width(), level.height()), (255, 255));
}

#[test]
fn files_without_levels_are_refused() {
    for text in ["", "\n\n", "Just words.\n# A heading\n* a list\n", "<?xml version='1.0'?><a/>", "12"] {
        assert_eq!(read(text.as_bytes()).unwrap_err().cause, Cause::NoLevel, "{text}");
    }
    assert_eq!(read(&vec![0; MAX_FILE_SIZE + 1]).unwrap_err().cause, Cause::FileTooLarge);
}

#[test]
fn moves_have_limits() {
    assert_eq!(expand_moves("3r 2(uL)").unwrap(), "rrruLuL");
    assert_eq!(expand_moves("10000000r").unwrap().len(), 10_000_000);
    assert_eq!(expand_moves("10000001r").unwrap_err().cause, Cause::TooManyMoves);
    assert_eq!(expand_moves("9999(9999(9999(lr)))").unwrap_err().cause, Cause::TooManyMoves);
    assert_eq!(expand_moves("99999999999999999999()").unwrap(), "");
    assert_eq!(expand_moves(&format!("{}r{}", "(".repeat(32), ")".repeat(32))).unwrap(), "r");
    for bad in ["r3", "r)", "(r", "0r", "(r2)"] {
        assert!(matches!(expand_moves(bad).unwrap_err().cause, Cause::RunLength(_)), "{bad}");
    }
    let entries = read(format!("{CELL}Solution\n99999999R").as_bytes()).unwrap();
    let error = entries[0].solutions()[0].lurd().unwrap_err();
    assert_eq!((error.line, error.cause), (Some(5), Cause::TooManyMoves));
}

#[test]
fn xml_faults_are_named() {
    let level = |middle| format!("<Level Id='a'>\n<L>#####</L>\n<L>{middle}</L>\n<L>#####</L>\n</Level>\n");
    let good = level("#@$.#");
    for (text, error) in [
        (
            format!("<!DOCTYPE a [<!ENTITY w '#'>]><SokobanLevels>{good}</SokobanLevels>"),
            "line 1: the file defines XML entities",
        ),
        (format!("<SokobanLevels>\n{}</SokobanLevels>", level("#@&w;$.#")), "line 4: unknown symbol '&'"),
        (format!("<SokobanLevels>\n{good}<Level>\n<L>###"), "line 8: bad XML: the file is cut short"),
        (format!("<SokobanLevels>\n{good}<Lev"), "line 7: bad XML"),
    ] {
        assert!(last_error(&text).starts_with(error), "{text}\n{}", last_error(&text));
    }
}

#[test]
fn coordinate_faults_are_named() {
    for (text, error) in [
        ("3 3\n2 1 1", "line 2: bad coordinate list: it ends before all of the walls"),
        ("3 3\n1 1 1\n1 2 x", "line 3: bad coordinate list: x in the boxes is not a whole number"),
        ("3 3\n1 0 1 0 0 2 2", "count from 1"),
        ("3 3\n1 1 999999999 0 0 2 2", "over the limit"),
        ("3 3\n1 1 1 1 1 1 1 1 2 2 2", "two things stand at row 1, column 1"),
        ("3 3\n99999999999999 1 1", "it ends before"),
    ] {
        assert!(last_error(text).contains(error), "{text}\n{}", last_error(text));
    }
}
