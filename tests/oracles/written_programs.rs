//! The functions of programs that people wrote give the same results in all three ways, on generated inputs.

use std::path::{Path, PathBuf};

use fastrand::Rng;
use ferritic_prove::threads::on_deep_stack;

use crate::calls::add_calls;
use crate::comparison::{ALL_AGREE, compare};
use crate::findings::Findings;
use crate::runs::jvm;
use crate::seeds;
use crate::subject::Subject;

/// Programs in one run of scalac.
const BATCH: usize = 60;

const OWN_PROGRAMS: [&str; 5] = [
    "benchmarks/programs/arithmetic/MachineIntegers.scala",
    "benchmarks/programs/codes/Huffman.scala",
    "benchmarks/programs/laws/Monoids.scala",
    "benchmarks/programs/queues/RingBuffer.scala",
    "benchmarks/programs/sorting/SelectionSort.scala",
];

#[test]
fn functions_give_what_the_jvm_gives() {
    let Some(jvm) = jvm::shared() else { return };
    let (mut findings, programs) = (Findings::default(), programs());
    let mut random = Rng::with_seed(seeds(1).start);
    on_deep_stack(|| {
        for batch in programs.chunks(BATCH) {
            let subjects: Vec<Subject> =
                batch.iter().filter_map(|files| with_calls(files, &mut random, &mut findings)).collect();
            let on_the_jvm = jvm.lock().unwrap().run(&subjects);
            for (subject, runs) in subjects.iter().zip(&on_the_jvm) {
                if let Err(error) = runs {
                    findings.refusal("scalac", error);
                }
                compare(subject, runs, &mut findings);
            }
        }
    });
    findings.conclude(&[(ALL_AGREE, programs.len())]);
}

/// The files of each program.
fn programs() -> Vec<Vec<PathBuf>> {
    let Some(list) = std::env::var_os("FERRITIC_ORACLE_FILES") else {
        return OWN_PROGRAMS.iter().map(|path| vec![Path::new(env!("CARGO_MANIFEST_DIR")).join(path)]).collect();
    };
    let list = std::fs::read_to_string(list).expect("the list of files can be read");
    list.lines().map(|line| line.split('\t').map(PathBuf::from).collect()).collect()
}

fn with_calls(paths: &[PathBuf], random: &mut Rng, findings: &mut Findings) -> Option<Subject> {
    let read =
        |path| ferritic_frontend::decode(&std::fs::read(path).expect("a listed file exists")).expect("it is text");
    let parts: Vec<_> = paths[0].with_extension("").iter().map(|part| part.to_string_lossy().into_owned()).collect();
    let name = parts[parts.len().saturating_sub(3)..].join("-");
    let mut subject = Subject { name, files: paths.iter().map(read).collect(), probes: Vec::new() };
    match add_calls(&mut subject, random) {
        Err(message) => findings.refusal("the frontend", &message),
        Ok(()) if subject.probes.is_empty() => findings.count("programs with no call to run"),
        Ok(()) => return Some(subject),
    }
    None
}
