//! What the build script does for each system, tried on this one with this system's Z3.

#[path = "../build/linking.rs"]
mod linking;

use std::path::Path;

use linking::Target;
use object::read::archive::ArchiveFile;

const LIBRARY: &str = env!("FERRITIC_Z3_LIBRARY");

#[test]
fn linux_and_macos_get_an_rpath() {
    for (os, name) in [("linux", "libz3.so"), ("macos", "libz3.dylib")] {
        let target = Target { os: os.into(), arch: "aarch64".into() };
        assert_eq!(target.library_name(), name);
        let instructions = target.link_with(&Path::new("/opt/z3").join(name), Path::new("unused")).unwrap();
        assert!(instructions.contains(&"rustc-link-arg=-Wl,-rpath,/opt/z3".into()), "{instructions:?}");
    }
}

#[test]
fn windows_gets_an_import_library_and_the_dlls_and_no_rpath() {
    let [package, out] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let target = Target { os: "windows".into(), arch: "x86_64".into() };
    let library = package.path().join(target.library_name());
    std::fs::copy(LIBRARY, &library).unwrap();
    std::fs::write(package.path().join("vcomp140.dll"), "").unwrap();

    let instructions = target.link_with(&library, out.path()).unwrap();
    assert_eq!(instructions, [format!("rustc-link-search=native={}", out.path().display())]);
    assert!(["libz3.dll", "vcomp140.dll"].iter().all(|name| out.path().join(name).is_file()));
    let bytes = std::fs::read(out.path().join("libz3.lib")).unwrap();
    let mut symbols = ArchiveFile::parse(&bytes[..]).unwrap().symbols().unwrap().unwrap();
    assert!(symbols.any(|symbol| symbol.unwrap().name().ends_with(b"Z3_mk_simple_solver")));
}
