//! Limits, repeatability and interruption. An interrupt lasts as long as the process, so all this is one test.

mod support;

use std::time::Duration;

use ferritic_solver::{Cancellation, Decision, DoubtCause, Limits, decide, interrupt_all, z3_version};

const CLAIMS: &str = "
def needs_induction[T](l: List[T]): {r: Unit | append[T](l, fold[List[T]].Nil()) == l} = ()
def is_hard(x: Int, y: Int, z: Int): {r: Unit | x <= 0 || y <= 0 || z <= 0 || x * x * x + y * y * y != z * z * z} = ()
def is_false(l: List[Int], k: Int): {r: Unit | length[Int](l) < 2 || k < 100} = ()";

#[test]
fn limits_hold_and_answers_repeat() {
    assert!(z3_version().is_ok());
    let program = support::parse(&format!("{}\n{CLAIMS}", include_str!("programs/lists.fr")));
    let conditions = support::conditions(&program);
    let [.., (_, endless), (_, hard), (_, false_claim)] = &conditions[..] else { panic!("the claims are missing") };
    let (endless, false_claim) = (&endless[0], &false_claim[0]);
    let cause = |limits| match decide(&program, endless, &limits) {
        Decision::Undecided(doubt) => doubt.cause,
        decided => panic!("{decided:?}"),
    };
    let out_of_resources = cause(Limits { resources: Some(50_000), ..Limits::default() });
    assert_eq!(out_of_resources, DoubtCause::ResourceLimit);
    assert_eq!(out_of_resources.to_string(), "resource limit reached");
    assert!(out_of_resources.is_repeatable());
    let out_of_time = cause(Limits { timeout: Some(Duration::from_millis(50)), ..Limits::default() });
    assert_eq!(out_of_time, DoubtCause::Timeout);
    assert_eq!(out_of_time.to_string(), "timeout");
    assert!(!out_of_time.is_repeatable());

    let Decision::Undecided(doubt) = decide(&program, &hard[0], &Limits { memory: Some(1 << 20), ..Limits::default() })
    else {
        panic!("nothing decides it");
    };
    assert_eq!(doubt.cause, DoubtCause::MemoryLimit);

    let counterexample = || match decide(&program, false_claim, &Limits::default()) {
        Decision::Refuted { inputs, hidden: None } => {
            format!("{:?}", inputs.iter().map(|(_, value)| value).collect::<Vec<_>>())
        }
        other => panic!("{other:?}"),
    };
    let here = counterexample();
    assert_eq!(here, std::thread::scope(|scope| scope.spawn(counterexample).join().expect("it does not panic")));
    // It has been shrunk to the least counterexample: a list of two zeros, and 100.
    assert_eq!((here.matches("Int(0)").count(), here.matches("Int(").count()), (2, 3), "{here}");
    assert!(here.contains("Int(100)"), "{here}");

    let (cancellation, other) = (Cancellation::default(), Cancellation::default());
    let limits = Limits { cancellation: cancellation.child(), ..Limits::default() };
    std::thread::scope(|scope| {
        let running = scope.spawn(|| cause(limits));
        cancellation.cancel();
        assert_eq!(running.join().expect("it does not panic"), DoubtCause::Interrupted);
    });
    other.child().cancel();
    assert!(!other.is_cancelled());

    let running = std::thread::scope(|scope| {
        let running = scope.spawn(|| cause(Limits::default()));
        interrupt_all();
        running.join().expect("it does not panic")
    });
    assert_eq!([running, cause(Limits::default())], [DoubtCause::Interrupted, DoubtCause::Interrupted]);
    assert_eq!(DoubtCause::Interrupted.to_string(), "interrupted");
}
