//! The printer and the parser, each against the other.

use ferritic_source::FileId;
use ferritic_systemfr::syntax::{Numbering, Origin, Program, Rewriter};
use ferritic_systemfr::text::{ExpectedSyntax, ParseError, Printer};

use crate::{LIST, last_function, parse};

fn assert_reads_back(text: &str) {
    let normal_forms = |program: &Program| {
        let mut numbering = Numbering::default();
        program.functions().map(|function| numbering.function(function)).collect::<Vec<_>>()
    };
    let program = parse(text);
    let printed = Printer::new(&program).program();
    let reread = parse(&printed);
    assert_eq!(normal_forms(&reread), normal_forms(&program), "{printed}");
    assert_eq!(Printer::new(&reread).program(), printed);
}

/// The error, and the text at which it points.
fn error(text: &str) -> (ParseError, &str) {
    let error = ferritic_systemfr::text::parse(FileId(0), text).expect_err(text);
    (error.problem, &text[error.span.start as usize..error.span.end as usize])
}

#[test]
fn data_and_recursion_read_back() {
    assert_reads_back(&format!(
        "{LIST}
        type Expr[X] = case Number(n: Int): Expr[Int] case Pair[A, B](a: Expr[A], b: Expr[B]): Expr[(A, B)]
        fix[n] {{
          opaque def length[X](erasable e: Unit, l: List[X]) requires true
            measure (size(l), 0) == n: {{r: Int | r >= 0}} =
            if l is Nil then 0 else 1 + length[X]((), l.Cons.tail)
        }}
        def number[T](e: Expr[T], other: T): T = typecase (e) is Number then e.Number.n else other"
    ));
}

#[test]
fn the_papers_forms_read_back() {
    assert_reads_back(
        "type Stream = Rec(a => (Nat, Unit -> a))
        def head(n: Nat, s: Stream at (n)): Nat = unfold s in x => x.0
        def double(n: Nat): Nat = rec[k => Nat](n, zero, (m, previous) => succ(succ(previous())))
        def flip(s: Nat + Bool): Bool + Nat = either_match(s, x => right[Bool + Nat](x), y => left[Bool + Nat](y))
        def identity(): forall [X]. X -> X = fun [X] => fun (x: X) => x",
    );
}

#[test]
fn literals_and_awkward_names_read_back() {
    assert_reads_back(
        r#"def `if`(x: Int, `a b`: Int): Top =
             let x = x in (x, `a b`, -5I8, real(1, 2), F32("NaN"), "\u0022é", (x,), #checked_to_U16(x))"#,
    );
}

#[test]
fn parentheses_are_kept_only_where_they_matter() {
    let program = parse("def f(a: Int, b: Int): Bool = ((a - b) - (a - (b * 2)) < (a + b) * a) && (!(a == b))");
    let body = last_function(&program).body.term().unwrap();
    assert_eq!(Printer::new(&program).term(body), "a - b - (a - b * 2) < (a + b) * a && !(a == b)");
}

#[test]
fn the_variables_of_a_text_count_as_written() {
    let program = parse("def f(x: Int): Int = x");
    let function = last_function(&program);
    assert_eq!([function.name.origin(), function.signature.params[0].var.origin()], [Origin::Written; 2]);
}

#[test]
fn an_error_says_what_is_wrong_and_where() {
    assert_eq!(error("def f(): Int = g()"), (ParseError::UnknownVariable("g".into()), "g"));
    assert_eq!(error("def f(): Tree = 0"), (ParseError::UnknownType("Tree".into()), "Tree"));
    assert_eq!(error("def f(): forall []. Int = 0"), (ParseError::Expected(ExpectedSyntax::Name), "]"));
    assert_eq!(error("def f(): Top = fun [] => 0"), (ParseError::Expected(ExpectedSyntax::Name), "]"));
    assert_eq!(error("def f(): U4097 = 0"), (ParseError::TooWide, "U4097"));
    assert_eq!(error("def f(): Top = 1I4097"), (ParseError::TooWide, "1I4097"));
    assert_eq!(error("def f(): Top = #to_U4097(1)"), (ParseError::TooWide, "#to_U4097"));
    assert_eq!(error("def f(): Int = if true else 0"), (ParseError::Expected(ExpectedSyntax::Token("then")), "else"));
    assert_eq!(error("def f(): Int = 0 def f(): Int = 1"), (ParseError::DefinedTwice("f".into()), "f"));
}
