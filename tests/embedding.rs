//! The library inside a program that is not ferritic: this test's own, which has several threads and the system's
//! allocator. Workers and the allocator belong to the whole process, so all this is one test.
#![cfg(target_os = "linux")]

#[path = "common/processes.rs"]
mod processes;

use ferritic::{Input, Options, Report, Verdict};
use processes::{busy_worker_under, eventually, has_ended, signal, workers_under};

fn verify(claim: &str) -> Report {
    let source = format!("def f(x: BigInt, y: BigInt, z: BigInt) = {{ require(x > y && y > z); assert({claim}) }}");
    let mut options = Options::default();
    options.timeout = None;
    options.auto_induction = false;
    ferritic::verify(Input::scala([("A.scala", source)]), &options)
}

fn assert_verdicts() {
    assert_eq!([verify("x > z + 1").verdict, verify("x > z + 2").verdict], [Verdict::Valid, Verdict::Invalid]);
}

/// Left to itself, glibc gives a block of this size a mapping of its own, which goes when the block does.
fn large_block_is_returned() -> bool {
    let block = std::hint::black_box(Vec::<u8>::with_capacity(30 << 20));
    let middle = block.as_ptr() as usize + (15 << 20);
    drop(block);
    let holds_middle = |mapping: &str| {
        let mut bounds = mapping.split(['-', ' ']).map(|bound| usize::from_str_radix(bound, 16).unwrap());
        (bounds.next().unwrap()..bounds.next().unwrap()).contains(&middle)
    };
    !std::fs::read_to_string("/proc/self/maps").unwrap().lines().any(holds_middle)
}

#[test]
fn a_program_of_the_users_gets_workers_and_keeps_its_allocator() {
    let own_id = std::process::id();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(assert_verdicts);
        }
    });
    assert!(large_block_is_returned());
    let mappings = std::fs::read_to_string("/proc/self/smaps").unwrap();
    assert!(!mappings.lines().any(|line| line.starts_with("VmFlags:") && line.contains(" hg")));

    // The workers outlast the threads that asked for them, and one that dies while it is idle costs nothing.
    let idle = workers_under(own_id);
    assert!(!idle.is_empty() && !idle.iter().any(|worker| has_ended(*worker)));
    idle.iter().for_each(|worker| signal("KILL", *worker));
    eventually(|| idle.iter().all(|worker| has_ended(*worker)).then_some(()));
    assert_verdicts();

    let endless = std::thread::spawn(|| verify("z <= 0 || x * x * x != y * y * y + z * z * z"));
    signal("ABRT", busy_worker_under(own_id));
    let reason = endless.join().unwrap().vcs[0].reason.clone();
    assert_eq!(reason.as_deref(), Some("Z3 crashed or was killed (signal 6)"));
    assert_verdicts();
}
