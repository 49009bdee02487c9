//! Submissions are found however course platforms and students pack them, and a hostile zip or link does no harm.

use std::io::{Cursor, Write};

use crate::scratch::{ScratchFolder, easy_lab, scores};

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn each_student_of_an_export_gets_one_result_whether_it_is_unpacked_or_not() {
    let right = &easy_lab("x + 1").into_bytes();
    let wrong = &easy_lab("x").into_bytes();
    let nested =
        zip(&[("lab 1/src/Réponse.scala", right), ("__MACOSX/lab 1/._Réponse.scala", b"\0\x05"), ("notes.pdf", b"")]);
    let files: &[(&str, &[u8])] = &[
        ("Zoé Núñez_17_assignsubmission_file/work.zip", &nested),
        ("Ann Lee_1_assignsubmission_file_/Lab.scala", right),
        ("Ann Lee_2_assignsubmission_file_Lab.scala", wrong),
        ("doejane_12_99_Lab.scala", wrong),
        ("doejane_LATE_12_100_Lab-1.scala", right),
        ("roejohn_13_text.html", b"<p>see my mail</p>"),
        ("s1.zip", &nested),
        ("s2.zip", b"not a zip"),
        (".DS_Store", b""),
    ];
    let folder = ScratchFolder::with_easy_lab("");
    for (name, content) in files {
        folder.write(&format!("class/{name}"), content);
    }
    folder.write("class.zip", zip(files));
    let class = folder.grade(&[".", "class"]);
    let expected = [
        ("Ann Lee_1", 2.0),
        ("Ann Lee_2", 0.0),
        ("Zoé Núñez", 2.0),
        ("doejane", 2.0),
        ("roejohn", 0.0),
        ("s1", 2.0),
        ("s2", 0.0),
    ];
    assert_eq!(scores(&class), expected);
    assert!(class[3]["notes"][0].as_str().unwrap().starts_with("Lab.scala was left out"));
    assert_eq!(folder.grade(&[".", "class.zip"]), class);
}

#[test]
fn a_zip_writes_nothing_and_is_read_within_limits() {
    let folder = ScratchFolder::with_easy_lab("");
    folder.write("class/a.zip", zip(&[("../Escaped.scala", easy_lab("x + 1").as_bytes())]));
    folder.write("class/b.zip", zip(&[("Huge.scala", &vec![b' '; 5 << 20])]));
    let deep = (0..4).fold(zip(&[("Lab.scala", easy_lab("x + 1").as_bytes())]), |inner, _| zip(&[("in.zip", &inner)]));
    folder.write("class/c.zip", deep);
    let class = folder.grade(&[".", "class"]);
    assert_eq!(scores(&class), [("a", 2.0), ("b", 0.0), ("c", 0.0)]);
    assert!(!folder.path("Escaped.scala").exists());
    assert!(
        class[1]["notes"].to_string().contains("larger than 4 MiB") && class[2]["notes"].to_string().contains("nested")
    );
}

#[cfg(unix)]
#[test]
fn a_link_to_another_students_work_is_not_followed() {
    let folder = ScratchFolder::with_easy_lab("");
    folder.write("class/a/Lab.scala", easy_lab("x + 1"));
    std::fs::create_dir(folder.path("class/b")).unwrap();
    std::os::unix::fs::symlink("../a/Lab.scala", folder.path("class/b/Lab.scala")).unwrap();
    assert_eq!(scores(&folder.grade(&[".", "class"])), [("a", 2.0), ("b", 0.0)]);
}
