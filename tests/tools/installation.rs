//! Each way to install gives a ferritic that works with the checkout out of reach.

use std::path::Path;
use std::process::Command;

use super::common::{output_of, skip};
use super::{BAD, FERRITIC, Folder, GOOD, Run, assert_has, repository};

fn ran(command: &mut Command) -> Run {
    Run::from(command.output().unwrap()).succeeded()
}

/// With no variable from cargo or the user, in a folder of its own.
fn assert_verifies(binary: &Path) {
    let folder = Folder::with(&[("Good.scala", GOOD), ("Bad.scala", BAD)]);
    let status = |file| Run::from(folder.command(binary).env_clear().arg(file).output().unwrap());
    status("Good.scala").succeeded();
    assert_has(&status("Bad.scala").out, &["confirmed by running it"]);
}

fn assert_uses_z3_under(binary: &Path, folder: &Path) {
    let libraries = ran(Command::new("ldd").env_remove("LD_LIBRARY_PATH").arg(binary)).out;
    assert_has(libraries.lines().find(|line| line.contains("libz3")).unwrap(), &[&format!("=> {}", folder.display())]);
}

fn assert_has_licences(folder: &Folder, prefix: &str) {
    let read = |name| folder.read(&format!("{prefix}/share/doc/ferritic/{name}"));
    assert_has(&read("LICENSE"), &["Apache License"]);
    assert_has(&read("NOTICE"), &["Stainless", "System FR", "Z3"]);
    assert_has(&read("Z3-LICENSE"), &["MIT License"]);
}

#[test]
fn the_archive_and_the_wheel_carry_their_own_z3() {
    let folder = Folder::with(&[]);
    let needed = [("patchelf", "--version"), ("wheel", "version")];
    if !needed.iter().all(|(tool, argument)| output_of(Command::new(tool).arg(argument)).is_some()) {
        return;
    }
    let made = ran(folder.command(repository().join("release/build.sh")).args(["dist", FERRITIC])).out;
    let [archive, wheel] = made.lines().collect::<Vec<_>>()[..] else { panic!("{made}") };

    std::fs::create_dir(folder.path("any where")).unwrap();
    ran(folder.command("tar").args(["-xf", archive, "-C", "any where", "--strip-components=1"]));
    assert_verifies(&folder.path("any where/bin/ferritic"));
    assert_uses_z3_under(&folder.path("any where/bin/ferritic"), &folder.path("any where"));
    assert_has(&folder.read("any where/share/man/man1/ferritic.1"), &["ferritic"]);
    assert_has_licences(&folder, "any where");

    ran(folder.command("python3").args(["-m", "venv", "venv"]));
    ran(folder.command(folder.path("venv/bin/pip")).args(["install", "--no-index", wheel]));
    assert_verifies(&folder.path("venv/bin/ferritic"));
    assert_uses_z3_under(&folder.path("venv/bin/ferritic"), &folder.path("venv"));
    assert_has_licences(&folder, "venv");
}

#[test]
fn cargo_install_outlives_the_checkout_and_the_build() {
    if std::env::var_os("FERRITIC_TEST_INSTALL").is_none() {
        return skip("cargo install builds everything again; set FERRITIC_TEST_INSTALL to test it");
    }
    let folder = Folder::with(&[]);
    let files =
        ran(Command::new("git").args(["ls-files", "-z", "-co", "--exclude-standard"]).current_dir(repository()));
    for name in files.out.split('\0').filter(|name| repository().join(name).is_file()) {
        folder.write(&format!("checkout/{name}"), std::fs::read(repository().join(name)).unwrap());
    }
    let identity = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];
    for words in [&["init", "-q"][..], &["add", "."], &["commit", "-qm", "All"]] {
        ran(folder.command("git").args(["-C", "checkout"]).args(identity).args(words));
    }
    // Cargo keeps a clone under its home, which must go too. The registry and its settings are the user's.
    let home = std::env::var_os("CARGO_HOME").map_or(std::env::home_dir().unwrap().join(".cargo"), Into::into);
    std::fs::create_dir(folder.path("home")).unwrap();
    for shared in ["registry", "config.toml", "config"].into_iter().filter(|name| home.join(name).exists()) {
        ran(folder.command("ln").arg("-s").arg(home.join(shared)).arg("home"));
    }
    let url = format!("file://{}", folder.path("checkout").display());
    for (root, source) in [("by-path", &["--path", "checkout"][..]), ("by-git", &["--git", &url, "ferritic"])] {
        // Unoptimised, and with one build of the dependencies for both, to save time.
        let mut cargo = folder.command(env!("CARGO"));
        cargo.env("CARGO_HOME", folder.path("home"));
        cargo.envs([
            ("CARGO_PROFILE_DEV_OPT_LEVEL", "0"),
            ("CARGO_PROFILE_DEV_DEBUG", "0"),
            ("CARGO_INCREMENTAL", "0"),
        ]);
        ran(cargo.args(["install", "--locked", "--debug", "--target-dir", "target", "--root", root]).args(source));
    }
    ["checkout", "target", "home"].iter().for_each(|name| std::fs::remove_dir_all(folder.path(name)).unwrap());
    ["by-path", "by-git"].iter().for_each(|root| assert_verifies(&folder.path(root).join("bin/ferritic")));
}

#[test]
fn the_version_names_z3s() {
    let version = Folder::with(&[]).ferritic(&["--version"]).succeeded().out;
    assert!(regex::Regex::new(r"^ferritic \d+\.\d+\.\d+ \(Z3 \d+\.\d+").unwrap().is_match(&version), "{version}");
}

#[test]
fn bash_completes_options_with_or_without_the_subcommand() {
    let folder = Folder::with(&[]);
    for words in ["ferritic --strict", "ferritic verify A.scala --strict"] {
        let script = format!(
            "source <(ferritic completions bash); COMP_WORDS=({words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _ferritic ferritic --strict ''; echo \"${{COMPREPLY[@]}}\""
        );
        assert_eq!(ran(folder.command("bash").args(["-c", &script])).out, "--strict-arithmetic\n");
    }
    ["zsh", "fish"]
        .iter()
        .for_each(|shell| assert_has(&folder.ferritic(&["completions", shell]).out, &["strict-arith"]));
}

#[test]
fn man_shows_the_pages() {
    let folder = Folder::with(&[]);
    folder.ferritic(&["man", "man1"]).succeeded();
    assert_has(&folder.read("man1/ferritic.1"), &["ferritic\\-verify(1)"]);
    let Some(page) = output_of(folder.command("man").args(["-l", "man1/ferritic-verify.1"])) else { return };
    assert_has(&Run::from(page).succeeded().out, &["--timeout", "Seconds for each verification condition"]);
}
