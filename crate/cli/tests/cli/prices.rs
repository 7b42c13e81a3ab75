//! `premium`, `check`, `publish` and `changes`.

use crate::support::*;

#[test]
fn premium_gives_limits_as_decimal_text() {
    let folder = Folder::new();
    assert_eq!(folder.run("publish --example qld-2016 --to schedule.json").code, Some(0));
    for (source, floor, ceiling) in [
        ("--example qld-2016 --class 3", "5000.00", "5400.00"),
        ("--schedule schedule.json --class 3", "5000.00", "5400.00"),
        ("--example qld-2016 --class 6 --floor 200.10 --ceiling 220", "230.12", "253.00"),
        ("--example qld-2016 --class 3 --relativities estimated", "4987.82", "5386.84"),
        ("--example qld-2017 --class 3", "4500.00", "4860.00"),
        ("--example sa-2021 --class 5", "2782.50", "3005.10"),
        ("--study @formats/study-1.json --class 2", "1000.50", "1100.00"),
        ("--schedule @formats/schedule-1.json --class 3 --date 31/12/2016", "4002.00", "4400.00"),
    ] {
        let price = folder.json(&format!("premium {source}"));
        assert_eq!([&price["floor"], &price["ceiling"]], [floor, ceiling], "{source}");
        assert!(each(&price["notices"], "code").contains(&&"illustrative".into()), "{source}");
    }
}

#[test]
fn check_exits_1_unless_all_are_within() {
    let good = "class,premium\n3,5000.00\n10a,1620\n";
    let folder = Folder::new().with("good.csv", good).with("mixed.csv", format!("{good}3,4999.99\n99,1\n1,270.01\n"));
    assert_eq!(each(&folder.json("check good.csv --example qld-2016")["quotes"], "verdict"), ["within"; 2]);
    let mixed = folder.json_with_code("check mixed.csv --example qld-2016", 1);
    assert_eq!(each(&mixed["quotes"], "verdict"), ["within", "within", "below", "unreadable", "above"]);

    let folder = folder.with("total.csv", "class,premium,date\n1,269.57,1/7/2016\n");
    for (basis, code, verdict) in [("total", 0, "within"), ("insurer", 1, "above")] {
        let line = format!("check total.csv --schedule @formats/schedule-1.json --premiums {basis}");
        assert_eq!(each(&folder.json_with_code(&line, code)["quotes"], "verdict"), [verdict]);
    }
}

#[test]
fn changes_lists_what_moved() {
    let folder = Folder::new();
    for year in [2016, 2017] {
        assert_eq!(folder.run(&format!("publish --example qld-{year} --to {year}.json")).code, Some(0));
    }
    let csv = folder.run("changes 2016.json 2017.json --format csv").stdout;
    assert!(csv.contains("Class 3 floor,5000,4500,") && !csv.contains("Class 6 floor"), "{csv}");
}

#[test]
fn bad_input_exits_2() {
    let folder = Folder::new().with("quotes.csv", "class,colour\n1,red\n");
    for (line, says) in [
        ("premium --example qld-2016 --class 22", "no price"),
        ("premium --example qld-2016 --class 99", "no class"),
        ("premium --example qld-2016 --class 3 --floor 300 --ceiling 270", "above the ceiling"),
        ("premium --example qld-2016 --class 3 --floor -1 --ceiling 270", "above zero"),
        ("premium --example qld-2016 --class 3 --date 1/1/1999", "no prices"),
        ("premium --schedule @formats/study-1.json --class 1", "not a Ratebook schedule"),
        ("check quotes.csv --example qld-2016", "premium"),
    ] {
        folder.refuses(line, says);
    }
}

#[test]
fn publish_takes_a_list_of_relativities() {
    let folder = Folder::new()
        .with("list.csv", "class,relativity\n1,100\n3,1850\n")
        .with("bare.csv", "class,relativity\n3,18\n");
    assert_eq!(folder.run("publish --example qld-2016 --adopted list.csv --to new.json").code, Some(0));
    assert_eq!(folder.json("premium --schedule new.json --class 3")["floor"], "4625.00");
    folder.refuses("premium --schedule new.json --class 6", "Class 6");
    folder.refuses("publish --example qld-2016 --adopted bare.csv --to new.json", "--unit relativity=0.01");
}

#[test]
fn a_bad_argument_writes_nothing() {
    let folder = Folder::new().with("live.json", "in use");
    folder.refuses("publish --example qld-2016 --to live.json --table zzz", "There is no table zzz");
    folder.refuses("export --example qld-2016 --to live.json --table zzz", "There is no table zzz");
    assert_eq!(folder.read("live.json"), b"in use");
}

#[cfg(unix)]
#[test]
fn a_failed_write_leaves_the_file_in_use_whole() {
    let folder = Folder::new().with("live.json", "in use");
    std::os::unix::fs::symlink("live.json", folder.path().join("link.json")).unwrap();
    let limited = std::process::Command::new("sh")
        .args([
            "-c",
            "ulimit -f 2; exec \"$0\" publish --example qld-2016 --to link.json",
            env!("CARGO_BIN_EXE_ratebook"),
        ])
        .current_dir(folder.path())
        .output()
        .unwrap();
    assert_eq!(limited.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&limited.stderr).contains("link.json cannot be written"));
    assert_eq!(folder.read("live.json"), b"in use");
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);

    assert_eq!(folder.run("publish --example qld-2016 --to link.json").code, Some(0));
    assert!(folder.path().join("link.json").is_symlink() && folder.read("live.json").len() > 2048);
}
